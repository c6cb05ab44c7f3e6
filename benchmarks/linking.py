"""Specializes published jars under stress, and links them on real JVMs.

The target is that all that linked in a jar still does in its specialized copy.
"""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import jextant
from benchmarks.harness.jvms import PORTABLE, Jvm, choose_jvm, choose_jvms
from benchmarks.harness.maven import BUILD, RESOURCES, fetch
from benchmarks.harness.options import Jdks, Modes, Output, names
from benchmarks.harness.processes import run
from benchmarks.harness.results import Finding, Results, say
from jextant_bytecode.classes import ClassInfo
from jextant_bytecode.classpath import ClassPath, open_class_path
from jextant_bytecode.ir.instructions import FieldAccess, Invoke, TypeOperation
from jextant_bytecode.names import binary_name

_COLUMNS = ("Classes", "Link", "Rewritten sites", "New references", "Bailouts", "CPU seconds")
_FLAGS = ("-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")
_OK = "ok"
_ABSENT = "java.lang.ClassNotFoundException"


@dataclass(frozen=True)
class Library:
    """`needs` has the names of others. One that is no `is_subject` is only there for those."""

    coordinates: str
    needs: tuple[str, ...]
    is_subject: bool

    @property
    def name(self) -> str:
        return self.coordinates.split(":")[1]


def _read_libraries() -> dict[str, Library]:
    lines = (RESOURCES / "published-jars.txt").read_text().splitlines()
    rows = (line.split() for line in lines if line and not line.startswith("#"))
    found = (Library(first.strip("[]"), tuple(rest), first[0] != "[") for first, *rest in rows)
    return {each.name: each for each in found}


LIBRARIES = _read_libraries()


@dataclass(frozen=True, kw_only=True)
class Options:
    jars: Annotated[list[str], names("ARTIFACT", LIBRARIES)]
    jdk: Jdks
    mode: Modes
    output: Output = BUILD / "linking"


def measure(options: Options, results: Results) -> None:
    folder, copies = options.output, options.output / "stressed"
    check = LinkCheck(choose_jvms(options.jdk), folder)
    coordinates = [each.coordinates for each in LIBRARIES.values()]
    jars = fetch(coordinates, folder / "jars", transitive=False)
    subjects = options.jars or [name for name, each in LIBRARIES.items() if each.is_subject]
    for mode in options.mode:
        rows = results.add_table(f"Linking: {mode}", [f"Jar ({mode})", *_COLUMNS])
        settings: dict[str, Any] = {"stress": True, "strip_signatures": True, **mode.api}
        counts, faults = [], list[str]()
        for name in subjects:
            results.begin(f"{name}: specializing and linking, {mode}")
            needed, start = [jars[each] for each in LIBRARIES[name].needs], time.process_time()
            result = jextant.specialize(jars[name], (), copies, classpath=needed, **settings)
            seconds = round(time.process_time() - start)
            found = check.of(jars[name], result.files[0], needed)
            rewrites, bailouts = len(result.rewrites), len(result.faulty)
            row = (found.classes, found.linked, rewrites, found.resolved, bailouts, seconds)
            counts.append(row)
            rows.append([LIBRARIES[name].coordinates, *row])
            faults += found.faults
            for each in result.notices:
                say(f"{name}: warning: {each}")
            for each in found.faults:
                say(f"{name}: fault: {each}")
        rows.append([f"All {len(subjects)}", *map(sum, zip(*counts, strict=True))])
        results.findings.append(Finding(not faults, f"{mode}: {len(faults)} faults"))


@dataclass(frozen=True)
class Linked:
    """Of the `classes`, so many `linked` before. `resolved` counts the references that the rewrites
    added and the JVM accepted."""

    classes: int
    linked: int
    resolved: int
    faults: tuple[str, ...]


class LinkCheck:
    def __init__(self, jvms: Sequence[Jvm], scratch: Path):
        self._jvms, self._questions = jvms, scratch / "questions.txt"
        self._tool = choose_jvm().compile([RESOURCES / "Link.java"], scratch / "tool", PORTABLE)

    def of(self, original: Path, copy: Path, libraries: Sequence[Path]) -> Linked:
        """The counts are those of the first JVM, and the faults those of all."""
        with open_class_path([original]) as before, open_class_path([copy]) as after:
            classes = [binary_name(info.name) for info in before.input_classes]
            references = list(_new_references(before, after))
        counts, faults = [], list[str]()
        for jvm in self._jvms:
            old = self._ask(jvm, classes, [original, *libraries])
            sound = {name: None for name in classes if old[name] == _OK}
            added = [each for each in references if each.partition("\t")[0] in sound]
            new = self._ask(jvm, [*sound, *added], [copy, *libraries])
            counts.append((len(sound), sum(new[each] == _OK for each in added)))
            faults += [
                f"{jvm}: {' '.join(question.split())}: {answer}"
                for question, answer in new.items()
                # A call may name a class of a library that is left out, as it did before.
                if answer != _OK and (question in sound or not answer.startswith(_ABSENT))
            ]
        return Linked(len(classes), *counts[0], tuple(faults))

    def _ask(self, jvm: Jvm, questions: Sequence[str], jars: Sequence[Path]) -> dict[str, str]:
        self._questions.write_text("".join(f"{each}\n" for each in questions), encoding="utf-8")
        java = (jvm.java, *_FLAGS, "-cp", self._tool)
        answers = run([*java, "Link", self._questions, *jars]).output.splitlines()
        return dict(zip(questions, answers, strict=True))


def _new_references(before: ClassPath, after: ClassPath) -> Iterator[str]:
    """A JVM resolves these only when they first run, so linking alone would not try them."""
    for info in after.input_classes:
        if info.content_hash != before[info.name].content_hash:
            added = set(_references(after, info)) - set(_references(before, before[info.name]))
            for op, owner, *rest in sorted(added):
                yield "\t".join([binary_name(info.name), op, binary_name(owner), *rest])


def _references(classes: ClassPath, info: ClassInfo) -> Iterator[tuple[str, ...]]:
    """Not the JDK's methods: a lookup from outside may not find the caller-sensitive ones."""
    for method in (each for each in info.methods.values() if each.code_size):
        for item in classes.code(method).instructions():
            match item:
                case Invoke(_, owner) if owner[0] == "[" or classes.is_jdk(owner):
                    pass
                case Invoke(op, owner, name, descriptor) | FieldAccess(op, owner, name, descriptor):
                    yield op.name, owner, name, descriptor
                case TypeOperation(_, name):
                    yield "CLASS", name
