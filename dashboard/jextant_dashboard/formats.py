"""Formats names, numbers and times for the pages."""

import math
from datetime import UTC, datetime
from pathlib import PurePosixPath

NOTHING = "–"
_UNITS = (" k", " M", " G", " T", " P", " E")


def printable(text: str) -> str:
    """Spells out what would break or disguise a line: controls, surrogates, direction marks."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def count(number: float | None) -> str:
    """A number in full up to 9,999, and then with three digits: `12.3 k`."""
    if number is None:
        return NOTHING
    if abs(number) < 10_000:
        return f"{number:,.0f}"
    rounded = float(f"{number:.3g}")
    power = min(int(math.log10(abs(rounded))) // 3, len(_UNITS))
    return f"{rounded / 1000**power:#.3g}".rstrip(".") + _UNITS[power - 1]


def percent(share: float | None) -> str:
    """A share in percent, never rounded up to 100% or down to 0%."""
    if share is None:
        return NOTHING
    if share in (0, 1):
        return f"{share:.0%}"
    return "<0.1%" if share < 0.001 else f"{min(share, 0.999):.1%}"


def moment(milliseconds: int | None) -> datetime | None:
    """The time in UTC. None for 0, and for a number out of range, which a file may hold."""
    try:
        return datetime.fromtimestamp(milliseconds / 1000, UTC) if milliseconds else None
    except (OverflowError, OSError, ValueError):
        return None


def duration(milliseconds: int) -> str:
    seconds = max(0, milliseconds) / 1000
    for unit, size in (("d", 86_400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{seconds:.1f} s"


def split_name(name: str) -> tuple[str, str]:
    """A class's package, with its dot, and the rest. A lambda's or proxy's name has more dots."""
    head = name.partition("$")[0].partition("(")[0]
    cut = head.rfind(".") + 1
    return name[:cut], name[cut:]


def file_name(path: str) -> str:
    return PurePosixPath(path.replace("\\", "/")).name or path


def share(part: float | None, whole: float | None) -> float | None:
    return part / whole if whole and part is not None else None
