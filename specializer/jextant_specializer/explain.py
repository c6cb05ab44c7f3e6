"""Says what the last plan did in a method, and why, from its stored remarks."""

import difflib
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from jextant_bytecode.errors import InputError
from jextant_profiler.store import open_store
from jextant_specializer import storage
from jextant_specializer.remarks import Remark
from jextant_specializer.result import CodeChange, Remarks

# `pkg.Class.name`, with `:12`, or with `(File.java:12)` as summaries and stack traces have it.
_PLACE = re.compile(r"([^(:]+)(?::([0-9]{1,9})|\([^:)]*(?::([0-9]{1,9}))?\))?")


@dataclass(frozen=True)
class Explanation(Remarks):
    """The remarks on a place, and the methods that hold its rewrites or their tests."""

    changes: tuple[CodeChange, ...]

    def to_json(self) -> dict[str, object]:
        return {
            "sites": [
                {"kind": None} | each.to_json() | {"seen": dict(each.receivers)}
                for each in self.decisions
            ],
            **self.topics_json(),
            "code": [
                each.method.to_json() | {"before": each.before, "after": each.after}
                for each in self.changes
            ],
        }


def explain_place(place: str, database: Path) -> Explanation:
    parts = _PLACE.fullmatch(place.strip())
    if parts is None:
        raise InputError(f"{place}: expected pkg.Class.method or pkg.Class.method:LINE")
    if not database.exists():
        raise InputError(f"{database}: no such database; `specialize` and `optimize` write it")
    with open_store(database, create=False) as db:
        plan = storage.last_plan(db)
        if plan is None:
            raise InputError(f"{database}: holds no plan; run `specialize` or `optimize` first")
        method = _find(parts[1], storage.methods_of(db, plan), database)
        remarks = storage.remarks_in(db, plan, *method)
        if line := parts[2] or parts[3]:
            remarks = _on_line(remarks, int(line), place)
        found = Remarks(remarks=tuple(remarks))
        rewritten = [each.method for each in found.rewrites]
        rewritten += [each.method for decision in found.decisions for each in decision.places]
        rewritten += [each.method for each in found.others if each.verdict]
        changes = [
            c for each in dict.fromkeys(rewritten) for c in storage.changes_of(db, plan, each)
        ]
    return Explanation(tuple(changes), remarks=found.remarks)


def _find(name: str, methods: Sequence[tuple[str, str]], database: Path) -> tuple[str, str]:
    """The package may be left out where that is not ambiguous."""
    known = {".".join(method): method for method in methods}
    if name in known:
        return known[name]
    dotted = "." + name.replace("$", ".")
    fitting = [full for full in known if ("." + full.replace("$", ".")).endswith(dotted)]
    if len(fitting) == 1:
        return known[fitting[0]]
    if fitting:
        raise InputError(f"{name}: is ambiguous: {', '.join(fitting[:8])}")
    nearest = [full for full in known if full.startswith(name + ".")][:8]
    nearest = nearest or difflib.get_close_matches(name, known, n=5, cutoff=0.5)
    advice = f"; nearest: {', '.join(nearest)}" if nearest else ""
    raise InputError(f"{name}: the last plan in {database} has no profiled call there{advice}")


def _on_line(remarks: Sequence[Remark], line: int, place: str) -> list[Remark]:
    if found := [each for each in remarks if each.line == line]:
        return found
    lines = defaultdict[str, set[int]](set)
    for each in remarks:
        if each.line is not None:
            lines[each.noun].add(each.line)
    known = (f"its {noun}s are on {', '.join(map(str, sorted(at)))}" for noun, at in lines.items())
    advice = ", and ".join(known) or "it has no lines"
    raise InputError(f"{place}: no profiled call on that line; {advice}")
