"""The `STRS` table: strings in modified UTF-8, each after its length, as in a class file."""

import re
from collections.abc import Iterable

_SUPPLEMENTARY = re.compile("[\U00010000-\U0010ffff]")


def decode_strings(data: bytes) -> list[str]:
    """Raises ValueError if `data` is not such a table."""
    # Nearly every name is ASCII, so decode all at once and correct the few others.
    text, strings, start, size = data.decode("latin-1"), [], 0, len(data)
    while start + 1 < size:
        end = start + 2 + (data[start] << 8 | data[start + 1])
        piece = text[start + 2 : end]
        is_plain = piece.isascii() and "\0" not in piece
        strings.append(piece if is_plain else _decode(data[start + 2 : end]))
        start = end
    if start != size:
        raise ValueError("a string runs past the end")
    return strings


def encode_strings(strings: Iterable[str]) -> bytes:
    return b"".join(len(data).to_bytes(2) + data for data in map(_encode, strings))


def _decode(data: bytes) -> str:
    try:
        units = data.replace(b"\xc0\x80", b"\0").decode("utf-8", "surrogatepass")
    except UnicodeDecodeError:
        units = ""
    text = units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")
    if _encode(text) != data:
        raise ValueError("a string is not modified UTF-8")
    return text


def _encode(text: str) -> bytes:
    units = text if text.isascii() else _SUPPLEMENTARY.sub(_surrogates, text)
    return units.encode("utf-8", "surrogatepass").replace(b"\0", b"\xc0\x80")


def _surrogates(character: re.Match[str]) -> str:
    high, low = divmod(ord(character[0]) - 0x10000, 0x400)
    return chr(0xD800 + high) + chr(0xDC00 + low)
