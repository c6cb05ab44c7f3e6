"""The command line of `python -m benchmarks.callgraph`."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from benchmarks.building import BUILD, build
from benchmarks.callgraph import scaling, spark
from benchmarks.callgraph.reporting import markdown
from benchmarks.callgraph.running import Run
from benchmarks.callgraph.verdict import misses
from benchmarks.cli import exit_code
from benchmarks.jvms import choose_jvms
from benchmarks.options import add_real_programs, real_programs

_PARTS = ("programs", "soot", "growth")


def main(arguments: Sequence[str] | None = None) -> int:
    parser = ArgumentParser(
        prog="python -m benchmarks.callgraph",
        description="Measures the call graphs on the default JDK.",
        epilog="Exit codes: 0 no target was missed; 1 one was, or a step failed; 2 bad usage.",
    )
    add_real_programs(parser)
    parser.add_argument("--only", action="append", choices=_PARTS, help="soot includes programs")
    parser.add_argument("--output", type=Path, default=BUILD / "callgraph", metavar="FOLDER")
    options = parser.parse_args(arguments)
    return exit_code(lambda: _obey(options))


def _obey(options: Namespace) -> int:
    parts = set(options.only or _PARTS)
    programs = real_programs(options.programs) if parts - {"growth"} else []
    build(list(dict.fromkeys(programs + [scaling.PROGRAM] * ("growth" in parts))))
    jvm = choose_jvms([])[0]
    run = Run(jvm, options.output)
    if "soot" in parts:
        spark.install(jvm)
    for program in programs:
        run.measure(program, with_soot="soot" in parts)
    run.measure_cold(programs)
    if "growth" in parts:
        run.measure_growth()
    print(markdown(run.results), end="")
    print(f"results.md and results.json are in {options.output}", file=sys.stderr)
    return 1 if any(misses(run.results)) else 0
