"""Reads the entries of a world file, however an editor or a shell has saved it."""

import codecs
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from jextant_bytecode.errors import InputError

# The mark of UTF-32 starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_LINE_END = re.compile(r"\r*\n|[\r\x85\u2028\u2029]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
# Colour codes come with a list that was saved from a terminal.
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*[mK]|[\x1a\u200b\u200e\u200f\u2060\ufeff]")
# `Cart#total` is a method, as in Javadoc, so `#` starts a comment only after a space.
_COMMENT = re.compile(r"(?:(?:^|(?<=\s))#|//).*")
_AROUND = " \t\f\v\xa0\"',;"


class Line(NamedTuple):
    number: int
    text: str


def read_lines(path: Path) -> list[Line]:
    """Those that are neither blank nor comments."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from error
    text = _INVISIBLE.sub("", _decode(content))
    lines = _LINE_END.split(unicodedata.normalize("NFC", text))
    for number, line in enumerate(lines, start=1):
        if _CONTROL.search(line):
            raise InputError(f"{path}: is not a text file: line {number} has a control character")
    entries = (_COMMENT.sub("", line.lstrip(_AROUND)).strip(_AROUND) for line in lines)
    return [Line(number, entry) for number, entry in enumerate(entries, start=1) if entry]


def _decode(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, errors="replace")
    if b"\0" in content:
        wide = max((content.decode(each, errors="replace") for each in _WIDE), key=_plain_letters)
        if _plain_letters(wide) > len(wide) / 4:
            return wide
    # Line by line, since a file may have been put together from several.
    return "".join(map(_decode_narrow, content.splitlines(keepends=True)))


def _plain_letters(text: str) -> int:
    """Names are mostly ASCII, which the wrong width or byte order turns into something else."""
    return sum(" " <= letter <= "~" for letter in text) - text.count("\0")


def _decode_narrow(line: bytes) -> str:
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        return line.decode("cp1252", errors="replace")
