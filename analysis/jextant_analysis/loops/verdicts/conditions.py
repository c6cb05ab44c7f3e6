"""Describes the aliasing that unknown callers must avoid for a loop to be parallel."""

from collections.abc import Collection

from jextant_analysis.loops.heap.values import AccessPath
from jextant_analysis.loops.interpreter.events import Access

_CLAUSES = 6


def clause(first: Access, second: Access) -> str | None:
    """None if a caller has no name for one of the two objects."""
    one, other = first.holder.path, second.holder.path
    if not (one and other and one.named and other.named):
        return None
    if not all(target.site.is_outside for t in (first, second) for target in t.holder.targets):
        return None
    noun = "row" if first.field.is_element else "element"
    if (one.root, one.text) == (other.root, other.text):
        return f"the {_member(one, noun + 's')} are distinct"
    one, other = sorted((one, other), key=lambda path: (not path.subscripts, path.text))
    if not one.subscripts:
        return f"`{one.text}` is not `{other.text}`"
    article = "an" if noun == "element" and other.text.endswith("[]") else "a"
    what = f"{article} {_member(other, noun)}" if other.subscripts else f"`{other.text}`"
    return f"no {_member(one, noun)} is {what}"


def _member(path: AccessPath, noun: str) -> str:
    return f"{noun} of `{path.text[:-2]}`" if path.text.endswith("[]") else f"`{path.text}`"


def condition(clauses: Collection[str]) -> str:
    """All of them, or else a sentence that implies them all."""
    if len(clauses) > _CLAUSES:
        return "no two of the arrays, rows and objects that it uses are the same"
    *most, last = sorted(clauses, key=lambda each: (not each.endswith("distinct"), each))
    return ", ".join([*most, f"and {last}"]) if most else last
