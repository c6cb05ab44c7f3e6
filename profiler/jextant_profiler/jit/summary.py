"""Puts a flight recording's samples and inlining decisions in terms of methods and calls."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

from jextant_bytecode.bridge.flights import CodeOffset, FlightRecording, call_offsets
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.names import Method, Site, internal_name
from jextant_profiler.profile import JitVerdict, TimedCall, TimedMethod

# The code of the levels between these only gathers a profile for C2.
_COMPILERS = {1: "C1", 4: "C2"}
# C1 reports this for a call whose method it does not know. C2 reports nothing.
_UNBOUND = "no static binding"

_Call = tuple[MethodInfo, int]
_Outcome = tuple[str, bool, str | None, str]


def summarize(classes: ClassPath, flight: FlightRecording) -> tuple[TimedMethod, ...]:
    """The samples and verdicts of each method of the inputs. Other methods are left out."""
    summary = _FlightSummary(classes)
    summary.add_verdicts(flight)
    for stack, samples in flight.stacks:
        summary.add_samples(stack, samples)
    return tuple(summary.methods())


class _FlightSummary:
    def __init__(self, classes: ClassPath):
        self._classes = classes
        self._find = cache(self._find_method)
        self._offsets = cache(lambda name: call_offsets(classes[name], classes.read(name) or b""))
        self._own: Counter[MethodInfo] = Counter()
        self._below: Counter[_Call] = Counter()
        self._outcomes: defaultdict[_Call, Counter[_Outcome]] = defaultdict(Counter)
        self._compiled: dict[MethodInfo, str] = {}

    def add_samples(self, stack: Sequence[CodeOffset], samples: int) -> None:
        for depth, place in enumerate(stack):
            if method := self._find(place.method):
                self._own[method] += samples
                callers = (self._call_at(each) for each in stack[max(1, depth) : depth + 2])
                self._below.update(dict.fromkeys(filter(None, callers), samples))
                return

    def add_verdicts(self, flight: FlightRecording) -> None:
        """Reads the last compilation of each method, since that is the code that kept running."""
        final = [each for each in flight.compilations if each.level in _COMPILERS]
        last = {each.method: each for each in sorted(final, key=lambda each: each.id)}
        compilers = {each.id: _COMPILERS[each.level] for each in last.values()}
        parsed = [(each.method, compilers[each.id]) for each in last.values()]
        for each in flight.inlinings:
            compiler = compilers.get(each.compilation)
            if compiler and each.succeeded:
                parsed.append((each.callee, compiler))
            if compiler and (call := self._call_at(each.call)):
                target = None if each.reason == _UNBOUND else each.callee.class_name
                self._outcomes[call][compiler, each.succeeded, target, each.reason] += 1
        self._compiled = {m: by for name, by in sorted(set(parsed)) if (m := self._find(name))}

    def methods(self) -> Iterator[TimedMethod]:
        called = (method for method, _ in (*self._below, *self._outcomes))
        for method in sorted({*self._own, *self._compiled, *called}, key=lambda each: each.id):
            calls = tuple(self._calls(method))
            yield TimedMethod(method.id, method.code_hash, self._own[method], calls)

    def _calls(self, method: MethodInfo) -> Iterator[TimedCall]:
        source_file = self._classes[method.owner].source_file
        for call in self._classes.code(method).calls():
            key = (method, call.index)
            verdicts = [JitVerdict(*each, n) for each, n in self._outcomes[key].most_common()]
            if not verdicts and call.instruction.is_virtual and method in self._compiled:
                verdicts = [JitVerdict(self._compiled[method], False, None, _UNBOUND, 1)]
            if verdicts or self._below[key]:
                site = Site(method.id, call.index, call.instruction.name, call.line, source_file)
                yield TimedCall(site, self._below[key], tuple(verdicts))

    def _call_at(self, place: CodeOffset) -> _Call | None:
        method = self._find(place.method)
        offsets = self._offsets(method.owner).get(method, ()) if method else ()
        return (method, offsets.index(place.offset)) if method and place.offset in offsets else None

    def _find_method(self, method: Method) -> MethodInfo | None:
        name = internal_name(method.class_name)
        info = self._classes.find(name) if self._classes.is_input(name) else None
        found = info.methods.get((method.name, method.descriptor)) if info else None
        return found if found and found.code_size else None
