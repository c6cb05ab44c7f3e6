"""Synthesizes the profile that the stress setting plans from.

In it every method of the inputs has run, and every virtual call and type test has met a few
classes: those that the real profile saw there, and then guesses from the hierarchy. No profile may
cost correctness.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from jextant_analysis.matching import MatchedProfile
from jextant_analysis.world.lambdas import lambdas_in
from jextant_bytecode.classes import CONSTRUCTOR, INITIALIZER, MethodInfo
from jextant_bytecode.ir.instructions import Call, TypeOperation
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.linker import Linker
from jextant_bytecode.names import Site, binary_name, internal_name
from jextant_bytecode.progress import Progress
from jextant_profiler.profile import (
    Caller,
    CallingContext,
    ClassKind,
    MethodProfile,
    Profile,
    Receiver,
    SiteProfile,
    TypeTestProfile,
)
from jextant_specializer.remarks import Decision, Remark

# Every method and call runs this often, so that none is preferred.
CALLS = 1200
_MOST_SEEN = 4
_FILLED_UP_TO = 2
_CONTEXTS = 2
_TYPE_TESTS = (Op.CHECKCAST, Op.INSTANCEOF)


def synthesize(linker: Linker, matched: MatchedProfile, progress: Progress) -> MatchedProfile:
    classes = linker.classes
    methods = [m for info in classes.input_classes for m in info.methods.values() if m.code_size]
    guesser = _Guesser(linker, matched.profile)
    for done, method in enumerate(methods):
        progress("Guessing receivers", done, len(methods))
        guesser.read(method)
    entries = {m: guesser.entry(m, matched.unchanged.get(m)) for m in methods}
    outside = [
        entry
        for entry in matched.profile.methods
        if not classes.is_input(internal_name(entry.method.class_name))
    ]
    profile = replace(matched.profile, methods=(*entries.values(), *outside))
    return MatchedProfile(profile, {**matched.unchanged, **entries}, matched.share)


def with_recorded_counts(remarks: Sequence[Remark], recorded: MatchedProfile) -> list[Remark]:
    """What is reported has the recorded profile's counts, and 0 for a guess."""
    sites = {(s.site.method, s.site.index): s for m in recorded.unchanged.values() for s in m.sites}
    found = []
    for each in (each for each in remarks if isinstance(each, Decision)):
        site = sites.get((each.site.method, each.site.index))
        seen = {receiver.name: receiver.calls for receiver in site.receivers} if site else {}
        receivers = tuple((name, seen.get(name, 0)) for name, _ in each.receivers)
        found.append(replace(each, calls=site.calls if site else 0, receivers=receivers))
    found.sort(key=lambda each: -each.calls)
    return [*found, *(each for each in remarks if not isinstance(each, Decision))]


class _Guesser:
    """It must `read` all the methods before it can give an `entry` for any."""

    def __init__(self, linker: Linker, profile: Profile):
        self._linker, self._classes = linker, linker.classes
        self._calls: dict[MethodInfo, list[Call]] = {}
        self._tests: dict[MethodInfo, list[TypeOperation]] = {}
        self._callers: defaultdict[MethodInfo | None, list[Caller]] = defaultdict(list)
        self._subtypes: defaultdict[str, dict[str, ClassKind]] = defaultdict(dict)
        self._sorted: dict[str, list[str]] = {}
        seen = [each for m in profile.methods for site in m.sites for each in site.receivers]
        names = {info.name for info in self._classes.input_classes}
        names.update(internal_name(each.name) for each in seen if each.kind is ClassKind.ORDINARY)
        for name in names - {internal_name(each.name) for each in seen if not each.visible}:
            if (info := self._classes.find(name)) and info.is_concrete:
                self._add(name, ClassKind.ORDINARY, [name])

    def _add(self, name: str, kind: ClassKind, types: Iterable[str]) -> None:
        for each in types:
            for above in self._linker.hierarchy.supertypes(each):
                self._subtypes[above][name] = kind

    def read(self, method: MethodInfo) -> None:
        code = self._classes.code(method)
        calls, typed = code.calls(), (x for x in code.items if isinstance(x, TypeOperation))
        self._tests[method] = [each for each in dict.fromkeys(typed) if each.op in _TYPE_TESTS]
        self._calls[method] = [call for call in calls if call.instruction.is_virtual]
        for call in calls if method.name != INITIALIZER else ():
            callers = self._callers[self._linker.resolve(call.instruction.ref)]
            if len(callers) < _CONTEXTS:
                callers.append(Caller(method.id, method.code_hash, call.index, call.line))
        for name, created in lambdas_in(self._classes, method) if method.handled else ():
            self._add(name, ClassKind.LAMBDA, created.interfaces)

    def entry(self, method: MethodInfo, real: MethodProfile | None) -> MethodProfile:
        seen = {site.site.index: site.receivers for site in real.sites} if real else {}
        source, sites = self._classes[method.owner].source_file, []
        for call in self._calls[method]:
            receivers = self._receivers(method, call, seen.get(call.index, ()))
            site = Site(method.id, call.index, call.instruction.name, call.line, source)
            contexts = tuple(self._contexts(method, receivers))
            sites.append(SiteProfile(site, CALLS, receivers, contexts=contexts))
        tests = tuple(self._type_tests(method, real.type_tests if real else ()))
        return MethodProfile(method.id, method.code_hash, CALLS, tuple(sites), type_tests=tests)

    def _type_tests(
        self, method: MethodInfo, real: Sequence[TypeTestProfile]
    ) -> Iterator[TypeTestProfile]:
        """Each meets a near subtype too, and one for `instanceof` a string."""
        seen = {(each.is_cast, each.type_name): each.seen[:_MOST_SEEN] for each in real}
        for test in self._tests[method]:
            key = (test.op is Op.CHECKCAST, binary_name(test.class_name))
            near = self._near(test.class_name, method.owner, 1)
            guesses = {name: self._subtypes[test.class_name][name] for name in near}
            guesses |= {} if key[0] else {"java/lang/String": ClassKind.ORDINARY}
            met = [Receiver(binary_name(n), kind, 0, None, True) for n, kind in guesses.items()]
            by_name = {each.name: each for each in (*met, *seen.get(key, ()))}
            yield TypeTestProfile(*key, tuple(replace(r, calls=CALLS) for r in by_name.values()))

    def _receivers(
        self, method: MethodInfo, call: Call, seen: Sequence[Receiver]
    ) -> tuple[Receiver, ...]:
        """The rarer classes stay with no calls: the search for stack walkers follows them too."""
        names = {each.name for each in seen}
        guesses = [
            self._receiver(name, call)
            for name in self._near(call.instruction.owner, method.owner, _FILLED_UP_TO)
            if binary_name(name) not in names
        ]
        tested = [*seen[:_MOST_SEEN], *guesses[: max(0, _FILLED_UP_TO - len(seen))]]
        return (
            *(replace(each, calls=CALLS // len(tested)) for each in tested),
            *(replace(each, calls=0) for each in seen[_MOST_SEEN:]),
        )

    def _receiver(self, name: str, call: Call) -> Receiver:
        kind, target = self._subtypes[call.instruction.owner][name], None
        if kind is ClassKind.ORDINARY and (resolved := self._linker.resolve(call.instruction.ref)):
            target = self._linker.select(name, resolved)
        owner = binary_name(target.owner) if target else None
        return Receiver(binary_name(name), kind, 0, owner, visible=True)

    def _near(self, type_: str, host: str, count: int) -> list[str]:
        """The subtypes that follow the host by name: itself, its nested classes, its package."""
        if type_ not in self._sorted:
            self._sorted[type_] = sorted(self._subtypes[type_])
        names = self._sorted[type_]
        start = bisect_left(names, host)
        return [names[(start + step) % len(names)] for step in range(min(count, len(names)))]

    def _contexts(
        self, method: MethodInfo, receivers: Sequence[Receiver]
    ) -> Iterator[CallingContext]:
        """Each of the first receivers seems to follow from one caller and one class of `this`."""
        has_this = not method.is_static and method.name != CONSTRUCTOR
        owners = self._near(method.owner, method.owner, _CONTEXTS) if has_this else []
        these, callers = map(binary_name, owners), iter(self._callers[method])
        for each in receivers[:_CONTEXTS]:
            yield CallingContext(next(these, None), next(callers, None), each.name, each.calls)
