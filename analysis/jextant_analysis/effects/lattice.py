"""The five states of internal analysis."""

from enum import IntEnum


class State(IntEnum):
    """They form a chain, from `EXTERNAL` at the bottom to `UNINITIALIZED` at the top.

    An object is `INTERNAL` if only the world's own code can reach it, `SEMI_INTERNAL` if other code
    may too, `TYPE_UNKNOWN` if the world creates it by reflection, and `EXTERNAL` if other code
    creates it. A reference has the lowest state of its objects. A call is internal or external.
    """

    EXTERNAL = 0
    TYPE_UNKNOWN = 1
    SEMI_INTERNAL = 2
    INTERNAL = 3
    UNINITIALIZED = 4
