"""Whether code could notice that its method's frame is missing from the stack.

    int size() { return items.length; }                 // cannot
    int size() { log.fine("size"); return count; }      // the logger names its caller
    int size() { return delegate.size(); }              // an override might do anything

Code is safe if all that it can run, initializers included, is known: methods of stable classes
that nothing overrides, and those that the model of the JDK specifies.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from jextant_bytecode.classes import INITIALIZER, MethodInfo, MethodRef
from jextant_bytecode.ir.constants import Dynamic, Handle, Tag, Text
from jextant_bytecode.ir.instructions import (
    FieldAccess,
    Instruction,
    Invoke,
    InvokeDynamic,
    LoadConstant,
    TypeOperation,
)
from jextant_bytecode.ir.nodes import RefusedError
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.initialization import initialized_with, started_before
from jextant_bytecode.linking.jdk_classes import is_core
from jextant_bytecode.linking.jdk_methods import specified
from jextant_bytecode.names import binary_name
from jextant_specializer.assumptions import Assumptions
from jextant_specializer.transforms.inline.access import resolve_field

_MOST_METHODS = 200


@dataclass(frozen=True)
class _Summary:
    runs: tuple[MethodInfo, ...] = ()
    problem: str | None = None


class StackSafety:
    def __init__(self, assumptions: Assumptions):
        self._assumptions = assumptions
        self._summaries: dict[MethodInfo, _Summary] = {}

    def check(self, host: MethodInfo, source: MethodInfo, code: Iterable[Instruction]) -> None:
        """For instructions of `source` that are to run in `host`."""
        started = started_before(self._assumptions.hierarchy, host)
        pending = list(dict.fromkeys(m for item in code for m in self._runs(source, item)))
        seen = set(pending)
        while pending:
            method = pending.pop()
            if method.name == INITIALIZER and method.owner in started:
                continue
            summary = self._summary(method)
            if summary.problem:
                raise RefusedError(summary.problem)
            pending += [each for each in summary.runs if each not in seen]
            seen.update(summary.runs)
            if len(seen) > _MOST_METHODS:
                raise RefusedError(f"it may reach over {_MOST_METHODS} methods")

    def _summary(self, method: MethodInfo) -> _Summary:
        if method not in self._summaries:
            classes = self._assumptions.classes
            try:
                is_known = method.code_size and not self._assumptions.must_be_entered(method)
                if not is_known or not self._assumptions.is_stable(method.owner):
                    raise _unknown(str(method.id))
                code = classes.code(method).instructions()
                runs = dict.fromkeys(each for item in code for each in self._runs(method, item))
                self._summaries[method] = _Summary(tuple(runs))
            except RefusedError as refusal:
                self._summaries[method] = _Summary(problem=str(refusal))
        return self._summaries[method]

    def _runs(self, source: MethodInfo, item: Instruction) -> Iterator[MethodInfo]:
        match item:
            case InvokeDynamic() | LoadConstant(Dynamic() | Handle() | Text(Tag.METHOD_TYPE)):
                raise _unknown("invokedynamic or a method handle")
            case TypeOperation(Op.NEW, name):
                yield from self._initializers(source, name)
            case FieldAccess(Op.GETSTATIC | Op.PUTSTATIC):
                yield from self._initializers(source, resolve_field(self._assumptions, item).owner)
            case Invoke(op, owner, name) if not (owner[0] == "[" and name == "clone"):
                target = self._assumptions.unique_target(source, item)
                if target is None:
                    raise _unknown(f"{binary_name(owner)}.{name}")
                if not specified(MethodRef(target.owner, target.name, target.descriptor)):
                    yield target
                    if op is Op.INVOKESTATIC:
                        yield from self._initializers(source, target.owner)

    def _initializers(self, source: MethodInfo, name: str) -> Iterator[MethodInfo]:
        """Those of the running code's own class have started already."""
        assumptions = self._assumptions
        started = started_before(assumptions.hierarchy, source)
        for each in initialized_with(assumptions.hierarchy, name):
            if each in started or is_core(each):
                continue
            if not assumptions.is_stable(each):
                raise _unknown(f"the class {binary_name(each)}")
            if initializer := assumptions.classes[each].initializer:
                yield initializer


def _unknown(way: str) -> RefusedError:
    return RefusedError(f"it may reach unknown code through {way}")
