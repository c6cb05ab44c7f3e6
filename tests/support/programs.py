"""Builds small programs, and takes them through the product."""

import json
import shutil
import zipfile
from dataclasses import dataclass
from pathlib import Path

import jextant
from jextant_analysis.matching import MatchedProfile
from jextant_profiler.profile import Profile
from jextant_specializer import program as specializer
from jextant_specializer.settings import Settings
from tests.support.jvm import class_path, java_command, javac, make_jar, record_quietly

CASES = Path(__file__).parent.parent / "specializer" / "cases"
COMMON = sorted((CASES / "common").glob("*.java"))


@dataclass(frozen=True)
class Program:
    """`jars` are on the class path in training, and `profile` is what that recorded."""

    main: str
    jars: list[Path]
    profile: Path

    def specialize(self, output, **options):
        return jextant.specialize(self.jars, self.profile, output, **{"db": None} | options)


def train(main, jars, folder, *options):
    profile = folder / "training.jxp"
    command = java_command("-Dtraining=true", *options, "-cp", class_path(*jars), main)
    record_quietly(command, profile)
    return Program(main, jars, profile)


def build(source, folder, main="Main", release=17):
    """One jar of the text of a class `main`, with the classes that all cases share."""
    sources = {f"{main}.java": source} | {file.name: file.read_text() for file in COMMON}
    return make_jar(javac(sources, folder / "classes", release=release), folder / "app.jar")


def jar_of(name):
    """The jar of a class file of a case, or of a generated program."""
    *packages, file = name.split("/")
    if file.startswith(("Late", "Optional")):
        return "late" if file.startswith("Late") else "optional"
    return next((package for package in packages if package in ("lib", "harness")), "app")


def pack(classes, jar_of, folder):
    """Packs each class file into the jar that `jar_of` names for its relative path."""
    for file in classes.rglob("*.class"):
        name = file.relative_to(classes)
        target = folder / "parts" / jar_of(name.as_posix()) / name
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, target)
    parts = sorted((folder / "parts").iterdir())
    return {part.name: make_jar(part, folder / f"{part.name}.jar") for part in parts}


def entries(jar):
    with zipfile.ZipFile(jar) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def guards_in(jar):
    return json.loads(entries(jar).get("META-INF/jextant/guards.json", '{"guards": []}'))["guards"]


def unprofiled(classes, **settings):
    """The specializer's view of a class path, with an empty profile."""
    return specializer.Program(
        classes, MatchedProfile(Profile((), ()), {}, 0), Settings(**settings)
    )
