"""The closed world of Sreedhar, Burke and Choi (PLDI 2000): the code that is taken as known.

A profile, a main class and a world file each give a `Selection`, and `close` makes one world of
them. `reachable` is not imported here, because the call graph's libraries take a second to load.
"""

from jextant_analysis.world.closed_world import ClosedWorld
from jextant_analysis.world.lambdas import Lambda, lambda_at
from jextant_analysis.world.selection import (
    Selection,
    close,
    everything,
    profiled,
    world_of_profile,
)

__all__ = [
    "ClosedWorld",
    "Lambda",
    "Selection",
    "close",
    "everything",
    "lambda_at",
    "profiled",
    "world_of_profile",
]
