"""The closed world of a profile, and how much of a second run stays inside it.

These are the figures of Tables 1 and 2 in Sreedhar, Burke and Choi's paper on extant analysis, as
far as a profile shows them. docs/commands.md says exactly what is counted.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from functools import cached_property

from jextant_bytecode.names import Method
from jextant_profiler.profile import Profile, creator_of

# Only these prefixes are the JDK's alone: libraries use `javax.` and `com.sun.` too.
_JDK_PREFIXES = ("java.", "jdk.", "sun.")
_JDK_SOURCE = "jrt:"
_ANY_DESCRIPTOR = ""


@dataclass(frozen=True, slots=True)
class CodeCount:
    """A number of methods, and the number of classes that declare them."""

    classes: int
    methods: int


@dataclass(frozen=True)
class WorldSize:
    """The size of a closed world. `application` is the probed code outside the JDK, also by jar.

    `library` is the JDK and the excluded classes, which mostly show only as targets of calls.
    """

    application: CodeCount
    library: CodeCount
    sources: Mapping[str | None, CodeCount]

    def to_json(self) -> dict[str, object]:
        return {
            "classes": self.application.classes + self.library.classes,
            "methods": self.application.methods + self.library.methods,
            "application": asdict(self.application),
            "library": asdict(self.library),
            "sources": [{"source": name} | asdict(size) for name, size in self.sources.items()],
        }


@dataclass(frozen=True, slots=True)
class CallShare:
    """Of `total` calls, `inside` have caller and callee in the closed world.

    `application` is the part of those with both in the application. `unknown` is how many calls
    the profile shows only one end of.
    """

    total: int
    inside: int
    application: int
    unknown: int

    @property
    def share(self) -> float:
        return self.inside / self.total if self.total else 0.0

    @property
    def application_share(self) -> float:
        return self.application / self.total if self.total else 0.0

    def to_json(self) -> dict[str, object]:
        return asdict(self) | {"share": self.share, "application_share": self.application_share}


@dataclass(frozen=True)
class Containment:
    """How many calls of a second run stay inside a closed world.

    Unknown callers of `calls` count as inside, and unknown callees of `virtual_calls` as outside.
    `outside` has the calls of each method that the closed world lacks, the hottest first.
    """

    calls: CallShare
    virtual_calls: CallShare
    outside: Mapping[Method, int]

    def to_json(self) -> dict[str, object]:
        return {
            "calls": self.calls.to_json(),
            "virtual_calls": self.virtual_calls.to_json(),
            "outside": [method.to_json() | {"calls": n} for method, n in self.outside.items()],
        }


class ProfiledWorld:
    """The methods that a profile shows to have run, by name: their code may since have changed."""

    def __init__(self, profile: Profile):
        self._profile = profile
        self._ran = {entry.method for entry in profile.methods}
        self._methods = self._ran | {callee for _, callee, _ in _virtual_calls(profile) if callee}
        self._names = {(method.class_name, method.name) for method in self._methods}

    def __contains__(self, method: Method) -> bool:
        if method.descriptor == _ANY_DESCRIPTOR:
            return (method.class_name, method.name) in self._names
        unspecific = Method(method.class_name, method.name, _ANY_DESCRIPTOR)
        return method in self._methods or unspecific in self._methods

    def in_application(self, method: Method) -> bool:
        """A lambda belongs with the class that creates it."""
        return creator_of(method.class_name) in self._sources

    def size(self) -> WorldSize:
        by_source, library = defaultdict(list), []
        for method in self._methods:
            if method.class_name in self._sources:
                by_source[self._sources[method.class_name]].append(method)
            elif not self.in_application(method):
                library.append(method)
        ranked = sorted(by_source.items(), key=lambda item: (-len(item[1]), item[0] or ""))
        application = [method for _, methods in ranked for method in methods]
        sources = {source: _size(methods) for source, methods in ranked}
        return WorldSize(_size(application), _size(library), sources)

    def containment(self, second: Profile) -> Containment:
        # The calls of each method: all that were seen at sites, those from inside the closed world,
        # and those from its application.
        seen, inside, own = Counter[Method](), Counter[Method](), Counter[Method]()
        no_callee = 0
        for caller, callee, calls in _virtual_calls(second):
            if callee is None:
                no_callee += calls
                continue
            seen[callee] += calls
            if caller in self and callee in self:
                inside[callee] += calls
                own[callee] += calls * (self.in_application(caller) and self.in_application(callee))
        virtual = CallShare(seen.total() + no_callee, inside.total(), own.total(), no_callee)
        entries = Counter[Method]()
        for entry in second.methods:
            entries[entry.method] += entry.calls
        # A method without probes has no entries, and an estimate of them may be too low.
        entries |= seen
        no_caller = {method: n for method, n in (entries - seen).items() if method in self}
        unknown = sum(no_caller.values())
        unknown_own = sum(n for method, n in no_caller.items() if self.in_application(method))
        return Containment(
            CallShare(
                entries.total(), inside.total() + unknown, own.total() + unknown_own, unknown
            ),
            virtual,
            {method: calls for method, calls in entries.most_common() if method not in self},
        )

    @cached_property
    def _sources(self) -> dict[str, str | None]:
        """The jar or folder of each class of the application."""
        loaded = {each.name: each.source for each in self._profile.classes}
        sources = {method.class_name: loaded.get(method.class_name) for method in self._ran}
        return {
            name: source
            for name, source in sources.items()
            if not name.startswith(_JDK_PREFIXES) and not (source or "").startswith(_JDK_SOURCE)
        }


def _size(methods: list[Method]) -> CodeCount:
    return CodeCount(len({method.class_name for method in methods}), len(methods))


def _virtual_calls(profile: Profile) -> Iterator[tuple[Method, Method | None, int]]:
    """Yields the caller, the callee if it is known, and the number of calls."""
    # Where a site has no descriptor, the hottest method of the name stands for its overloads.
    coldest_first = sorted(profile.methods, key=lambda entry: entry.calls)
    descriptors = {(e.method.class_name, e.method.name): e.method.descriptor for e in coldest_first}
    for entry in profile.methods:
        for site in entry.sites:
            rest = site.calls
            for receiver in site.receivers:
                if receiver.target is not None:
                    name = (receiver.target, site.site.callee)
                    descriptor = site.descriptor or descriptors.get(name, _ANY_DESCRIPTOR)
                    yield entry.method, Method(*name, descriptor), receiver.calls
                    rest -= receiver.calls
            if rest > 0:
                yield entry.method, None, rest
