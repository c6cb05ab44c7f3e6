"""Reads the messages that `Declarations.java` and `CodeWriter.java` write."""

from collections.abc import Callable
from dataclasses import replace

from jextant_bytecode.bridge.messages import Reader
from jextant_bytecode.bridge.nodes import OBJECT_TYPE, UNINITIALIZED_TYPE, Node
from jextant_bytecode.classes import ClassInfo, ClassVersion, FieldInfo, MethodInfo
from jextant_bytecode.ir import instructions as ir
from jextant_bytecode.ir.constants import Constant, Dynamic, Handle, HandleKind, Number, Tag, Text
from jextant_bytecode.ir.opcodes import Op

_OPS = {op.value: op for op in Op}


def read_class(reader: Reader) -> ClassInfo:
    name = reader.string()
    info = ClassInfo(
        name=name,
        access=reader.number(),
        version=reader.number(),
        too_new=reader.flag(),
        content_hash=reader.wide(),
        superclass=reader.optional_string(),
        interfaces=reader.each(reader.string),
        source_file=reader.optional_string(),
        nest_host=reader.optional_string(),
        permitted=reader.each(reader.string),
        is_annotated=reader.flag(),
        fields=reader.each(lambda: FieldInfo(reader.number(), reader.string(), reader.string())),
        methods={
            (method.name, method.descriptor): method
            for method in reader.each(lambda: _method(reader, name))
        },
    )
    # The JVM ignores an attribute in a class file that is older than the attribute.
    if info.permitted and info.version < ClassVersion.SEALED_CLASSES:
        info = replace(info, permitted=())
    if info.nest_host and info.version < ClassVersion.NESTS:
        info = replace(info, nest_host=None)
    return info


def _method(reader: Reader, owner: str) -> MethodInfo:
    return MethodInfo(
        owner=owner,
        access=reader.number(),
        name=reader.string(),
        descriptor=reader.string(),
        code_size=reader.number(),
        code_hash=reader.wide(),
        is_annotated=reader.flag(),
        called=reader.each(reader.string),
        handled=reader.each(reader.string),
    )


def read_code(r: Reader) -> ir.Code:
    return ir.Code(
        max_locals=r.number(),
        items=r.each(lambda: _ITEMS[r.number()](_OPS.get(r.number(), Op.NOP), r)),
        handlers=r.each(lambda: ir.Handler(_label(r), _label(r), _label(r), r.optional_string())),
        variables=r.each(
            lambda: ir.Variable(
                _label(r), _label(r), r.number(), r.string(), r.string(), r.optional_string()
            )
        ),
    )


def _label(reader: Reader) -> ir.Label:
    return ir.Label(reader.number())


def _switch(op: Op, reader: Reader) -> ir.Switch:
    keys = reader.each(reader.number)
    return ir.Switch(op, keys, reader.each(lambda: _label(reader)), _label(reader))


def _frame_types(reader: Reader) -> tuple[ir.FrameType, ...]:
    def one() -> ir.FrameType:
        tag = reader.number()
        if tag == OBJECT_TYPE:
            return reader.string()
        return _label(reader) if tag == UNINITIALIZED_TYPE else tag

    return reader.each(one)


def _constant(reader: Reader) -> Constant:
    tag = Tag(reader.number())
    if tag is Tag.DYNAMIC:
        return _dynamic(reader)
    if tag is Tag.HANDLE:
        return _handle(reader)
    return Number(tag, reader.wide()) if tag <= Tag.DOUBLE else Text(tag, reader.string())


def _handle(r: Reader) -> Handle:
    return Handle(HandleKind(r.number()), r.string(), r.string(), r.string(), r.flag())


def _dynamic(reader: Reader) -> Dynamic:
    name, descriptor, _handle_tag = reader.string(), reader.string(), reader.number()
    return Dynamic(name, descriptor, _handle(reader), reader.each(lambda: _constant(reader)))


_ITEMS: dict[int, Callable[[Op, Reader], ir.Item]] = {
    Node.SIMPLE: lambda op, r: ir.Simple(op),
    Node.IMMEDIATE: lambda op, r: ir.Immediate(op, r.number()),
    Node.LOCAL: lambda op, r: ir.Local(op, r.number()),
    Node.TYPE: lambda op, r: ir.TypeOperation(op, r.string()),
    Node.FIELD: lambda op, r: ir.FieldAccess(op, r.string(), r.string(), r.string()),
    Node.INVOKE: lambda op, r: ir.Invoke(op, r.string(), r.string(), r.string(), r.flag()),
    Node.INVOKE_DYNAMIC: lambda op, r: ir.InvokeDynamic(_dynamic(r)),
    Node.JUMP: lambda op, r: ir.Jump(op, _label(r)),
    Node.LABEL: lambda op, r: _label(r),
    Node.CONSTANT: lambda op, r: ir.LoadConstant(_constant(r)),
    Node.INCREMENT: lambda op, r: ir.Increment(r.number(), r.number()),
    Node.TABLE_SWITCH: _switch,
    Node.LOOKUP_SWITCH: _switch,
    Node.MATRIX: lambda op, r: ir.NewMatrix(r.string(), r.number()),
    Node.FRAME: lambda op, r: ir.Frame(_frame_types(r), _frame_types(r)),
    Node.LINE: lambda op, r: ir.Line(r.number()),
}
