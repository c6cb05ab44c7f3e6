"""Says what the last plan did in a method, and why. It reads the plan, and guesses nothing."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from jextant_bytecode.errors import InputError
from jextant_profiler.store import open_store
from jextant_specializer import storage
from jextant_specializer.remarks import Decision, RemovedLoad, TypeDecision
from jextant_specializer.result import CodeChange

# `pkg.Class.name`, with `:12`, or with `(File.java:12)` as summaries and stack traces have it.
_PLACE = re.compile(r"([^(:]+)(?::([0-9]{1,9})|\([^:)]*(?::([0-9]{1,9}))?\))?")


@dataclass(frozen=True)
class Explanation:
    """The decisions for the calls and slow type tests at a place, the loads that went there, and
    the methods that hold them or their tests."""

    decisions: tuple[Decision, ...]
    changes: tuple[CodeChange, ...]
    loads: tuple[RemovedLoad, ...] = ()
    type_tests: tuple[TypeDecision, ...] = ()

    def to_json(self) -> dict[str, object]:
        return {
            "sites": [
                {"kind": None} | each.to_json() | {"seen": dict(each.receivers)}
                for each in self.decisions
            ],
            "loads": [each.to_json() for each in self.loads],
            "type_tests": [each.to_json() for each in self.type_tests],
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
        decisions = storage.decisions_in(db, plan, *method)
        loads = storage.loads_in(db, plan, *method)
        tests = storage.type_tests_in(db, plan, *method)
        if line := parts[2] or parts[3]:
            decisions, loads, tests = _on_line(decisions, loads, tests, int(line), place)
        rewritten = [each.site.method for each in decisions if each.kind]
        rewritten += [each.method for decision in decisions for each in decision.places]
        rewritten += [each.method for each in loads]
        rewritten += [each.method for each in tests if each.known]
        changes = [
            c for each in dict.fromkeys(rewritten) for c in storage.changes_of(db, plan, each)
        ]
    return Explanation(tuple(decisions), tuple(changes), tuple(loads), tuple(tests))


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


def _on_line(
    decisions: Sequence[Decision],
    loads: Sequence[RemovedLoad],
    tests: Sequence[TypeDecision],
    line: int,
    place: str,
) -> tuple[list[Decision], list[RemovedLoad], list[TypeDecision]]:
    lines = {
        "its calls are": {each.site.line for each in decisions},
        "it lost loads": {each.line for each in loads},
        "it has slow type tests": {each.line for each in tests},
    }
    if not any(line in own for own in lines.values()):
        known = [
            f"{what} on {', '.join(map(str, numbers))}"
            for what, own in lines.items()
            if (numbers := sorted(each for each in own if each is not None))
        ]
        advice = ", and ".join(known) or "it has no lines"
        raise InputError(f"{place}: no profiled call on that line; {advice}")
    return (
        [each for each in decisions if each.site.line == line],
        [each for each in loads if each.line == line],
        [each for each in tests if each.line == line],
    )
