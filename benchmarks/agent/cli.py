"""The command line of `python -m benchmarks.agent`."""

import sys
from collections.abc import Sequence

from benchmarks.agent.options import Options, parse_options
from benchmarks.agent.reporting import markdown
from benchmarks.agent.running import Run
from benchmarks.agent.sides import fetch_jacoco
from benchmarks.agent.verdict import judge
from benchmarks.building import build
from benchmarks.cli import exit_code


def main(arguments: Sequence[str] | None = None) -> int:
    return exit_code(lambda: _obey(parse_options(arguments)))


def _obey(options: Options) -> int:
    build(list(dict.fromkeys(p for programs in options.programs.values() for p in programs)))
    fetch_jacoco()
    results = Run(options).carry_out()
    print(markdown(results, finished=True), end="")
    print(f"results.md and results.json are in {options.folder}", file=sys.stderr)
    return 0 if all(finding.met for finding in judge(results)) else 1
