"""What the pipeline makes of a class."""

from collections.abc import Mapping
from dataclasses import dataclass

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.body import Body, MethodBody
from jextant_bytecode.ir.instructions import Code, Item
from jextant_specializer.remarks import Remark


@dataclass(frozen=True)
class RewrittenMethod:
    """`bodies` has the method itself first, and then its clones. `guarded` has them as they were
    just after their guards were written, before any call was inlined."""

    method: MethodInfo
    original: Code
    bodies: tuple[Body, ...]
    guarded: tuple[Body, ...]
    remarks: tuple[Remark, ...]


@dataclass(frozen=True)
class RewrittenClass:
    """`helpers` are the methods that its class tests call. `named` has the calls of those that
    give a class as a literal would, each with that class."""

    name: str
    content: bytes
    methods: tuple[RewrittenMethod, ...]
    named: Mapping[Item, str]
    helpers: tuple[MethodBody, ...]
