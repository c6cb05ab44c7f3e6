"""The arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

TOP = 20

# Whether a path can be read is for the API to say, so that the message is the same everywhere.
Inputs = Annotated[
    list[Path],
    Argument(metavar="INPUT...", readable=False, help="Jars, wars or folders of classes."),
]
Command = Annotated[list[str], Argument(metavar="-- java ARGS...", help="The program to run.")]
Folder = Annotated[
    Path, Option("--output", "-o", metavar="DIR", help="The folder for the specialized copies.")
]
Libraries = Annotated[
    list[str] | None,
    Option("--classpath", metavar="PATH", help="Libraries to read but not rewrite. May repeat."),
]
Profiles = Annotated[
    list[Path] | None,
    Option(
        "--profile",
        metavar="FILE",
        readable=False,
        help="A profile, or a folder or glob of them. May repeat.",
    ),
]
Db = Annotated[Path, Option("--db", metavar="FILE", help="The SQLite file of results.")]
Json = Annotated[bool, Option("--json", help="Print the result as one JSON object.")]
Top = Annotated[int, Option("--top", metavar="N", min=1, help="How many rows a list shows.")]
Extra = Annotated[
    list[Path] | None,
    Option("--input", metavar="FILE", help="An archive that is not on the class path. May repeat."),
]
Workload = Annotated[
    str | None, Option("--workload", metavar="CMD", help="For a server: the command to run on it.")
]
Runs = Annotated[int, Option("--runs", metavar="N", min=1, help="Timed runs of each side.")]
Timeout = Annotated[
    float | None, Option("--timeout", metavar="SECONDS", help="The time limit of each run.")
]
