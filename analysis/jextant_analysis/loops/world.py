"""Which methods have callers that are not known, and what code that is not followed can touch."""

from collections.abc import Iterable, Iterator
from functools import cache, cached_property

from jextant_analysis.loops.program import InputCode
from jextant_analysis.reflection_api import UNBOUNDED_CALLS
from jextant_analysis.world.lambdas import lambdas_in
from jextant_bytecode.classes import (
    CONSTRUCTOR,
    INITIALIZER,
    PRIVATE,
    PROTECTED,
    PUBLIC,
    STATIC,
    MethodInfo,
    MethodRef,
)
from jextant_bytecode.descriptors import parameter_types
from jextant_bytecode.ir.constants import Tag, Text
from jextant_bytecode.ir.instructions import FieldAccess, LoadConstant, TypeOperation
from jextant_bytecode.ir.opcodes import Op

_REFLECTED_ON = {"Ljava/lang/Class;", "Ljava/lang/Object;", "[Ljava/lang/Object;"}
# Past this many methods, a call is taken to touch every static field.
_CLOSURE = 400


class World:
    """With `main`, only the methods that it reaches run, unless one of them uses reflection."""

    def __init__(self, program: InputCode, main: MethodInfo | None):
        self.program, self.main = program, main
        self.notices: list[str] = []
        self._mentions = cache(self._read_mentions)
        self.statics_touched = cache(self._statics_touched)
        self._callbacks: dict[MethodInfo, None] = {}
        reached = self._reach(main) if main else []
        if reflection := next(
            (f"{m.id} calls {c}" for m in reached for c in self._reflective_calls(m)), None
        ):
            self.notices.append(
                f"{reflection}, so public methods are taken to have unknown callers"
            )
            self.main = None
        self.methods = reached if self.main else program.methods
        self.open = dict.fromkeys(self._open())

    def is_closed_call(self, ref: MethodRef) -> bool:
        """Whether `InputCode.targets` has all that a virtual call may run."""
        info = self.program.classes.find(ref.owner)
        if info is None or info.is_interface or not self.program.classes.is_input(ref.owner):
            return False
        declared = (self.program.linker.resolve(ref), *self.program.targets(ref))
        is_hidden = all(each and not each.access & (PUBLIC | PROTECTED) for each in declared)
        return is_hidden or self.main is not None

    def _open(self) -> Iterator[MethodInfo]:
        yield from (each for each in self.methods if each.name == INITIALIZER)
        if self.main:
            yield from self._callbacks
            return
        called = {callee for each in self.methods for callee in self.program.callees(each)}
        for method in self.methods:
            if method.access & (PUBLIC | PROTECTED) or method not in called:
                yield method
            yield from self.program.handled(method)

    def _reach(self, main: MethodInfo) -> list[MethodInfo]:
        reached = dict.fromkeys([*self._initializers(main.owner), main])
        pending = list(reached)
        while pending:
            method = pending.pop()
            entries = [*self.program.handled(method), *self._enum_initializers(method)]
            for name in self._instantiated(method):
                entries += self._overriding_outside(name)
            self._callbacks.update(dict.fromkeys(entries))
            new = [each for each in (*entries, *self._run_by(method)) if each not in reached]
            reached.update(dict.fromkeys(new))
            pending += new
        return list(reached)

    def _instantiated(self, method: MethodInfo) -> Iterator[str]:
        """The class of a constructor, and the interfaces of the method's lambdas."""
        if method.name == CONSTRUCTOR:
            yield method.owner
        for _, created in lambdas_in(self.program.classes, method) if method.handled else ():
            yield from created.interfaces

    def _enum_initializers(self, method: MethodInfo) -> Iterator[MethodInfo]:
        """The JDK can initialize an enum from its class literal, as `EnumSet` does."""
        classes = self.program.classes
        for each in classes.code(method).instructions():
            match each:
                case LoadConstant(Text(Tag.CLASS, name)) if classes.is_input(name):
                    if classes[name].superclass == "java/lang/Enum":
                        yield from self._initializers(name)

    def _run_by(self, method: MethodInfo) -> Iterator[MethodInfo]:
        yield from self.program.callees(method)
        for name in (method.owner, *self._mentions(method)):
            yield from self._initializers(name.partition(".")[0])

    def _initializers(self, name: str) -> Iterator[MethodInfo]:
        return filter(self.program.is_own, self.program.initialized_with(name))

    def _read_mentions(self, method: MethodInfo) -> tuple[str, ...]:
        """The static fields that it uses, and the classes that it creates objects of."""
        names = []
        for each in self.program.classes.code(method).instructions():
            if isinstance(each, TypeOperation) and each.op is Op.NEW:
                names.append(each.class_name)
            elif isinstance(each, FieldAccess) and each.op in (Op.GETSTATIC, Op.PUTSTATIC):
                found = self.program.field(each)
                names += [found[1].name] if found else []
        return tuple(dict.fromkeys(names))

    def _overriding_outside(self, name: str) -> Iterator[MethodInfo]:
        """The methods that the JDK or a library can call on an object of a class."""
        program = self.program
        above = sorted(program.hierarchy.supertypes(name))
        infos = list(filter(None, map(program.classes.find, above)))
        is_open = len(infos) < len(above)
        for info in infos:
            if is_open or not program.classes.is_input(info.name):
                for each in info.methods.values():
                    if not each.access & (STATIC | PRIVATE) and each.name != CONSTRUCTOR:
                        selected = program.linker.select(name, each) or each
                        yield from filter(program.is_own, [selected])

    def _reflective_calls(self, method: MethodInfo) -> Iterator[str]:
        """Its calls that may run any method or set any field."""
        classes = self.program.classes
        for text in method.called:
            ref = MethodRef.parse(text)
            if classes.is_input(ref.owner):
                is_reflective = any(each.is_native for each in self.program.targets(ref))
            elif classes.is_jdk(ref.owner) or ref.owner[0] == "[":
                is_reflective = text.startswith(UNBOUNDED_CALLS)
            else:
                is_reflective = not _REFLECTED_ON.isdisjoint(parameter_types(ref.descriptor))
            if is_reflective:
                yield f"{ref.owner}.{ref.name}".replace("/", ".")

    @cached_property
    def touched_by_callbacks(self) -> frozenset[str] | None:
        return self._statics_touched(tuple(self._callbacks))

    def _statics_touched(self, methods: Iterable[MethodInfo]) -> frozenset[str] | None:
        """The static fields that they may use, and the classes that they may initialize.

        The main class is initialized before any of them runs. None stands for all.
        """
        done = set(self._initializers(self.main.owner)) if self.main else set()
        found = list(dict.fromkeys(filter(self.program.is_own, methods)))
        done.update(found)
        for method in found:
            new = [each for each in dict.fromkeys(self._run_by(method)) if each not in done]
            done.update(new)
            found += new
            if len(found) > _CLOSURE:
                return None
        started = (each.owner for each in found if each.name == INITIALIZER)
        return frozenset(started).union(n for m in found for n in self._mentions(m) if "." in n)
