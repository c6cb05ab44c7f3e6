"""The fact tables. A column is an array, and its annotation says what its numbers stand for.

Code is reduced to statements about *variables*: one for each definition of a reference, and one
where several definitions meet. Their order is not kept. `Facts.java` writes the same tables.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from enum import IntEnum
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray

NONE = -1
LAMBDA = 1 << 24
JVM = "<jvm>"

Ints = NDArray[np.signedinteger[Any]]
Bools = NDArray[np.bool_]
Symbol = Annotated[Ints, "symbols"]
Class = Annotated[Ints, "classes"]
Method = Annotated[Ints, "methods"]
Variable = Annotated[Ints, "variables"]
Argument = Annotated[Ints, "arguments"]


class Provenance(IntEnum):
    JDK = 0
    LIBRARY = 1
    INPUT = 2


@dataclass(frozen=True, eq=False)
class Table:
    @property
    def columns(self) -> list[Ints]:
        return list(vars(self).values())

    def __len__(self) -> int:
        return len(self.columns[0])

    def where(self, rows: Bools | Ints) -> Self:
        places = np.flatnonzero(rows) if rows.dtype == np.bool_ else rows
        return type(self)(*(column[places] for column in self.columns))

    @classmethod
    def of_rows(cls, rows: Sequence[Sequence[int]]) -> Self:
        return cls(*np.array(rows, np.int32).reshape(-1, len(fields(cls))).T)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        by_column = zip(*(part.columns for part in parts), strict=True)
        return cls(*(np.concatenate(column, dtype=np.int32) for column in by_column))


@dataclass(frozen=True, eq=False)
class Classes(Table):
    """A lambda has a class, with `LAMBDA` in its `access`, under the name that the agent uses."""

    name: Symbol
    superclass: Symbol
    access: Ints
    source_file: Symbol
    origin: Ints


@dataclass(frozen=True, eq=False)
class Names(Table):
    """Types that a class names."""

    owner: Class
    name: Symbol


@dataclass(frozen=True, eq=False)
class Fields(Table):
    """The fields that are static or hold a reference. A signature is `name.descriptor`."""

    owner: Class
    signature: Symbol
    type: Symbol
    access: Ints


@dataclass(frozen=True, eq=False)
class Methods(Table):
    """A method's variables begin at `frame`: the result, `this`, `arity` reference parameters."""

    owner: Class
    signature: Symbol
    access: Ints
    frame: Variable
    arity: Ints


@dataclass(frozen=True, eq=False)
class Variables(Table):
    """Variables, with the `type` in the code and the one `declared` for debuggers, or `NONE`."""

    method: Method
    type: Symbol
    declared: Symbol


@dataclass(frozen=True, eq=False)
class Allocations(Table):
    """The objects that code creates, with string and class literals among them."""

    variable: Variable
    type: Symbol


@dataclass(frozen=True, eq=False)
class Constants(Table):
    """Class literals, and the strings that may be names in a method that looks names up."""

    variable: Variable
    is_class: Ints
    value: Symbol


@dataclass(frozen=True, eq=False)
class Copies(Table):
    """Assignments between variables, in the method of the target. A cast copies to its type."""

    source: Variable
    target: Variable


@dataclass(frozen=True, eq=False)
class Accesses(Table):
    """Loads and stores of fields. A static one has no `base`, and a primitive or null no `value`.

    Throwing stores to the static field `thrown` of the class `JVM`, and catching loads it.
    """

    method: Method
    is_store: Ints
    base: Variable
    value: Variable
    owner: Symbol
    signature: Symbol


@dataclass(frozen=True, eq=False)
class Elements(Table):
    is_store: Ints
    array: Variable
    value: Variable


@dataclass(frozen=True, eq=False)
class Calls(Table):
    """`method` and `index` identify the instruction, and `shown` is the signature that it names.

    One instruction may imply several calls, of other signatures. The opcode `invokedynamic` stands
    for code that is only known at run time, and names the method that supplies it.
    """

    method: Method
    index: Ints
    line: Ints
    shown: Symbol
    opcode: Ints
    owner: Symbol
    signature: Symbol
    receiver: Variable
    result: Variable
    first_argument: Argument
    arity: Ints


@dataclass(frozen=True, eq=False)
class Arguments(Table):
    """The arguments of calls that are references. A null has no variable."""

    variable: Variable


@dataclass(frozen=True, eq=False)
class Services(Table):
    service: Symbol
    provider: Symbol


@dataclass(frozen=True, eq=False)
class Damaged(Table):
    name: Symbol
    cause: Symbol


@dataclass(frozen=True, eq=False)
class Facts:
    """A program's tables. `symbols` has each text once, and `mentions` what each class may need."""

    symbols: list[str]
    classes: Classes
    interfaces: Names
    permitted: Names
    mentions: Names
    fields: Fields
    methods: Methods
    variables: Variables
    allocations: Allocations
    constants: Constants
    copies: Copies
    accesses: Accesses
    elements: Elements
    calls: Calls
    arguments: Arguments
    services: Services
    damaged: Damaged


TABLES: dict[str, Any] = {field.name: field.type for field in fields(Facts)[1:]}
