"""The JVM's opcodes, without the short and wide forms, which ASM chooses when it writes."""

from enum import IntEnum
from typing import Self


class Op(IntEnum):
    """An opcode, with the stack slots that it pops and pushes where its operands do not decide."""

    pops: int
    pushes: int

    def __new__(cls, code: int, pops: int = 0, pushes: int = 0) -> Self:
        op = int.__new__(cls, code)
        op._value_, op.pops, op.pushes = code, pops, pushes
        return op

    NOP = 0
    ACONST_NULL = 1, 0, 1
    ICONST_M1 = 2, 0, 1
    ICONST_0 = 3, 0, 1
    ICONST_1 = 4, 0, 1
    ICONST_2 = 5, 0, 1
    ICONST_3 = 6, 0, 1
    ICONST_4 = 7, 0, 1
    ICONST_5 = 8, 0, 1
    LCONST_0 = 9, 0, 2
    LCONST_1 = 10, 0, 2
    FCONST_0 = 11, 0, 1
    FCONST_1 = 12, 0, 1
    FCONST_2 = 13, 0, 1
    DCONST_0 = 14, 0, 2
    DCONST_1 = 15, 0, 2
    BIPUSH = 16, 0, 1
    SIPUSH = 17, 0, 1
    LDC = 18
    ILOAD = 21, 0, 1
    LLOAD = 22, 0, 2
    FLOAD = 23, 0, 1
    DLOAD = 24, 0, 2
    ALOAD = 25, 0, 1
    IALOAD = 46, 2, 1
    LALOAD = 47, 2, 2
    FALOAD = 48, 2, 1
    DALOAD = 49, 2, 2
    AALOAD = 50, 2, 1
    BALOAD = 51, 2, 1
    CALOAD = 52, 2, 1
    SALOAD = 53, 2, 1
    ISTORE = 54, 1, 0
    LSTORE = 55, 2, 0
    FSTORE = 56, 1, 0
    DSTORE = 57, 2, 0
    ASTORE = 58, 1, 0
    IASTORE = 79, 3, 0
    LASTORE = 80, 4, 0
    FASTORE = 81, 3, 0
    DASTORE = 82, 4, 0
    AASTORE = 83, 3, 0
    BASTORE = 84, 3, 0
    CASTORE = 85, 3, 0
    SASTORE = 86, 3, 0
    POP = 87, 1, 0
    POP2 = 88, 2, 0
    DUP = 89, 1, 2
    DUP_X1 = 90, 2, 3
    DUP_X2 = 91, 3, 4
    DUP2 = 92, 2, 4
    DUP2_X1 = 93, 3, 5
    DUP2_X2 = 94, 4, 6
    SWAP = 95, 2, 2
    IADD = 96, 2, 1
    LADD = 97, 4, 2
    FADD = 98, 2, 1
    DADD = 99, 4, 2
    ISUB = 100, 2, 1
    LSUB = 101, 4, 2
    FSUB = 102, 2, 1
    DSUB = 103, 4, 2
    IMUL = 104, 2, 1
    LMUL = 105, 4, 2
    FMUL = 106, 2, 1
    DMUL = 107, 4, 2
    IDIV = 108, 2, 1
    LDIV = 109, 4, 2
    FDIV = 110, 2, 1
    DDIV = 111, 4, 2
    IREM = 112, 2, 1
    LREM = 113, 4, 2
    FREM = 114, 2, 1
    DREM = 115, 4, 2
    INEG = 116, 1, 1
    LNEG = 117, 2, 2
    FNEG = 118, 1, 1
    DNEG = 119, 2, 2
    ISHL = 120, 2, 1
    LSHL = 121, 3, 2
    ISHR = 122, 2, 1
    LSHR = 123, 3, 2
    IUSHR = 124, 2, 1
    LUSHR = 125, 3, 2
    IAND = 126, 2, 1
    LAND = 127, 4, 2
    IOR = 128, 2, 1
    LOR = 129, 4, 2
    IXOR = 130, 2, 1
    LXOR = 131, 4, 2
    IINC = 132
    I2L = 133, 1, 2
    I2F = 134, 1, 1
    I2D = 135, 1, 2
    L2I = 136, 2, 1
    L2F = 137, 2, 1
    L2D = 138, 2, 2
    F2I = 139, 1, 1
    F2L = 140, 1, 2
    F2D = 141, 1, 2
    D2I = 142, 2, 1
    D2L = 143, 2, 2
    D2F = 144, 2, 1
    I2B = 145, 1, 1
    I2C = 146, 1, 1
    I2S = 147, 1, 1
    LCMP = 148, 4, 1
    FCMPL = 149, 2, 1
    FCMPG = 150, 2, 1
    DCMPL = 151, 4, 1
    DCMPG = 152, 4, 1
    IFEQ = 153, 1, 0
    IFNE = 154, 1, 0
    IFLT = 155, 1, 0
    IFGE = 156, 1, 0
    IFGT = 157, 1, 0
    IFLE = 158, 1, 0
    IF_ICMPEQ = 159, 2, 0
    IF_ICMPNE = 160, 2, 0
    IF_ICMPLT = 161, 2, 0
    IF_ICMPGE = 162, 2, 0
    IF_ICMPGT = 163, 2, 0
    IF_ICMPLE = 164, 2, 0
    IF_ACMPEQ = 165, 2, 0
    IF_ACMPNE = 166, 2, 0
    GOTO = 167
    JSR = 168, 0, 1
    RET = 169
    TABLESWITCH = 170, 1, 0
    LOOKUPSWITCH = 171, 1, 0
    IRETURN = 172, 1, 0
    LRETURN = 173, 2, 0
    FRETURN = 174, 1, 0
    DRETURN = 175, 2, 0
    ARETURN = 176, 1, 0
    RETURN = 177
    GETSTATIC = 178
    PUTSTATIC = 179
    GETFIELD = 180
    PUTFIELD = 181
    INVOKEVIRTUAL = 182
    INVOKESPECIAL = 183
    INVOKESTATIC = 184
    INVOKEINTERFACE = 185
    INVOKEDYNAMIC = 186
    NEW = 187, 0, 1
    NEWARRAY = 188, 1, 1
    ANEWARRAY = 189, 1, 1
    ARRAYLENGTH = 190, 1, 1
    ATHROW = 191, 1, 0
    CHECKCAST = 192, 1, 1
    INSTANCEOF = 193, 1, 1
    MONITORENTER = 194, 1, 0
    MONITOREXIT = 195, 1, 0
    MULTIANEWARRAY = 197
    IFNULL = 198, 1, 0
    IFNONNULL = 199, 1, 0


def _typed(int_op: Op, type_: str) -> Op:
    # Each family of opcodes comes in the order int, long, float, double, reference.
    return Op(int_op + {"J": 1, "F": 2, "D": 3, "L": 4, "[": 4}.get(type_[0], 0))


def load_op(type_: str) -> Op:
    return _typed(Op.ILOAD, type_)


def store_op(type_: str) -> Op:
    return _typed(Op.ISTORE, type_)


def return_op(type_: str) -> Op:
    return Op.RETURN if type_ == "V" else _typed(Op.IRETURN, type_)
