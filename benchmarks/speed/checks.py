"""Checks that a specialized program verifies, behaves the same and runs its rewritten code."""

import json
import shutil
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.harness.jvms import Jvm
from benchmarks.harness.processes import BenchmarkError, require_same, run
from benchmarks.harness.programs import MEASURING_SEED, Program, original_jars
from benchmarks.harness.workspace import Workspace, record
from benchmarks.tracing.comparing import Reference
from benchmarks.tracing.mixing import write_mixes
from benchmarks.tracing.traces import trace
from jextant_bytecode.names import Method
from jextant_profiler.jxp import read_profiles
from jextant_profiler.profile import Profile
from jextant_specializer.metadata.archives import RESOURCE

_VERIFY = ("-Xverify:all",)
# Counting every call is slow, and each iteration does the same work.
_COUNTED_ITERATIONS = 3
# The second iteration begins with the class tests live.
_TRACED_ITERATIONS = 2
_SECTION = "main"

Json = Mapping[str, Any]


@dataclass(frozen=True)
class GuardUse:
    """Of `listed` guards, `taken` had a hit.

    So many chains of class `tests` ran, and `per_site` would have with a guard at each site.
    """

    listed: int
    taken: int
    tests: int
    per_site: int


@dataclass(frozen=True)
class DropIn:
    """Both sides had the same `events`. Those of other threads were `not_compared`.

    The copy loaded so many `specialized` classes.
    """

    events: int
    not_compared: int
    specialized: int


@dataclass(frozen=True)
class Check:
    """`drop_in` is None in the wider modes, which do not make that promise."""

    guards: GuardUse
    drop_in: DropIn | None


def check(program: Program, jvm: Jvm, workspace: Workspace) -> Check:
    """Raises BenchmarkError if the specialized program fails or prints something else."""
    jars = workspace.specialized_jars(program)
    # The runner compares every iteration with the first, so the original needs only one.
    expected = run(jvm.command(program, original_jars(program), MEASURING_SEED, 1, _VERIFY)).output
    verified = jvm.command(program, jars, MEASURING_SEED, program.iterations, _VERIFY)
    require_same(expected, run(verified).output)

    profile = workspace.profile(program).with_stem(f"{program.name}-specialized-{jvm.release}")
    counted = jvm.command(program, jars, MEASURING_SEED, _COUNTED_ITERATIONS, _VERIFY)
    require_same(expected, record(counted, profile, exact=True))
    guarded = [guard for guard in listed_guards(jars) if guard["guarded"]]
    drop_in = check_drop_in(program, jvm, workspace) if workspace.is_drop_in else None
    return Check(guard_use(read_profiles([profile]), guarded), drop_in)


def check_drop_in(program: Program, jvm: Jvm, workspace: Workspace) -> DropIn:
    """Raises BenchmarkError on a difference, and if the original does not repeat its own trace."""

    def launch(jars: Sequence[Path], flags: Sequence[str]) -> str:
        """Every run has its jars in one place, since a program may pass their paths around."""
        folder = workspace.folder / "traced"
        folder.mkdir(exist_ok=True)
        placed = [Path(shutil.copy(jar, folder)) for jar in jars]
        return run(jvm.command(program, placed, MEASURING_SEED, _TRACED_ITERATIONS, flags)).output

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
        if (output := launch(mix.jars, _VERIFY)) != original.output:
            raise BenchmarkError(f"mix {number} prints {output!r}, not {original.output!r}")
    changed = {name.removesuffix(".class") for mix in mixes for name in mix.specialized}
    met = changed & copy.loads.keys()
    if changed and not met:
        raise BenchmarkError("the traced run loads no specialized class")
    return DropIn(original.events(_SECTION), copy.elsewhere, len(met))


def listed_guards(jars: Iterable[Path]) -> list[Json]:
    guards = []
    for jar in jars:
        with zipfile.ZipFile(jar) as archive:
            if RESOURCE in archive.namelist():
                guards += json.loads(archive.read(RESOURCE))["guards"]
    return guards


def guard_use(profile: Profile, guarded: Iterable[Json]) -> GuardUse:
    """`profile` is an exact one of the specialized program.

    It lists the guards of the classes that loaded, and also has the calls of the original's sites.
    """
    wanted = {(Method(g["class"], g["method"], g["descriptor"]), g["index"]) for g in guarded}
    sites = (site for entry in profile.methods for site in entry.sites)
    return GuardUse(
        listed=len(profile.guards),
        taken=sum(guard.hits > 0 for guard in profile.guards),
        tests=sum(guard.hits + guard.misses for guard in profile.guards),
        per_site=sum(each.calls for each in sites if (each.site.method, each.site.index) in wanted),
    )
