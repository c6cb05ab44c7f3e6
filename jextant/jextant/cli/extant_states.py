"""The `analyze` command, and its results as text."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from typer import Option

import jextant
from jextant import Analysis, SiteState
from jextant.cli import options
from jextant.cli.terminal import show, showing_progress, warn
from jextant.cli.wording import count, section
from jextant.database import DEFAULT_DB
from jextant_analysis.extant import Table


def analyze(
    inputs: options.Inputs,
    profiles: Annotated[list[Path] | None, options.PROFILE] = None,
    main: Annotated[
        str | None, Option(metavar="CLASS", help="Add to the world what this main class can reach.")
    ] = None,
    world: Annotated[
        list[Path] | None,
        Option(
            metavar="FILE",
            readable=False,
            help="Add the classes, methods and patterns on its lines. May repeat.",
        ),
    ] = None,
    optimistic: Annotated[
        bool, Option("--optimistic", help="Assume that no outside code calls in or sets a field.")
    ] = False,
    classpath: options.Libraries = None,
    top: options.Top = options.TOP,
    db: options.Db = DEFAULT_DB,
    as_json: options.Json = False,
) -> None:
    """Show the closed world, and which virtual calls stay inside it."""
    with showing_progress() as progress:
        result = jextant.analyze(
            inputs,
            profiles or (),
            main=main,
            world=world or (),
            optimistic=optimistic,
            classpath=classpath or (),
            db=db,
            progress=progress,
        )
    warn(result.notices)
    show(result, as_json, lambda: _summary(result, top))


def _summary(analysis: Analysis, top: int) -> Iterator[str]:
    classes, methods = count(len(analysis.classes), "class"), count(len(analysis.methods), "method")
    yield f"Closed world: {classes}, {methods}"
    counts = ", ".join(f"{number:,} {state}" for state, number in analysis.counts.items())
    yield f"{count(len(analysis.sites), 'virtual call')}: {counts}"
    if analysis.optimistic:
        yield "Optimistic: a class that loads later may defeat these states"
    for table in analysis.tables.values():
        yield from _table(table)
    for state in analysis.counts:
        sites = [each for each in analysis.sites if each.state is state]
        sites.sort(key=lambda each: (-(each.calls or 0), -len(each.targets)))
        yield from section(f"{state.capitalize()} calls", list(map(_site, sites)), top)


def _table(table: Table) -> Iterator[str]:
    yield from ("", f"{table.title}:")
    yield f"{'sites':>52}" + ("" if table.rows[0].calls is None else f"{'calls':>25}")
    for row in table.rows:
        line = f"  {row.label:<10}{row.meaning:<32}{row.sites:>8,}{_share(row.site_share)}"
        yield line if row.calls is None else f"{line}{row.calls:>17,}{_share(row.call_share)}"


def _share(share: float | None) -> str:
    return f"{'-':>8}" if share is None else f"{share:>8.1%}"


def _site(each: SiteState) -> str:
    calls = "  " if each.calls is None else f"{each.calls:>15,}  "
    proof = f" ({each.proof})" if each.proof else ""
    targets = count(len(each.targets), "known target")
    return f"{calls}{each.site} calls {each.site.callee}: {targets}{proof}"
