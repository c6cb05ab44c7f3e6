"""HotSpot's limits on a method's bytecode. A rewrite that crosses one has a price."""

from jextant_specializer.settings import Settings, Target

SMALL_INLINE_LIMIT = 35
INLINE_LIMIT = 325
COMPILE_LIMIT = 8000

# What the agent adds to a chain of tests. A method that it pushed over a limit would run slower
# for being monitored.
PROBE_BYTES = 14

_LOOPED_CALLS = 16
# What a frame of HotSpot's interpreter holds besides its locals, at least.
_FRAME_WORDS = 10
_LEAST_DEPTH_PERCENT = 85


def is_looped(calls: float, runs: float) -> bool:
    """Whether code that makes so many calls in so many runs spends its time in a loop."""
    return calls >= _LOOPED_CALLS * runs


def size_limit(code_size: int, settings: Settings, *, loops: bool) -> int:
    """How large a method of this size may grow. One that `loops` need not stay inlinable."""
    limit = INLINE_LIMIT if settings.target is Target.C2 else SMALL_INLINE_LIMIT
    stays_inlinable = code_size <= limit and not loops
    return limit if stays_inlinable and not settings.stress else COMPILE_LIMIT


def locals_limit(max_locals: int) -> int:
    """How many locals a method may get, if a recursion is to go nearly as deep as before."""
    return (max_locals + _FRAME_WORDS) * 100 // _LEAST_DEPTH_PERCENT - _FRAME_WORDS
