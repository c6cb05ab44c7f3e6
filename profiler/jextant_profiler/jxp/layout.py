"""The tables of a run: how each column is stored, what it may hold, and how it is summed."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from jextant_profiler.profile import ClassKind, Mode, ReachKind, Standing

LARGEST_COUNT = (1 << 63) - 1
ALL_PROBES, SOME_PROBES, NO_PROBES = range(3)
# The position in each of these, or in an enum, is the number in the file.
_COMPILERS = ("C1", "C2")
_BOOLEANS = (False, True)
# No name of a class that can be tested for holds this.
TESTED_SEPARATOR = ";"
MODE_FLAGS = {Mode.SAMPLED: 1, Mode.EXACT: 2, Mode.GUARDS: 4, Mode.JIT: 16}
PARTIAL_FLAG = 8


class Rule(Enum):
    """How a column is summed, in any order. Rows that agree in their `KEY` columns become one."""

    KEY = auto()
    SUM = auto()
    LEAST = auto()
    GREATEST = auto()
    AGREED = auto()
    """A string that all the rows share, or else none."""


@dataclass(frozen=True)
class Column:
    """A column of the NumPy type `stored`.

    A value is a number, a string's number, a position in `choices`, or a row of `parent`. Where
    `least` is -1, that stands for None. A column that was added to the format later than its table
    is stored separately, under its `own_tag`.
    """

    name: str
    stored: str
    rule: Rule
    least: int = 0
    greatest: int = LARGEST_COUNT
    is_string: bool = False
    choices: tuple[object, ...] = ()
    parent: "TableLayout | None" = None
    own_tag: bytes | None = None


@dataclass(frozen=True, eq=False)
class TableLayout:
    tag: bytes
    columns: tuple[Column, ...]
    required: bool = False

    @cached_property
    def parts(self) -> dict[bytes, list[Column]]:
        """The columns under each tag, the table's own first."""
        parts: dict[bytes, list[Column]] = {}
        for column in self.columns:
            parts.setdefault(column.own_tag or self.tag, []).append(column)
        return parts

    def having(self, rule: Rule) -> list[str]:
        return [column.name for column in self.columns if column.rule is rule]


def _string(name: str, rule: Rule = Rule.KEY) -> Column:
    return Column(name, ">u4", rule, least=1, is_string=True)


def _string_or_none(name: str, rule: Rule = Rule.KEY, own_tag: bytes | None = None) -> Column:
    return Column(name, ">u4", rule, is_string=True, own_tag=own_tag)


def _choice(name: str, rule: Rule, among: Iterable[object], own_tag: bytes | None = None) -> Column:
    choices = tuple(among)
    return Column(name, "u1", rule, greatest=len(choices) - 1, choices=choices, own_tag=own_tag)


def _count(name: str, least: int = 0) -> Column:
    return Column(name, ">i8", Rule.SUM, least)


_HASH = Column("hash", ">i8", Rule.KEY, least=-LARGEST_COUNT - 1)
# The same code can sit on other lines in another build. Any choice will do that ignores order.
_LINE = Column("line", ">i4", Rule.GREATEST, least=-1)
_INDEX_OR_NONE = Column("index", ">i4", Rule.KEY, least=-1)

CLASSES = TableLayout(
    b"CLAS",
    (
        _string("name"),
        _string_or_none("source"),
        _HASH,
        _choice("transformed", Rule.GREATEST, _BOOLEANS, own_tag=b"XFRM"),
    ),
    required=True,
)
METHODS = TableLayout(
    b"METH",
    (
        _string("class"),
        _string("name"),
        _string("descriptor"),
        _string_or_none("source_file", Rule.GREATEST),
        _HASH,
        _count("calls"),
        Column("probes", "u1", Rule.GREATEST, greatest=NO_PROBES),
    ),
    required=True,
)
SITES = TableLayout(
    b"SITE",
    (
        Column("method", ">u4", Rule.KEY, parent=METHODS),
        Column("index", ">u4", Rule.KEY),
        _string("callee", Rule.GREATEST),
        _LINE,
        _count("calls", least=1),
        _string_or_none("descriptor", Rule.GREATEST, own_tag=b"CALL"),
    ),
    required=True,
)
# One name may stand for two classes. Only what is true of both is kept.
_SEEN = (
    _choice("kind", Rule.GREATEST, ClassKind),
    _choice("visible", Rule.LEAST, _BOOLEANS),
    _count("calls"),
)
RECEIVERS = TableLayout(
    b"RCVR",
    (
        Column("site", ">u4", Rule.KEY, parent=SITES),
        _string("class"),
        _string_or_none("target", Rule.AGREED),
        *_SEEN,
    ),
    required=True,
)
TYPE_TESTS = TableLayout(
    b"TYPE",
    (
        Column("method", ">u4", Rule.KEY, parent=METHODS),
        _choice("is_cast", Rule.KEY, _BOOLEANS),
        _string("type"),
        _string("class"),
        *_SEEN,
    ),
)
CONTEXTS = TableLayout(
    b"CTXT",
    (
        Column("site", ">u4", Rule.KEY, parent=SITES),
        _string_or_none("this"),
        _string_or_none("class"),
        _string_or_none("name"),
        _string_or_none("descriptor"),
        _HASH,
        _INDEX_OR_NONE,
        _LINE,
        _string("receiver"),
        _count("calls"),
    ),
)
LOOPS = TableLayout(
    b"LOOP",
    (
        Column("method", ">u4", Rule.KEY, parent=METHODS),
        Column("number", ">u4", Rule.KEY),
        Column("first_call", ">u4", Rule.LEAST),
        Column("last_call", ">u4", Rule.GREATEST),
        _LINE,
        _count("entries"),
        _count("iterations"),
    ),
)
LOADS = TableLayout(
    b"LOAD",
    (
        _string("class"),
        _choice("kind", Rule.KEY, ClassKind),
        _string("loader"),
        _string_or_none("source"),
        Column("first", ">i8", Rule.LEAST),
        Column("last", ">i8", Rule.GREATEST),
        _count("count"),
    ),
)
REACHED = TableLayout(
    b"RCHD",
    (
        Column("method", ">i4", Rule.KEY, least=-1, parent=METHODS),
        _INDEX_OR_NONE,
        _LINE,
        _choice("way", Rule.KEY, ReachKind),
        _string("class"),
        _string_or_none("name"),
        _string_or_none("descriptor"),
        _count("calls"),
    ),
)
_PLANNED_SITE = (
    _string("class"),
    _string("name"),
    _string("descriptor"),
    Column("index", ">u4", Rule.KEY),
    _string("callee", Rule.GREATEST),
    _LINE,
    _string_or_none("source_file", Rule.GREATEST),
    _string("plan"),
)
GUARDS = TableLayout(
    b"GARD",
    (
        *_PLANNED_SITE,
        _string("kind", Rule.GREATEST),
        _string("tested", Rule.GREATEST),
        _count("hits"),
        _count("misses"),
        _count("expected_hits"),
    ),
)
MISSES = TableLayout(
    b"MISS",
    (
        Column("guard", ">u4", Rule.KEY, parent=GUARDS),
        _string("class"),
        _choice("standing", Rule.GREATEST, Standing),
        _count("count"),
    ),
)
SPANS = TableLayout(
    b"SPAN",
    (
        Column("guard", ">u4", Rule.KEY, parent=GUARDS),
        Column("start", ">i8", Rule.KEY),
        Column("length", ">i8", Rule.KEY, least=1),
        _count("hits"),
        _count("misses"),
    ),
)
WATCHED = TableLayout(b"WTCH", (*_PLANNED_SITE, _count("calls")))
UNPROFILED = TableLayout(
    b"STRA",
    (
        Column("site", ">u4", Rule.KEY, parent=WATCHED),
        _string("class"),
        _choice("overrides", Rule.GREATEST, _BOOLEANS),
        _count("calls"),
    ),
)
TIMES = TableLayout(b"TIME", (Column("method", ">u4", Rule.KEY, parent=METHODS), _count("samples")))
TIMED_CALLS = TableLayout(
    b"TCAL",
    (
        Column("method", ">u4", Rule.KEY, parent=TIMES),
        Column("index", ">u4", Rule.KEY),
        _string("callee", Rule.GREATEST),
        _LINE,
        _count("samples"),
    ),
)
VERDICTS = TableLayout(
    b"VRDT",
    (
        Column("call", ">u4", Rule.KEY, parent=TIMED_CALLS),
        _choice("compiler", Rule.KEY, _COMPILERS),
        _choice("inlined", Rule.KEY, _BOOLEANS),
        _string_or_none("target"),
        _string("reason"),
        _count("count"),
    ),
)

# A table comes after those that it refers to.
TABLES = (
    *(CLASSES, METHODS, SITES, RECEIVERS, CONTEXTS, LOOPS, LOADS, REACHED, TYPE_TESTS),
    *(GUARDS, MISSES, SPANS, WATCHED, UNPROFILED),
    *(TIMES, TIMED_CALLS, VERDICTS),
)
