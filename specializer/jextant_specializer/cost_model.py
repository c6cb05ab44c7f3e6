"""What pays on HotSpot. The unit of cost is one class test, about a cycle when it is predicted.

`CostModel` answers for C2 or C1. Under `StressModel` every legal rewrite pays, for testing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from hashlib import blake2b
from typing import TypeVar

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.body import Body
from jextant_bytecode.ir.instructions import Invoke
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.settings import Settings, Target
from jextant_specializer.tags import Chain

# HotSpot's limits on a method's bytecode: C1 and C2 inline up to these, and neither compiles more.
SMALL_INLINE_LIMIT = 35
INLINE_LIMIT = 325
COMPILE_LIMIT = 8000
# What the agent adds to a chain of tests. A method that it pushed over a limit would run slower
# for being monitored.
PROBE_BYTES = 14

# A rewrite must gain this much in an average execution.
MIN_GAIN = 1.0
# What an arm costs even when it is not reached: code for the JIT to compile and the CPU to cache.
ARM = 0.15
# The call from a method to its clone, and what it costs to compile and cache each copied byte.
CLONE_CALL = 2.0
CLONE_BYTE = 0.02
REGION_BYTE = 0.01
ALLOCATION = 16.0
# What each call of a method costs more once it is too large for C2 to inline.
LOST_INLINING = 8.0

# Below this many calls the JIT does not even compile a method.
MIN_HOT_CALLS = 1000
_LOOPED_CALLS = 16
_MAX_INLINED_BYTES = 120
# What a frame of HotSpot's interpreter holds besides its locals, at least.
_FRAME_WORDS = 10
_LEAST_DEPTH_PERCENT = 85
_OUTWEIGHS_ANY_COST = 1e9

_Choice = TypeVar("_Choice")


@dataclass(frozen=True, slots=True)
class Dispatch:
    """What devirtualizing a call saves, and what is left of that where the callee calls back.

    Inlining a tree's inner nodes into each other uses up the JIT's budget, which its leaves need.
    """

    saving: float
    in_a_recursion: float


@dataclass(frozen=True, slots=True)
class Jit:
    """`small`, `large` and `unknown` are what inlining a callee saves beyond the dispatch, by its
    size. A megamorphic call takes `megamorphic_time` times as long as an average one."""

    has_type_profile: bool
    inline_limit: int
    megamorphic_time: int
    helper_call: float
    virtual: Dispatch
    interface: Dispatch
    small: float
    large: float
    unknown: float


_JITS = {
    Target.C2: Jit(
        has_type_profile=True,
        inline_limit=INLINE_LIMIT,
        megamorphic_time=5,
        helper_call=0,
        virtual=Dispatch(4, 1),
        interface=Dispatch(12, 2),
        small=8,
        large=3,
        unknown=5,
    ),
    # C1 keeps the cast behind a test, and optimizes little across a call that it inlines.
    Target.C1: Jit(
        has_type_profile=False,
        inline_limit=SMALL_INLINE_LIMIT,
        megamorphic_time=1,
        helper_call=5,
        virtual=Dispatch(1, 0.25),
        interface=Dispatch(4, 1),
        small=2,
        large=0,
        unknown=0,
    ),
}


class CostModel:
    # Whether a pass should make every rewrite that fits, even those that the JIT makes by itself.
    is_exhaustive = False

    def __init__(self, settings: Settings):
        self.jit, self._settings = _JITS[settings.target], settings
        # Call-site splitting is enough for C2, and is shorter. The wider modes build on the cast.
        self.casts_receivers = not self.jit.has_type_profile or not settings.is_drop_in
        # Whether to leave to C2 what its type profile or its own analyses will settle.
        self.relies_on_c2 = self.jit.has_type_profile and not self.is_exhaustive

    def budget(self, input_bytes: int) -> int | None:
        """By how many bytes the class files may grow, if there is a limit."""
        return self._settings.budget.of(input_bytes)

    def hot_threshold(self, all_calls: int, *, is_megamorphic: bool = False) -> int:
        calls = all_calls * self._settings.tuning.hot_share
        return max(
            MIN_HOT_CALLS, round(calls / (self.jit.megamorphic_time if is_megamorphic else 1))
        )

    def size_limit(self, code_size: int, *, loops: bool) -> int:
        """How large a method of this size may grow. One that `loops` need not stay inlinable."""
        stays_inlinable = code_size <= self.jit.inline_limit and not loops
        return self.jit.inline_limit if stays_inlinable else COMPILE_LIMIT

    def pays(self, gain: float, cost: float) -> bool:
        return gain >= cost

    def pick(self, fastest_first: Iterator[_Choice], *key: str) -> _Choice | None:
        """One of some equally safe choices. `key` names the occasion."""
        return next(fastest_first, None)

    def call_saving(self, call: Invoke, callee: MethodInfo | None, *, calls_back: bool) -> float:
        """What one execution gains when the JIT knows the receiver's class."""
        jit = self.jit
        dispatch = jit.interface if call.op is Op.INVOKEINTERFACE else jit.virtual
        if calls_back:
            saving = dispatch.in_a_recursion
        elif callee is None:
            saving = dispatch.saving + jit.unknown
        elif 0 < callee.code_size <= SMALL_INLINE_LIMIT:
            saving = dispatch.saving + jit.small
        else:
            saving = dispatch.saving + (jit.large if 0 < callee.code_size <= INLINE_LIMIT else 0)
        return saving * self._settings.tuning.eagerness

    def inlining_pays(self, callee: MethodInfo, *, is_bound: bool) -> bool:
        """Once a call `is_bound` to its callee, the JIT inlines that by itself up to its limit."""
        if callee.code_size <= SMALL_INLINE_LIMIT:
            return not is_bound
        return self.jit.inline_limit < callee.code_size <= _MAX_INLINED_BYTES


class StressModel(CostModel):
    is_exhaustive = True

    def budget(self, input_bytes: int) -> None:
        return None

    def hot_threshold(self, all_calls: int, *, is_megamorphic: bool = False) -> int:
        return 1

    def size_limit(self, code_size: int, *, loops: bool) -> int:
        return COMPILE_LIMIT

    def pays(self, gain: float, cost: float) -> bool:
        return True

    def pick(self, fastest_first: Iterator[_Choice], *key: str) -> _Choice | None:
        """Each gets its chance, but most further rewrites rest on the fastest."""
        return draw([*[next(fastest_first, None)] * 3, *fastest_first], *key)

    def call_saving(self, call: Invoke, callee: MethodInfo | None, *, calls_back: bool) -> float:
        return _OUTWEIGHS_ANY_COST

    def inlining_pays(self, callee: MethodInfo, *, is_bound: bool) -> bool:
        return True


def draw(choices: Sequence[_Choice], *key: str | int) -> _Choice:
    """A pseudo-random choice, which for one key is the same in every run."""
    digest = blake2b(ascii(key).encode(), digest_size=4).digest()
    return choices[int.from_bytes(digest) % len(choices)]


def is_looped(calls: float, runs: float) -> bool:
    """Whether code that makes so many calls in so many runs spends its time in a loop."""
    return calls >= _LOOPED_CALLS * runs


def probed_size(body: Body) -> int:
    """The size of the code once the agent has added its probes."""
    return body.size + PROBE_BYTES * len(body.tagged(Chain))


def locals_limit(max_locals: int) -> int:
    """How many locals a method may get, if a recursion is to go nearly as deep as before."""
    return (max_locals + _FRAME_WORDS) * 100 // _LEAST_DEPTH_PERCENT - _FRAME_WORDS
