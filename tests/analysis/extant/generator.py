"""Writes random classes that pass objects around through every kind of member."""

import random
from dataclasses import dataclass

PART, ARRAY, BOX, RULE = TYPES = ("Part", "Part[]", "Box", "Rule")
_ACCESS = ("private", "private", "private", "private", "", "protected", "public")
_FRESH = {
    PART: ("new Part()", "new Part.Large()"),
    ARRAY: ("new Part[] {new Part()}",),
    BOX: ("new Box()",),
    RULE: ("given -> given", "given -> new Part()", "Part::same"),
}
_METHODS, _STATEMENTS, _CALLS = 7, 7, 2


@dataclass(frozen=True)
class _Member:
    type: str
    name: str
    parameters: tuple[str, ...] = ()
    is_final: bool = False


class Unit:
    """One class. Its methods call only those before them, so every call ends."""

    def __init__(self, name, seed):
        self.name, self._dice = name, random.Random(seed)
        self._fields, self._methods, self._locals = [], [], []

    def source(self):
        members = [self._field(type_, number) for number, type_ in enumerate(TYPES * 2)]
        members += [self._method(number) for number in range(_METHODS)]
        return "\n".join([f"package generated;\npublic class {self.name} {{", *members, "}"])

    def _modifiers(self):
        return self._dice.choice(_ACCESS)

    def _field(self, type_, number):
        field = _Member(type_, f"f{number}", is_final=self._dice.random() < 0.3)
        self._fields.append(field)
        kind = self._dice.choice(["", "static"]) + " final" * field.is_final
        return f"{self._modifiers()} {kind} {type_} {field.name} = {self._fresh(type_)};"

    def _method(self, number):
        dice = self._dice
        parameters = tuple(dice.choices(TYPES, k=dice.randrange(3)))
        self._locals = [_Member(type_, f"p{place}") for place, type_ in enumerate(parameters)]
        declared = ", ".join(f"{each.type} {each.name}" for each in self._locals)
        body = [self._statement() for _ in range(_STATEMENTS)]
        for callee in dice.sample(self._methods, min(_CALLS, len(self._methods))):
            arguments = ", ".join(map(self._value, callee.parameters))
            body += [self._define(callee.type, f"{callee.name}({arguments})"), self._statement()]
        body += [f"{each.name}.size();" for each in self._locals if each.type == PART]
        body.append(f"{self._value(ARRAY)}[0].size();\n{self._value(BOX)}.content.size();")
        result = dice.choice(TYPES)
        self._methods.append(_Member(result, f"m{number}", parameters))
        access = "public" if number == _METHODS - 1 else self._modifiers()
        head = f"{access} {result} m{number}({declared}) {{"
        return "\n".join([head, *body, f"return {self._value(result)};", "}"])

    def _fresh(self, type_):
        return f"(({type_}) ({self._dice.choice(_FRESH[type_])}))"

    def _value(self, type_):
        names = [each.name for each in self._locals * 3 + self._fields if each.type == type_]
        return self._dice.choice([*names, self._fresh(type_)])

    def _define(self, type_, value):
        self._locals.append(_Member(type_, f"v{len(self._locals)}"))
        return f"{type_} {self._locals[-1].name} = {value};"

    def _statement(self):
        dice = self._dice
        part, array, box, rule = map(self._value, TYPES)
        type_, field = dice.choice(TYPES), dice.choice(self._fields)
        either = f"Part.toss() ? {self._value(type_)} : {self._value(type_)}"
        definitions = [
            *[(type_, self._fresh(type_))] * 4,
            (type_, either),
            (type_, f"({type_}) Part.identity({self._value(type_)})"),
            (PART, f"{array}[0]"),
            (PART, f"{box}.content"),
            (PART, f"{rule}.apply({part})"),
            (PART, f"{part}.same()"),
            (ARRAY, f"{box}.row()"),
            (ARRAY, f"{array}.clone()"),
            (RULE, f"seen -> {{ seen.size();\nreturn {array}[0]; }}"),
            (RULE, f"stored -> {box}.content = stored"),
            (RULE, f"{part}::other"),
        ]
        effects = [
            f"{array}[0] = {part};",
            f"{box}.content = {part};",
            f"{box}.keep({array});",
            f"{part}.take({array}, {box}, {rule});",
            "" if field.is_final else f"{field.name} = {self._value(field.type)};",
        ]
        return (
            self._define(*dice.choice(definitions)) if dice.random() < 0.6 else dice.choice(effects)
        )
