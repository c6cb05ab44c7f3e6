"""Reads the entries of a world file, which is UTF-8 with or without a byte-order mark."""

import re
import unicodedata
from pathlib import Path

from jextant_bytecode.errors import InputError, naming_os_errors

_LINE_END = re.compile(r"\r*\n|[\r\x85\u2028\u2029]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
# Colour codes come with a list that was saved from a terminal.
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*[mK]|[\x1a\u200b\u200e\u200f\u2060\ufeff]")
# `Cart#total` is a method, as in Javadoc, so `#` starts a comment only after a space.
_COMMENT = re.compile(r"(?:(?:^|(?<=\s))#|//).*")
_AROUND = " \t\f\v\xa0\"',;"


def read_lines(path: Path) -> dict[int, str]:
    """The lines that are neither blank nor comments, by their numbers."""
    with naming_os_errors(path, "cannot be read"):
        content = path.read_bytes()
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        number = error.object.count(b"\n", 0, error.start) + 1
        cause = f"line {number} has the byte {error.object[error.start]:#x}"
        raise InputError(f"{path}: is not UTF-8: {cause}; save it as UTF-8") from error
    lines = _LINE_END.split(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)))
    for number, line in enumerate(lines, start=1):
        if _CONTROL.search(line):
            cause = f"line {number} has a control character"
            raise InputError(f"{path}: is not a text file in UTF-8: {cause}")
    entries = (_COMMENT.sub("", line.lstrip(_AROUND)).strip(_AROUND) for line in lines)
    return {number: entry for number, entry in enumerate(entries, start=1) if entry}
