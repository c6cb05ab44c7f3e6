"""What an instruction takes from the operand stack, what it leaves, and whether it can throw."""

from jextant_bytecode.descriptors import parameter_types, return_type, type_of, width
from jextant_bytecode.ir.constants import Number, Tag, Text, constant_type
from jextant_bytecode.ir.instructions import (
    FieldAccess,
    Immediate,
    Instruction,
    Invoke,
    InvokeDynamic,
    LoadConstant,
    NewMatrix,
    Simple,
    TypeOperation,
)
from jextant_bytecode.ir.opcodes import Op


def _span(first: Op, last: Op) -> frozenset[Op]:
    return frozenset(op for op in Op if first <= op <= last)


# For each shuffle, the popped slots that it pushes, counted from the deepest.
SHUFFLES = {
    Op.POP: (),
    Op.POP2: (),
    Op.DUP: (0, 0),
    Op.DUP_X1: (1, 0, 1),
    Op.DUP_X2: (2, 0, 1, 2),
    Op.DUP2: (0, 1, 0, 1),
    Op.DUP2_X1: (1, 2, 0, 1, 2),
    Op.DUP2_X2: (2, 3, 0, 1, 2, 3),
    Op.SWAP: (1, 0),
}

LOADS = _span(Op.ILOAD, Op.ALOAD)
STORES = _span(Op.ISTORE, Op.ASTORE)
RETURNS = _span(Op.IRETURN, Op.RETURN)
ENDS_FLOW = RETURNS | {Op.GOTO, Op.TABLESWITCH, Op.LOOKUPSWITCH, Op.ATHROW}
BRANCHES = _span(Op.IFEQ, Op.LOOKUPSWITCH) | {Op.IFNULL, Op.IFNONNULL}
MONITORS = frozenset({Op.MONITORENTER, Op.MONITOREXIT})
FLOATING_POINT = frozenset(op for op in _span(Op.IADD, Op.DREM) if op.name[0] in "FD") | {Op.D2F}

_DIVISIONS = {Op.IDIV, Op.IREM, Op.LDIV, Op.LREM}
_PURE = _span(Op.ACONST_NULL, Op.SIPUSH) | LOADS | _span(Op.IADD, Op.DCMPG) - {Op.IINC, *_DIVISIONS}
_SILENT = {Op.NOP, Op.IINC, Op.IFNULL, Op.IFNONNULL, *STORES, *SHUFFLES, *_span(Op.IFEQ, Op.RETURN)}
_ARRAY_ELEMENTS = dict(enumerate("ZCFDBSIJ", start=4))


def _computed_type(op: Op) -> str:
    """An opcode's name tells: `LADD` gives a long, and `L2F` a float."""
    if Op.LCMP <= op <= Op.DCMPG or op in (Op.BIPUSH, Op.SIPUSH, Op.ARRAYLENGTH):
        return "I"
    letter = op.name[2] if op.name[1] == "2" else op.name[0]
    return {"L": "J", "A": "Ljava/lang/Object;"}.get(letter, letter)


_RESULTS = {op: _computed_type(op) for op in Op if op.pushes and op not in SHUFFLES}


def result_type(instruction: Instruction) -> str:
    """The descriptor of what it pushes, or `V`. A shuffle has none."""
    match instruction:
        case Invoke(descriptor=descriptor):
            return return_type(descriptor)
        case InvokeDynamic(site):
            return return_type(site.descriptor)
        case FieldAccess(op, _, _, descriptor):
            return descriptor if op in (Op.GETFIELD, Op.GETSTATIC) else "V"
        case LoadConstant(constant):
            return constant_type(constant)
        case NewMatrix(descriptor):
            return descriptor
        case TypeOperation(op, name):
            return "Z" if op is Op.INSTANCEOF else "[" * (op is Op.ANEWARRAY) + type_of(name)
        case Immediate(Op.NEWARRAY, kind):
            return "[" + _ARRAY_ELEMENTS[kind]
    return _RESULTS.get(instruction.op, "V")


def operand_types(instruction: Instruction) -> tuple[str, ...] | None:
    """What a call or a field access declares that it takes, with the receiver first."""
    match instruction:
        case Invoke(op, owner, _, descriptor):
            return (type_of(owner),) * (op is not Op.INVOKESTATIC) + parameter_types(descriptor)
        case InvokeDynamic(site):
            return parameter_types(site.descriptor)
        case FieldAccess(op, owner, _, descriptor):
            holder = (type_of(owner),) * (op in (Op.GETFIELD, Op.PUTFIELD))
            return holder + (descriptor,) * (op in (Op.PUTFIELD, Op.PUTSTATIC))
    return None


def popped_slots(instruction: Instruction) -> int:
    if instruction.op < Op.GETSTATIC:
        return instruction.op.pops
    if isinstance(instruction, NewMatrix):
        return instruction.dimensions
    types = operand_types(instruction)
    return instruction.op.pops if types is None else sum(map(width, types))


def pushed_slots(instruction: Instruction) -> int:
    return instruction.op.pushes or width(result_type(instruction))


def is_pure(instruction: Instruction) -> bool:
    """Whether it does nothing but compute its result."""
    if isinstance(instruction, LoadConstant):
        constant = instruction.constant
        is_string = isinstance(constant, Text) and constant.tag is Tag.STRING
        return is_string or isinstance(constant, Number)
    return instruction.op in _PURE


def can_throw(instruction: Instruction) -> bool:
    return not (instruction.op in _SILENT or is_pure(instruction))


def pop(slots: int) -> Simple:
    """Drops one value of this width."""
    return Simple(Op.POP2 if slots == 2 else Op.POP)
