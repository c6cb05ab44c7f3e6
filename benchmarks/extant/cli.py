"""The command line of `python -m benchmarks.extant`."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from benchmarks.building import BUILD, build
from benchmarks.cli import exit_code
from benchmarks.extant.reporting import markdown
from benchmarks.extant.results import World
from benchmarks.extant.running import Run
from benchmarks.extant.verdict import misses
from benchmarks.jvms import choose_jvms
from benchmarks.options import add_real_programs, real_programs


def main(arguments: Sequence[str] | None = None) -> int:
    parser = ArgumentParser(
        prog="python -m benchmarks.extant",
        description="Holds the extant states of the real programs against a run on another input.",
        epilog="Exit codes: 0 no target was missed; 1 one was, or a step failed; 2 bad usage.",
    )
    add_real_programs(parser)
    parser.add_argument(
        "--world", action="append", choices=[each.value for each in World], help="may repeat"
    )
    parser.add_argument("--output", type=Path, default=BUILD / "extant", metavar="FOLDER")
    options = parser.parse_args(arguments)
    return exit_code(lambda: _obey(options))


def _obey(options: Namespace) -> int:
    programs = real_programs(options.programs)
    build(programs)
    run = Run(choose_jvms([])[0], options.output)
    for program in programs:
        run.measure(program, [each for each in World if each in (options.world or World)])
    print(markdown(run.results), end="")
    print(f"results.md and results.json are in {options.output}", file=sys.stderr)
    return 1 if any(misses(run.results)) else 0
