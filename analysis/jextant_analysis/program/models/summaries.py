"""Applies `summaries.toml`, which describes its own language."""

import re
import tomllib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

from jextant_analysis.program.builder import Builder
from jextant_analysis.program.catalogue import CallFact, CallOrigin, Member
from jextant_bytecode.classes import FINAL, STATIC, VOLATILE
from jextant_bytecode.facts.tables import NONE

_METHOD = re.compile(r"([^.]+)\.([^(]+)(.*)")


@cache
def _summaries() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("summaries.toml").read_text("utf-8"))


def classes_of_jvm() -> list[str]:
    """The classes that the JVM uses by itself, whatever the program."""
    return re.findall(r"(?:new|call) ([^ .]+)", " ".join(_summaries()["start"]))


def add_summaries(builder: Builder) -> None:
    catalogue = builder.catalogue
    start = CallFact(NONE, CallOrigin(builder.root), "", "", "", NONE, NONE, [])
    _Application(builder, start).run(_summaries()["start"])
    for section in ("instead", "also", "outside"):
        for key, statements in _summaries()[section].items():
            owner, names, descriptor = _parts(key)
            for name in names.split("|"):
                for call in catalogue.calls_of(owner, name, descriptor):
                    if section == "instead":
                        builder.detached.append(call.row)
                    if section != "outside" or not catalogue.in_jdk(call.place.method):
                        _Application(builder, call).run(statements)


def _parts(method: str) -> tuple[str, str, str]:
    match = _METHOD.fullmatch(method)
    assert match, method
    return match[1], match[2], match[3]


class _Application:
    """One summary at one call."""

    def __init__(self, builder: Builder, call: CallFact):
        self._builder = builder
        self._catalogue = builder.catalogue
        self._call = call
        self._method = call.place.method
        self._locals: dict[str, int] = {}

    def run(self, statements: list[str]) -> None:
        for statement in statements:
            place, _, value = statement.rpartition(" = ")
            if value == "open":
                self._builder.give_up(self._call)
            elif place != "result" or self._call.result != NONE:
                for variable in self._values(value):
                    if place:
                        self._move(place, variable, store=True)

    def _values(self, term: str) -> list[int]:
        builder, method = self._builder, self._method
        word, *more = term.split(" ")
        if word == "new":
            exists = more[0][0] == "[" or self._catalogue.row(more[0]) is not None
            return [builder.allocate(method, more[0])] if exists else []
        if word == "call":
            return self._make_call(*more)
        if word == "unknown":
            return [builder.unknown(method)]
        if word[0] == "@" or word.endswith(("[]", ".*")) or word == "statics":
            value = builder.variable(method)
            self._move(word, value, store=False)
            return [value]
        return self._variables(word)

    def _variables(self, name: str) -> list[int]:
        call = self._call
        if name[0] == "$":
            if name not in self._locals:
                self._locals[name] = self._builder.variable(self._method)
            return [self._locals[name]]
        named = {"this": [call.receiver], "result": [call.result], "args": call.arguments}
        named["rest"] = call.arguments[1:]
        found = named[name] if name in named else call.arguments[int(name[3:]) :][:1]
        return [variable for variable in found if variable != NONE]

    def _make_call(self, method: str, *terms: str) -> list[int]:
        callee = self._catalogue.find_method(*_parts(method))
        if callee is None:
            return []
        given = [next(iter(self._values(term)), NONE) for term in terms]
        receiver = NONE if callee.access & STATIC else given.pop(0)
        result = self._builder.variable(self._method)
        self._builder.call(self._call.place, callee, receiver, given, result)
        return [result]

    def _move(self, place: str, value: int, *, store: bool) -> None:
        builder, method = self._builder, self._method
        if place[0] == "@":
            builder.access_cell(method, place[1:], value, store=store)
        elif place.endswith(("[]", ".*")):
            for base in self._variables(place[:-2]):
                type_ = self._catalogue.type_of(base) if place.endswith(".*") else "["
                if type_ and type_[0] == "[":
                    builder.element(base, value, store=store)
                elif type_:
                    for field in self._catalogue.fields(type_):
                        if not field.access & (STATIC | FINAL):
                            builder.access(method, field, base, value, store=store)
        elif place == "statics" or "::" in place:
            for field in self._static_fields(place):
                builder.access(method, field, NONE, value, store=store)
        else:
            for target in self._variables(place):
                builder.copy(value, target)

    def _static_fields(self, place: str) -> Iterator[Member]:
        owner, _, name = place.partition("::")
        owner = owner if name else self._catalogue.owner_of(self._method)
        for field in self._catalogue.fields(owner):
            if field.access & STATIC and (field.name == name if name else field.access & VOLATILE):
                yield field
