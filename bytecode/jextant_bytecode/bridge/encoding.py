"""Writes the messages that `ClassEditor.java` and `CodeReader.java` read."""

from dataclasses import dataclass

from jextant_bytecode.bridge.messages import Writer
from jextant_bytecode.bridge.nodes import OBJECT_TYPE, UNINITIALIZED_TYPE, Node
from jextant_bytecode.classes import FieldInfo
from jextant_bytecode.ir import instructions as ir
from jextant_bytecode.ir.body import MethodBody
from jextant_bytecode.ir.constants import Constant, Dynamic, Handle, Number, Tag, Text
from jextant_bytecode.ir.opcodes import Op

_NO_OPCODE = -1


@dataclass(frozen=True)
class ClassEdit:
    fields: tuple[FieldInfo, ...] = ()
    methods: tuple[MethodBody, ...] = ()


def write_edit(edit: ClassEdit) -> bytes:
    out = Writer()
    out.each(edit.fields, lambda new: out.number(new.access).string(new.name, new.descriptor))
    return out.each(edit.methods, lambda method: _method(method, out)).to_bytes()


def _method(method: MethodBody, out: Writer) -> None:
    code = method.code
    out.number(method.access).string(method.name, method.descriptor).number(code.max_locals)
    out.each(code.items, lambda item: _item(item, out))
    out.each(
        code.handlers,
        lambda h: out.number(h.start.number, h.end.number, h.handler.number).string(h.caught),
    )
    out.each(
        code.variables,
        lambda v: out.number(v.start.number, v.end.number, v.slot).string(
            v.name, v.descriptor, v.signature
        ),
    )


def _item(item: ir.Item, out: Writer) -> None:
    match item:
        case ir.Label(number):
            out.number(Node.LABEL, _NO_OPCODE, number)
        case ir.Line(number):
            out.number(Node.LINE, _NO_OPCODE, number)
        case ir.Frame(locals_, stack):
            out.number(Node.FRAME, _NO_OPCODE)
            for types in (locals_, stack):
                out.each(types, lambda type_: _frame_type(type_, out))
        case ir.Jump(op, target):
            out.number(Node.JUMP, op, target.number)
        case ir.Switch(op, keys, targets, default):
            out.number(Node.TABLE_SWITCH if op is Op.TABLESWITCH else Node.LOOKUP_SWITCH, op)
            out.each(keys, out.number).each([label.number for label in targets], out.number)
            out.number(default.number)
        case _:
            _straight_instruction(item, out)


def _straight_instruction(item: ir.Instruction, out: Writer) -> None:
    match item:
        case ir.Simple(op):
            out.number(Node.SIMPLE, op)
        case ir.Immediate(op, operand):
            out.number(Node.IMMEDIATE, op, operand)
        case ir.Local(op, slot):
            out.number(Node.LOCAL, op, slot)
        case ir.Increment(slot, amount):
            out.number(Node.INCREMENT, item.op, slot, amount)
        case ir.LoadConstant(constant):
            _constant(constant, out.number(Node.CONSTANT, item.op))
        case ir.TypeOperation(op, class_name):
            out.number(Node.TYPE, op).string(class_name)
        case ir.NewMatrix(descriptor, dimensions):
            out.number(Node.MATRIX, item.op).string(descriptor).number(dimensions)
        case ir.FieldAccess(op, owner, name, descriptor):
            out.number(Node.FIELD, op).string(owner, name, descriptor)
        case ir.Invoke(op, owner, name, descriptor, is_interface):
            out.number(Node.INVOKE, op).string(owner, name, descriptor).number(is_interface)
        case ir.InvokeDynamic(site):
            _dynamic(site, out.number(Node.INVOKE_DYNAMIC, item.op))


def _frame_type(type_: ir.FrameType, out: Writer) -> None:
    if isinstance(type_, str):
        out.number(OBJECT_TYPE).string(type_)
    elif isinstance(type_, ir.Label):
        out.number(UNINITIALIZED_TYPE, type_.number)
    else:
        out.number(type_)


def _constant(constant: Constant, out: Writer) -> None:
    match constant:
        case Number(tag, bits):
            out.number(tag).wide(bits)
        case Text(tag, text):
            out.number(tag).string(text)
        case Handle(kind, owner, name, descriptor, is_interface):
            out.number(Tag.HANDLE, kind).string(owner, name, descriptor).number(is_interface)
        case Dynamic():
            _dynamic(constant, out.number(Tag.DYNAMIC))


def _dynamic(dynamic: Dynamic, out: Writer) -> None:
    _constant(dynamic.bootstrap, out.string(dynamic.name, dynamic.descriptor))
    out.each(dynamic.arguments, lambda argument: _constant(argument, out))
