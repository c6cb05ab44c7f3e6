"""Static single assignment form, as an overlay that says which values each instruction uses.

Loads, stores and stack shuffles only move values around, so they define none.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from jextant_bytecode.descriptors import by_slot
from jextant_bytecode.ir.cfg import Block, FlowGraph, build_flow_graph, writes_local
from jextant_bytecode.ir.instructions import Code, Increment, Instruction, Local, Marker
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.stack_effects import SHUFFLES, popped_slots, pushed_slots


@dataclass(frozen=True, slots=True)
class Parameter:
    """An argument as the method received it. `number` counts `this` as the first."""

    number: int
    slot: int


@dataclass(frozen=True, slots=True)
class Result:
    """What the instruction at `position` computes."""

    position: int


@dataclass(frozen=True, slots=True)
class Caught:
    """The exception on the stack of the handler at `position`."""

    position: int


@dataclass(unsafe_hash=True, slots=True)
class Phi:
    """One of several values, by the way that control took to `position`."""

    position: int
    inputs: list["Value"] = field(default_factory=list, repr=False, compare=False)
    slot: int = 0


Value = Parameter | Result | Caught | Phi

# A slot holds None if it is unset, or the second half of a long or a double.
_Slots = list[Value | None]


@dataclass(frozen=True, eq=False)
class Ssa:
    """`operands` holds what each reachable instruction uses; a call's receiver comes first.

    `entries` and `exits` have the locals and then the stack, at both ends of each block. What they
    say of a local that is not read again may hold on only some paths.
    """

    code: Code
    graph: FlowGraph
    operands: Mapping[int, tuple[Value, ...]]
    entries: Mapping[Block, _Slots]
    exits: Mapping[Block, _Slots]

    def without_casts(self, value: Value) -> Value:
        while isinstance(value, Result):
            item = self.code.items[value.position]
            if isinstance(item, Marker) or item.op is not Op.CHECKCAST:
                break
            value = self.operands[value.position][0]
        return value


def build_ssa(code: Code, argument_types: Sequence[str]) -> Ssa | None:
    """Returns None for code with subroutines, and for code whose stack the JVM would refuse."""
    if code.has_subroutines:
        return None
    graph = build_flow_graph(code)
    try:
        return Ssa(code, graph, *_Builder(code, graph).run(argument_types))
    except IndexError:
        return None


class _Builder:
    """Visits each block once. Every join gets phis, and those that merge nothing are removed."""

    def __init__(self, code: Code, graph: FlowGraph):
        self._code = code
        self._blocks = graph.blocks
        self._edges = Counter(to for at in graph.blocks for to in at.successors + at.handlers)
        self._written = {
            item.slot
            for item in code.items
            if isinstance(item, Local | Increment) and writes_local(item)
        }
        # Each state is the locals, followed by the stack.
        self._states: dict[Block, _Slots] = {}
        self._exits: dict[Block, _Slots] = {}
        self._phis: dict[Block, dict[int, Phi]] = {}
        self._operands: dict[int, tuple[Value, ...]] = {}

    def run(
        self, argument_types: Sequence[str]
    ) -> tuple[dict[int, tuple[Value, ...]], dict[Block, _Slots], dict[Block, _Slots]]:
        entry: _Slots = [None] * self._code.max_locals
        for number, slot in enumerate(by_slot(argument_types)):
            entry[slot] = Parameter(number, slot)
        self._states[self._blocks[0]] = entry
        for block in self._blocks:
            self._visit(block)
        final = self._without_trivial_phis()
        for state in (*self._states.values(), *self._exits.values()):
            state[:] = [final(value) if isinstance(value, Phi) else value for value in state]
        operands = {at: tuple(map(final, values)) for at, values in self._operands.items()}
        return operands, self._states, self._exits

    def _visit(self, block: Block) -> None:
        state = self._exits[block] = list(self._states[block])
        for handler in block.handlers:
            self._flow([*state[: self._code.max_locals], Caught(handler.positions.start)], handler)
        for position in block.positions:
            item = self._code.items[position]
            if not isinstance(item, Marker):
                self._execute(item, position, state)
        for successor in block.successors:
            self._flow(state, successor)

    def _flow(self, state: _Slots, block: Block) -> None:
        if block not in self._phis:
            phis = self._phis[block] = {
                slot: Phi(block.positions.start, slot=slot)
                for slot, value in enumerate(state)
                if value is not None and self._edges[block] > 1
                if slot in self._written or slot >= self._code.max_locals
            }
            self._states[block] = [phis.get(slot, value) for slot, value in enumerate(state)]
        for slot, phi in self._phis[block].items():
            if (value := state[slot]) is not None:
                phi.inputs.append(value)

    def _execute(self, instruction: Instruction, position: int, state: _Slots) -> None:
        pops, pushes = popped_slots(instruction), pushed_slots(instruction)
        if len(state) - pops < self._code.max_locals:
            raise IndexError("the operand stack is empty")
        popped = state[len(state) - pops :]
        del state[len(state) - pops :]
        if isinstance(instruction, Local) and pops:
            for slot, value in enumerate(popped, instruction.slot):
                state[slot] = value
        elif isinstance(instruction, Local):
            state += [state[instruction.slot], None][:pushes]
        elif instruction.op in SHUFFLES:
            state += [popped[slot] for slot in SHUFFLES[instruction.op]]
        else:
            if isinstance(instruction, Increment):
                popped, state[instruction.slot] = [state[instruction.slot]], Result(position)
            self._operands[position] = tuple(value for value in popped if value is not None)
            state += [Result(position), None][:pushes]

    def _without_trivial_phis(self) -> Callable[[Value], Value]:
        """Returns the function that gives what stands for a value from now on."""
        replaced: dict[Value, Value] = {}

        def final(value: Value) -> Value:
            while value in replaced:
                value = replaced[value]
            return value

        phis = [phi for block in self._blocks[1:] for phi in self._phis[block].values()]
        before = None
        while before != len(phis):
            before = len(phis)
            for phi in phis:
                phi.inputs = [x for x in dict.fromkeys(map(final, phi.inputs)) if x is not phi]
                if len(phi.inputs) == 1:
                    replaced[phi] = phi.inputs[0]
            phis = [phi for phi in phis if phi not in replaced]
        return final
