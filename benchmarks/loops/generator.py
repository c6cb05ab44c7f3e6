"""Writes seeded programs of loop nests from `grammar.txt`, into the classes of `frame.txt`."""

import random
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import count
from pathlib import Path
from string import Template

_HERE = Path(__file__).resolve().parent
_DEEPEST = 3
_LONGEST_CHAIN = 12


@dataclass(frozen=True)
class _Variable:
    """`made` is in the grammar's terms. `apart` shares nothing, whatever the program does."""

    type: str
    made: str
    apart: str


_MATRIX = _Variable("int[][]", "@made-matrix", "new int[$z][$z]")
_VECTOR = _Variable("int[]", "@row", "new int[$z]")
_CELLS = _Variable("Cell[]", "@@made-cells", "cells($z)")
_VARIABLES = {
    **dict.fromkeys("ab", _MATRIX),
    **dict.fromkeys("xyr", _VECTOR),
    **dict.fromkeys("pq", _CELLS),
    **dict.fromkeys("stu", _Variable("int", "0", "0")),
    "c": _Variable("Cell", "new Cell($z)", "new Cell($z)"),
    "g": _Variable("Cell[][]", "@@made-grid", "grid($z)"),
    "h": _Variable(
        "Holder",
        "new Holder(@made-matrix, @row, @@made-cells)",
        "new Holder(new int[$z][$z], new int[$z], cells($z))",
    ),
}


@dataclass
class _Rule:
    marks: list[str]
    plain: list[str] = field(default_factory=list)
    hazards: list[str] = field(default_factory=list)


@cache
def _rules() -> dict[str, _Rule]:
    rules: dict[str, _Rule] = {}
    rule = _Rule([])
    for line in (_HERE / "grammar.txt").read_text().splitlines():
        if heading := re.fullmatch(r"\[([\w-]+)\](.*)", line):
            rule = rules[heading[1]] = _Rule(heading[2].split())
        elif line.startswith("! "):
            rule.hazards.append(line[2:])
        elif line and not line.startswith("#"):
            rule.plain.append(line)
    return rules


def package(seed: int) -> str:
    return f"p{seed}"


def program(seed: int) -> str:
    """The source of `Main` in the seed's package. It takes three ints."""
    return _Writer(seed).program()


class _Writer:
    def __init__(self, seed: int):
        self._seed = seed
        self._rng = rng = random.Random(seed)
        self._rate = rng.choice([0.04, 0.08, 0.15, 0.25])
        self._length = rng.choice(["n", "n", "(n + 1)", "(n + 1)", "(2 * n + 2)"])
        self._plain = {
            name: rng.sample(rule.plain, 2) if "narrow" in rule.marks else rule.plain
            for name, rule in _rules().items()
        }
        self._numbers = count(1)
        self._members: list[str] = []
        self._apart: list[str] = []
        self._chain = 0

    def program(self) -> str:
        steps = ["@step"] * self._rng.randint(1, 3) + ["@nest"]
        if self._rng.random() < 0.5:
            steps.insert(self._rng.randrange(len(steps)), "@changes")
        body = self._fill(" ".join(steps), [], {})
        used = _names(" ".join([body, *self._members]))
        start = [f"{v.type} {name} = {v.made};" for name, v in _VARIABLES.items() if name in used]
        start += ["G = @made-matrix;"] * ("G" in used)
        return Template((_HERE / "frame.txt").read_text()).substitute(
            package=package(self._seed),
            main=_laid_out(self._fill(" ".join(start), [], {}) + " " + body, 2),
            members=_laid_out(" ".join(self._members), 1),
            apart=_laid_out(self._fill(" ".join(self._apart), [], {}), 3),
        )

    def _expand(self, name: str, counters: Sequence[str], names: Mapping[str, str]) -> str:
        if name == "inner" and len(counters) >= _DEEPEST:
            name = "body"
        rule = _rules()[name]
        risky = self._chain < _LONGEST_CHAIN and self._rng.random() < self._rate
        form = self._rng.choice(rule.hazards if risky and rule.hazards else self._plain[name])
        if "loop" in rule.marks:
            counters = [*counters, f"i{next(self._numbers)}"]
        self._chain += 1
        text = self._fill(form, counters, {"t": names["t"]} if "inherits" in rule.marks else {})
        self._chain -= 1
        return text

    def _fill(self, form: str, counters: Sequence[str], given: Mapping[str, str]) -> str:
        outer, inner = ["0", "0", *counters][-2:]
        names = {"t": f"v{next(self._numbers)}", "u": f"v{next(self._numbers)}", **given}
        form = Template(form).substitute(names, i=inner, o=outer, z=self._length)

        def expansion(hole: re.Match[str]) -> str:
            text = self._expand(hole[2], counters, names)
            return self._moved(text, hole[2], counters) if hole[1] else text

        return re.sub(r"@(@?)([a-z]+(?:-[a-z]+)*)", expansion, form)

    def _moved(self, text: str, rule: str, counters: Sequence[str]) -> str:
        """Makes a method of the text, and returns its call."""
        marks, number = _rules()[rule].marks, next(self._numbers)
        types = dict.fromkeys([*"nmk", *counters], "int")
        types |= {name: variable.type for name, variable in _VARIABLES.items()}
        used = [name for name in types if name in _names(text) | {"n", "k"}]
        parameters, arguments = ", ".join(f"{types[n]} {n}" for n in used), ", ".join(used)
        if "returns" in marks:
            self._members.append(f"static {marks[-1]} make{number}({parameters}) {{ {text} }}")
            return f"make{number}({arguments})"
        name = f"{rule}{number}"
        self._members.append(f"public static void {name}({parameters}) {{ {text} }}")
        if rule == "nest":
            fresh = ", ".join(_VARIABLES[n].apart if n in _VARIABLES else n for n in used)
            self._apart.append(
                f"try {{ G = new int[$z][$z]; {name}({fresh}); }} catch (RuntimeException e) {{ }}"
            )
        return self._call(name, parameters, arguments)

    def _call(self, name: str, parameters: str, arguments: str) -> str:
        call = f"{name}({arguments});"
        if self._rng.random() >= 2 * self._rate:
            return call
        way = self._rng.choice(["recursion", "interface", "reference"])
        if way == "recursion":
            self._members.append(
                f"static void {name}Again(int depth, {parameters}) {{ if (depth > 0) "
                f"{{ {name}Again(depth - 1, {arguments}); }} else {{ {call} }} }}"
            )
            return f"{name}Again(2, {arguments});"
        kind = name.title()
        self._members.append(f"interface {kind} {{ void run({parameters}); }}")
        if way == "reference":
            return f"(({kind}) Main::{name}).run({arguments});"
        for suffix, body in (("Idle", ""), ("Busy", call)):
            self._members.append(
                f"static class {kind}{suffix} implements {kind} "
                f"{{ public void run({parameters}) {{ {body} }} }}"
            )
        return f"(k == 0 ? new {kind}Idle() : new {kind}Busy()).run({arguments});"


def _names(text: str) -> set[str]:
    return set(re.findall(r"(?<![\w.])\w+", text))


def _laid_out(text: str, depth: int) -> str:
    """One statement a line, so that a line names a loop."""

    def lines(depth: int) -> Iterator[str]:
        for line in re.findall(r"\s*((?:for \([^{]*|[^;{}])*[;{}])", text):
            depth -= line == "}"
            yield "  " * depth + line
            depth += line.endswith("{")

    return "\n".join(lines(depth))
