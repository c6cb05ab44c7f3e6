"""The `callgraph` command, and its results as text."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated

from typer import Option

import jextant
from jextant import Algorithm, CallGraph, Measurement
from jextant.cli import options
from jextant.cli.terminal import showing_progress, warn
from jextant.cli.wording import count, section
from jextant.database import DEFAULT_DB
from jextant_analysis.callgraph import GraphSize


def callgraph(
    inputs: options.Inputs,
    main: Annotated[str, Option(metavar="CLASS", help="The class whose main method starts it.")],
    algorithm: Annotated[Algorithm, Option(help="How receivers are told apart.")] = Algorithm.VTA,
    profiles: Annotated[list[Path] | None, options.PROFILE] = None,
    classpath: options.Libraries = None,
    compare: Annotated[bool, Option("--compare", help="Measure all the algorithms.")] = False,
    why: Annotated[
        str | None, Option(metavar="pkg.Class.method", help="Show a shortest path to this method.")
    ] = None,
    unreachable: Annotated[
        bool, Option("--unreachable", help="List the inputs' methods that are never called.")
    ] = False,
    dot: Annotated[
        Path | None, Option(metavar="FILE", help="Write the inputs' part for Graphviz.")
    ] = None,
    top: options.Top = options.TOP,
    db: options.Db = DEFAULT_DB,
    as_json: options.Json = False,
) -> None:
    """Show what a program may call, together with its libraries and the JDK."""
    with showing_progress() as progress:
        graph = jextant.callgraph(
            inputs,
            main,
            algorithm,
            profiles or (),
            classpath=classpath or (),
            compare=compare,
            why=why,
            dot=dot,
            db=db,
            progress=progress,
        )
    warn(_notices(graph, has_profile=bool(profiles)))
    if as_json:
        sys.stdout.writelines(graph.json_text())
        print()
        return
    lines = [] if why or unreachable else list(_summary(graph, top))
    lines += _path(graph, why) if why else ()
    lines += (f"{each}{each.descriptor}" for each in graph.unreachable if unreachable)
    if (unreachable or graph.path == ()) and (opens := sum(site.open for site in graph.sites)):
        warn([f"{count(opens, 'open site')} may run unknown code, which may call any method"])
    sys.stdout.writelines(line + "\n" for line in lines)


def _notices(graph: CallGraph, *, has_profile: bool) -> Iterator[str]:
    yield from (f"{cause}; it counts as unknown code" for cause in graph.damaged.values())
    if graph.missing:
        more = f" and {len(graph.missing) - 3:,} more" if len(graph.missing) > 3 else ""
        names = ", ".join(graph.missing[:3]) + more
        yield f"missing, so unknown code: {names}; --classpath adds libraries"
    if has_profile and graph.observed is None:
        yield "the profile has no virtual call that is in the inputs"


def _summary(graph: CallGraph, top: int) -> Iterator[str]:
    virtual = [site for site in graph.sites if site.is_virtual]
    polymorphic = sorted((s for s in virtual if len(s.targets) > 1), key=lambda s: -len(s.targets))
    opens = [site for site in graph.sites if site.open]
    yield (
        f"{graph.algorithm} from {graph.main}: {count(len(graph.methods), 'reachable method')}, "
        f"{len(graph.input_methods):,} of them in the inputs; "
        f"{len(graph.unreachable):,} unreachable there"
    )
    yield (
        f"{count(len(graph.sites), 'call site')} in the inputs: {len(virtual):,} virtual, "
        f"{len(polymorphic):,} with several targets, {len(opens):,} open"
    )
    for title, sizes in (
        ("The whole program", [each.program for each in graph.measurements]),
        ("The inputs", [each.inputs for each in graph.measurements]),
    ):
        yield from ("", f"{title}, against CHA:", *_sizes(graph.measurements, sizes))
    if graph.observed is not None:
        yield from ("", "The inputs' profiled virtual calls at sites with one target:")
        for each in graph.measurements:
            closed = "" if each.proven is None else f"  ({each.proven:.1%} without open sites)"
            yield f"  {each.algorithm:<10}{each.monomorphic:>7.1%}{closed}"
        yield f"  {'profile':<10}{graph.observed:>7.1%}"
    rows = [f"{len(s.targets):>8,}  {s.site} calls {s.site.callee}" for s in polymorphic]
    yield from section("Most targets", rows, top)
    yield from section("Open sites", [f"  {s.site} calls {s.site.callee}" for s in opens], top)
    yield from section("Missing classes", [f"  {name}" for name in graph.missing], top)


def _sizes(measurements: Sequence[Measurement], sizes: Sequence[GraphSize]) -> Iterator[str]:
    def row(*cells: str) -> str:
        return f"  {cells[0]:<10}" + "".join(f"{cell:>13}" for cell in cells[1:])

    yield row("", "methods", "removed", "edges", "removed", "polymorphic", "resolved", "eliminated")
    for each, size in zip(measurements, sizes, strict=True):
        yield row(
            each.algorithm,
            f"{size.methods:,}",
            _share(size.methods_removed, size.methods + size.methods_removed),
            f"{size.edges:,}",
            _share(size.edges_removed, size.edges + size.edges_removed),
            f"{size.polymorphic_sites - size.resolved - size.eliminated:,}",
            _share(size.resolved, size.polymorphic_sites),
            _share(size.eliminated, size.polymorphic_sites),
        )


def _share(part: int, whole: int) -> str:
    return f"{part / whole:.1%}" if whole else "-"


def _path(graph: CallGraph, wanted: str) -> Iterator[str]:
    if not graph.path:
        yield f"{wanted} is not reachable under {graph.algorithm}"
        return
    *callers, last = graph.path
    for step in callers:
        yield (
            f"{step.site} calls {step.site.callee}" if step.site else f"{step.method} brings about"
        )
    yield f"{last.method}{last.method.descriptor}"
