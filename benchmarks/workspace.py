"""The profiles and specialized jars of one run of the benchmarks."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks import optimizer
from benchmarks.building import original_jars, published_jars
from benchmarks.catalogue import TRAINING_SEED, Program
from benchmarks.jvms import Jvm
from benchmarks.optimizer import JEXTANT, Specialization

_WIDER_MODES = frozenset({"--whole-program", "--loads", "--only-loads", "--check-loads"})


@dataclass(frozen=True)
class Variant:
    """Further jars from the same profile: those that `executable` writes with further `flags`."""

    name: str = ""
    flags: tuple[str, ...] = ()
    executable: Path = JEXTANT


@dataclass(frozen=True)
class Workspace:
    """`flags` are passed on to `jextant specialize`. Each `variant` has jars of its own."""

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

    def counted_profile(self, program: Program, jvm: Jvm) -> Path:
        return self.folder / "profiles" / f"{program.name}-specialized-{jvm.release}.jxp"

    def specialized_jars(self, program: Program) -> list[Path]:
        return [self._specialized(program.name) / jar.name for jar in published_jars(program)]

    def train(self, program: Program, jvm: Jvm) -> None:
        if not (self.reuse_profiles and self._has_current_profile(program)):
            command = jvm.command(
                program, original_jars(program), TRAINING_SEED, program.iterations
            )
            optimizer.record(command, self.profile(program), exact=self.exact)

    def specialize(self, program: Program) -> Specialization:
        return self._specialize([program], program.name)

    def specialize_together(self, programs: Sequence[Program]) -> Specialization:
        return self._specialize(programs, "together")

    def _specialize(self, programs: Sequence[Program], name: str) -> Specialization:
        profiles = [self.profile(program) for program in programs]
        jars, folder = joint_class_path(programs), self._specialized(name)
        flags = (*self.flags, *self.variant.flags)
        return optimizer.specialize(jars, profiles, folder, flags, self.variant.executable)

    def _specialized(self, name: str) -> Path:
        return self.folder / "specialized" / self.variant.name / name

    def _has_current_profile(self, program: Program) -> bool:
        built = max(jar.stat().st_mtime for jar in original_jars(program))
        profile = self.profile(program)
        return profile.is_file() and profile.stat().st_mtime > built


def joint_class_path(programs: Sequence[Program]) -> list[Path]:
    """A jar that several of the programs use is listed once."""
    return list({jar.name: jar for p in programs for jar in published_jars(p)}.values())
