"""Leads from a rewritten class back to the original code, in whose terms the agent then counts."""

import zlib
from collections.abc import Iterator
from functools import cache

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.ir.body import Body, InlinedCall, Origin
from jextant_bytecode.ir.cfg import loop_spans
from jextant_bytecode.ir.instructions import Code, Invoke, InvokeDynamic, Item, Line, Marker
from jextant_bytecode.names import binary_name
from jextant_specializer.metadata.guards import Decisions, Json, chain_entries
from jextant_specializer.names import original_name
from jextant_specializer.rewritten import RewrittenClass
from jextant_specializer.tags import Arm, KnownTarget


def class_entry(classes: ClassPath, rewritten: RewrittenClass, decisions: Decisions) -> Json:
    info, mapper = classes[rewritten.name], _Mapper(classes, decisions)
    methods = [mapper.entry(body) for method in rewritten.methods for body in method.bodies]
    return {
        "class": binary_name(info.name),
        "crc32": zlib.crc32(rewritten.content),
        "original_hash": info.content_hash,
        "added": [body.name + body.descriptor for body in rewritten.helpers],
        "methods": methods,
        "originals": [
            each.id.to_json()
            | {"code_hash": each.code_hash, "source_file": classes[each.owner].source_file}
            for each in mapper.originals
        ],
    }


class _Mapper:
    """Entries name an original method by its place in `originals`."""

    def __init__(self, classes: ClassPath, decisions: Decisions):
        self._classes, self._decisions = classes, decisions
        self._calls = cache(lambda method: _calls_by_index(classes.code(method)))
        self.originals: dict[MethodInfo, int] = {}

    def entry(self, body: Body) -> Json:
        code, indexes = body.code, body.code.call_indexes()
        calls = {at: origin for at, origin in body.origins.items() if origin.index is not None}
        inlined = [(at, each) for at, here in body.inlined_calls.items() for each in here]
        to_clones = [call for call in code.calls() if original_name(call.instruction.name)]
        targets, numbers = body.tagged(KnownTarget), _instruction_numbers(code)
        entered = [
            (c.position, targets[c.position].method) for c in to_clones if c.position in calls
        ]
        entered += [(at, each.callee) for at, each in inlined]
        counted = [*calls.items(), *{at: each.call for at, each in inlined}.items()]
        return {
            "method": body.name,
            "descriptor": body.descriptor,
            "of": self._number(body.method),
            "calls": [{"call": indexes[at]} | self._call(origin) for at, origin in calls.items()],
            "loops": list(self._loops(body.method, code, counted)),
            "has_this": not body.method.is_static,
            "handovers": [call.index for call in to_clones if call.position not in calls],
            "entries": [{"instruction": numbers[at], "of": self._number(m)} for at, m in entered],
            "inlined": [
                {"instruction": numbers[at], "receivers": self._receivers(each)}
                | {"target": binary_name(each.callee.owner)}
                | entry
                for at, each in inlined
                if "callee" in (entry := self._call(each.call))
            ],
            "tests": list(chain_entries(body, self._decisions)),
        }

    def _receivers(self, inlined: InlinedCall) -> list[Json]:
        """The classes that an inlined call is to be counted for, with their shares."""
        call, arm = inlined.call, inlined.call.tag(Arm)
        if arm and call.index in arm.inlined:
            return [{"class": arm.receiver, "share": 1}]
        if inlined.receiver:
            return [{"class": binary_name(inlined.receiver), "share": 1}]
        # A proof allows any class that runs this method, so the profile's shares must do.
        decision = self._decisions.get((call.method.id, call.index))
        seen = decision.receivers if decision else ()
        total = max(1, sum(calls for _, calls in seen))
        return [{"class": name, "share": calls / total} for name, calls in seen]

    def _call(self, origin: Origin) -> Json:
        """Only a call that was virtual has a `callee`."""
        line, call = self._calls(origin.method)[origin.index]
        entry: Json = {"in": self._number(origin.method), "index": origin.index, "line": line}
        if isinstance(call, Invoke) and call.is_virtual:
            entry |= {"owner": call.owner, "callee": call.name, "descriptor": call.descriptor}
        return entry

    def _loops(
        self, method: MethodInfo, code: Code, calls: list[tuple[int, Origin]]
    ) -> Iterator[Json]:
        """A loop is a copy of the innermost original one that has its line and all its calls."""
        original = self._classes.code(method)
        indexes, virtual = original.call_indexes(), {c.index for c in original.virtual_calls()}
        known = [
            (number, original.line_at(span.start), [i for at, i in indexes.items() if at in span])
            for number, span in enumerate(loop_spans(original))
        ]
        for place, span in enumerate(loop_spans(code)):
            inside = {each.index for at, each in calls if at in span and each.method is method}
            fits = [
                (number, line, own)
                for number, line, own in known
                if inside & virtual and inside <= set(own) and line == code.line_at(span.start)
            ]
            if fits:
                number, line, own = fits[-1]
                yield {
                    "loop": place,
                    "number": number,
                    "first": own[0],
                    "last": own[-1],
                    "line": line,
                }

    def _number(self, method: MethodInfo) -> int:
        return self.originals.setdefault(method, len(self.originals))


def _instruction_numbers(code: Code) -> dict[int, int]:
    positions = (at for at, item in enumerate(code.items) if not isinstance(item, Marker))
    return {position: number for number, position in enumerate(positions)}


def _calls_by_index(code: Code) -> dict[int | None, tuple[int | None, Item]]:
    """Each with its line."""
    found, line = dict[int | None, tuple[int | None, Item]](), None
    for item in code.items:
        line = item.number if isinstance(item, Line) else line
        if isinstance(item, Invoke | InvokeDynamic):
            found[len(found)] = (line, item)
    return found
