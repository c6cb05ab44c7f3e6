"""Interprocedural side-effect summaries, computed on demand.

Nothing is assumed of a method's callers, nor of what unknown code can reach by reflection. Writes
to the objects that a method creates itself are left out, since no caller has read those yet.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from jextant_analysis.effects.instructions import NO_EFFECT, Effect, Instructions, unknown
from jextant_analysis.effects.linkage import Linkage
from jextant_analysis.effects.values import Root
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.descriptors import is_reference
from jextant_bytecode.graphs import reachable
from jextant_bytecode.ir.cfg import Block
from jextant_bytecode.ir.instructions import Simple
from jextant_bytecode.ir.ssa import Parameter, Ssa
from jextant_bytecode.ir.stack_effects import RETURNS

_Operands = tuple[frozenset[Root], ...]


class CallContext(NamedTuple):
    """A method, on a receiver of exactly the class `this` if that is given.

    Unless its exceptions may be `caught`, only the paths on which it returns count.
    """

    method: MethodInfo
    this: str | None
    caught: bool


class _Call(NamedTuple):
    """`passed` numbers the caller's reference parameters that are among the `operands`."""

    callee: CallContext
    operands: _Operands
    passed: set[int]


class Summaries:
    def __init__(self, linkage: Linkage):
        self._linkage = linkage
        self._effects: dict[CallContext, Effect] = {}
        self.may_wait = cache(self._may_wait)

    def of(self, run: CallContext) -> Effect:
        if run not in self._effects:
            self._solve(run)
        return self._effects[run]

    def _may_wait(self, name: str) -> bool:
        """Whether one thread may use the class's instances while another still initializes it."""
        initializers = self._linkage.initializers(name)
        return initializers is None or any(map(self._may_publish, initializers))

    def _may_publish(self, initializer: MethodInfo) -> bool:
        effect = self.of(CallContext(initializer, None, caught=True))
        if effect.is_unknown or effect.synchronizes or effect.initializes:
            return True
        info = self._linkage.classes[initializer.owner]
        own = {(info.name, f.name, f.descriptor) for f in info.fields if f.is_static}
        return any(place.may_hold_references and place not in own for place in effect.writes)

    def _solve(self, start: CallContext) -> None:
        """Searches depth first, and skips a method's other calls once one runs unknown code."""
        effects = self._effects
        callers: defaultdict[CallContext, list[tuple[CallContext, _Operands]]] = defaultdict(list)
        path = [(start, self._begin(start))]
        while path:
            run, calls = path[-1]
            if not calls:
                path.pop()
                continue
            callee, operands, passed = calls[-1]
            if effects[run].is_unknown and passed <= effects[run].leaks:
                calls.pop()
            elif callee not in effects:
                path.append((callee, self._begin(callee)))
            else:
                calls.pop()
                callers[callee].append((run, operands))
                # In a recursion, the effect of a method may grow after its callers have taken it.
                pending = [(callee, run, operands)]
                while pending:
                    below, above, given = pending.pop()
                    grown = merged([effects[above], _lifted(effects[below], given)])
                    if grown != effects[above]:
                        effects[above] = grown
                        pending += [(above, *each) for each in callers[above]]

    def _begin(self, run: CallContext) -> list[_Call]:
        """Notes the method's own effect, and returns the calls that may add to it."""
        linkage, method, types = self._linkage, run.method, run.method.argument_types
        ssa = linkage.classes.ssa(method) if linkage.has_code(method) else None
        if ssa is None:
            self._effects[run] = unknown(len(types))
            return []
        code = Instructions(linkage, method, ssa, run.this)
        live = set(ssa.graph.blocks) if run.caught else _returning(ssa)
        parts, calls = [Effect(synchronizes=method.is_synchronized)], []
        for block, position in _instructions(ssa, live):
            if (effect := code.effect(position)) is NO_EFFECT:
                continue
            operands = tuple(map(code.values.roots, ssa.operands[position]))
            parts.append(_lifted(effect, operands))
            if effect.targets:
                this = code.receiver(position)
                caught = run.caught or not live.isdisjoint(block.handlers)
                passed = {n for each in operands for n in _numbers(each) if is_reference(types[n])}
                calls += [
                    _Call(CallContext(t, this, caught), operands, passed) for t in effect.targets
                ]
        self._effects[run] = merged(parts)
        return calls


def _instructions(ssa: Ssa, blocks: set[Block]) -> Iterator[tuple[Block, int]]:
    for block in filter(blocks.__contains__, ssa.graph.blocks):
        yield from ((block, at) for at in block.positions if at in ssa.operands)


def _returning(ssa: Ssa) -> set[Block]:
    """The blocks from which the method may still return."""
    before: defaultdict[Block, list[Block]] = defaultdict(list)
    returns = []
    for block in ssa.graph.blocks:
        for following in block.successors + block.handlers:
            before[following].append(block)
        last = ssa.code.items[block.positions[-1]] if block.positions else None
        if isinstance(last, Simple) and last.op in RETURNS:
            returns.append(block)
    return set(reachable(returns, before.__getitem__))


def _numbers(roots: frozenset[Root]) -> set[int]:
    return {root.number for root in roots if isinstance(root, Parameter)}


def _lifted(effect: Effect, operands: _Operands) -> Effect:
    """An instruction's effect in terms of its method's arguments."""
    if not effect.own_writes and not effect.leaks:
        return effect
    foreign = {place for at, place in effect.own_writes if None in operands[at]}
    own = ((number, place) for at, place in effect.own_writes for number in _numbers(operands[at]))
    leaks = frozenset(number for at in effect.leaks for number in _numbers(operands[at]))
    writes = effect.writes | foreign if foreign else effect.writes
    return replace(effect, writes=writes, own_writes=frozenset(own), leaks=leaks)


def merged(effects: Sequence[Effect]) -> Effect:
    leaks = frozenset().union(*(each.leaks for each in effects))
    own_writes = frozenset().union(*(each.own_writes for each in effects))
    if any(each.is_unknown for each in effects):
        # Unknown code subsumes every effect but the writes to objects that do not escape.
        confined = frozenset(each for each in own_writes if each[0] not in leaks)
        return Effect(own_writes=confined, leaks=leaks, is_unknown=True)
    return Effect(
        frozenset().union(*(each.writes for each in effects)),
        own_writes,
        leaks,
        synchronizes=any(each.synchronizes for each in effects),
        initializes=frozenset().union(*(each.initializes for each in effects)),
        awaits=frozenset().union(*(each.awaits for each in effects)),
    )
