"""The options of the commands that specialize. They reach a command as one argument."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from jextant.arguments import Options
from jextant_specializer.settings import Target

Jit = Annotated[Target, Option("--target", help="The JIT compiler that the program runs in.")]
WholeProgram = Annotated[
    bool,
    Option(
        "--whole-program",
        help="The jars are deployed together, and nothing weaves, mocks or patches them:"
        " also inline, and call clones across methods and classes.",
    ),
]
NoClones = Annotated[
    bool, Option("--no-clones", help="Clone and inline no method: version each one in place.")
]
NoInline = Annotated[bool, Option("--no-inline", help="With --whole-program: inline no method.")]
Keep = Annotated[
    list[str] | None,
    Option("--keep", metavar="PATTERN", help="Classes or methods to leave alone. May repeat."),
]
Stress = Annotated[
    bool, Option("--stress", help="For testing: make every legal rewrite, whether it pays or not.")
]
Loads = Annotated[
    bool | None,
    Option(
        "--loads/--no-loads",
        show_default=False,
        help="Nothing weaves, mocks or patches the jars: also remove redundant loads of fields"
        " and array elements.",
    ),
]
OnlyLoads = Annotated[
    bool, Option("--only-loads", help="Remove redundant loads, and change nothing else.")
]
CheckLoads = Annotated[
    bool,
    Option("--check-loads", help="For testing: keep each removed load, and report if it differs."),
]
TuningFile = Annotated[
    Path | None,
    Option("--tuning", metavar="FILE", readable=False, help="Repeat a choice of optimize --tune."),
]
NoPreload = Annotated[
    bool,
    Option("--no-preload", help="With --whole-program: load no class before the program does."),
]
Growth = Annotated[
    str | None,
    Option(
        "--budget",
        metavar="SIZE",
        help="How much the class files may grow: 128K or 10%. By default 5%, and at least 64K.",
    ),
]
StripSignatures = Annotated[
    bool, Option("--strip-signatures", help="Specialize signed jars too, and leave them unsigned.")
]


def _settings(
    *,
    target: Jit = Target.C2,
    whole_program: WholeProgram = False,
    no_clones: NoClones = False,
    no_inline: NoInline = False,
    no_preload: NoPreload = False,
    keep: Keep = None,
    budget: Growth = None,
    strip_signatures: StripSignatures = False,
    stress: Stress = False,
    loads: Loads = None,
    only_loads: OnlyLoads = False,
    check_loads: CheckLoads = False,
    tuning: TuningFile = None,
) -> Options:
    return Options(
        target=target,
        whole_program=whole_program,
        clones=not no_clones,
        inline=not no_inline,
        preload=not no_preload,
        keep=keep or (),
        budget=budget,
        strip_signatures=strip_signatures,
        stress=stress,
        loads=loads,
        only_loads=only_loads,
        check_loads=check_loads,
        tuning=tuning,
    )


def with_settings(command: Callable[..., None]) -> Callable[..., None]:
    """Shows Typer the options above in the place of the command's parameter `settings`."""
    shared, own = inspect.signature(_settings).parameters, inspect.signature(command).parameters

    @wraps(command)
    def run(**given: Any) -> None:
        settings = _settings(**{name: given.pop(name) for name in shared})
        command(settings=settings, **given)

    groups = (shared.values() if name == "settings" else [own[name]] for name in own)
    parameters = [each for group in groups for each in group]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    return run
