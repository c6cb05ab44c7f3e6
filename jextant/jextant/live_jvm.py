"""The functions `attach` and `live`, for a JVM that is already running."""

from pathlib import Path

from jextant.arguments import PathLike
from jextant.database import Store
from jextant_bytecode.errors import InputError
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.live import attachment
from jextant_profiler.live.attachment import Attachment
from jextant_profiler.live.control import control
from jextant_profiler.live.status import Action, LiveStatus
from jextant_profiler.store.profiles import import_profiles

DEFAULT_DURATION = "30s"


def attach(
    pid: int,
    output: PathLike,
    duration: str | float = DEFAULT_DURATION,
    *,
    exact: bool = False,
    includes: str = "",
    excludes: str = "",
    db: PathLike | None = None,
    progress: Progress = silent,
) -> Attachment:
    """Profiles a running JVM for `duration`, in seconds or such as `"5m"`, then removes the probes.

    `includes` and `excludes` are class name patterns joined by `:`, as for the agent.
    """
    store = Store(db)
    result = attachment.attach(
        pid,
        Path(output),
        duration,
        exact=exact,
        includes=includes,
        excludes=excludes,
        progress=progress,
    )
    store.save(import_profiles, [result.profile])
    return result


def live(pid: int, action: str = Action.STATUS) -> LiveStatus:
    """Has a running agent do `status`, `dump`, `reset`, `pause` or `resume`."""
    try:
        known = Action(action)
    except ValueError:
        raise InputError(f"{action}: no such action; expected {', '.join(Action)}") from None
    return control(pid, known)
