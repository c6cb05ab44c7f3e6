"""What the bodies of generated methods are made of. A new kind of code is a new line here.

Each body has `int x` and `int r`. Its writer adds the words that depend on the place:

| OP, VAR | An `Op` to read, or to assign |
| FIELD, CELL | An `int` field, and a `Cell` that others can reach |
| MONITOR | An object to lock |
| CLASS, BASE, ABSENT | A receiver's class, their base class, and a class that production lacks |
| UPPER | A call of a method that itself makes calls on an `Op`. Lower ones lack it: none recurs. |
"""

_ZERO_AT_TIMES = "(Log.one | x & 1)"

UPPER = ["(int) OP.g(r, OP, INT)", "(OP1 instanceof BASE ? ((BASE) OP1).t(OP, INT) : 0)"]

RULES = {
    "NUMBER": ["0", "1", "2", "3", "7", "(-5)", "300", "40000"],
    "INT": [
        *["x", "r", "NUMBER", "FIELD", "CELL.a"] * 2,
        "(INT + INT)",
        "(INT * NUMBER)",
        "(INT >> INT)",
        f"(INT / {_ZERO_AT_TIMES})",
        "(TEST ? INT : INT)",
        "(FIELD += INT)",
        "r++",
        *["Log.note(INT)", "CELL.get()", "CALL"] * 2,
        "CELL.bump(INT).get()",
        "(int) (CELL.b += INT)",
        "(Log.kept instanceof Cell ? ((Cell) Log.kept).a : 0)",
    ],
    "CALL": [
        *["OP.f(INT)"] * 5,
        *["OP.p(NEW)", "(OP1 instanceof BASE ? ((BASE) OP1).q(INT) : 0)"] * 2,
        *["UPPER"] * 6,
        "OP.p(CELL)",
        "OP.next().f(x)",
        "SOURCE.f(INT)",
        "(x % 3 == 0 ? (Op) new CLASS() : x % 3 == 1 ? new CLASS() : new CLASS()).p(NEW)",
        "(OP1 instanceof BASE ? ((BASE) OP1).s(INT) : 0)",
    ],
    "NEW": ["new Cell(INT)", "new Cell(x).bump(INT)"],
    "SOURCE": [
        *["OP"] * 3,
        *["((Op) new CLASS())"] * 2,
        "(TEST ? OP : OP)",
        "(Log.one == 0 ? null : (Op) new CLASS())",
        "(Log.leaked instanceof Op ? (Op) Log.leaked : OP)",
        "((Op) ID -> Log.note(ID) + x)",
    ],
    "TEST": [
        *["(x + r) % 3 != 0", "(x & 4) == 0"],
        "INT < INT",
        "OP != null",
        "OP instanceof CLASS",
        "OP.getClass() == CLASS.class",
        "OP.getClass() != CLASS.class",
    ],
    "STEP": [
        *["r = r * 3 + CALL;\n"] * 6,
        *["r += INT;\n", "FIELD = INT;\n", "VAR = SOURCE;\n", "Log.note(INT);\n"] * 2,
        "r += OP1.f(INT) + OP1.f(r);\n",
        "r += FIELD1 + CALL + FIELD1;\n",
        "r += CELL1.a + CALL + CELL1.a;\n",
        "CELL.a = INT;\n",
        "if (TEST) return r;\n",
        "RARE",
    ],
    "RARE": [
        *["Log.held(MONITOR);\n", "Log.walk();\n", "Log.kept = CELL;\n"] * 2,
        "r += new CLASS().f(x);\n",
        "if (Log.one == 0 && TEST) throw new IllegalStateException();\n",
        "if (Log.one == 0) r += new ABSENT().f(x);\n",
        "if (Log.one == 0) r += ((BASE) new ABSENT()).k;\n",
    ],
    "STATEMENT": [
        *["STEP"] * 6,
        *["for (int ID = 0; ID < 3; ID++) {\nr += CALL;\n}\n"] * 2,
        "for (int ID = 0; ID < 3; ID++) {\nSTEP if (TEST) break;\nSTATEMENT}\n",
        "for (int ID = 0; ID < 2; ID++) {\nif (TEST) continue;\nSTATEMENT}\n",
        "{\nint ID = 0;\ndo {\nSTEP} while (++ID < 3 && TEST);\n}\n",
        "if (TEST) {\nSTATEMENT} else {\nSTEP}\n",
        "try {\nSTATEMENT} catch (RuntimeException ID) {\nLog.note(9);\nSTEP}\n",
        "try {\nSTATEMENT} catch (LinkageError ID) {\nr--;\n}\n",
        f"try {{\nr += INT / {_ZERO_AT_TIMES};\n}} catch (ArithmeticException ID) {{\nSTEP}}\n",
        "try {\nSTATEMENT} finally {\nSTEP}\n",
        "switch (x & 3) {\ncase 0:\nSTEP case 1:\nSTEP break;\ndefault:\nr++;\n}\n",
        "synchronized (MONITOR) {\nSTATEMENT}\n",
        *["{\nCell ID = NEW;\nr += OP.p(ID);\nSTEP r += ID.get() + (int) ID.b;\n}\n"] * 2,
        "{\nCell ID = NEW;\nsynchronized (ID) {\nr += OP.p(ID) + ID.a;\n}\n}\n",
        "{\nCell ID = NEW;\nif (TEST) ID = NEW;\nr += OP.p(ID) + ID.a;\n}\n",
    ],
}

# What the shrinker tries in the place of a node, besides the nodes of the same symbol inside it.
SIMPLEST = {
    **dict.fromkeys(["CLASSFILE", "MEMBER", "MODIFIER", "STATEMENT", "STEP"], ""),
    **dict.fromkeys(["INT", "CALL"], "1"),
    "TEST": "x > 0",
    "SOURCE": "a",
    "NEW": "new Cell(1)",
}
