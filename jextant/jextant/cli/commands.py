"""Registers the commands. Each calls the function of its name in `jextant`, and prints."""

from importlib.metadata import version
from typing import Annotated

from typer import Exit, Option, Typer

from jextant.cli import (
    agent_commands,
    call_graphs,
    dashboard_command,
    extant_states,
    loop_advice,
    monitor_command,
    optimizing,
    profile_commands,
    side_effects,
    troubleshooting,
)

app = Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"jextant {version('jextant')}")
        raise Exit


@app.callback()
def _common(
    _: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Profile a Java program, and specialize its jars behind cheap class tests."""


app.command()(agent_commands.agent_path)
app.command()(agent_commands.record)
app.command()(agent_commands.attach)
app.command()(agent_commands.live)
app.command()(profile_commands.merge)
app.command(cls=profile_commands.ReportCommand)(profile_commands.report)
app.command()(monitor_command.monitor)
app.command()(dashboard_command.dashboard)
app.command()(call_graphs.callgraph)
app.command()(extant_states.analyze)
app.command()(side_effects.effects)
app.command()(loop_advice.loops)
app.command()(optimizing.specialize)
app.command()(optimizing.explain)
app.command()(optimizing.compare)
app.command()(optimizing.optimize)
app.command()(troubleshooting.bisect)
app.command()(troubleshooting.retrace)
