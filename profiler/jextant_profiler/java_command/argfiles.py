"""The launcher's two ways to take arguments from elsewhere: `@file` and `JDK_JAVA_OPTIONS`."""

import codecs
import os
import re
from collections.abc import Iterable
from pathlib import Path

from jextant_bytecode.errors import InputError, naming_os_errors

_PIECE = re.compile(
    r"""(?P<space>[ \t\f\r\n]+)
      | (?P<comment>[^ \t\f\r\n"'\#]*+\#[^\r\n]*[ \t\f\r\n]*)
      | (?P<plain>[^ \t\f\r\n"'\#]+)
      | (?P<quote>["'])
        (?P<quoted>(?:\\[\r\n][ \t\f\r\n]*+(?!\Z)|\\[^\r\n]|(?!(?P=quote))[^\\\r\n])*+)
        (?:(?P=quote)|(?P<dangling>\\[ \t\f\r\n]*))?""",
    re.VERBOSE,
)
_ESCAPE = re.compile(r"\\(?:[\r\n][ \t\f\r\n]*|(.))")
_CONTROLS = {"n": "\n", "r": "\r", "t": "\t", "f": "\f"}
_QUOTING = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"})
_VARIABLE_WORD = re.compile(r"""(?:"[^"]*"|'[^']*'|[^\s"'])+""", re.ASCII)
_VARIABLE_QUOTES = re.compile(r"""(["'])(.*?)\1""", re.DOTALL)


def read_argfile(path: Path) -> list[str]:
    """The arguments in a file. One whose encoding would make the launcher fail is refused."""
    with naming_os_errors(path, "the argument file cannot be read"):
        content = path.read_bytes()
    if b"\0" in content:
        raise InputError(f"{path}: java cannot read an argument file that is UTF-16 or binary")
    arguments = _split(os.fsdecode(content))
    if arguments and os.fsencode(arguments[0]).startswith(codecs.BOM_UTF8):
        raise InputError(
            f"{path}: begins with a byte-order mark, which java takes for part of an argument;"
            " save it without one"
        )
    return arguments


def _split(text: str) -> list[str]:
    """As in the launcher, `#` also drops unquoted text that touches it."""
    arguments: list[str] = []
    parts: list[str] = []
    is_complete = False
    for piece in _PIECE.finditer(text):
        is_complete = not piece["comment"] and not piece["dangling"]
        if piece["plain"]:
            parts.append(piece["plain"])
        elif piece["quote"]:
            parts.append(_ESCAPE.sub(_unescape, piece["quoted"]))
        elif piece["space"] and parts:
            arguments.append("".join(parts))
            parts = []
    # The launcher loses an argument if the file ends in the middle of its comment or its escape.
    if is_complete and (last := "".join(parts)):
        arguments.append(last)
    return arguments


def _unescape(match: re.Match[str]) -> str:
    return _CONTROLS.get(match[1], match[1] or "")


def argfile_text(arguments: Iterable[str]) -> str:
    """The content of a file from which the launcher reads exactly these arguments."""
    return "".join(f'"{argument.translate(_QUOTING)}"\n' for argument in arguments)


def split_variable(name: str) -> list[str]:
    """The arguments in an environment variable, which has quotes but no escapes or comments."""
    text = os.environ.get(name, "")
    if _VARIABLE_WORD.sub("", text).strip():
        raise InputError(f"{name}: a quote is not closed")
    return [_VARIABLE_QUOTES.sub(r"\2", word) for word in _VARIABLE_WORD.findall(text)]
