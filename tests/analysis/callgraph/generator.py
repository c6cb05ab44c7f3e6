"""Writes random Java programs that pass objects around in every way that the solvers model."""

import random

_METHODS = 3
_VARIABLES = ("a", "b", "c")


def program(name, seed):
    """The class `name`, whose static method `run` runs the program and always returns."""
    return _Writer(name, random.Random(seed)).text()


class _Writer:
    def __init__(self, name, chance):
        self.name, self.chance = name, chance
        self.classes = [f"C{number}" for number in range(chance.randint(4, 8))]
        self.created = chance.sample(self.classes, len(self.classes) - 1)

    def text(self):
        chance, parts = self.chance, []
        for number, name in enumerate(self.classes):
            parent = chance.choice(["Base", *self.classes[:number]])
            marked = " implements Marked" if chance.random() < 0.3 else ""
            methods = [self.method(m, "public") for m in range(_METHODS) if chance.random() < 0.5]
            parts.append(f"static class {name} extends {parent}{marked} {{ {' '.join(methods)} }}")
        inherited = " ".join(self.method(m, "default") for m in range(1, _METHODS))
        start = " ".join(f"Node {each} = {self.new()};" for each in _VARIABLES)
        mix = f"if (round > 1) a = b; if (round > 2) b = c; if (c == null) c = {self.new()};"
        return f"""class {self.name} {{
            interface Node {{ Node m0(Node x); {inherited} }}
            interface Marked extends Node {{ {self.method(1, "default")} }}
            static class Base implements Node {{ Node f, g; {self.method(0, "public")} }}
            static class Thrown extends RuntimeException {{ Node carried; }}
            static int fuel;
            static Node s0, s1;
            static Object any;
            static Node[] shared = new Node[1];
            static java.util.List<Node> list = new java.util.ArrayList<>();
            static Node same(Node x) {{ return x; }}
            {" ".join(parts)}
            static void run() {{
                {start} Node[] own = {{a}};
                for (int round = 0; round < 5; round++) {{
                    {mix} fuel = 200; {self.statements(12)}
                }}
            }}
        }}"""

    def method(self, number, modifier):
        body = self.statements(self.chance.randint(0, 2))
        return f"""{modifier} Node m{number}(Node x) {{
            Node a = this, b = x, c = null; Node[] own = new Node[1];
            if (fuel-- < 0) return null;
            {body} return {self.value()};
        }}"""

    def statements(self, count):
        caught = "catch (Thrown t) { c = t.carried; } catch (RuntimeException e) {}"
        return "\n".join(f"try {{ {self.statement()} }} {caught}" for _ in range(count))

    def statement(self):
        chance, variable, value = self.chance, self.variable, self.value
        call = f"{variable()}.m{chance.randrange(_METHODS)}({value()})"
        return chance.choice(
            [
                *[f"{variable()} = {call};"] * 6,
                *[f"{variable()} = {value()};"] * 3,
                *[f"((Base) {variable()}).{chance.choice('fg')} = {value()};"] * 2,
                f"s{chance.randrange(2)} = {value()};",
                f"{self.array()}[0] = {value()};",
                f"any = {chance.choice([value(), 'own', 'new Node[][] {own}'])};",
                f"own = {self.array()};",
                f"System.arraycopy({self.array()}, 0, own, 0, 1);",
                f"list.add(0, {value()});",
                f"Node k = {variable()}; {variable()} = y -> fuel-- < 0 ? k : k.m1(y);",
                f"{variable()} = {variable()}::m{chance.randrange(1, _METHODS)};",
                f"Thrown t = new Thrown(); t.carried = {value()}; if (fuel % 2 == 0) throw t;",
            ]
        )

    def value(self):
        chance, variable = self.chance, self.variable
        return chance.choice(
            [
                *[variable(), self.new()] * 3,
                f"((Base) {variable()}).{chance.choice('fg')}",
                f"({chance.choice([*self.classes, 'Marked'])}) {variable()}",
                f"s{chance.randrange(2)}",
                f"{self.array()}[0]",
                f"(fuel % 2 == 0 ? {variable()} : {variable()})",
                f"same({variable()})",
                chance.choice(["(Node) any", "list.get(0)", "null"]),
            ]
        )

    def array(self):
        aliases = ["((Node[]) any)", "((Node[][]) any)[0]", "own.clone()"]
        return self.chance.choice(["own", "own", "shared", *aliases])

    def variable(self):
        return self.chance.choice(_VARIABLES)

    def new(self):
        return f"new {self.chance.choice(self.created)}()"
