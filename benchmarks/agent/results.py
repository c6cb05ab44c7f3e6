"""What a run of the agent's benchmark has found so far, by program name."""

from dataclasses import dataclass, field

from benchmarks.agent.accuracy import Accuracy
from benchmarks.agent.rounds import Round


@dataclass(frozen=True)
class Rewrites:
    """How many each profile led to. `identical` jars differ at most in their lists of guards."""

    sampled: int
    exact: int
    identical: bool


@dataclass
class Results:
    """In `same_speed`, a side is the jars specialized from that profile, and runs with no agent.

    In `guards`, every side runs the same specialized jars.
    """

    conditions: dict[str, str]
    steady_state: dict[str, list[Round]] = field(default_factory=dict)
    start_up: dict[str, list[Round]] = field(default_factory=dict)
    accuracy: dict[str, Accuracy] = field(default_factory=dict)
    rewrites: dict[str, Rewrites] = field(default_factory=dict)
    same_speed: dict[str, list[Round]] = field(default_factory=dict)
    guards: dict[str, list[Round]] = field(default_factory=dict)
    errors: list[str] = field(default_factory=list)
