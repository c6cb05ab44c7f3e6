"""Calls the controls of a running agent through Py4J, and returns the status that it reports."""

import json
from dataclasses import asdict, dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any

import msgspec
from py4j import protocol
from py4j.java_gateway import GatewayConnection, GatewayParameters

from jextant_profiler.live.process import Jvm, find_jvm
from jextant_profiler.live.token_file import Address, find_address, remove_stale_files

_PATIENCE_SECONDS = 120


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


def control(pid: int, action: Action) -> LiveStatus:
    """Applies `action` to each recording in the JVM that has opened live control."""
    remove_stale_files()
    jvm = find_jvm(pid)
    with jvm.inspecting():
        if not jvm.shares("net"):
            # On our own loopback, its port number may belong to anyone.
            raise jvm.error("has a network of its own, as in a container; run jextant inside it")
        if jvm.status("State")[0] in "Tt":
            raise jvm.error("is stopped, and cannot answer")
    answer = _call(jvm, find_address(jvm), action)
    if "error" in answer:
        raise jvm.error(f"{action} failed: {answer['error']}")
    if not answer["sessions"]:
        raise jvm.error("live control has just closed")
    # This drops unknown fields, which an agent of another version may send.
    sessions = msgspec.convert(
        answer["sessions"], tuple[SessionStatus, ...], dec_hook=lambda kind, text: kind(text)
    )
    return LiveStatus(pid, action, sessions)


def _call(jvm: Jvm, address: Address, action: Action) -> Any:
    # `JavaGateway` would send a command again after a failure, and print to the root logger.
    connection = GatewayConnection(
        GatewayParameters(
            "127.0.0.1", address.port, auth_token=address.token, read_timeout=_PATIENCE_SECONDS
        )
    )
    call = f"{protocol.CALL_COMMAND_NAME}{protocol.ENTRY_POINT_OBJECT_ID}\n{action}\n"
    try:
        with connection.socket:
            connection.start()
            with connection.stream:
                answer = connection.send_command(call + protocol.END_COMMAND_PART)
        return json.loads(protocol.get_return_value(answer, None))
    except protocol.Py4JError as error:
        cause = f"the agent does not answer: {error.cause or error}"
        raise jvm.error(cause if jvm.is_alive() else "has exited") from error
