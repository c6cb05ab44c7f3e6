"""The algorithms that look only at classes: CHA, and the two kinds of rapid type analysis."""

from collections.abc import Sequence

import numpy as np

from jextant_analysis.arrays import Lists, first_seen, marked, offsets
from jextant_analysis.callgraph.graph import Graph
from jextant_analysis.program.program import LinkedProgram
from jextant_bytecode.classes import CONSTRUCTOR
from jextant_bytecode.facts.tables import LAMBDA, NONE, Bools


def cha(program: LinkedProgram) -> Graph:
    """A receiver may be of any subclass of its declared type. A lambda's class is no part of the
    hierarchy until the method that creates it is reachable, since the JVM only makes it there."""
    return _with_classes(program, _grow(program, program.types.access & LAMBDA == 0)[1])


def pessimistic_rta(program: LinkedProgram, conservative: Graph) -> Graph:
    """A receiver may be of any class that a method of the conservative graph instantiates."""
    return _with_classes(program, instantiated(program, conservative.reachable))


def optimistic_rta(program: LinkedProgram) -> Graph:
    """A receiver may be of any class that a method already found to be reachable instantiates."""
    return _with_classes(program, _grow(program, np.zeros(len(program.types), bool))[1])


def reachable_with(program: LinkedProgram, classes: Bools) -> Bools:
    """What optimistic RTA reaches if unseen code creates these classes, by any constructor."""
    methods, text = program.facts.methods, program.facts.symbols
    own = np.flatnonzero(classes[program.types.of_class[methods.owner]]).tolist()
    constructors = [each for each in own if text[methods.signature[each]].startswith(CONSTRUCTOR)]
    return _grow(program, classes, constructors)[0]


def _grow(program: LinkedProgram, given: Bools, roots: Sequence[int] = ()) -> tuple[Bools, Bools]:
    """The methods that are reachable, and the classes that are `given` or that these create."""
    dispatch, calls = program.dispatch, program.facts.calls
    count, groups = program.method_count, dispatch.classes.keys
    callees, is_virtual = program.direct_callees(), program.group != NONE
    groups_in = Lists.of(calls.method[is_virtual], count, program.group[is_virtual])
    classes_in = Lists.of(program.objects.method, count, program.objects.type)
    rows_of_class = Lists.of(dispatch.classes.values, len(program.types))
    rows_of_group = Lists(dispatch.classes.starts, np.arange(len(groups)))
    reachable, called = np.zeros(count, bool), np.zeros(len(dispatch.type), bool)
    created = given.copy()
    methods = first_seen(reachable, np.array([program.root, *roots]))
    while len(methods):
        new_groups = first_seen(called, groups_in.expand(methods)[1])
        new_classes = first_seen(created, classes_in.expand(methods)[1])
        rows = np.append(rows_of_group.expand(new_groups)[1], rows_of_class.expand(new_classes)[1])
        rows = rows[called[groups[rows]] & created[dispatch.classes.values[rows]]]
        selected = dispatch.options.values[dispatch.selected[rows]]
        methods = first_seen(reachable, np.append(callees.expand(methods)[1], selected))
    return reachable, created


def instantiated(program: LinkedProgram, methods: Bools) -> Bools:
    objects = program.objects
    return marked(objects.type[methods[objects.method]], len(program.types))


def _with_classes(program: LinkedProgram, classes: Bools) -> Graph:
    dispatch, options = program.dispatch, program.dispatch.options
    kept = marked(dispatch.selected[classes[dispatch.classes.values]], len(options.values))
    starts = offsets(kept.astype(np.int8))[options.starts]
    return Graph.of(program, Lists(starts, options.values[kept]), program.group)
