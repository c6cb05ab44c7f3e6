"""A program while it is being written: its dice, its classes so far, and their common parts."""

from random import Random

from tests.differential.grammar import Node, Scope
from tests.differential.rules import HEAP_RULES, RULES

# From this seed on, programs also load and store much, as `heap.py` describes.
HEAP_SEEDS = 1_000_000

# With the type of the interface, so that any class test on it compiles.
THIS = "((Op) this)"


def node(symbol, *parts):
    return Node(symbol, parts)


class Draft:
    """`hosts` has the package of each host so far, with a template that calls it."""

    def __init__(self, seed):
        self.random = Random(seed)
        self._marks = Random(f"{seed} marks")
        self.pick = self.random.choice
        self.classes, self.receivers, self.hosts = {}, [], []
        self.api = self.pick(["lib", "api", "app"])
        self.is_sealed = self.chance(0.12)
        self.has_optional = self.chance(0.25)
        self.has_heap = seed >= HEAP_SEEDS

    def chance(self, probability):
        return self.random.random() < probability

    def maybe(self, probability, text, symbol="MODIFIER"):
        return node(symbol, text) if self.chance(probability) else ""

    def _mark(self, probability):
        return node("MODIFIER", "@Mark\n") if self._marks.random() < probability else ""

    def add(self, package, name, head, members):
        body = [part for each in members if each for part in (each, "\n")]
        head = [self._mark(0.04), *head]
        self.classes[package, name] = node("CLASSFILE", *head, " {\n", *body, "}\n")

    def scope(self, package, **words):
        visible = [r.name for r in self.receivers if r.is_public or r.package == package]
        own = {"MONITOR": ["Log.class"]}
        if package != "lib":
            own["CLASS"] = [name for name in visible if len(name) == 1]
            own["ABSENT"] = [name for name in visible if name.startswith("Optional")]
        if package == "app":
            own["BASE"] = ["Base"]
        if "OP" not in words:
            own["CALL"] = []
        return Scope(self.random, (HEAP_RULES if self.has_heap else RULES) | own | words)

    def method(self, head, scope, statements, result="INT", *, start=(), depth=2):
        steps = [scope.fill("STATEMENT", depth) for _ in range(statements)]
        end = scope.fill(f"return r + {result};\n", 1)
        boxes = "Box u = Box.pick(x), v = Box.pick(x >> 2);\n" * self.has_heap
        head = [self._mark(0.06), *head]
        return node("MEMBER", *head, " {\n", *start, boxes, "int r = 0;\n", *steps, end, "}\n")

    def initializer(self, name, probability, *, can_make=True):
        steps = [f"Log.note({self.random.randrange(100)});\n"]
        if can_make and self.chance(0.35):
            steps.append(f"Log.leaked = new {name}({'null' * name.startswith('Host')});\n")
        if self.chance(0.5 if len(steps) > 1 else 0.04):
            steps.append("Log.note(1 / Log.training);\n")
        text = node("MEMBER", "static {\n", *(node("STEP", each) for each in steps), "}\n")
        return text if self.chance(probability) else ""
