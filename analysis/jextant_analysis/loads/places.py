"""Value numbering for addresses. A *place* is one field of one object, or one array element.

Casts keep a value's number, and the same arithmetic on the same numbers gives the same one. An
index is a number plus a constant, so that `a[i]` and `a[i + 1]` are known to differ.
"""

from collections.abc import Hashable, Mapping
from typing import NamedTuple

from jextant_analysis.java_types import ARRAY_STORES
from jextant_bytecode.ir.constants import Number, Tag
from jextant_bytecode.ir.instructions import (
    FieldAccess,
    Immediate,
    Increment,
    Instruction,
    LoadConstant,
    Marker,
)
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Result, Ssa, Value

_ARITHMETIC = {op for op in Op if Op.IADD <= op <= Op.LXOR and op.name[0] == "I"}
_ARITHMETIC |= {Op.I2B, Op.I2C, Op.I2S, Op.L2I, Op.ARRAYLENGTH}
_INT_MASK = (1 << 32) - 1


class Term(NamedTuple):
    """The value with this `number`, plus `offset`. A constant has no number."""

    number: int | None
    offset: int = 0


class PlaceKey(NamedTuple):
    """Accesses that name one field through different classes differ, since one may fail to link."""

    kind: Hashable
    named: Hashable
    base: Term | None
    element: Term | None

    def is_apart_from(self, other: "PlaceKey") -> bool:
        """Whether they differ even if their objects are the same."""
        mine, theirs = self.element, other.element
        is_beside = mine and theirs and mine.number == theirs.number and mine != theirs
        return self.kind != other.kind or bool(is_beside)


class Numbering:
    """`same` has the earlier value that a load is known to give."""

    def __init__(self, ssa: Ssa, same: Mapping[int, Value]):
        self._ssa = ssa
        self._numbers: dict[Hashable, int] = {}
        self._roots: list[frozenset[Value]] = []
        self._terms: dict[int, Term] = {}
        # In this order every value is defined before its uses, but for those in phis.
        for block in ssa.graph.blocks:
            for position in block.positions:
                item = ssa.code.items[position]
                if position in same:
                    self._terms[position] = self.term(same[position])
                elif position in ssa.operands and not isinstance(item, Marker):
                    term = self._computed(item, ssa.operands[position])
                    self._terms |= {} if term is None else {position: term}

    def place(self, position: int, access: Instruction, view: Hashable) -> PlaceKey:
        """Accesses with another `view` get another place."""
        operands = self._ssa.operands[position]
        if isinstance(access, FieldAccess):
            base = self.term(operands[0]) if access.op in (Op.GETFIELD, Op.PUTFIELD) else None
            return PlaceKey(_kind_of(access), (access.owner, view), base, None)
        return PlaceKey(_kind_of(access), view, self.term(operands[0]), self.term(operands[1]))

    def roots(self, place: PlaceKey) -> frozenset[Value]:
        """The values from which its object and its index are computed."""
        return self._roots_of([each for each in (place.base, place.element) if each])

    def _roots_of(self, terms: list[Term]) -> frozenset[Value]:
        numbers = (term.number for term in terms if term.number is not None)
        return frozenset(root for number in numbers for root in self._roots[number])

    def term(self, value: Value) -> Term:
        known = self._terms.get(value.position) if isinstance(value, Result) else None
        return known or self._numbered(value, frozenset({value}))

    def _numbered(self, key: Hashable, roots: frozenset[Value]) -> Term:
        if key not in self._numbers:
            self._numbers[key] = len(self._roots)
            self._roots.append(roots)
        return Term(self._numbers[key])

    def _computed(self, item: Instruction, operands: tuple[Value, ...]) -> Term | None:
        match item:
            case Immediate(Op.BIPUSH | Op.SIPUSH, number) | LoadConstant(Number(Tag.INT, number)):
                return _plus(Term(None), number)
            case Increment(_, amount):
                return _plus(self.term(operands[0]), amount)
        if Op.ICONST_M1 <= item.op <= Op.ICONST_5:
            return _plus(Term(None), item.op - Op.ICONST_0)
        if item.op is Op.CHECKCAST:
            return self.term(operands[0])
        if item.op not in _ARITHMETIC:
            return None
        terms = [self.term(each) for each in operands]
        if item.op in (Op.IADD, Op.ISUB) and terms[1].number is None:
            return _plus(terms[0], terms[1].offset * (1 if item.op is Op.IADD else -1))
        return self._numbered((item.op, *terms), self._roots_of(terms))


def _kind_of(access: Instruction) -> Hashable:
    """A field's name and descriptor, or the opcode that loads from the array."""
    if isinstance(access, FieldAccess):
        return access.name, access.descriptor
    return access.op - (Op.IASTORE - Op.IALOAD) * (access.op in ARRAY_STORES)


def _plus(term: Term, amount: int) -> Term:
    return Term(term.number, term.offset + amount & _INT_MASK)
