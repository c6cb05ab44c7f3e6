"""The command line of `python -m benchmarks`."""

import shlex
import sys
from collections.abc import Callable, Sequence

from benchmarks.building import build, original_jars
from benchmarks.catalogue import TRAINING_SEED
from benchmarks.options import Options, parse_options
from benchmarks.processes import BenchmarkError
from benchmarks.reporting import markdown
from benchmarks.running import Run
from benchmarks.verdict import judge
from jextant_bytecode.errors import InputError


def main(arguments: Sequence[str] | None = None) -> int:
    return exit_code(lambda: _obey(parse_options(arguments)))


def exit_code(command: Callable[[], int]) -> int:
    """Runs a command, and turns what stops it into one message."""
    try:
        return command()
    except (BenchmarkError, InputError, OSError) as error:
        print(f"benchmarks: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


def _obey(options: Options) -> int:
    if program := options.command:
        build([program])
        jars = original_jars(program)
        command = options.trained_on.command(program, jars, TRAINING_SEED, program.iterations)
        print(shlex.join(command))
        return 0
    build(options.programs)
    results = Run(options).carry_out()
    print(markdown(results, finished=True), end="")
    print(f"results.md and results.json are in {options.workspace.folder}", file=sys.stderr)
    return 0 if all(finding.met for finding in judge(results)) else 1
