"""Turns the fields of an object that no call sees any more into local variables.

Before:

    Point p = new Point(); p.x = a; p.y = b;
    synchronized (p) { return p instanceof Shape ? p.x * p.y : 0; }

After:

    int x = 0, y = 0; x = a; y = b;
    return x * y;

A null stands wherever the reference did, so the stack keeps its shape; the clean-up removes it.
This is safe if `escape` finds direct uses only, and if making the object has no effect of its
own: it has no finalizer, and `initialization` can keep its class's.
"""

from collections.abc import Sequence
from dataclasses import replace

from jextant_bytecode.classes import CONSTRUCTOR, FINAL, VOLATILE
from jextant_bytecode.descriptors import class_of, is_reference, width
from jextant_bytecode.ir.constants import Tag, Text
from jextant_bytecode.ir.instructions import (
    FieldAccess,
    Instruction,
    Jump,
    Label,
    LoadConstant,
    Local,
    Simple,
    TypeOperation,
)
from jextant_bytecode.ir.opcodes import Op, load_op, store_op
from jextant_specializer.inlining.access import Field, check_class, check_links, resolve_field
from jextant_specializer.inlining.arithmetic import narrowing, push
from jextant_specializer.inlining.dataflow import Dataflow
from jextant_specializer.inlining.effects import MONITORS, pop
from jextant_specializer.inlining.escape import Uses
from jextant_specializer.inlining.flow import pruned
from jextant_specializer.inlining.host import Host
from jextant_specializer.inlining.jdk_methods import EMPTY_CLASSES, REQUIRE_NON_NULL
from jextant_specializer.inlining.listing import GET_CLASS, Hint, Node, RefusedError, edited

_NULL = Simple(Op.ACONST_NULL)
_ZEROS = {"J": Op.LCONST_0, "F": Op.FCONST_0, "D": Op.DCONST_0}


def check_replaceable(host: Host, node: Node, name: str) -> None:
    """What can be told from the class that a node allocates."""
    program = host.program
    check_class(program, host.source_class(node), name)
    if not host.is_at_hand(name) or not program.classes[name].is_concrete:
        raise RefusedError("the class may fail to load")
    for info in program.hierarchy.superclasses(name):
        if info.name in EMPTY_CLASSES:
            continue
        if not program.is_stable(info.name):
            raise RefusedError("the class may differ at run time")
        if ("finalize", "()V") in info.methods:
            raise RefusedError("the class has a finalizer")


def replace_by_fields(host: Host, dataflow: Dataflow, uses: Uses) -> list[Node]:
    nodes = dataflow.nodes
    if any(nodes[index].op in MONITORS for index in uses.direct) and not dataflow.flow.monitors:
        raise RefusedError("the monitors do not come in pairs")
    scalars = _Scalars(host, uses.class_name)
    edit = {
        index: nodes[index].becomes(*scalars.use(nodes[index], nodes[index + 1], is_object))
        for index, is_object in uses.direct.items()
    }
    trigger = host.obstacles.initialization.trigger(host.method, uses.class_name)
    edit[uses.allocation] = nodes[uses.allocation].becomes(*trigger, *scalars.zeroing(), _NULL)
    for index in dataflow.flow.places.values():
        hint = nodes[index].hint
        edit[index] = [
            replace(nodes[index], hint=Hint(scalars.hints | dict(hint.locals), hint.stack))
        ]
    return pruned(edited(nodes, [edit]))


class _Scalars:
    def __init__(self, host: Host, class_name: str):
        self._host = host
        self._class_name = class_name
        self._slots: dict[Field, int] = {}
        self.hints: dict[int, str] = {}

    def zeroing(self) -> list[Instruction]:
        code: list[Instruction] = []
        for field, slot in self._slots.items():
            type_ = field.info.descriptor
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
        host, type_ = self._host, access.descriptor
        check_links(host.program, host.source_class(node), access)
        field, source = resolve_field(host.program, access), host.source(node)
        if field.info.access & VOLATILE:
            raise RefusedError("the object has a volatile field")
        if field not in self._slots:
            self._slots[field] = host.names.variable(width(type_))
            if is_reference(type_):
                self.hints[self._slots[field]] = class_of(type_)
        if access.op is Op.GETFIELD:
            return [pop(1), Local(load_op(type_), self._slots[field])]
        if field.info.access & FINAL and (source.owner, source.name) != (field.owner, CONSTRUCTOR):
            raise RefusedError("a final field is written outside its constructor")
        return [*narrowing(type_), Local(store_op(type_), self._slots[field]), pop(1)]

    def _type_test(self, node: Node, test: TypeOperation) -> Instruction:
        host, program = self._host, self._host.program
        check_class(program, host.source_class(node), test.class_name)
        above = program.hierarchy.supertypes(self._class_name)
        if not all(program.is_stable(each) or program.classes.is_jdk(each) for each in above):
            raise RefusedError("a supertype may differ at run time")
        if program.hierarchy.is_always_subtype(self._class_name, test.class_name):
            return _NULL if test.op is Op.CHECKCAST else push(1)
        if program.hierarchy.may_be_subtype(self._class_name, test.class_name):
            raise RefusedError("a test of the object's type depends on the JDK")
        if test.op is Op.CHECKCAST or not host.is_at_hand(test.class_name):
            raise RefusedError("a test of the object's type may throw")
        return push(0)
