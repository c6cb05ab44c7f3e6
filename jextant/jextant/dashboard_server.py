"""The function `dashboard`, which serves the store over HTTP."""

from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, ExitStack
from dataclasses import dataclass, field
from pathlib import Path

from jextant.arguments import PathLike, Paths, paths
from jextant.database import DEFAULT_DB, Store
from jextant_bytecode.progress import Progress, silent

LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class Dashboard(AbstractContextManager["Dashboard"]):
    """Serves at `url`, from threads of its own, until it is closed or its `with` block ends."""

    url: str
    _open: ExitStack = field(repr=False, compare=False)

    def close(self) -> None:
        self._open.close()

    def __exit__(self, *_: object) -> None:
        self.close()


def dashboard(
    profiles: Paths = (),
    *,
    pid: int | None = None,
    port: int | None = None,
    host: str = LOOPBACK,
    token: str | None = None,
    db: PathLike = DEFAULT_DB,
    progress: Progress = silent,
    warn: Callable[[Iterable[str]], None] = lambda _: None,
) -> Dashboard:
    """Serves what `db` holds, and stores there each new save of the profiles and of process `pid`.

    `port` 0 is any free one. A `host` other than loopback needs a `token`. `warn` is told of the
    files that are skipped.
    """
    # Flask takes a while to load, which no other command should pay.
    from jextant_dashboard.access import AccessPolicy
    from jextant_dashboard.server import serving_dashboard

    access, followed = AccessPolicy(host, token), paths(profiles)
    if followed or pid is not None or not Path(db).parent.is_dir():
        Store(db)
    serving = serving_dashboard(
        Path(db), followed, pid, access=access, port=port, progress=progress, warn=warn
    )
    stack = ExitStack()
    return Dashboard(stack.enter_context(serving), stack)
