"""The command line of `python -m benchmarks.suites`."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from benchmarks.building import BUILD
from benchmarks.cli import exit_code
from benchmarks.jvms import choose_jvms
from benchmarks.modes import add_mode_option
from benchmarks.suites.catalogue import SUITES
from benchmarks.suites.measuring import measure
from benchmarks.suites.running import Runner

_HEADING = """\
| Suite | Setting | Tests | Passed by the original | Rewritten sites | Executed | Different |
|---|---|---:|---:|---:|---:|---:|"""


def main(arguments: Sequence[str] | None = None) -> int:
    parser = ArgumentParser(
        prog="python -m benchmarks.suites",
        description="Runs other projects' tests on their original and specialized jars.",
        epilog="Exit codes: 0 no difference but documented ones; 1 another; 2 a step failed.",
    )
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=", ".join(SUITES))
    parser.add_argument("--jdk", help="a release or a home; the default JDK otherwise")
    add_mode_option(parser)
    parser.add_argument("--output", type=Path, default=BUILD / "suites", metavar="FOLDER")
    options = parser.parse_args(arguments)
    if unknown := set(options.suites) - SUITES.keys():
        parser.error(f"{min(unknown)}: no such suite")
    return exit_code(lambda: _obey(options))


def _obey(options: Namespace) -> int:
    jvm, differences = choose_jvms([options.jdk] if options.jdk else [])[0], 0
    print(_HEADING)
    for suite in (SUITES[name] for name in options.suites or SUITES):
        for each in measure(suite, Runner(suite, jvm, options.output / suite.name), options.modes):
            verdict = each.verdict
            counts = (each.tests, each.passed, each.rewritten, each.executed)
            cells = (f"{count:,}" for count in (*counts, len(verdict.different)))
            print("|", " | ".join([suite.library, each.setting, *cells]), "|", flush=True)
            differences += len(verdict.different)
            for kind, tests in vars(verdict).items():
                for test, why in tests.items():
                    print(f"{kind}, {each.setting}: {test}: {why}", file=sys.stderr)
    return 1 if differences else 0
