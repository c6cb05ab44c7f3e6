"""The points-to sets of fields and array elements.

A field is one node for all objects. An object that does not escape also has cells of its own, for
its exposed fields or its elements, which no code outside the world can have changed.
"""

from collections.abc import Callable
from functools import cache, partial

from jextant_analysis.extant.boundaries import Boundaries
from jextant_analysis.extant.escape import WorldEscapes
from jextant_analysis.extant.flow import FlowNode, Note, Propagator
from jextant_analysis.extant.objects import AbstractObject, ObjectTable
from jextant_analysis.extant.short_names import class_name, member_name
from jextant_analysis.extant.statements import (
    ElementUse,
    FieldUse,
    NewObject,
    Procedure,
    Reference,
    signature_of,
)
from jextant_analysis.java_types import element_class
from jextant_bytecode.classes import FINAL, OBJECT, PRIVATE, STATIC, FieldInfo
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_bytecode.linking.linker import ResolvedField


class Heap:
    def __init__(
        self,
        objects: ObjectTable,
        flow: Propagator,
        boundaries: Boundaries,
        escapes: WorldEscapes,
        node_of: Callable[[Reference], FlowNode],
    ):
        self._objects, self._flow = objects, flow
        self._boundaries, self._escapes, self._node = boundaries, escapes, node_of
        self.field = cache(self._field)
        self._cell = cache(self._field_cell)
        self._elements = cache(self._element_cell)
        self._is_settable = cache(self._has_exposed_field)
        self._watches_all_stores = False

    def object_of(self, allocation: NewObject) -> int:
        """Allocation sites of one class are told apart only if they have cells of their own."""
        name = allocation.type
        if name[0] == "[":
            is_per_site = is_reference(name[1:])
        else:
            is_per_site = self._is_settable(name) and not self._escapes.footprint(allocation).escape
        return self._objects.only(AbstractObject(name, site=allocation if is_per_site else None))

    def load(self, use: FieldUse | ElementUse, body: Procedure, node: FlowNode) -> None:
        if isinstance(use, ElementUse):
            self._flow.watch(self._node(use.base), partial(self._load_elements, body, node))
            return
        field = self._boundaries.field_of(use)
        if field is None:
            words = "{} reads a field of {}, a class in doubt"
            self._flow.open(node, (words, body, class_name(use.owner)))
        elif _is_exposed(field) and use.base:
            self._flow.watch(self._node(use.base), partial(self._load_field, body, field, node))
        else:
            note = ("{} reads it from {}", body, member_name(field))
            self._flow.connect(self.field(field), node, note)

    def _load_field(
        self, body: Procedure, field: ResolvedField, node: FlowNode, bases: int
    ) -> None:
        note = ("{} reads it from {}", body, member_name(field))
        for _, base in self._objects.members(bases & self._objects.with_site):
            self._flow.connect(self._cell(base.site, field), node, note)
        if bases & ~self._objects.with_site:
            self._flow.connect(self.field(field), node, note)

    def _load_elements(self, body: Procedure, node: FlowNode, arrays: int) -> None:
        for _, array in self._objects.members(arrays):
            if array.site:
                note: Note = ("{} reads it from an array", body)
                self._flow.connect(self._elements(array.site), node, note)
            elif not array.exact or element_class(array.type):
                any_type = element_class(array.type) or OBJECT
                words = "{} reads an array that code outside the world may have filled with any {}"
                note = (words, body, class_name(any_type))
                self._flow.seed(node, self._objects.any_of(any_type), note)

    def _field(self, field: ResolvedField) -> FlowNode:
        node, name = FlowNode(class_of(field.descriptor)), member_name(field)
        stores = self._boundaries.uses(field, stores=True)
        if stores.why_open:
            words = "{} {}: it may hold any {}"
            self._flow.open(node, (words, name, stores.why_open, class_name(node.type)))
        for store in stores.known:
            self._store(store, node, name)
        return node

    def _field_cell(self, site: NewObject, field: ResolvedField) -> FlowNode:
        node = FlowNode(class_of(field.descriptor))
        for store in self._escapes.footprint(site).stores:
            if not isinstance(store, FieldUse) or store.signature != signature_of(field):
                continue
            if self._boundaries.field_of(store) in (field, None):
                self._store(store, node, member_name(field))
        return node

    def _element_cell(self, site: NewObject) -> FlowNode:
        node = FlowNode(element_class(site.type))
        if self._boundaries.optimistic:
            self._flow.later(self._watch_all_stores)
            return node
        footprint = self._escapes.footprint(site)
        if footprint.escape:
            words = "{} creates an array that other code may fill, since {}"
            self._flow.open(node, (words, site.variable.body, footprint.escape))
        for store in footprint.stores:
            self._store(store, node, "an array")
        return node

    def _watch_all_stores(self) -> None:
        """In optimistic mode only the world stores to arrays, so all its stores are watched."""
        if not self._watches_all_stores:
            self._watches_all_stores = True
            for store in self._boundaries.element_stores():
                self._flow.watch(self._node(store.base), partial(self._store_elements, store))

    def _store_elements(self, store: ElementUse, arrays: int) -> None:
        for _, array in self._objects.members(arrays & self._objects.with_site):
            if array.type[0] == "[":
                self._store(store, self._elements(array.site), "an array")

    def _store(self, store: FieldUse | ElementUse, node: FlowNode, place: str) -> None:
        if store.value:
            note = ("{} stores it in {}", store.value.body, place)
            self._flow.connect(self._node(store.value), node, note)

    def _has_exposed_field(self, name: str) -> bool:
        hierarchy = self._objects.hierarchy
        own = (
            info for info in hierarchy.superclasses(name) if not hierarchy.classes.is_jdk(info.name)
        )
        return any(_is_exposed(field) for info in own for field in info.fields)


def _is_exposed(field: FieldInfo | ResolvedField) -> bool:
    """Whether code of other classes may set it, once that code has the object."""
    return is_reference(field.descriptor) and not field.access & (PRIVATE | FINAL | STATIC)
