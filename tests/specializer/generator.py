"""Random programs for the planner, to train on harmless input and run with nulls and late classes.

Each entry method prints one hash of its results, its side effects, and its exceptions' classes and
lines. `lib` is a jar apart, and `Late*` classes are absent in training.
"""

import re
from random import Random

HELPERS, ROUNDS = 8, 400
CLASSES = "ABCDE"
VALUES = ("a", "a", "a", "b", "c")
PARAMETERS = "(Op a, Op b, int x)"

LIBRARY = {
    "lib/Op.java": """package lib;
public interface Op {
  int f(int x);
  default long g(long w, Op o, int x) { return w + f(x) + f(x + 1); }
  default int p(Pair p) { return p.a - p.b; }
}""",
    "lib/Log.java": """package lib;
public final class Log {
  public static long hash;
  public static int note(int x) { hash = hash * 31 + x; return x; }
}""",
}
PAIR = "package lib; public final class Pair { public int a, b; %s }"
LIBRARY["lib/Pair.java"] = PAIR % "public Pair(int a, int b) { this.a = a; this.b = b; }"

MAIN = """import lib.*;
public class Main {
  static final boolean TRAINING = Boolean.getBoolean("training");
  static final java.util.Random RANDOM = new java.util.Random(TRAINING ? 1 : 2);
  static Op[] pool;
  public static Op any() { return pool[RANDOM.nextInt(pool.length)]; }
  static Op late(String name) throws Exception {
    return (Op) Class.forName(name).getConstructor().newInstance();
  }
  static int enter(int entry, Op a, Op b, int x) { switch (entry) { %s } return 0; }
  public static void main(String[] args) throws Exception {
    pool = new Op[] {new A(), new B(), new C(), new D(), new E()};
    if (!TRAINING) pool = new Op[] {new A(), new B(), new C(), new D(), new E(), new A(), new D(),
        late("LateA"), late("LateBase"), null, x -> Log.note(x + 77)};
    for (int entry = 0; entry < %d; entry++) {
      Log.hash = 0;
      for (int round = 0; round < %d; round++) {
        int x = RANDOM.nextInt(1000);
        try { Log.note(enter(entry, any(), any(), TRAINING || round %% 4 > 0 ? x : -x)); }
        catch (RuntimeException e) {
          Log.note(e.getClass().getName().hashCode());
          for (StackTraceElement frame : e.getStackTrace())
            if (frame.getMethodName().equals("entry")) { Log.note(frame.getLineNumber()); break; }
        }
      }
      System.out.println(entry + " " + Log.hash);
    }
  }
}"""


class Writer:
    """Writes one method's body. `callees` are calls with `%s` for their arguments."""

    def __init__(self, random, callees, *, in_app, has_field):
        self.random, self.callees, self.in_app, self.has_field = random, callees, in_app, has_field
        self.names = 0

    def body(self):
        statements = self.block(self.random.choice([0, 1, 1, 2]), 3)
        return f"{{\nOp c = b; int r = 0;\n{statements}return r + {self.call()};\n}}\n"

    def block(self, depth, most=2):
        return "".join(self.statement(depth) for _ in range(self.random.randint(1, most)))

    def value(self):
        return self.random.choice([*VALUES, *["field"] * self.has_field])

    def source(self):
        made = ["Main.any()", "new D()", "Util.make(x)", "(x < 0 ? null : new D())"]
        made += ["(y -> Log.note(y) + 3)"]
        chosen = f"({self.condition()} ? {self.value()} : {self.value()})"
        return self.random.choice([self.value(), chosen, *(made if self.in_app else ())])

    def condition(self):
        tests = [f"(x + r) % {self.random.randint(2, 5)} != 0", f"{self.value()} != null"]
        if self.in_app:
            tests += [f"{self.value()} instanceof {self.random.choice('ADE')}"]
            tests += [f"{self.value()}.getClass() {self.random.choice('=!')}= A.class"]
        return self.random.choice(tests)

    def call(self):
        value, pick = self.value(), self.random.choice
        calls = [f"{value}.f(x)", f"{value}.f(Log.note(r))", f"(int) {value}.g(r, b, x)"]
        calls += [f"{value}.p(new Pair(x, r))"]
        if self.in_app:
            calls += [f"new Box({self.condition()} ? {value}.f(x) : 1, {value}.f(r)).sum()"]
            calls += [f"({value} instanceof Base ? ((Base) {value}).q(new Box(x, r)) : 0)"]
            calls += [f"({value} instanceof Base ? ((Base) {value}).t(a, b, x) : 0)"]
        if self.callees:
            calls += [pick(self.callees) % f"{pick([value, self.source()])}, b, x"] * 4
        return pick(calls)

    def statement(self, depth):
        kind = self.random.randrange(12 if depth else 3)
        self.names += 1
        name, test = f"v{self.names}", self.condition()
        if kind < 2:
            return f"r = r * 3 + {self.call()};\n"
        if kind == 2:
            return f"{self.value()} = {self.source()};\n"
        one, two = self.block(depth - 1), self.block(depth - 1)
        leave = self.random.choice(["break", "continue", "return r"])
        loop = (
            f"for (int {name} = 0; {name} < 4; {name}++) {{\n{one}if ({test}) {leave};\n{two}}}\n"
        )
        return [
            loop,
            f"for (int {name} = 0; {name} < 6; {name}++) {{\nr += {self.call()};\n{one}}}\n",
            f"int {name} = 0; do {{\n{one}}} while (++{name} < 3 && {test});\n",
            f"if ({test}) {{\n{one}}} else {{\n{two}}}\n",
            f"try {{\n{one}}} catch (RuntimeException {name}) {{\nLog.note(9);\n{two}}}\n",
            f"try {{\n{one}}} finally {{\n{two}}}\n",
            f"switch (x & 3) {{ case 0:\n{one}case 1:\n{two}break; default: r++; }}\n",
            f"synchronized (Log.class) {{\n{one}}}\n",
            f"r += switch (x & 1) {{ case 0 -> {self.call()}; default -> {{ try {{ "
            f"yield {self.call()}; }} catch (ArithmeticException {name}) {{ yield 5; }} }} }};\n",
        ][kind - 3]


def receiver(random, name, parent):
    """Some bodies are small, some large enough for `--target c1` to inline, and some throw."""
    number = ord(name[-1]) + len(name)
    bodies = [
        f"return x + {number};",
        f"return Log.note(x ^ {number});",
        f"return {number} / (x < 0 ? x % 3 : 1);",
        f"int s = k; for (int i = 0; i < (x & 3); i++) s += i * {number} + x / (x < -900 ? 0 : 2);"
        " k = s & 7; return s;",
        f"try {{ k = (k + 1) & 7; return {number} / (x & 3) + k * x - (x >> 2); }}"
        " catch (ArithmeticException e) { return k - x; }",
    ]
    final, lock = "final" * (name in "DE"), random.choice(["", "", "synchronized"])
    members = [f"public {lock} int f(int x) {{ {random.choice(bodies)} }}"]
    optional = [
        f"public long g(long w, Op o, int x) {{ return w * {number} + o.f(x); }}",
        f"public int p(Pair p) {{ return p.a * {number} + p.b; }}",
        f"int t{PARAMETERS} {{ return super.t(a, b, x) + {number}; }}",
    ]
    members += [each for each in optional if random.random() < 0.4 or "Late" in name]
    members += [f"int q(Box o) {{ o.a += {number}; return o.sum() / (o.a < -500 ? 0 : 1); }}"]
    return f"import lib.*;\npublic {final} class {name} extends {parent} {{ {' '.join(members)} }}"


def sources(seed, count):
    """With `count` entry methods."""
    random, files, callees = Random(seed), dict(LIBRARY), []

    def holder(name, method, *, in_app):
        modifiers = random.choice(["static", "static", "final", "static synchronized", "final"])
        is_static = "static" in modifiers
        own = []
        text = f"public {name}(Op field) {{ this.field = field; }} Op field;\n"
        if random.random() < 0.3:
            text += f"static {{ Log.note({len(files)}); }}\n"
        for inner in range(random.randint(0, 1)):
            writer = Writer(random, callees[-3:], in_app=in_app, has_field=not is_static)
            text += f"private {modifiers} int inner{inner}{PARAMETERS} {writer.body()}"
            own += [f"inner{inner}(%s)"] * 3
        seen = own + random.sample(callees, min(2, len(callees)))
        writer = Writer(random, seen, in_app=in_app, has_field=not is_static)
        text += f"public {modifiers} int {method}{PARAMETERS} {writer.body()}"
        head, folder = ("import lib.*;", "") if in_app else ("package lib;", "lib/")
        files[f"{folder}{name}.java"] = f"{head}\npublic class {name} {{\n{text}}}"
        target = name if is_static else f"(x < -950 ? null : new {name}(b))"
        return f"{target}.{method}(%s)"

    for number in range(HELPERS):
        call = holder(f"Helper{number}", "help", in_app=number >= HELPERS // 2)
        callees = [*callees, call] if number % 3 else [*callees[1:], call]
    entries = [holder(f"Entry{number}", "entry", in_app=True) for number in range(count)]
    cases = " ".join(f"case {n}: return {call % 'a, b, x'};" for n, call in enumerate(entries))
    files["Main.java"] = MAIN % (cases, count, ROUNDS)
    template = re.sub(r"\ba\.", "this.", Writer(random, [], in_app=False, has_field=False).body())
    files["Base.java"] = f"""import lib.*;
public abstract class Base implements Op {{
  int k; abstract int q(Box o); int t{PARAMETERS} {template}
}}
class Box {{ int a, b;
  Box(int a, int b) {{ this.a = a; this.b = b; }} int sum() {{ return a + b; }} }}
class Util {{ static Op make(int x) {{ return x < -500 ? null : new D(); }} }}"""
    parents = dict.fromkeys([*CLASSES, "LateBase"], "Base") | {"C": "A", "LateA": "A"}
    return files | {f"{name}.java": receiver(random, name, up) for name, up in parents.items()}
