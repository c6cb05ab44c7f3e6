"""The command line: chooses an experiment, runs it, and turns its verdict into an exit code."""

import shlex
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from typer import Typer

from benchmarks.harness.processes import BenchmarkError
from benchmarks.harness.results import Results
from jextant_bytecode.errors import InputError

EXPERIMENTS = {
    "speed": "Checks and times the specialized programs.",
    "agent": "The agent's overhead, and the accuracy of sampling.",
    "callgraph": "The call graphs, beside Soot's.",
    "extant": "Extant states, against a run on another input.",
    "effects": "What internal analysis finds, and its cost.",
    "loads": "Checks and counts the loads that are removed.",
    "loops": "The loop analysis, against a trace of real runs.",
    "dashboard": "How the dashboard scales with its store.",
    "scaling": "How `specialize` scales with the class path.",
    "suites": "Other projects' tests on their specialized jars.",
    "linking": "Links published jars that were specialized under stress.",
    "merging": "How `merge` scales with the number of profiles.",
}
_COMMAND = "python -m benchmarks"
_EXIT_CODES = (
    "Exit codes: 0 no target was missed; 1 one was, or a step failed and the others went on;"
    " 2 bad usage, or an error ended the run."
)


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    options = parse_options(arguments)
    results = Results(options.output, f"{_COMMAND} {shlex.join(arguments)}")
    try:
        import_module(f"benchmarks.{arguments[0]}").measure(options, results)
        results.save(finished=True)
    except (BenchmarkError, InputError, OSError) as error:
        print(f"benchmarks: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    print(results.markdown(finished=True), end="")
    print(f"results.md and results.json are in {options.output}", file=sys.stderr)
    return 0 if results.passed else 1


def parse_options(arguments: Sequence[str]) -> Any:
    """The `Options` of the experiment that is named first. Exits after help, and on bad usage."""
    parsed: list[object] = []
    app = Typer(add_completion=False, rich_markup_mode=None, result_callback=parsed.append)
    for name, summary in EXPERIMENTS.items():
        # Only the chosen experiment is imported: some load Numba or Flask, which takes seconds.
        if name in arguments[:1]:
            module = import_module(f"benchmarks.{name}")
            app.command(name, help=module.__doc__, epilog=_EXIT_CODES)(module.Options)
        else:
            app.command(name, help=summary)(lambda: None)
    try:
        app(list(arguments), prog_name=_COMMAND)
    except SystemExit:
        if not parsed:
            raise
    return parsed[0]
