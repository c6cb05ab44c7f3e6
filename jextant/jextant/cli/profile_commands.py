"""The commands `merge` and `report`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option
from typer.core import TyperCommand

import jextant
from jextant.cli import options, profile_summaries
from jextant.cli.agent_commands import OptionalDb
from jextant.cli.terminal import show, showing_progress, warn
from jextant.database import DEFAULT_DB

_PROFILES = Argument(metavar="PROFILE...", readable=False, help="Files, folders or globs.")
_AGAINST = "--against"


def merge(
    output: Annotated[
        Path, Option("--output", "-o", metavar="FILE", readable=False, help="The profile to write.")
    ],
    profiles: Annotated[list[Path] | None, _PROFILES] = None,
    weights: Annotated[
        list[str] | None,
        Option("--weight", metavar="N:PROFILE", help="Multiply its counts by N. May repeat."),
    ] = None,
    db: OptionalDb = None,
    as_json: options.Json = False,
) -> None:
    """Sum profiles into one file."""
    pairs = [_weight(text) for text in weights or ()]
    with showing_progress() as progress:
        result = jextant.merge(profiles or (), output, weights=pairs, db=db, progress=progress)
    warn(result.notices)
    show(result, as_json, lambda: profile_summaries.of_merge(result))


def _weight(text: str) -> tuple[str, float]:
    number, _, path = text.partition(":")
    try:
        if path:
            return path, float(number)
    except ValueError:
        pass
    raise jextant.InputError(f"--weight {text}: expected a number, a colon and a profile: 3:a.jxp")


def report(
    profiles: Annotated[list[Path], _PROFILES],
    against: Annotated[
        list[Path] | None,
        Option(
            _AGAINST,
            metavar="SECOND...",
            readable=False,
            help="Profiles of a second run: how much of it stays inside the closed world?",
        ),
    ] = None,
    top: options.Top = options.TOP,
    db: options.Db = DEFAULT_DB,
    as_json: options.Json = False,
) -> None:
    """Show the closed world, the hot methods and calls, and the classes that each call reached."""
    result = jextant.report(profiles, against=against or (), db=db)
    show(result, as_json, lambda: profile_summaries.of_report(result, top))


class ReportCommand(TyperCommand):
    """Gives `--against` all the words up to the next option.

    An option takes one word, so the rest of `--against second/*.jxp` would join the first run.
    """

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words: list[str] = []
        for word in args:
            has_value = words[-2:-1] == [_AGAINST] or "".join(words[-1:]).startswith(f"{_AGAINST}=")
            if has_value and not word.startswith("-"):
                words.append(_AGAINST)
            words.append(word)
        return super().parse_args(ctx, words)
