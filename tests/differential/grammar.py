"""Expands templates into trees of text, whose nodes the shrinker can later simplify.

In a template, a word of two or more capitals stands for one of its rule's templates. With a digit,
as in `OP1`, it has the same text wherever it recurs in that template. `ID` is a fresh name. A
template is used only where all its words have a rule, so a scope decides what code may do.
"""

import itertools
import re
from dataclasses import dataclass
from functools import cache

_WORD = re.compile(r"\b([A-Z]{2,}\d?)\b")


@dataclass(frozen=True, eq=False)
class Node:
    """`parts` are strings and nodes."""

    symbol: str
    parts: tuple

    def __str__(self):
        return "".join(map(str, self.parts))

    def descendants(self):
        for part in self.parts:
            if isinstance(part, Node):
                yield part
                yield from part.descendants()

    def edited(self, edits):
        """`edits` maps nodes to what takes their place. The other leaves keep their identity."""
        if self in edits:
            return edits[self].edited(edits)
        parts = tuple(p.edited(edits) if isinstance(p, Node) else p for p in self.parts)
        return self if parts == self.parts else Node(self.symbol, parts)


@cache
def _symbols(template):
    return frozenset(word.rstrip("0123456789") for word in _WORD.findall(template)) - {"ID"}


class Scope:
    """`rules` maps each word to its templates. One that is listed twice is twice as likely."""

    def __init__(self, random, rules):
        self._random, self._names = random, itertools.count()
        self._rules = {word: templates for word, templates in rules.items() if templates}
        self._heights = {}
        while found := [word for word in self._rules if self._is_next(word)]:
            self._heights |= dict.fromkeys(found, max(self._heights.values(), default=-1) + 1)

    def _is_next(self, word):
        known = self._heights.keys()
        return word not in known and any(known >= _symbols(each) for each in self._rules[word])

    def fill(self, template, depth=0, symbol=""):
        """Words nest about `depth` levels deep."""
        parts, same = _WORD.split(template), {"ID": f"v{next(self._names)}"}
        for at in range(1, len(parts), 2):
            word = parts[at]
            parts[at] = same.get(word) or self._expand(word.rstrip("0123456789"), depth)
            if word[-1].isdigit():
                same[word] = parts[at]
        return Node(symbol, tuple(parts))

    def _expand(self, word, depth):
        heights = self._heights
        usable = [each for each in self._rules[word] if heights.keys() >= _symbols(each)]
        if depth <= 0:
            usable = [t for t in usable if all(heights[s] < heights[word] for s in _symbols(t))]
        return self.fill(self._random.choice(usable), depth - 1, word)
