"""Turns the fields of an object that no call sees any more into local variables.

Before:

    Point p = new Point(); p.x = a; p.y = b;
    synchronized (p) { return p instanceof Shape ? p.x * p.y : 0; }

After:

    int x = 0, y = 0; x = a; y = b;
    return x * y;

A null stands wherever the reference did, so the stack keeps its shape; `simplify` removes it.
This is safe if `escape` finds direct uses only, and if making the object has no effect of its
own: it has no finalizer, and `initializers` can keep its class's.
"""

from collections.abc import Sequence
from dataclasses import replace

from jextant_bytecode.classes import CONSTRUCTOR
from jextant_bytecode.descriptors import class_of, is_reference, width
from jextant_bytecode.ir.arithmetic import narrowing, push
from jextant_bytecode.ir.constants import Tag, Text
from jextant_bytecode.ir.frames import Frames
from jextant_bytecode.ir.instructions import (
    GET_CLASS,
    REQUIRE_NON_NULL,
    FieldAccess,
    Instruction,
    Jump,
    Label,
    LoadConstant,
    Local,
    Simple,
    TypeOperation,
)
from jextant_bytecode.ir.node_graph import pruned
from jextant_bytecode.ir.nodes import Hint, Node, RefusedError, edited
from jextant_bytecode.ir.opcodes import Op, load_op, store_op
from jextant_bytecode.ir.stack_effects import MONITORS, pop
from jextant_bytecode.linking.jdk_classes import EMPTY_CLASSES
from jextant_bytecode.linking.linker import ResolvedField
from jextant_bytecode.linking.members import has_finalizer
from jextant_specializer.transforms.inline.access import check_class, check_links, resolve_field
from jextant_specializer.transforms.inline.editor import InliningEditor
from jextant_specializer.transforms.scalar_replace.escape import Uses

_NULL = Simple(Op.ACONST_NULL)
_ZEROS = {"J": Op.LCONST_0, "F": Op.FCONST_0, "D": Op.DCONST_0}


def check_replaceable(caller: InliningEditor, node: Node, name: str) -> None:
    """What can be told from the class that a node allocates."""
    assumptions = caller.assumptions
    check_class(assumptions, caller.source_class(node), name)
    if not caller.is_loadable(name) or not assumptions.classes[name].is_concrete:
        raise RefusedError("the class may fail to load")
    for info in assumptions.hierarchy.superclasses(name):
        if info.name not in EMPTY_CLASSES and not assumptions.is_stable(info.name):
            raise RefusedError("the class may differ at run time")
    if has_finalizer(assumptions.hierarchy, name):
        raise RefusedError("the class has a finalizer")


def replace_by_fields(caller: InliningEditor, frames: Frames, uses: Uses) -> list[Node]:
    nodes = frames.nodes
    if any(nodes[index].op in MONITORS for index in uses.direct) and not frames.graph.monitors:
        raise RefusedError("the monitors do not come in pairs")
    scalars = _Scalars(caller, uses.class_name)
    edit = {
        index: nodes[index].becomes(*scalars.use(nodes[index], nodes[index + 1], is_object))
        for index, is_object in uses.direct.items()
    }
    trigger = caller.legality.initializers.trigger(caller.method, uses.class_name)
    edit[uses.allocation] = nodes[uses.allocation].becomes(*trigger, *scalars.zeroing(), _NULL)
    for index in frames.graph.labels.values():
        hint = nodes[index].hint
        edit[index] = [
            replace(nodes[index], hint=Hint(scalars.hints | dict(hint.locals), hint.stack))
        ]
    return pruned(edited(nodes, [edit]))


class _Scalars:
    def __init__(self, caller: InliningEditor, class_name: str):
        self._caller = caller
        self._class_name = class_name
        self._slots: dict[ResolvedField, int] = {}
        self.hints: dict[int, str] = {}

    def zeroing(self) -> list[Instruction]:
        code: list[Instruction] = []
        for field, slot in self._slots.items():
            type_ = field.descriptor
            zero = _NULL if is_reference(type_) else Simple(_ZEROS.get(type_, Op.ICONST_0))
            code += [zero, Local(store_op(type_), slot)]
        return code

    def use(self, node: Node, following: Node, is_object: Sequence[bool]) -> list[Instruction]:
        item = node.item
        match item:
            case Local():
                return [_NULL]
            case FieldAccess():
                return self._field(node, item)
            case TypeOperation():
                return [pop(1), self._type_test(node, item)]
            case Jump(op, target):
                is_same = op in (Op.IF_ACMPEQ, Op.IF_ACMPNE) and all(is_object)
                taken = is_same == (op in (Op.IF_ACMPEQ, Op.IFNULL))
                return [*[pop(1)] * op.pops, *[Jump(Op.GOTO, target)] * taken]
        if item == REQUIRE_NON_NULL or (item == GET_CLASS and following.op is Op.POP):
            return []
        if item == GET_CLASS:
            return [pop(1), LoadConstant(Text(Tag.CLASS, self._class_name))]
        assert not isinstance(item, Label)
        return [pop(1)]  # A monitor that no other thread can hold, or an empty constructor.

    def _field(self, node: Node, access: FieldAccess) -> list[Instruction]:
        caller, type_ = self._caller, access.descriptor
        check_links(caller.assumptions, caller.source_class(node), access)
        field, source = resolve_field(caller.assumptions, access), caller.source(node)
        if field.is_volatile:
            raise RefusedError("the object has a volatile field")
        if field not in self._slots:
            self._slots[field] = caller.variable(width(type_))
            if is_reference(type_):
                self.hints[self._slots[field]] = class_of(type_)
        if access.op is Op.GETFIELD:
            return [pop(1), Local(load_op(type_), self._slots[field])]
        if field.is_final and (source.owner, source.name) != (field.owner, CONSTRUCTOR):
            raise RefusedError("a final field is written outside its constructor")
        return [*narrowing(type_), Local(store_op(type_), self._slots[field]), pop(1)]

    def _type_test(self, node: Node, test: TypeOperation) -> Instruction:
        caller, assumptions = self._caller, self._caller.assumptions
        check_class(assumptions, caller.source_class(node), test.class_name)
        if not assumptions.has_stable_supertypes(self._class_name):
            raise RefusedError("a supertype may differ at run time")
        if assumptions.hierarchy.is_always_subtype(self._class_name, test.class_name):
            return _NULL if test.op is Op.CHECKCAST else push(1)
        if assumptions.hierarchy.may_be_subtype(self._class_name, test.class_name):
            raise RefusedError("a test of the object's type depends on the JDK")
        if test.op is Op.CHECKCAST or not caller.is_loadable(test.class_name):
            raise RefusedError("a test of the object's type may throw")
        return push(0)
