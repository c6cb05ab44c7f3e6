"""Marks the lines in which two listings of a method differ."""

import re
from difflib import SequenceMatcher

# Matching takes quadratic time at worst. A longer listing is shown without marks.
_MOST_LINES = 1500
# A rewrite renumbers labels, and repeats the numbers of source lines.
_NUMBERING = re.compile(r"^ *[0-9]* +|\bL[0-9]+\b")
_PACKAGES = re.compile(r"(?:[a-z][a-z0-9_]*/)+")

Listing = list[tuple[str, bool]]


def marked(before: str, after: str) -> tuple[Listing, Listing]:
    """The lines of both listings without package names, each with whether the other lacks it."""
    old, new = before.split("\n"), after.split("\n")
    if max(len(old), len(new)) > _MOST_LINES:
        return [(_short(line), False) for line in old], [(_short(line), False) for line in new]
    bare_old, bare_new = ([_NUMBERING.sub("", line) for line in lines] for lines in (old, new))
    blocks = SequenceMatcher(None, bare_old, bare_new, autojunk=False).get_matching_blocks()
    kept_old = {block.a + n for block in blocks for n in range(block.size)}
    kept_new = {block.b + n for block in blocks for n in range(block.size)}
    return (
        [(_short(line), n not in kept_old) for n, line in enumerate(old)],
        [(_short(line), n not in kept_new) for n, line in enumerate(new)],
    )


def _short(line: str) -> str:
    code, quote, text = line.partition('"')
    return _PACKAGES.sub("", code) + quote + text
