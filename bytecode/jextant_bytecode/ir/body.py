"""A method's code while passes rewrite it. Each call keeps its origin through all edits."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self, TypeVar

from jextant_bytecode.classes import Declaration, MethodInfo
from jextant_bytecode.descriptors import parameter_types, type_of
from jextant_bytecode.ir.cfg import jump_targets
from jextant_bytecode.ir.instructions import Code, Invoke, InvokeDynamic, Item, Label
from jextant_bytecode.ir.size import size_of

_Tag = TypeVar("_Tag")


@dataclass(frozen=True)
class MethodBody(Declaration):
    """A method to add, or new code for one that exists, which then keeps all but its code."""

    access: int
    name: str
    descriptor: str
    code: Code


@dataclass(frozen=True, slots=True)
class Origin:
    """An instruction stems from the original code of `method`, where it was the call with this
    `index`, if it was a call. If it was inlined, it came in place of the call `inlined_at`.

    `tags` are what earlier passes have noted on it for later ones.
    """

    method: MethodInfo
    index: int | None = None
    inlined_at: "Origin | None" = None
    tags: tuple[Hashable, ...] = ()

    def tag(self, kind: type[_Tag]) -> _Tag | None:
        return _first(self.tags, kind)


@dataclass(frozen=True, slots=True)
class InlinedCall:
    """A call that has given way to the code of `callee`, and that a profile must still count.

    `receiver` is the internal name of the object's class, if the inliner knows it.
    """

    call: Origin
    callee: MethodInfo
    receiver: str | None


@dataclass(frozen=True)
class Body(MethodBody):
    """A version or a clone of `method`. The mappings go by position in the code.

    The instruction at a position in `inlined_calls` runs exactly as often as those calls would
    have. `tags` are about the whole body.
    """

    method: MethodInfo
    origins: Mapping[int, Origin] = field(hash=False)
    inlined_calls: Mapping[int, tuple[InlinedCall, ...]] = field(default_factory=dict, hash=False)
    tags: tuple[Hashable, ...] = ()

    @classmethod
    def of(cls, method: MethodInfo, code: Code) -> Self:
        """The body of the method's original code."""
        origins = {at: Origin(method, index) for at, index in code.call_indexes().items()}
        return cls(method.access, method.name, method.descriptor, code, method, origins)

    @cached_property
    def size(self) -> int:
        return size_of(self.code.items)

    @property
    def argument_types(self) -> tuple[str, ...]:
        receiver = () if self.is_static else (type_of(self.method.owner),)
        return receiver + parameter_types(self.descriptor)

    def tag(self, kind: type[_Tag]) -> _Tag | None:
        return _first(self.tags, kind)

    def tagged(self, kind: type[_Tag]) -> dict[int, _Tag]:
        """The instructions' tags of one kind, by position."""
        return {at: tag for at, each in self.origins.items() if (tag := each.tag(kind)) is not None}

    def expanded(self, replacements: Mapping[int, Sequence[Item]]) -> Self:
        """With other items at some positions. The first of each takes over the origin.

        Unlike the editor, this accepts code of any age, and keeps its frames as they are.
        """
        items, moved = list[Item](), []
        for position, item in enumerate(self.code.items):
            moved.append(len(items))
            items += replacements.get(position, [item])
        return replace(
            self,
            code=replace(self.code, items=tuple(items)),
            origins={moved[at]: origin for at, origin in self.origins.items()},
            inlined_calls={moved[at]: calls for at, calls in self.inlined_calls.items()},
        )

    def faults(self) -> Iterator[str]:
        """What is malformed. The JVM's verifier checks the types, once the class is written."""
        items = self.code.items
        labels = Counter(item for item in items if isinstance(item, Label))
        used = [label for item in items for label in jump_targets(item)]
        used += [label for h in self.code.handlers for label in (h.start, h.end, h.handler)]
        if any(labels[label] != 1 for label in used):
            yield "a label is missing or stands twice"
        for at, origin in self.origins.items():
            if origin.index is not None and not isinstance(items[at], Invoke | InvokeDynamic):
                yield "the origin of a call stands on another instruction"


def _first(tags: Iterable[Hashable], kind: type[_Tag]) -> _Tag | None:
    return next((each for each in tags if isinstance(each, kind)), None)
