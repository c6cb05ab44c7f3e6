"""Runs the simplifications one after another, for as long as one enables the next.

Before:

    int size = shape.scaled(2, false);
    int scaled(int by, boolean round) { return round ? (size + 1) * by : size * by; }

After inlining and simplification:

    int size = shape.size * 2;

The method's class tests stay, even in code that can no longer run: the list of guards names them.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from jextant_bytecode.ir.editor import Editor
from jextant_bytecode.ir.instructions import GET_CLASS
from jextant_bytecode.ir.node_graph import pruned
from jextant_bytecode.ir.nodes import Edit, Node, edited
from jextant_specializer.assumptions import Assumptions
from jextant_specializer.transforms.simplify.constant_folding import fold
from jextant_specializer.transforms.simplify.dead_code import drop_pushes, drop_stores
from jextant_specializer.transforms.simplify.jump_threading import (
    drop_idle_handlers,
    shorten_jumps,
    skip_known_tests,
)

# Any selection of a step's edits may be made.
_Step = Callable[[Editor, Sequence[Node]], Iterator[Edit]]

_TIDYING = (shorten_jumps, drop_stores, drop_pushes)
_CHEAP_STEPS = (*_TIDYING, skip_known_tests, drop_idle_handlers)
_MOST_ROUNDS = 12


def simplify(assumptions: Assumptions, editor: Editor, nodes: list[Node]) -> list[Node]:
    for _ in range(_MOST_ROUNDS):
        before, nodes = nodes, _run(partial(fold, assumptions), editor, nodes)
        nodes = tidy(editor, nodes, _CHEAP_STEPS)
        if nodes is before:
            break
    return nodes


def tidy(editor: Editor, nodes: list[Node], steps: Sequence[_Step] = _TIDYING) -> list[Node]:
    """By default it drops needless jumps and moves, and decides no branch."""
    for _ in range(_MOST_ROUNDS):
        start = nodes
        for step in steps:
            nodes = _run(step, editor, nodes)
        if nodes is start:
            break
    return nodes


def count_class_tests(nodes: Sequence[Node]) -> int:
    return sum(node.position is not None and node.item == GET_CLASS for node in nodes)


def _run(step: _Step, editor: Editor, nodes: list[Node]) -> list[Node]:
    """Returns the same list if nothing changes."""
    edits = list(step(editor, nodes))
    if not edits:
        return nodes
    tests = count_class_tests(nodes)
    result = pruned(edited(nodes, edits))
    if count_class_tests(result) == tests:
        return result
    result, kept = nodes, list[Edit]()
    for edit in edits:
        if count_class_tests(attempt := pruned(edited(nodes, [*kept, edit]))) == tests:
            result = attempt
            kept.append(edit)
    return result
