"""The options of the commands that specialize. They reach a command as one argument."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, cast

from typer import Option

from jextant.arguments import Options
from jextant_specializer.settings import Target


@dataclass(frozen=True, kw_only=True)
class _Flags:
    target: Annotated[Target, Option(help="The JIT compiler that the program runs in.")] = Target.C2
    whole_program: Annotated[
        bool,
        Option(
            "--whole-program",
            help="The jars are deployed together, and nothing weaves, mocks or patches them:"
            " also inline, and call clones across methods and classes.",
        ),
    ] = False
    no_clones: Annotated[
        bool, Option("--no-clones", help="Clone and inline no method: version each one in place.")
    ] = False
    no_inline: Annotated[
        bool, Option("--no-inline", help="With --whole-program: inline no method.")
    ] = False
    no_preload: Annotated[
        bool,
        Option("--no-preload", help="With --whole-program: load no class before the program does."),
    ] = False
    keep: Annotated[
        list[str] | None,
        Option(metavar="PATTERN", help="Classes or methods to leave alone. May repeat."),
    ] = None
    budget: Annotated[
        str | None,
        Option(
            metavar="SIZE",
            help="How much the class files may grow: 128K or 10%. By default 5%, and at least 64K.",
        ),
    ] = None
    strip_signatures: Annotated[
        bool,
        Option("--strip-signatures", help="Specialize signed jars too, and leave them unsigned."),
    ] = False
    stress: Annotated[
        bool,
        Option("--stress", help="For testing: make every legal rewrite, whether it pays or not."),
    ] = False
    loads: Annotated[
        bool | None,
        Option(
            show_default=False,
            help="Nothing weaves, mocks or patches the jars: also remove redundant loads of fields"
            " and array elements.",
        ),
    ] = None
    only_loads: Annotated[
        bool, Option("--only-loads", help="Remove redundant loads, and change nothing else.")
    ] = False
    check_loads: Annotated[
        bool,
        Option(
            "--check-loads", help="For testing: keep each removed load, and report if it differs."
        ),
    ] = False
    tuning: Annotated[
        Path | None,
        Option(
            "--tuning", metavar="FILE", readable=False, help="Repeat a choice of optimize --tune."
        ),
    ] = None

    def options(self) -> Options:
        """The API has the same names, but `clones=False` for `--no-clones`, and so on."""
        given = vars(self) | {"keep": self.keep or ()}
        for name in ("clones", "inline", "preload"):
            given[name] = not given.pop(f"no_{name}")
        return cast(Options, given)


def with_settings(command: Callable[..., None]) -> Callable[..., None]:
    """Shows Typer the options above in the place of the command's parameter `settings`."""
    shared, own = inspect.signature(_Flags).parameters, inspect.signature(command).parameters

    @wraps(command)
    def run(**given: Any) -> None:
        flags = _Flags(**{name: given.pop(name) for name in shared})
        command(settings=flags.options(), **given)

    groups = (shared.values() if name == "settings" else [own[name]] for name in own)
    parameters = [each for group in groups for each in group]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    return run
