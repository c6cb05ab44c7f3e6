"""The command line of `python -m benchmarks.loads`."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from benchmarks.building import BUILD, build, original_jars
from benchmarks.catalogue import MEASURING_SEED
from benchmarks.checking import require_same
from benchmarks.cli import exit_code
from benchmarks.jvms import choose_jvms
from benchmarks.loads.counting import compile_counter, count
from benchmarks.loads.results import Results, Side, failures, markdown
from benchmarks.options import add_real_programs, real_programs
from benchmarks.processes import run
from benchmarks.reporting import machine, write_results
from benchmarks.steps import Steps
from benchmarks.workspace import Workspace
from jextant_specializer.settings import Budget, Settings

# Every iteration does the same work.
_ITERATIONS = 3
# The sides are compared by what their analyses allow, not by what fits.
_NO_LIMIT = Budget(share=1.0)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = ArgumentParser(
        prog="python -m benchmarks.loads",
        description="Checks and counts the loads that are removed from the real programs.",
        epilog="Exit codes: 0 no reused value differs; 1 one does, or a step failed; 2 bad usage.",
    )
    add_real_programs(parser)
    add = parser.add_argument
    add("--reuse-profiles", action="store_true", help="keep the profiles of unchanged programs")
    add("--output", type=Path, default=BUILD / "loads", metavar="FOLDER")
    options = parser.parse_args(arguments)
    return exit_code(lambda: _obey(options))


def _obey(options: Namespace) -> int:
    programs, jvm, folder = real_programs(options.programs), choose_jvms([])[0], options.output
    build(programs)
    workspace = Workspace(folder, reuse_profiles=options.reuse_profiles)
    counter = compile_counter(jvm, folder / "counter")
    results = Results({"Machine": machine(), "JDK": jvm.version, "Iterations": str(_ITERATIONS)})
    steps = Steps(results.errors, lambda: write_results(asdict(results), markdown(results), folder))
    for program in programs:
        with steps.step(f"{program.name}: recording, specializing and checking"):
            workspace.train(program, jvm)
            command = jvm.command(program, original_jars(program), MEASURING_SEED, _ITERATIONS)
            expected, profile = run(command).output, workspace.profile(program)
            for side in Side:
                output = folder / "checked" / program.name
                found = count(command, profile, _settings(side), counter, output)
                results.counts.setdefault(program.name, {})[side] = found
                steps.say(f"  {side}: {found.static}, {found.mismatches:,} mismatches")
                require_same(expected, found.output)
    print(markdown(results), end="")
    print(f"results.md and results.json are in {folder}", file=sys.stderr)
    return 1 if any(failures(results)) else 0


def _settings(side: Side) -> Settings:
    is_guarded = side is Side.GUARDED
    return Settings(whole_program=is_guarded, budget=_NO_LIMIT, only_loads=not is_guarded)
