"""Resolves the names in a program's facts to methods, fields and types."""

from collections.abc import Callable

import numpy as np

from jextant_analysis.arrays import Lists, distinct_pairs, marked, offsets
from jextant_analysis.program.builder import Builder
from jextant_analysis.program.members import MemberTables
from jextant_analysis.program.models.reflection import REFLECTED
from jextant_analysis.program.program import (
    DispatchTable,
    Edges,
    HeapAccesses,
    LinkedProgram,
    Objects,
    Triggers,
)
from jextant_analysis.program.types import Types
from jextant_bytecode.classes import CONSTRUCTOR, FINAL, INTERFACE, NATIVE, PRIVATE, STATIC
from jextant_bytecode.facts.tables import NONE, Bools, Ints, Provenance
from jextant_bytecode.ir.opcodes import Op


def link(builder: Builder, main: int) -> LinkedProgram:
    return _TableLinker(builder).program(main)


def _for_pairs(answer: Callable[[int, int], int], left: Ints, right: Ints) -> Ints:
    firsts, seconds, places = distinct_pairs(left, right)
    return np.array(list(map(answer, firsts.tolist(), seconds.tolist())), np.int32)[places]


class _TableLinker:
    def __init__(self, builder: Builder):
        self._builder = builder
        self._initializer = builder.symbol("<clinit>.()V")
        self._reflected = builder.cell(REFLECTED)
        self._spare = builder.cell("spare")
        self._facts = facts = builder.finish()
        loaded = np.ones(len(facts.classes), bool)
        loaded[: len(builder.catalogue.loaded)] = builder.catalogue.loaded
        self._types = types = Types(facts, loaded)
        self._members = MemberTables(facts, types, builder.elsewhere)
        self._node_types = types.of_symbol[np.append(facts.variables.type, facts.fields.type)]
        self._owners = types.of_class[facts.methods.owner]
        self._origins = facts.classes.origin[facts.methods.owner]

    def program(self, main: int) -> LinkedProgram:
        facts, types, builder = self._facts, self._types, self._builder
        calls, accesses, allocations = facts.calls, facts.accesses, facts.allocations
        owners = self._receiver_types()
        resolved = _for_pairs(self._members.resolve, owners, calls.signature)
        is_virtual = self._is_virtual(owners, resolved)
        dispatch, group = self._dispatch(owners, resolved, is_virtual & (calls.receiver != NONE))
        is_unknown = (resolved == NONE) | (calls.opcode == Op.INVOKEDYNAMIC)
        fields = _for_pairs(
            self._members.field, types.of_symbol[accesses.owner], accesses.signature
        )
        nodes = len(facts.variables) + fields
        of_fields = HeapAccesses(
            accesses.method, accesses.is_store, accesses.base, accesses.value, nodes
        ).where(fields != NONE)
        created = types.of_symbol[allocations.type]
        objects = Objects(
            facts.variables.method[allocations.variable], allocations.variable, created
        )
        foreign = (facts.methods.access & NATIVE != 0) & (self._origins != Provenance.JDK)
        foreign[builder.elsewhere] = True
        unknown = np.concatenate(
            [
                calls.result[is_unknown],
                accesses.value[(fields == NONE) & (accesses.is_store == 0)],
                objects.variable[created == types.missing],
            ]
        )
        unknown = unknown[unknown != NONE]
        unknown = unknown[self._origins[facts.variables.method[unknown]] != Provenance.JDK]
        return LinkedProgram(
            facts=facts,
            types=types,
            root=builder.root,
            main=main,
            thrown=len(facts.variables) + builder.thrown,
            spare=len(facts.variables) + self._spare,
            node_types=self._node_types,
            method_origins=self._origins,
            objects=objects.where(created != types.missing),
            copies=self._copies(of_fields),
            accesses=self._heap_accesses(of_fields),
            triggers=self._triggers(objects, fields, resolved),
            dispatch=dispatch,
            bound=np.where(is_virtual, NONE, resolved),
            group=group,
            opaque=is_unknown | marked(np.array(builder.opaque, int), len(calls)),
            detached=marked(np.array(builder.detached, int), len(calls)),
            foreign=foreign,
            unknowns=np.append(unknown, np.array(builder.unknowns, int)),
        )

    def _receiver_types(self) -> Ints:
        """The types from which the calls look for their methods."""
        calls, types = self._facts.calls, self._types
        owners = types.of_symbol[calls.owner]
        # Compilers name `Object` for its methods, whatever the receiver's type.
        declared = self._node_types[calls.receiver]
        is_vague = (owners == types.object) & (calls.opcode == Op.INVOKEVIRTUAL)
        is_vague &= (calls.receiver != NONE) & ~types.is_incomplete[declared]
        owners[is_vague] = declared[is_vague]
        # A `super` call starts at the direct superclass, even if it names one further up.
        callers = self._owners[calls.method]
        rows = np.flatnonzero((calls.opcode == Op.INVOKESPECIAL) & (owners != callers))
        rows = rows[(owners[rows] != types.superclass[callers[rows]])]
        rows = rows[types.access[owners[rows]] & INTERFACE == 0]
        for row in rows[types.is_subtype(callers[rows], owners[rows])].tolist():
            if not self._facts.symbols[calls.signature[row]].startswith(CONSTRUCTOR):
                owners[row] = types.superclass[callers[row]]
        return owners

    def _is_virtual(self, owners: Ints, resolved: Ints) -> Bools:
        """A call that cannot be overridden is bound to it, whatever reaches its receiver."""
        opcodes, access = self._facts.calls.opcode, self._facts.methods.access[resolved]
        is_fixed = (access & (PRIVATE | FINAL | STATIC) != 0) | (
            self._types.access[owners] & FINAL != 0
        )
        dispatches = (opcodes == Op.INVOKEVIRTUAL) | (opcodes == Op.INVOKEINTERFACE)
        found: Bools = dispatches & ((resolved == NONE) | ~is_fixed)
        return found

    def _dispatch(
        self, owners: Ints, resolved: Ints, is_virtual: Bools
    ) -> tuple[DispatchTable, Ints]:
        types, rows = self._types, np.flatnonzero(is_virtual)
        declared, signatures, places = distinct_pairs(
            owners[rows], self._facts.calls.signature[rows]
        )
        named = np.empty(len(declared), int)
        named[places] = resolved[rows]
        subclasses, above = types.ancestors.keys, types.ancestors.values
        concrete = types.is_concrete[subclasses]
        subtypes = Lists.of(above[concrete], len(types), subclasses[concrete])
        groups, classes = subtypes.expand(declared)
        selected: list[int] = []
        for type_, *method in zip(
            declared.tolist(), signatures.tolist(), named.tolist(), strict=True
        ):
            selected += self._members.select(subtypes[type_], *method)
        targets = np.array(selected, np.int32)
        groups, classes, targets = (each[targets != NONE] for each in (groups, classes, targets))
        option_groups, options, option_of = distinct_pairs(groups, targets)

        def by_group(keys: Ints, values: Ints) -> Lists:
            return Lists(offsets(np.bincount(keys, minlength=len(declared))), values)

        group = np.full(len(owners), NONE, np.int32)
        group[rows] = places
        lists = by_group(groups, classes), by_group(option_groups, options)
        return DispatchTable(declared, *lists, option_of), group

    def _copies(self, of_fields: HeapAccesses) -> Edges:
        facts, moves = self._facts, of_fields.where(of_fields.value != NONE)
        fields, stores = moves.field - len(facts.variables), moves.is_store == 1
        # Frameworks set fields by reflection. Those that the code sets too are taken to be safe.
        is_set = marked(fields[stores], len(facts.fields))
        is_outside = facts.classes.origin[facts.fields.owner] != Provenance.JDK
        injected = moves.where(~stores & (is_outside & ~is_set)[fields])
        reflected = np.full(len(injected), len(facts.variables) + self._reflected)
        local = facts.copies
        return Edges.joined(
            [
                Edges(facts.variables.method[local.target], local.source, local.target),
                moves.edges(moves.field).where(moves.base == NONE),
                injected.edges(reflected),
            ]
        )

    def _heap_accesses(self, of_fields: HeapAccesses) -> HeapAccesses:
        facts, elements = self._facts, self._facts.elements
        methods, no_field = facts.variables.method[elements.array], np.full(len(elements), NONE)
        of_elements = HeapAccesses(
            methods, elements.is_store, elements.array, elements.value, no_field
        )
        return HeapAccesses.joined([of_fields.where(of_fields.base != NONE), of_elements])

    def _triggers(self, objects: Objects, fields: Ints, resolved: Ints) -> Triggers:
        """The class initializers that each method may start."""
        facts, types = self._facts, self._types
        accesses, calls = facts.accesses, facts.calls
        declaring = types.of_class[facts.fields.owner[fields]]
        declaring = np.where(fields == NONE, types.of_symbol[accesses.owner], declaring)
        is_static = accesses.base == NONE
        calls_static = (resolved != NONE) & (facts.methods.access[resolved] & STATIC != 0)
        methods, used, _ = distinct_pairs(
            np.concatenate(
                [objects.method, accesses.method[is_static], calls.method[calls_static]]
            ),
            np.concatenate(
                [objects.type, declaring[is_static], self._owners[resolved[calls_static]]]
            ),
        )
        found = [self._members.initializers(each, self._initializer) for each in range(len(types))]
        places, targets = Lists.of_lists(found).expand(used)
        return Triggers(methods[places], targets)
