"""The promises under which outside code is specialized: the default, and the widest."""

from argparse import ArgumentParser
from enum import StrEnum


class Mode(StrEnum):
    DEFAULT = "default"
    WHOLE_PROGRAM = "whole-program"

    @property
    def is_whole_program(self) -> bool:
        """Loads are then removed too."""
        return self is Mode.WHOLE_PROGRAM


def add_mode_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--mode",
        dest="modes",
        nargs=1,
        type=Mode,
        choices=list(Mode),
        default=list(Mode),
        help="only this one; whole-program stands for --whole-program --loads (default: both)",
    )
