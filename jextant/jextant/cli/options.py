"""The arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from jextant_specializer.settings import Target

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
PROFILE = Option(
    "--profile",
    metavar="FILE",
    readable=False,
    help="A profile, or a folder or glob of them. May repeat.",
)
Db = Annotated[Path, Option("--db", metavar="FILE", help="The SQLite file of results.")]
Json = Annotated[bool, Option("--json", help="Print the result as one JSON object.")]
Top = Annotated[int, Option("--top", metavar="N", min=1, help="How many rows a list shows.")]
Jit = Annotated[Target, Option("--target", help="The JIT compiler that the program runs in.")]
WholeProgram = Annotated[
    bool,
    Option(
        "--whole-program",
        help="The jars are deployed together, and nothing weaves, mocks or patches them:"
        " also inline, and call clones across methods and classes.",
    ),
]
NoClones = Annotated[
    bool, Option("--no-clones", help="Clone and inline no method: version each one in place.")
]
NoInline = Annotated[bool, Option("--no-inline", help="With --whole-program: inline no method.")]
Keep = Annotated[
    list[str] | None,
    Option("--keep", metavar="PATTERN", help="Classes or methods to leave alone. May repeat."),
]
Stress = Annotated[
    bool, Option("--stress", help="For testing: make every legal rewrite, whether it pays or not.")
]
Loads = Annotated[
    bool | None,
    Option(
        "--loads/--no-loads",
        show_default=False,
        help="Nothing weaves, mocks or patches the jars: also remove redundant loads of fields"
        " and array elements.",
    ),
]
OnlyLoads = Annotated[
    bool, Option("--only-loads", help="Remove redundant loads, and change nothing else.")
]
CheckLoads = Annotated[
    bool,
    Option("--check-loads", help="For testing: keep each removed load, and report if it differs."),
]
TuningFile = Annotated[
    Path | None,
    Option("--tuning", metavar="FILE", readable=False, help="Repeat a choice of optimize --tune."),
]
NoPreload = Annotated[
    bool,
    Option("--no-preload", help="With --whole-program: load no class before the program does."),
]
Growth = Annotated[
    str | None,
    Option(
        "--budget",
        metavar="SIZE",
        help="How much the class files may grow: 128K or 10%. By default 5%, and at least 64K.",
    ),
]
StripSignatures = Annotated[
    bool, Option("--strip-signatures", help="Specialize signed jars too, and leave them unsigned.")
]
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
