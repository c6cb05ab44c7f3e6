"""Shows code as text, one instruction a line, with the source line where it changes."""

import json
import struct
from collections.abc import Mapping

from jextant_bytecode.ir.body import Body, Origin
from jextant_bytecode.ir.cfg import jump_targets
from jextant_bytecode.ir.constants import Constant, Handle, Number, Tag, Text
from jextant_bytecode.ir.instructions import (
    Code,
    FieldAccess,
    Frame,
    Immediate,
    Increment,
    Instruction,
    Invoke,
    InvokeDynamic,
    Jump,
    Label,
    Line,
    LoadConstant,
    Local,
    NewMatrix,
    Switch,
    TypeOperation,
)


def print_body(body: Body) -> str:
    """With the origin of each call, and the calls that were inlined, as comments."""
    comments = {at: [_origin(each)] for at, each in body.origins.items() if each.index is not None}
    for at, calls in body.inlined_calls.items():
        inlined = [f"{each.callee.id} inlined for {_origin(each.call)}" for each in calls]
        comments[at] = [*inlined, *comments.get(at, ())]
    return print_code(body.code, {at: "; ".join(each) for at, each in comments.items()})


def _origin(origin: Origin) -> str:
    own = f"{origin.method.id}#{origin.index}"
    return f"{own} in {_origin(origin.inlined_at)}" if origin.inlined_at else own


def print_code(code: Code, comments: Mapping[int, str] | None = None) -> str:
    names = _label_names(code)
    lines, source_line = [], ""
    for position, item in enumerate(code.items):
        if isinstance(item, Line):
            source_line = str(item.number)
        elif isinstance(item, Label):
            lines += [f"{'':6}{names[item]}:"] if item in names else []
        elif not isinstance(item, Frame):
            text = f"{item.op.name.lower()} {_jumps(item, names) or _operands(item)}".rstrip()
            text += f"  // {comments[position]}" if comments and position in comments else ""
            lines.append(f"{source_line:>5}   {text}")
            source_line = ""
    lines += [
        f"{'':6}catch {handler.caught or 'any'} from {names[handler.start]}"
        f" to {names[handler.end]} at {names[handler.handler]}"
        for handler in code.handlers
    ]
    return "\n".join(lines)


def _label_names(code: Code) -> dict[Label, str]:
    """Names the labels that matter to control flow, in the order in which they stand."""
    used = {label for each in code.handlers for label in (each.start, each.end, each.handler)}
    used.update(label for item in code.items for label in jump_targets(item))
    placed = [item for item in code.items if isinstance(item, Label) and item in used]
    return {label: f"L{number}" for number, label in enumerate(placed)}


def _jumps(instruction: Instruction, names: Mapping[Label, str]) -> str:
    match instruction:
        case Jump(_, target):
            return names[target]
        case Switch(_, keys, targets, default):
            cases = [f"{key}: {names[target]}" for key, target in zip(keys, targets, strict=True)]
            return ", ".join([*cases, f"default: {names[default]}"])
    return ""


def _operands(instruction: Instruction) -> str:
    match instruction:
        case Immediate(_, number) | Local(_, number):
            return str(number)
        case Increment(slot, amount):
            return f"{slot} {amount:+}"
        case LoadConstant(constant) | InvokeDynamic(constant):
            return _constant(constant)
        case TypeOperation(_, class_name):
            return class_name
        case NewMatrix(descriptor, dimensions):
            return f"{descriptor} {dimensions}"
        case FieldAccess(_, owner, name, descriptor):
            return f"{owner}.{name} {descriptor}"
        case Invoke(_, owner, name, descriptor):
            return f"{owner}.{name}{descriptor}"
    return ""


def _constant(constant: Constant) -> str:
    if isinstance(constant, Number):
        return _number(constant)
    if isinstance(constant, Text):
        suffix = ".class" if constant.tag is Tag.CLASS else ""
        return json.dumps(constant.text) if constant.tag is Tag.STRING else constant.text + suffix
    if isinstance(constant, Handle):
        return f"{constant.owner}::{constant.name}"
    arguments = ", ".join(map(_constant, constant.arguments))
    return f"{constant.name} {constant.descriptor} by {_constant(constant.bootstrap)}({arguments})"


def _number(number: Number) -> str:
    if number.tag is Tag.FLOAT:
        return f"{struct.unpack('f', struct.pack('i', number.bits))[0]:.9g}f"
    if number.tag is Tag.DOUBLE:
        return repr(struct.unpack("d", struct.pack("q", number.bits))[0])
    return f"{number.bits}L" if number.tag is Tag.LONG else str(number.bits)
