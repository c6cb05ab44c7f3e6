"""The controls of a running agent, and the status that it reports."""

from dataclasses import asdict, dataclass
from enum import StrEnum
from pathlib import Path


class Action(StrEnum):
    """The controls of a running agent."""

    STATUS = "status"
    DUMP = "dump"
    RESET = "reset"
    PAUSE = "pause"
    RESUME = "resume"


@dataclass(frozen=True)
class SessionStatus:
    """One recording. Times are in ms since 1970; `saved` is 0 before the first save.

    It is `resting` in an off period, when the hottest probes are off and their counts estimated.
    """

    sessionid: str
    attached: bool
    mode: str
    state: str
    resting: bool
    destfile: Path
    started: int
    saved: int
    classes: int

    def to_json(self) -> dict[str, object]:
        return asdict(self) | {"destfile": str(self.destfile)}


@dataclass(frozen=True)
class LiveStatus:
    """The recordings that an action applied to, as they are after it, oldest first."""

    pid: int
    action: Action
    sessions: tuple[SessionStatus, ...]

    def to_json(self) -> dict[str, object]:
        sessions = [session.to_json() for session in self.sessions]
        return {"pid": self.pid, "action": self.action.value, "sessions": sessions}
