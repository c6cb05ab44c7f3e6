"""A lambda's class is in no class file, so the `invokedynamic` that creates it stands for it."""

from collections.abc import Iterator
from dataclasses import dataclass

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.descriptors import class_of, return_type
from jextant_bytecode.ir.constants import Dynamic, Handle, HandleKind, Tag, Text
from jextant_bytecode.ir.instructions import Invoke, InvokeDynamic
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.hierarchy import SERIALIZABLE
from jextant_profiler.profile import LAMBDA_MARK

FACTORY = "java/lang/invoke/LambdaMetafactory"
_OPS = {
    HandleKind.INVOKE_STATIC: Op.INVOKESTATIC,
    HandleKind.INVOKE_VIRTUAL: Op.INVOKEVIRTUAL,
    HandleKind.INVOKE_INTERFACE: Op.INVOKEINTERFACE,
}


@dataclass(frozen=True, slots=True)
class Lambda:
    """Its class implements `interfaces`, with a method `name` that only makes the `call`.

    `descriptors` has that method's own descriptor and those of its bridges. The call of a
    constructor is on a new object.
    """

    interfaces: tuple[str, ...]
    name: str
    descriptors: frozenset[str]
    call: Invoke

    @property
    def possible_interfaces(self) -> tuple[str, ...]:
        """The factory may add `Serializable` without listing it."""
        return *self.interfaces, SERIALIZABLE


def lambda_at(site: Dynamic) -> Lambda | None:
    """The lambda or method reference that an `invokedynamic` creates, if it creates one."""
    if site.bootstrap.owner != FACTORY or len(site.arguments) < 3:
        return None
    erased, body, _, *optional = site.arguments
    if not isinstance(body, Handle):
        return None
    texts = [argument for argument in (erased, *optional) if isinstance(argument, Text)]
    markers = [text.text for text in texts if text.tag is Tag.CLASS]
    descriptors = frozenset(text.text for text in texts if text.tag is Tag.METHOD_TYPE)
    call = Invoke(_OPS.get(body.kind, Op.INVOKESPECIAL), body.owner, body.name, body.descriptor)
    return Lambda((class_of(return_type(site.descriptor)), *markers), site.name, descriptors, call)


def lambdas_in(classes: ClassPath, method: MethodInfo) -> Iterator[tuple[str, Lambda]]:
    """The lambdas that a method creates, each with its class's name in profiles and facts."""
    namesakes = [
        each for each in classes[method.owner].methods.values() if each.name == method.name
    ]
    overload = namesakes.index(method) + 1
    prefix = f"{method.owner}{LAMBDA_MARK}${method.name}" + (f"~{overload}" if overload > 1 else "")
    calls = (
        each for each in classes.code(method).items if isinstance(each, Invoke | InvokeDynamic)
    )
    for index, call in enumerate(calls):
        if isinstance(call, InvokeDynamic) and (created := lambda_at(call.site)):
            yield f"{prefix}#{index}", created


def creator_of(lambda_name: str) -> str:
    """The class that holds the `invokedynamic`."""
    return lambda_name.rpartition(f"{LAMBDA_MARK}$")[0]
