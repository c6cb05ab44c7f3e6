"""Chooses what the points-to call graph reaches from a main class."""

from collections.abc import Sequence
from pathlib import Path

from jextant_analysis.callgraph import Algorithm
from jextant_analysis.callgraph.analysis import CallGraphs
from jextant_analysis.callgraph.names import GraphNames
from jextant_analysis.world.selection import Selection, can_run, find_methods
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.names import internal_name
from jextant_bytecode.progress import Progress


def reachable(
    classes: ClassPath,
    main: str,
    libraries: Sequence[Path],
    profiles: Sequence[Path],
    progress: Progress,
) -> Selection:
    """`profiles` add the reflection that they saw. The graph need not be complete: it only says
    what is inside, and every way in from the rest is a boundary point."""
    inputs = [archive.path for archive in classes.inputs]
    graphs = CallGraphs(inputs, main, libraries, profiles, progress)
    names = GraphNames(graphs.program, graphs[Algorithm.POINTS_TO]).methods
    own = (each for each in names if not classes.is_jdk(internal_name(each.class_name)))
    methods = frozenset(filter(can_run, find_methods(classes, own)))
    return Selection(frozenset({internal_name(main)}), methods)
