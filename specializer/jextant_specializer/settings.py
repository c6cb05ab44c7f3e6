"""What the user may choose about a run of the specializer."""

import re
from dataclasses import dataclass
from enum import StrEnum
from typing import Self

from jextant_bytecode.errors import InputError

_AMOUNT = re.compile(r"([0-9]{1,12}(?:\.[0-9]+)?) *(%|[km](?:i?b)?|b|)", re.IGNORECASE)
_UNITS = {"k": 1 << 10, "m": 1 << 20}


class Target(StrEnum):
    """The JIT compiler that the program spends its time in."""

    C2 = "c2"
    C1 = "c1"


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
class LoadSettings:
    """Loads go only if that is `wanted`. With `alone`, no call is rewritten.
    With `checked`, each removed load is still made and compared.

    The last two are for measuring: the class that the checks tell of each removed load that runs,
    and whether type-based alias analysis stands in for jextant's own.
    """

    wanted: bool = False
    alone: bool = False
    checked: bool = False
    counter: str | None = None
    type_based: bool = False


@dataclass(frozen=True)
class Tuning:
    """The choices that bear on speed alone. `docs/tuning.md` has their meanings.

    `loads` is a part of the file's format, but only the user's own word removes loads.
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
    """Unless `whole_program`, or loads are wanted, each class is a drop-in replacement by itself.

    `clones`, `inline` and `preload` narrow that: they allow copying a method's code, inlining it,
    and loading a class before the program does. `stress` makes every legal rewrite, whether it
    pays or not, and sets the budget aside. `keep` has patterns of what to leave alone.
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
    loads: LoadSettings = LoadSettings()
    tuning: Tuning = Tuning()

    @property
    def removes_loads(self) -> bool:
        return self.loads.wanted

    @property
    def is_drop_in(self) -> bool:
        return not self.whole_program and not self.removes_loads

    @property
    def binds_calls(self) -> bool:
        """C2 does as well with a plain copy of a call, which is shorter."""
        return self.target is Target.C1 or not self.is_drop_in

    @property
    def may_preload(self) -> bool:
        return self.whole_program and self.preload

    @property
    def may_inline(self) -> bool:
        """To verify inlined code, the JVM may load classes sooner."""
        return self.may_preload and self.clones and self.inline
