"""Translates the numbered methods and calls of a graph into the names that users see."""

from collections.abc import Iterator
from functools import cache, partial
from itertools import groupby

import numpy as np

from jextant_analysis.arrays import Lists, first_seen, marked
from jextant_analysis.callgraph.graph import Graph
from jextant_analysis.callgraph.result import CallSite
from jextant_analysis.program.program import LinkedProgram
from jextant_bytecode.classes import ABSTRACT
from jextant_bytecode.facts.tables import JVM, LAMBDA, NONE, Bools, Facts, Ints, Provenance
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.names import Method, Site, binary_name


def is_lambda(program: LinkedProgram) -> Bools:
    """The methods that the JVM makes for lambdas. They only pass a call on."""
    found: Bools = program.facts.classes.access[program.facts.methods.owner] & LAMBDA != 0
    return found


def is_listed(program: LinkedProgram) -> Bools:
    """The methods that results list: all but the synthetic ones of lambdas and of the JVM."""
    owners = program.facts.methods.owner
    found: Bools = ~is_lambda(program) & (owners != owners[program.root])
    return found


def is_input(program: LinkedProgram) -> Bools:
    found: Bools = (program.method_origins == Provenance.INPUT) & ~is_lambda(program)
    return found


def name_parts(facts: Facts, rows: Ints) -> list[tuple[str, ...]]:
    """The class, name and descriptor of each method. These sort much faster than a `Method`."""
    methods, text = facts.methods, facts.symbols
    class_name = cache(lambda row: binary_name(text[facts.classes.name[row]]))
    pairs = zip(methods.owner[rows].tolist(), methods.signature[rows].tolist(), strict=True)
    return [(class_name(owner), *text[each].split(".", 1)) for owner, each in pairs]


class GraphNames:
    def __init__(self, program: LinkedProgram, graph: Graph):
        self._program, self._graph = program, graph
        self._facts = program.facts
        self._class_name = cache(self._name_of_class)
        self._is_lambda, self._is_listed = is_lambda(program), is_listed(program)
        calls = self._facts.calls
        forwarding = np.flatnonzero(self._is_lambda[calls.method] & (calls.index != NONE))
        self._forwards = Lists.of(calls.method[forwarding], program.method_count, forwarding)

        rows = np.flatnonzero(graph.reachable & self._is_listed)
        parts = name_parts(self._facts, rows)
        order = sorted(range(len(rows)), key=parts.__getitem__)
        self.methods = tuple(Method(*parts[place]) for place in order)
        self._rank = np.full(program.method_count, NONE)
        self._rank[rows[order]] = np.arange(len(rows))

    def method(self, row: int) -> Method:
        rank = self._rank.item(row)
        return (
            Method(*name_parts(self._facts, np.array([row]))[0])
            if rank == NONE
            else self.methods[rank]
        )

    def site(self, row: int) -> Site:
        facts, calls = self._facts, self._facts.calls
        method, line = calls.method.item(row), calls.line.item(row)
        file = facts.classes.source_file.item(facts.methods.owner.item(method))
        callee = facts.symbols[calls.shown.item(row)].partition(".")[0]
        source = None if file == NONE else facts.symbols[file]
        index = calls.index.item(row)
        return Site(self.method(method), index, callee, None if line == NONE else line, source)

    def of_inputs(self) -> tuple[Method, ...]:
        ranks = self._rank[is_input(self._program) & self._graph.reachable]
        return tuple(map(self.methods.__getitem__, sorted(ranks.tolist())))

    def unreachable(self) -> tuple[Method, ...]:
        unused = is_input(self._program) & ~self._graph.reachable
        rows = np.flatnonzero(unused & (self._facts.methods.access & ABSTRACT == 0))
        return tuple(Method(*parts) for parts in sorted(name_parts(self._facts, rows)))

    def sites(self, is_open: Bools) -> Iterator[CallSite]:
        calls, graph = self._facts.calls, self._graph
        shown = (is_input(self._program) & graph.reachable)[calls.method] & (calls.index != NONE)
        rows = np.flatnonzero(shown)
        # The sort is stable, so the instruction's own call stays before those that it implies.
        rows = rows[np.lexsort((calls.index[rows], self._rank[calls.method[rows]]))]
        opcodes = calls.opcode[rows]
        is_virtual = (opcodes == Op.INVOKEVIRTUAL) | (opcodes == Op.INVOKEINTERFACE)
        columns = (
            calls.method[rows],
            calls.index[rows],
            rows,
            graph.choice[rows],
            is_open[rows],
            is_virtual,
        )
        targets = cache(partial(self._targets, is_open=is_open))
        entries = zip(*(column.tolist() for column in columns), strict=True)
        for _, parts in groupby(entries, key=lambda entry: entry[:2]):
            _, _, first, choices, opens, virtual = zip(*parts, strict=True)
            methods, lambdas, leads_out = targets(choices)
            yield CallSite(
                self.site(first[0]), virtual[0], methods, lambdas, leads_out or any(opens)
            )

    def missing(self) -> tuple[str, ...]:
        facts, types = self._facts, self._program.types
        live = self._graph.reachable & (self._program.method_origins != Provenance.JDK)
        variables = live[facts.variables.method[facts.allocations.variable]]
        used = [facts.allocations.type[variables], facts.calls.owner[live[facts.calls.method]]]
        used.append(facts.accesses.owner[live[facts.accesses.method]])
        named = types.of_symbol[np.concatenate(used)]
        owners = np.unique(np.append(named, types.of_class[facts.methods.owner[live]]))
        above = np.unique(types.ancestors.expand(owners)[1])
        classes = marked(types.rows[above[above < types.missing]], len(facts.classes))
        used += [
            facts.classes.superclass[classes],
            facts.interfaces.name[classes[facts.interfaces.owner]],
        ]
        symbols = np.setdiff1d(np.concatenate(used), facts.damaged.name)
        names = {facts.symbols[each] for each in symbols[types.of_symbol[symbols] == types.missing]}
        return tuple(sorted(map(binary_name, names - {JVM})))

    def _targets(
        self, choices: tuple[int, ...], is_open: Bools
    ) -> tuple[tuple[Method, ...], tuple[str, ...], bool]:
        """The target methods behind any lambdas, those lambdas, and whether one's call is open."""
        graph = self._graph
        if len(choices) == 1 and choices[0] < len(self._rank) and self._is_listed[choices[0]]:
            return (self.method(choices[0]),), (), False
        found = graph.targets.expand(np.array(choices))[1]
        lambdas = pending = found[self._is_lambda[found]]
        leads_out = False
        seen = np.zeros(len(self._rank) if len(lambdas) else 0, bool)
        while len(pending) and len(pending := first_seen(seen, pending)):
            rows = self._forwards.expand(pending)[1]
            leads_out |= bool(is_open[rows].any())
            further = graph.targets.expand(np.unique(graph.choice[rows]))[1]
            found, pending = np.append(found, further), further[self._is_lambda[further]]
        ranks = np.unique(self._rank[found[self._is_listed[found]]]).tolist()
        names = sorted(set(map(self._class_name, self._facts.methods.owner[lambdas].tolist())))
        return tuple(map(self.methods.__getitem__, ranks)), tuple(names), leads_out

    def _name_of_class(self, row: int) -> str:
        return binary_name(self._facts.symbols[self._facts.classes.name[row]])
