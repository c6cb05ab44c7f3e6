"""The arguments and options that several experiments share."""

from collections.abc import Callable, Iterable
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, BadParameter, Option

from benchmarks.harness.programs import PROGRAM_NAMES, REAL_PROGRAMS


class Mode(StrEnum):
    """The promises under which third-party code is specialized: the default, and the widest."""

    DEFAULT = "default"
    WHOLE_PROGRAM = "whole-program"

    @property
    def api(self) -> dict[str, Any]:
        """The arguments of `jextant.specialize` that choose this mode. No plan is stored."""
        is_widest = self is Mode.WHOLE_PROGRAM
        return {"whole_program": is_widest, "loads": is_widest, "db": None}


def one_of(known: Iterable[str]) -> Callable[[str], str]:
    """A parser. If the `known` are members of an enum, it gives the member."""
    by_text = {str(each): each for each in known}

    def parse(text: str) -> str:
        if text not in by_text:
            raise BadParameter(f"{text}: expected one of {', '.join(by_text)}")
        return by_text[text]

    return parse


def names(metavar: str, known: Iterable[str]) -> Any:
    """Any number of arguments, each one of the `known`."""
    text = f"{', '.join(known)}. By default all."
    return Argument(
        default_factory=list, parser=one_of(known), metavar=metavar, show_default=False, help=text
    )


def subset(known: Iterable[str], text: str) -> Any:
    """An option that chooses some of the `known`, and by default all."""
    return Option(
        default_factory=lambda: list(known),
        parser=one_of(known),
        metavar="|".join(known),
        show_default="all",
        help=f"{text} May repeat.",
    )


Programs = Annotated[list[str], names("PROGRAM", PROGRAM_NAMES)]
RealPrograms = Annotated[list[str], names("PROGRAM", REAL_PROGRAMS)]
Output = Annotated[
    Path, Option(resolve_path=True, metavar="FOLDER", help="For the results and working files.")
]
Jdk = Annotated[str | None, Option(metavar="RELEASE|HOME", show_default="the default JDK")]
_JDKS = "the default JDK, and the newest; may repeat"
Jdks = Annotated[
    list[str], Option(default_factory=list, metavar="RELEASE|HOME", show_default=_JDKS)
]
Rounds = Annotated[int, Option(min=1, metavar="N", help="Fresh JVMs a side.")]
Modes = Annotated[list[Mode], subset(Mode, "whole-program stands for --whole-program --loads.")]
