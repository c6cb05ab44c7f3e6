"""The commands that run the static analyses."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Option

import jextant
from jextant import Algorithm
from jextant.cli import analysis_summaries, options
from jextant.cli.terminal import print_lines, show, showing_progress, warn
from jextant.cli.wording import count
from jextant.database import DEFAULT_DB


def callgraph(
    inputs: options.Inputs,
    main: Annotated[str, Option(metavar="CLASS", help="The class whose main method starts it.")],
    algorithm: Annotated[Algorithm, Option(help="How receivers are told apart.")] = Algorithm.VTA,
    profiles: options.Profiles = None,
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
    warn(analysis_summaries.call_graph_notices(graph, has_profile=bool(profiles)))
    if as_json:
        sys.stdout.writelines(graph.json_text())
        print()
        return
    lines = [] if why or unreachable else list(analysis_summaries.of_call_graph(graph, top))
    lines += analysis_summaries.of_path(graph, why) if why else ()
    lines += (f"{each}{each.descriptor}" for each in graph.unreachable if unreachable)
    if (unreachable or graph.path == ()) and (opens := sum(site.open for site in graph.sites)):
        warn([f"{count(opens, 'open site')} may run unknown code, which may call any method"])
    print_lines(lines)


def analyze(
    inputs: options.Inputs,
    profiles: options.Profiles = None,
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
    show(result, as_json, lambda: analysis_summaries.of_analysis(result, top))


def effects(
    inputs: options.Inputs,
    method: Annotated[
        str | None, Option(metavar="pkg.Class.name", help="Show this method's calls and loads.")
    ] = None,
    classpath: options.Libraries = None,
    top: options.Top = options.TOP,
    db: options.Db = DEFAULT_DB,
    as_json: options.Json = False,
) -> None:
    """Show what calls may modify, and which loads are redundant."""
    with showing_progress() as progress:
        result = jextant.effects(
            inputs, method, classpath=classpath or (), db=db, progress=progress
        )
    warn(result.notices)
    show(result, as_json, lambda: analysis_summaries.of_effects(result, top))


def loops(
    inputs: options.Inputs,
    profiles: options.Profiles = None,
    main: Annotated[
        str | None, Option(metavar="CLASS", help="Take this program's calls for the only ones.")
    ] = None,
    classpath: options.Libraries = None,
    top: options.Top = options.TOP,
    db: options.Db = DEFAULT_DB,
    as_json: options.Json = False,
) -> None:
    """Show which loops are parallel, and which cannot throw."""
    with showing_progress() as progress:
        result = jextant.loops(
            inputs, profiles or (), main=main, classpath=classpath or (), db=db, progress=progress
        )
    warn(result.notices)
    show(result, as_json, lambda: analysis_summaries.of_loops(result, top))
