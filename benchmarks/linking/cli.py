"""The command line of `python -m benchmarks.linking`."""

import sys
import time
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

import jextant
from benchmarks.building import BUILD
from benchmarks.cli import exit_code
from benchmarks.fetching import fetch
from benchmarks.jvms import choose_jvms
from benchmarks.linking.catalogue import libraries
from benchmarks.linking.checking import LinkCheck
from benchmarks.modes import Mode, add_mode_option

_COLUMNS = ("Classes", "Link", "Rewritten sites", "New references", "Thrown back", "CPU seconds")


def main(arguments: Sequence[str] | None = None) -> int:
    parser = ArgumentParser(
        prog="python -m benchmarks.linking",
        description="Specializes published jars under stress, and links them on real JVMs.",
        epilog="Exit codes: 0 all that linked still does; 1 something does not; 2 a step failed.",
    )
    parser.add_argument("jars", nargs="*", metavar="ARTIFACT", help="of jars.txt; all by default")
    parser.add_argument("--jdk", action="append", default=[], help="a release or a home")
    add_mode_option(parser)
    parser.add_argument("--output", type=Path, default=BUILD / "linking", metavar="FOLDER")
    options = parser.parse_args(arguments)
    if unknown := set(options.jars) - libraries().keys():
        parser.error(f"{min(unknown)}: no such jar")
    return exit_code(lambda: _obey(options))


def _obey(options: Namespace) -> int:
    return 1 if sum(_count_faults(options, mode) for mode in options.modes) else 0


def _count_faults(options: Namespace, mode: Mode) -> int:
    listed, folder = libraries(), options.output
    jars = fetch([each.coordinates for each in listed.values()], folder / "jars", transitive=False)
    check = LinkCheck(choose_jvms(options.jdk), folder)
    names = options.jars or [name for name, each in listed.items() if each.is_subject]
    totals, faults = Counter[str](), 0
    _print_row(f"Jar ({mode})", _COLUMNS)
    _print_row("---", ["---:"] * len(_COLUMNS))
    for name in names:
        needed, start = [jars[each] for each in listed[name].needs], time.process_time()
        result = jextant.specialize(
            jars[name],
            (),
            folder / "stressed",
            classpath=needed,
            strip_signatures=True,
            whole_program=mode.is_whole_program,
            loads=mode.is_whole_program,
            stress=True,
            db=None,
        )
        seconds = round(time.process_time() - start)
        found = check.of(jars[name], result.files[0], needed)
        counts = (len(result.rewrites), found.resolved, len(result.thrown_back), seconds)
        row = (found.classes, found.linked, *counts)
        totals.update(dict(zip(_COLUMNS, row, strict=True)))
        _print_row(listed[name].coordinates, (f"{each:,}" for each in row))
        faults += len(found.faults)
        for each in result.notices:
            print(f"{name}: warning: {each}", file=sys.stderr)
        for each in found.faults:
            print(f"{name}: fault: {each}", file=sys.stderr)
    _print_row(f"All {len(names)}", (f"{totals[each]:,}" for each in _COLUMNS))
    print(f"\n{faults} faults\n")
    return faults


def _print_row(first: str, cells: Iterable[str]) -> None:
    print("|", " | ".join([first, *cells]), "|", flush=True)
