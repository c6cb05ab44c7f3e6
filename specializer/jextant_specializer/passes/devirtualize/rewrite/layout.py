"""Writes the copies that `versions` has worked out as one list of instructions.

Each instruction keeps its line, its handlers in their order, and its local variables' names.
"""

import itertools
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

from jextant_bytecode.ir.cfg import falls_through
from jextant_bytecode.ir.instructions import (
    Code,
    Frame,
    Handler,
    Item,
    Jump,
    Label,
    Line,
    Marker,
    Switch,
    Variable,
)
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.passes.devirtualize.rewrite.versions import Fork, Segment, Versions, Vertex
from jextant_specializer.transforms.scratch import Scratch


class Rewriter(Protocol):
    def instruction(self, position: int, known: Sequence[int]) -> Sequence[Item]:
        """What stands for the instruction, if the regions' values are of these arms."""

    def tests(self, fork: Fork, targets: Mapping[int, Label]) -> Sequence[Item]:
        """Jumps to the label of the arm that fits, or else falls through."""


@dataclass(frozen=True, slots=True)
class _Piece:
    """Items that stand for the original's at `position`, or for a jump between two segments."""

    items: Sequence[Item]
    position: int | None = None
    handlers: Mapping[int, Vertex] | None = None

    @property
    def has_code(self) -> bool:
        return not all(map(_is_marker, self.items))


def lay_out(code: Code, versions: Versions, rewriter: Rewriter, scratch: Scratch) -> Code:
    return _Layout(code, versions, rewriter, scratch).finish()


class _Layout:
    def __init__(self, code: Code, versions: Versions, rewriter: Rewriter, scratch: Scratch):
        self._code, self._places = code, versions.places
        self._rewriter, self._scratch = rewriter, scratch
        self._label = defaultdict[Hashable, Label](scratch.label).__getitem__
        self._pieces: list[_Piece] = []
        # The label before a piece, by its number.
        self._edges = defaultdict[int, Label](scratch.label)
        for vertex, following in itertools.pairwise([*versions.vertices, None]):
            assert vertex is not None
            step = versions.vertices[vertex]
            self._pieces.append(_Piece([self._label(vertex)]))
            to = self._fork(vertex, step) if isinstance(step, Fork) else self._segment(vertex, step)
            if to and to != following:
                self._pieces.append(_Piece([Jump(Op.GOTO, self._label(to))]))
        self._code_pieces = [(n, p) for n, p in enumerate(self._pieces) if p.has_code]

    def _fork(self, vertex: Vertex, fork: Fork) -> Vertex:
        targets = {number: self._label(to) for number, to in fork.arms.items()}
        markers = itertools.takewhile(_is_marker, self._code.items[vertex.position :])
        self._pieces += [_Piece([self._frame(x, vertex)]) for x in markers if isinstance(x, Frame)]
        tests = self._rewriter.tests(fork, targets)
        self._pieces.append(_Piece(tests, vertex.position, fork.handlers))
        return fork.missed

    def _segment(self, vertex: Vertex, segment: Segment) -> Vertex | None:
        def moved(label: Label) -> Label:
            return self._label(segment.exits[self._places[label]])

        for position in segment.positions:
            items: Sequence[Item]
            match item := self._code.items[position]:
                case Label() | Line():
                    continue
                case Frame():
                    self._pieces.append(_Piece([self._frame(item, vertex)]))
                    continue
                case Jump(op, target):
                    items = [Jump(op, moved(target))]
                case Switch(op, keys, targets, default):
                    items = [Switch(op, keys, tuple(map(moved, targets)), moved(default))]
                case _:
                    items = self._rewriter.instruction(position, vertex.known)
            if item.op is Op.NEW:
                items = [self._label((position, vertex)), *items]
            self._pieces.append(_Piece(items, position, segment.handlers))
        last = self._code.items[segment.positions[-1]]
        return segment.exits[segment.positions.stop] if falls_through(last) else None

    def _frame(self, frame: Frame, vertex: Vertex) -> Frame:
        """A frame names an unfinished object by the label of its `new`, which has been copied."""
        makers = dict(vertex.unfinished)

        def moved(label: Label) -> Label:
            new = self._places[label]
            while _is_marker(self._code.items[new]):
                new += 1
            return self._label((new, makers[new]))

        return Frame(
            frame.locals, tuple(moved(x) if isinstance(x, Label) else x for x in frame.stack)
        )

    def finish(self) -> Code:
        handlers = tuple(each for old in self._code.handlers for each in self._handlers(old))
        variables = tuple(each for old in self._code.variables for each in self._variables(old))
        lines = _lines(self._code)
        items: list[Item] = []
        line = None
        for number, piece in enumerate([*self._pieces, _Piece([])]):
            items += [self._edges[number]] if number in self._edges else []
            if piece.position is not None and (own := lines[piece.position]) and own != line:
                items.append(line := own)
            items += piece.items
        return Code(tuple(items), self._scratch.max_locals, handlers, variables)

    def _handlers(self, handler: Handler) -> Iterator[Handler]:
        covered = range(self._places[handler.start], self._places[handler.end])
        place = self._places[handler.handler]

        def target(piece: _Piece) -> Vertex | None:
            return (
                piece.handlers.get(place) if piece.handlers and piece.position in covered else None
            )

        for start, end, vertex in self._ranges(target):
            yield Handler(start, end, self._label(vertex), handler.caught)

    def _variables(self, variable: Variable) -> Iterator[Variable]:
        scope = range(self._places[variable.start], self._places[variable.end])
        for start, end, _ in self._ranges(lambda p: p.position is not None and p.position in scope):
            yield replace(variable, start=start, end=end)

    def _ranges(self, key: Callable[[_Piece], Hashable]) -> Iterator[tuple[Label, Label, Hashable]]:
        """The stretches of instructions that have one key, and a true one."""
        for value, group in itertools.groupby(self._code_pieces, lambda pair: key(pair[1])):
            if value:
                numbers = [number for number, _ in group]
                yield self._edges[numbers[0]], self._edges[numbers[-1] + 1], value


def _lines(code: Code) -> list[Line | None]:
    """The line of each position. A marker has that of the instruction after it."""
    lines: list[Line | None] = []
    line = None
    for position, item in enumerate(code.items):
        if isinstance(item, Line):
            line = item
        elif not isinstance(item, Marker):
            lines += [line] * (position + 1 - len(lines))
    return lines


def _is_marker(item: Item) -> bool:
    return isinstance(item, Marker)
