"""The dataclasses of a profile that has been read.

Files store a `ClassKind`, a `ReachKind` and a `Standing` by its position, so add new members last.
"""

from dataclasses import dataclass
from enum import StrEnum

from jextant_bytecode.names import Method, Site

LAMBDA_MARK = "$$Lambda"


def creator_of(name: str) -> str:
    """The class that creates a lambda. Any other class stands for itself."""
    return name.partition(LAMBDA_MARK)[0]


class ClassKind(StrEnum):
    """How a class came to be. Only an ordinary class has a name that can be looked up."""

    ORDINARY = "ordinary"
    ARRAY = "array"
    LAMBDA = "lambda"
    PROXY = "proxy"
    HIDDEN = "hidden"


class Mode(StrEnum):
    """How a run was recorded.

    `GUARDS` counts only guards and class loads. `JIT` has time and the JIT's verdicts, and no
    agent.
    """

    SAMPLED = "sampled"
    EXACT = "exact"
    GUARDS = "guards"
    JIT = "jit"


class ReachKind(StrEnum):
    """How a program reached a class or method that no instruction names, as by reflection."""

    CLASS = "class"
    INSTANCE = "instance"
    CALL = "call"
    HANDLE = "handle"
    SERVICE = "service"
    PROXY = "proxy"
    LAMBDA = "lambda"


class Standing(StrEnum):
    """Why a class missed a guard.

    A `RARE` class is in the closed world, but was too rare at that site to get a test. An `OUTSIDE`
    class is not in it. A `NAMESAKE` has a tested class's name and still failed, as another loader's
    class does.
    """

    RARE = "rare"
    NAMESAKE = "namesake"
    OUTSIDE = "outside"


@dataclass(frozen=True, slots=True)
class Receiver:
    """One class of receiver at one site.

    `name` is the same from run to run. A lambda's begins with the name of the class that creates
    it, followed by `$$Lambda`. `target` is the class that declares the method that ran, if known.
    `visible` says that the name leads to this class from the site's loader: that loader or a parent
    defined it, and none nearer defined another of the name. It is false for a generated class.
    """

    name: str
    kind: ClassKind
    calls: int
    target: str | None
    visible: bool

    @property
    def lambda_creator(self) -> str | None:
        return creator_of(self.name) if self.kind is ClassKind.LAMBDA else None


@dataclass(frozen=True, slots=True)
class Caller:
    """A call in a method, as far as it is known. `index` counts among the method's calls.

    `code_hash` is None for a method without probes, such as one of the JDK.
    """

    method: Method
    code_hash: int | None = None
    index: int | None = None
    line: int | None = None


@dataclass(frozen=True, slots=True)
class CallingContext:
    """How often a site saw `receiver` while its method ran on `this_class`, called by `caller`.

    `this_class` is None in static methods and constructors, and either is None if unknown.
    `calls` is an estimate in every mode: a site's contexts need not add up to its calls.
    """

    this_class: str | None
    caller: Caller | None
    receiver: str
    calls: int


@dataclass(frozen=True, slots=True)
class SiteProfile:
    """A virtual or interface call that ran. Receivers and contexts have the most frequent first.

    `calls` also counts receivers past the agent's limit of classes for one site. `descriptor` is
    that of the method called, if recorded.
    """

    site: Site
    calls: int
    receivers: tuple[Receiver, ...]
    descriptor: str | None = None
    contexts: tuple[CallingContext, ...] = ()


@dataclass(frozen=True, slots=True)
class LoopProfile:
    """A loop. Its calls have the indexes `first_call` to `last_call`, which may be an empty range.

    `number` is its place among the method's loops, by the position of its first instruction.
    """

    number: int
    first_call: int
    last_call: int
    line: int | None
    entries: int
    iterations: int

    @property
    def has_calls(self) -> bool:
        return self.first_call <= self.last_call


@dataclass(frozen=True, slots=True)
class TypeTestProfile:
    """All of a method's casts to one type, or all its `instanceof` tests for it.

    `seen` has the classes of the objects, the most frequent first. They have no target.
    """

    is_cast: bool
    type_name: str
    seen: tuple[Receiver, ...]

    @property
    def runs(self) -> int:
        return sum(each.calls for each in self.seen)


@dataclass(frozen=True, slots=True)
class MethodProfile:
    """A method that ran. Two versions of one method differ in `code_hash`, and stay apart.

    `complete` is false if a size limit left some of its sites without a probe. `calls` is 0 if
    the method was already running when counting began.
    """

    method: Method
    code_hash: int
    calls: int
    sites: tuple[SiteProfile, ...]
    complete: bool = True
    loops: tuple[LoopProfile, ...] = ()
    type_tests: tuple[TypeTestProfile, ...] = ()


@dataclass(frozen=True, slots=True)
class LoadedClass:
    """A class that was loaded. `source` is the jar or folder that it came from, if any.

    It is `transformed` if, in any run, another agent or its class loader changed its bytecode.
    """

    name: str
    content_hash: int
    source: str | None
    transformed: bool = False


@dataclass(frozen=True, slots=True)
class ClassLoad:
    """The loads of a class of any kind, by one kind of loader from one jar or folder.

    `first` and `last` are milliseconds since the epoch, or None for a load before the agent came.
    """

    name: str
    kind: ClassKind
    loader: str
    source: str | None
    first: int | None
    last: int | None
    count: int


@dataclass(frozen=True, slots=True)
class Reached:
    """A class, or a method of it, that the call at `origin` reached indirectly."""

    way: ReachKind
    class_name: str
    method: Method | None
    calls: int
    origin: Caller | None


@dataclass(frozen=True, slots=True)
class Miss:
    """How often one class missed one guard."""

    name: str
    standing: Standing
    count: int


@dataclass(frozen=True, slots=True)
class Span:
    """The class tests that ran in the `length` milliseconds from `start`, a multiple of `length`.

    Older spans are longer. Of two that overlap, as those of two JVMs may, one lies in the other.
    """

    start: int
    length: int
    hits: int
    misses: int


@dataclass(frozen=True, slots=True)
class GuardProfile:
    """The class tests in front of `site`, which is the hottest call that they serve.

    A test before a loop runs once for many calls. `plan` identifies the run of `specialize`, and
    `kind` is that of the site's rewrite. `missed` has the most frequent first, and lacks the
    classes past the agent's limit. `history` has the oldest first. `expected_hits` is what the
    training profile predicts, which is less than all, since a class gets a test only where that
    pays.
    """

    site: Site
    plan: str
    kind: str
    tested: tuple[str, ...]
    hits: int
    misses: int
    missed: tuple[Miss, ...] = ()
    history: tuple[Span, ...] = ()
    expected_hits: int = 0


@dataclass(frozen=True, slots=True)
class UnprofiledReceiver:
    """A class from outside the closed world. It `overrides` if it declares the method called."""

    name: str
    overrides: bool
    calls: int


@dataclass(frozen=True, slots=True)
class WatchedSite:
    """A hot call with no guard, which a class from outside the closed world may reach.

    `strangers` are its unprofiled receivers, the most frequent first. Guards mode counts no calls
    here, and lists the unprofiled classes that were loaded and override the method.
    """

    site: Site
    plan: str
    calls: int
    strangers: tuple[UnprofiledReceiver, ...] = ()


@dataclass(frozen=True, slots=True)
class JitVerdict:
    """Whether the `compiler`, C1 or C2, inlined a call in `count` compilations, and its `reason`.

    `target` is the class of the method that it considered, or None if it considered none.
    """

    compiler: str
    inlined: bool
    target: str | None
    reason: str
    count: int

    def __str__(self) -> str:
        if self.target is None:
            return f"{self.compiler} tried no inlining"
        verb = "inlined" if self.inlined else "did not inline"
        return f"{self.compiler} {verb} the method of {self.target}: {self.reason}"


@dataclass(frozen=True, slots=True)
class TimedCall:
    """A call of any kind. Its `samples` were in the method that it called, or in the JDK below.

    `verdicts` has the most frequent first.
    """

    site: Site
    samples: int
    verdicts: tuple[JitVerdict, ...] = ()

    @property
    def is_unbound(self) -> bool:
        """Whether the JIT compiled the call, and never settled on a method for it."""
        return bool(self.verdicts) and all(each.target is None for each in self.verdicts)


@dataclass(frozen=True, slots=True)
class TimedMethod:
    """A method in a run without the agent. Its `samples` were in it, or in the JDK below it."""

    method: Method
    code_hash: int
    samples: int
    calls: tuple[TimedCall, ...] = ()


@dataclass(frozen=True)
class Profile:
    """One or more runs of a program. Hashes are signed 64-bit numbers, as in Java and SQLite.

    `unprobed` has the methods that had no room for any probe: they may or may not have run.
    `guards` and `watched` are those of specialized jars. All sites are those of the original code.
    `timed` comes from runs in `JIT` mode.
    """

    classes: tuple[LoadedClass, ...]
    methods: tuple[MethodProfile, ...]
    unprobed: tuple[Method, ...] = ()
    loads: tuple[ClassLoad, ...] = ()
    reached: tuple[Reached, ...] = ()
    guards: tuple[GuardProfile, ...] = ()
    watched: tuple[WatchedSite, ...] = ()
    timed: tuple[TimedMethod, ...] = ()


@dataclass(frozen=True)
class Run:
    """What one JVM had recorded when it last saved. Times are milliseconds since the epoch.

    A JVM keeps its `id` from one save to the next. `label` is the agent's `sessionid`.
    A merged run stands for `runs` of them, recorded in `modes`. It is `partial` if any covers only
    part of its JVM's life, because the agent was attached, reset or paused.
    """

    id: int
    label: str
    started: int
    saved: int
    exact: bool
    profile: Profile
    runs: int = 1
    modes: frozenset[Mode] = frozenset()
    partial: bool = False
