"""Leads from a rewritten class back to the original code, in whose terms the agent then counts."""

import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Self

from jextant_bytecode.classes import STATIC, MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.ir.cfg import loop_spans
from jextant_bytecode.ir.instructions import Code, Invoke, Item, Line, Marker
from jextant_bytecode.names import binary_name
from jextant_specializer.inlining.listing import Mark
from jextant_specializer.metadata.guards import Decisions, Json, test_entries
from jextant_specializer.names import original_name
from jextant_specializer.rewrites import Finished, RewrittenClass, RewrittenMethod


@dataclass(frozen=True, slots=True)
class _Origin:
    """The call with this index in an original method."""

    method: MethodInfo
    index: int


@dataclass(frozen=True, slots=True)
class _Calls:
    """A method's calls: their indexes by position, and their lines and instructions by index."""

    indexes: Mapping[int, int]
    found: Sequence[tuple[int | None, Item]]

    @classmethod
    def of(cls, code: Code) -> Self:
        indexes = code.call_indexes()
        found, line = list[tuple[int | None, Item]](), None
        for at, item in enumerate(code.items):
            line = item.number if isinstance(item, Line) else line
            if at in indexes:
                found.append((line, item))
        return cls(indexes, found)


def class_entry(classes: ClassPath, rewritten: RewrittenClass, decisions: Decisions) -> Json:
    info, mapper = classes[rewritten.name], _Mapper(classes, decisions)
    methods = [mapper.version(m, each) for m in rewritten.methods for each in m.versions]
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
        self._calls = cache(lambda method: _Calls.of(classes.code(method)))
        self.originals: dict[MethodInfo, int] = {}

    def version(self, method: RewrittenMethod, finished: Finished) -> Json:
        own, version, code = method.plan.method, finished.version, finished.body.code
        positions = list(code.call_indexes())
        copies = {copy.position: copy for copy in version.calls}
        indexes = {at: copy.index for at, copy in copies.items()} | dict(version.dynamic)
        now = {at: positions[index] for at, index in finished.indexes.items()}
        calls = {now[at]: _Origin(own, index) for at, index in indexes.items() if at in now}
        repeats = ((index, at) for index, at in finished.repeats.items() if at in indexes)
        calls |= {positions[index]: _Origin(own, indexes[at]) for index, at in repeats}
        for at, source in finished.brought.items():
            assert source.method is not None
            calls[at] = self._origin(source.method, source.position)

        marks: dict[int, list[tuple[_Origin, MethodInfo, list[Json]]]] = {}
        for at, mark in ((at, mark) for at, here in finished.marks.items() for mark in here):
            marks.setdefault(at, []).append(self._inlined(own, finished, mark))
        links = {(link.index, link.clone.name): link for link in method.plan.all_links()}
        entered = {
            now[at]: link.clone.method
            for at, copy in copies.items()
            if at in now
            and isinstance(call := code.items[now[at]], Invoke)
            and (link := links.get((copy.index, call.name)))
        }
        handovers = [
            call.index
            for call in code.calls()
            if call.position not in calls and original_name(call.instruction.name)
        ]
        within = {at: origin for at, here in marks.items() for origin, _, _ in here}
        numbers = _instruction_numbers(code)
        indexes = code.call_indexes()
        return {
            "method": finished.body.name,
            "descriptor": finished.body.descriptor,
            "of": self._number(own),
            "calls": [{"call": indexes[at]} | self._call(calls[at]) for at in sorted(calls)],
            "loops": list(self._loops(own, code, [*calls.items(), *within.items()])),
            "has_this": not own.access & STATIC,
            "handovers": handovers,
            "entries": [
                {"instruction": numbers[at], "of": self._number(callee)}
                for at, callee in [
                    *entered.items(),
                    *((at, callee) for at, here in marks.items() for _, callee, _ in here),
                ]
            ],
            "inlined": [
                {"instruction": numbers[at], "receivers": receivers}
                | {"target": binary_name(callee.owner)}
                | entry
                for at, here in marks.items()
                for origin, callee, receivers in here
                if "callee" in (entry := self._call(origin))
            ],
            "tests": list(test_entries(method, finished, self._decisions)),
        }

    def _inlined(
        self, host: MethodInfo, finished: Finished, mark: Mark
    ) -> tuple[_Origin, MethodInfo, list[Json]]:
        """The call, the method that it ran, and the shares of its receivers' classes."""
        receiver = mark.receiver and binary_name(mark.receiver)
        if mark.source.method:
            origin = self._origin(mark.source.method, mark.source.position)
        else:
            (copy,) = [c for c in finished.version.calls if c.position == mark.source.position]
            origin = _Origin(host, copy.index)
            if copy.arm and copy.index in copy.arm.inlined:
                receiver = copy.arm.receiver
        if receiver:
            return origin, mark.callee, [{"class": receiver, "share": 1}]
        # A proof allows any class that runs this method, so the profile's shares must do.
        decision = self._decisions.get((origin.method.id, origin.index))
        seen = decision.receivers if decision else ()
        total = max(1, sum(calls for _, calls in seen))
        return origin, mark.callee, [{"class": name, "share": n / total} for name, n in seen]

    def _origin(self, method: MethodInfo, position: int) -> _Origin:
        return _Origin(method, self._calls(method).indexes[position])

    def _call(self, origin: _Origin) -> Json:
        """Only a call that was virtual has a `callee`."""
        line, call = self._calls(origin.method).found[origin.index]
        entry: Json = {"in": self._number(origin.method), "index": origin.index, "line": line}
        if isinstance(call, Invoke) and call.is_virtual:
            entry |= {"owner": call.owner, "callee": call.name, "descriptor": call.descriptor}
        return entry

    def _loops(
        self, method: MethodInfo, code: Code, calls: list[tuple[int, _Origin]]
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
