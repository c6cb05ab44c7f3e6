"""Registers the commands. Each calls the function of its name in `jextant`, and prints."""

from importlib.metadata import version
from typing import Annotated

from typer import Exit, Option, Typer

from jextant.cli import analysis_commands, monitoring_commands, optimizer_commands, profile_commands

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


app.command()(profile_commands.agent_path)
app.command()(profile_commands.record)
app.command()(profile_commands.attach)
app.command()(profile_commands.live)
app.command()(profile_commands.merge)
app.command(cls=profile_commands.ReportCommand)(profile_commands.report)
app.command()(monitoring_commands.monitor)
app.command()(monitoring_commands.dashboard)
app.command()(analysis_commands.callgraph)
app.command()(analysis_commands.analyze)
app.command()(analysis_commands.effects)
app.command()(analysis_commands.loops)
app.command()(optimizer_commands.specialize)
app.command()(optimizer_commands.explain)
app.command()(optimizer_commands.compare)
app.command()(optimizer_commands.optimize)
app.command()(optimizer_commands.bisect)
app.command()(optimizer_commands.retrace)
