"""The control flow graph of a method, with edges to its exception handlers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from jextant_bytecode.graphs import reverse_postorder
from jextant_bytecode.ir.instructions import (
    Code,
    Increment,
    Item,
    Jump,
    Label,
    Local,
    Marker,
    Switch,
)
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.stack_effects import ENDS_FLOW, STORES


@dataclass(eq=False, slots=True)
class Block:
    """A run of positions. In a block with `handlers`, only the last instruction writes a local,
    so a handler sees the locals as they were when the block began."""

    positions: range
    successors: list["Block"] = field(default_factory=list, repr=False)
    handlers: list["Block"] = field(default_factory=list, repr=False)


@dataclass(frozen=True)
class FlowGraph:
    """The reachable blocks in reverse postorder. The entry comes first, and is empty."""

    blocks: tuple[Block, ...]


def writes_local(item: Item) -> bool:
    return isinstance(item, Increment) or (isinstance(item, Local) and item.op in STORES)


def falls_through(item: Item) -> bool:
    return isinstance(item, Marker) or item.op not in ENDS_FLOW


def build_flow_graph(code: Code) -> FlowGraph:
    if code.has_subroutines:
        raise ValueError("code with jsr and ret has no flow graph")
    places = code.label_positions()
    starts = sorted(_block_starts(code, places))
    ends = [*starts[1:], len(code.items)]
    blocks = {start: Block(range(start, end)) for start, end in zip(starts, ends, strict=True)}
    for block in blocks.values():
        targets = dict.fromkeys(_successors(code, block, places))
        block.successors = [blocks[target] for target in targets if target in blocks]
    # A jump to the label just before a handler's end does not enter its range.
    running = [
        block
        for block in blocks.values()
        if code.handlers and not all(isinstance(code.items[at], Marker) for at in block.positions)
    ]
    for handler in code.handlers:
        start, end = places[handler.start], places[handler.end]
        target = blocks[places[handler.handler]]
        for block in running:
            if start <= block.positions.start < end and target not in block.handlers:
                block.handlers.append(target)
    entry = Block(range(0), [blocks[0]])
    return FlowGraph(tuple(reverse_postorder(entry, lambda each: each.handlers + each.successors)))


def jump_targets(item: Item) -> tuple[Label, ...]:
    if isinstance(item, Jump):
        return (item.target,)
    return (*item.targets, item.default) if isinstance(item, Switch) else ()


def _block_starts(code: Code, places: Mapping[Label, int]) -> set[int]:
    starts, covered = {0}, set[int]()
    for handler in code.handlers:
        starts.update(places[label] for label in (handler.start, handler.end, handler.handler))
        covered.update(range(places[handler.start], places[handler.end]))
    for position, item in enumerate(code.items):
        if isinstance(item, Marker):
            continue
        targets = jump_targets(item)
        starts.update(places[target] for target in targets)
        if targets or item.op in ENDS_FLOW or (position in covered and writes_local(item)):
            starts.add(position + 1)
    return starts - {len(code.items)}


def _successors(code: Code, block: Block, places: Mapping[Label, int]) -> Iterator[int]:
    last = code.items[block.positions[-1]]
    yield from (places[target] for target in jump_targets(last))
    if falls_through(last):
        yield block.positions.stop


def loop_spans(code: Code) -> list[range]:
    """Loops as the agent numbers them: from each target of backward jumps to the last such jump."""
    places = code.label_positions()
    jumps = (
        (at, x) for at, x in enumerate(code.items) if isinstance(x, Jump) and x.op is not Op.JSR
    )
    ends = {places[jump.target]: at for at, jump in jumps if places[jump.target] <= at}
    return [range(start, ends[start] + 1) for start in sorted(ends)]
