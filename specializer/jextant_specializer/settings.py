"""What the user may choose about a run of the specializer."""

import re
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import Self

from jextant_bytecode.errors import InputError

_AMOUNT = re.compile(r"([0-9]{1,12}(?:\.[0-9]+)?) *(%|[km](?:i?b)?|b|)", re.IGNORECASE)
_UNITS = {"k": 1 << 10, "m": 1 << 20}


class Target(StrEnum):
    """The JIT compiler that the program spends its time in."""

    C2 = "c2"
    C1 = "c1"


class Promise(Enum):
    """What the user must have promised about the deployment before a pass may run."""

    # None: each class can replace its original by itself.
    DROP_IN = auto()
    # The jars are deployed together, and nothing weaves, mocks or patches them.
    WHOLE_PROGRAM = auto()
    # The same, for load elimination alone.
    LOADS = auto()


@dataclass(frozen=True)
class Budget:
    """The class files may grow by `share` of their size, or by `size` bytes if that is more."""

    share: float = 0.05
    size: int = 64 << 10

    @classmethod
    def parse(cls, text: str) -> Self:
        match = _AMOUNT.fullmatch(text.strip())
        if match is None:
            raise InputError(f"{text}: is no budget; expected bytes or a share, as in 128K or 10%")
        number, unit = float(match[1]), match[2][:1].lower()
        return cls(number / 100, 0) if unit == "%" else cls(0, int(number * _UNITS.get(unit, 1)))

    def of(self, input_bytes: int) -> int:
        return max(self.size, int(self.share * input_bytes))


@dataclass(frozen=True)
class Tuning:
    """The choices that bear on speed alone. `docs/tuning.md` has their meanings.

    `loads` is a part of the file's format, but only `Settings.loads` eliminates loads.
    """

    rewrites: bool = True
    copies: bool = True
    dominated: bool = False
    hot_share: float = 0.001
    eagerness: float = 1.0
    loads: bool | None = None
    shortcuts: bool = True


@dataclass(frozen=True)
class Settings:
    """`whole_program` and `loads` are the user's promises. `only_loads` turns all other passes off,
    and with `check_loads` each eliminated load is still made, and compared.

    `clones`, `inline` and `preload` allow copying a method's code, inlining it, and loading a class
    before the program does. `stress` makes every legal rewrite, whether it pays or not, and sets
    the budget aside. `keep` has patterns of what to leave alone.
    """

    target: Target = Target.C2
    whole_program: bool = False
    clones: bool = True
    strip_signatures: bool = False
    preload: bool = True
    budget: Budget = Budget()
    stress: bool = False
    inline: bool = True
    keep: tuple[str, ...] = ()
    loads: bool = False
    only_loads: bool = False
    check_loads: bool = False
    tuning: Tuning = Tuning()

    @property
    def is_drop_in(self) -> bool:
        return not self.whole_program and not self.loads

    def allows(self, promise: Promise) -> bool:
        if promise is Promise.LOADS:
            return self.loads
        return not self.only_loads and (promise is Promise.DROP_IN or self.whole_program)
