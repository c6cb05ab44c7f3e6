"""Checks that a program's specialized classes are drop-in replacements for their originals."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random

from benchmarks.building import original_jars
from benchmarks.catalogue import MEASURING_SEED, Program
from benchmarks.jvms import Jvm
from benchmarks.processes import BenchmarkError, run
from benchmarks.tracing.comparing import Reference
from benchmarks.tracing.mixing import write_mixes
from benchmarks.tracing.traces import trace
from benchmarks.workspace import Workspace

# The second iteration begins with the class tests live.
_ITERATIONS = 2
_SECTION = "main"


@dataclass(frozen=True)
class DropIn:
    """Both sides had the same `events`. Those of other threads were `not_compared`.

    The original loaded so many `classes`, of which some are `specialized` in the copy.
    """

    events: int
    not_compared: int
    classes: int
    specialized: int


def check_drop_in(program: Program, jvm: Jvm, workspace: Workspace) -> DropIn:
    """Raises BenchmarkError on a difference, and if the original does not repeat its own trace."""

    def launch(jars: Sequence[Path], flags: Sequence[str]) -> str:
        """Every run has its jars in one place, since a program may pass their paths around."""
        folder = workspace.folder / "traced"
        folder.mkdir(exist_ok=True)
        placed = [Path(shutil.copy(jar, folder)) for jar in jars]
        return run(jvm.command(program, placed, MEASURING_SEED, _ITERATIONS, flags)).output

    originals, copies = original_jars(program), workspace.specialized_jars(program)
    reference = Reference(partial(launch, originals))
    original = reference.control
    launch_copy = partial(launch, copies)
    copy = trace(launch_copy)
    if fault := reference.faults(copy).get(_SECTION):
        raise BenchmarkError(f"{fault}\n{reference.explain(launch_copy, copy, _SECTION)}")

    def choose(name: str) -> bool:
        return Random(f"{jvm.release} {name}").random() < 0.5

    mixes = write_mixes(originals, copies, choose, workspace.folder / "mixed" / program.name)
    for number, mix in enumerate(mixes):
        if (output := launch(mix.jars, ["-Xverify:all"])) != original.output:
            raise BenchmarkError(f"mix {number} prints {output!r}, not {original.output!r}")
    changed = {name.removesuffix(".class") for mix in mixes for name in mix.specialized}
    met = changed & copy.loads.keys()
    if changed and not met:
        raise BenchmarkError("the traced run loads no specialized class")
    return DropIn(original.events(_SECTION), copy.elsewhere, len(original.loads), len(met))
