"""Checks that a specialized program verifies, behaves the same and runs its rewritten code."""

from dataclasses import dataclass

from benchmarks import optimizer
from benchmarks.building import original_jars
from benchmarks.catalogue import MEASURING_SEED, Program
from benchmarks.drop_in import DropIn, check_drop_in
from benchmarks.guards import GuardUse, Placement, guard_use, listed_guards, placement
from benchmarks.jvms import Jvm
from benchmarks.processes import BenchmarkError, run
from benchmarks.workspace import Workspace
from jextant_profiler.jxp import read_profiles

_VERIFY = ("-Xverify:all",)
# Counting every call is slow, and each iteration does the same work.
_COUNTED_ITERATIONS = 3


@dataclass(frozen=True)
class Check:
    """Both sides printed `output` on the JDK of this `release`.

    `drop_in` is None in the wider modes, which do not make that promise.
    """

    release: int
    output: str
    guards: GuardUse
    tests: Placement
    drop_in: DropIn | None = None


def check(program: Program, jvm: Jvm, workspace: Workspace) -> Check:
    """Raises BenchmarkError if the specialized program fails or prints something else."""
    jars = workspace.specialized_jars(program)
    # The runner holds every iteration against the first, so the original needs only one.
    expected = run(jvm.command(program, original_jars(program), MEASURING_SEED, 1, _VERIFY)).output
    verified = jvm.command(program, jars, MEASURING_SEED, program.iterations, _VERIFY)
    require_same(expected, run(verified).output)

    profile = workspace.counted_profile(program, jvm)
    counted = jvm.command(program, jars, MEASURING_SEED, _COUNTED_ITERATIONS, _VERIFY)
    require_same(expected, optimizer.record(counted, profile, exact=True))
    after = read_profiles([profile])
    guarded = [guard for guard in listed_guards(jars) if guard["guarded"]]
    drop_in = check_drop_in(program, jvm, workspace) if workspace.is_drop_in else None
    tests = placement(after, guarded)
    return Check(jvm.release, expected.strip(), guard_use(after), tests, drop_in)


def require_same(expected: str, actual: str) -> None:
    if actual != expected:
        raise BenchmarkError(f"the output is {actual!r} where the original's is {expected!r}")
