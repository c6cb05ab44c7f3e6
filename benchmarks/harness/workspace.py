"""Records and specializes the programs through jextant's command line, as a user would."""

import json
import shutil
import sysconfig
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks.harness.jvms import Jvm
from benchmarks.harness.processes import BenchmarkError, Command, Cost, run, run_isolated
from benchmarks.harness.programs import Program, original_jars, published_jars

JEXTANT = Path(sysconfig.get_path("scripts")) / "jextant"
_WIDER_MODES = frozenset({"--whole-program", "--loads", "--only-loads", "--check-loads"})


@dataclass(frozen=True)
class Specialization:
    """What `jextant specialize` did, and what that cost."""

    input_bytes: int
    hot_megamorphic_sites: int
    rewrites: int
    fast_paths: int
    loads: int
    cost: Cost


@dataclass(frozen=True)
class Variant:
    """Further jars from the same profile: those that `executable` writes with further `flags`."""

    name: str = ""
    flags: tuple[str, ...] = ()
    executable: Path = JEXTANT


@dataclass(frozen=True)
class Workspace:
    """The profiles and specialized jars of one run.

    `flags` are passed on to `jextant specialize`. Each `variant` has jars of its own.
    """

    folder: Path
    exact: bool = False
    reuse_profiles: bool = False
    flags: tuple[str, ...] = ()
    variant: Variant = Variant()

    @property
    def is_drop_in(self) -> bool:
        return _WIDER_MODES.isdisjoint(self.flags)

    def profile(self, program: Program) -> Path:
        mode = "exact" if self.exact else "sampled"
        return self.folder / "profiles" / f"{program.name}-{mode}.jxp"

    def specialized_jars(self, program: Program) -> list[Path]:
        return [self._specialized(program.name) / jar.name for jar in published_jars(program)]

    def train(self, program: Program, jvm: Jvm) -> Path:
        """Returns the profile."""
        if not (self.reuse_profiles and self._has_current_profile(program)):
            record(jvm.training_command(program), self.profile(program), exact=self.exact)
        return self.profile(program)

    def specialize(self, program: Program) -> Specialization:
        return self._specialize([program], program.name)

    def specialize_together(self, programs: Sequence[Program]) -> Specialization:
        return self._specialize(programs, "together")

    def _specialize(self, programs: Sequence[Program], name: str) -> Specialization:
        profiles = [self.profile(program) for program in programs]
        jars, folder = joint_class_path(programs), self._specialized(name)
        flags = (*self.flags, *self.variant.flags)
        return specialize(jars, profiles, folder, flags, self.variant.executable)

    def _specialized(self, name: str) -> Path:
        return self.folder / "specialized" / self.variant.name / name

    def _has_current_profile(self, program: Program) -> bool:
        built = max(jar.stat().st_mtime for jar in original_jars(program))
        profile = self.profile(program)
        return profile.is_file() and profile.stat().st_mtime > built


def record(command: Command, profile: Path, *, exact: bool) -> str:
    """Returns what the command printed."""
    mode = ["--exact"] if exact else []
    return run([JEXTANT, "record", "-o", profile, *mode, "--", *command]).output


def joint_class_path(programs: Sequence[Program]) -> list[Path]:
    """A jar that several of the programs use is listed once."""
    return list({jar.name: jar for p in programs for jar in published_jars(p)}.values())


def total_size(jars: Sequence[Path]) -> int:
    return sum(jar.stat().st_size for jar in jars)


def specialize(
    jars: Sequence[Path],
    profiles: Sequence[Path],
    folder: Path,
    flags: Sequence[str],
    executable: Path = JEXTANT,
) -> Specialization:
    """Replaces `folder`. The plan goes to the database beside it, for `jextant explain`."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.parent.mkdir(parents=True, exist_ok=True)
    database = folder.with_suffix(".db")
    database.unlink(missing_ok=True)
    command: list[str | Path] = [executable, "specialize", *jars, "-o", folder, "--db", database]
    for profile in profiles:
        command += ["--profile", profile]
    finished = run_isolated([*command, "--strip-signatures", "--json", *flags])
    try:
        answer = json.loads(finished.output)
        return Specialization(
            input_bytes=total_size(jars),
            hot_megamorphic_sites=answer["hot_megamorphic_sites"],
            rewrites=len(answer["rewrites"]),
            fast_paths=sum(bool(each["known"]) for each in answer["type_tests"]),
            loads=len(answer["loads"]),
            cost=finished.cost,
        )
    except (ValueError, KeyError, TypeError) as error:
        printed = finished.output[:500]
        raise BenchmarkError(f"jextant printed no JSON of a plan: {error!r}\n{printed}") from error
