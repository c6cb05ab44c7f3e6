"""Asks a JVM whether all that linked in a jar still does in its specialized copy."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks.fetching import compiled
from benchmarks.jvms import Jvm
from benchmarks.processes import run
from jextant_bytecode.classes import ClassInfo
from jextant_bytecode.classpath import ClassPath, open_class_path
from jextant_bytecode.ir.instructions import FieldAccess, Invoke, TypeOperation
from jextant_bytecode.names import binary_name

_FLAGS = ("-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")
_OK = "ok"
_ABSENT = "java.lang.ClassNotFoundException"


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
        self._tool = compiled(Path(__file__).with_name("Link.java"), scratch / "tool")

    def of(self, original: Path, copy: Path, libraries: Sequence[Path]) -> Linked:
        """The counts are those of the first JVM, and the faults those of all."""
        with open_class_path([original]) as before, open_class_path([copy]) as after:
            names = [binary_name(info.name) for info in before.input_classes]
            references = list(_new_references(before, after))
        counts, faults = [], list[str]()
        for jvm in self._jvms:
            old = self._ask(jvm, names, [original, *libraries])
            sound = {name: None for name in names if old[name] == _OK}
            added = [each for each in references if each.partition("\t")[0] in sound]
            new = self._ask(jvm, [*sound, *added], [copy, *libraries])
            counts.append((len(sound), sum(new[each] == _OK for each in added)))
            faults += [
                f"JDK {jvm.release}: {' '.join(question.split())}: {answer}"
                for question, answer in new.items()
                # A call may name a class of a library that is left out, as it did before.
                if answer != _OK and (question in sound or not answer.startswith(_ABSENT))
            ]
        return Linked(len(names), *counts[0], tuple(faults))

    def _ask(self, jvm: Jvm, questions: Sequence[str], jars: Sequence[Path]) -> dict[str, str]:
        self._questions.write_text("".join(f"{each}\n" for each in questions), encoding="utf-8")
        java = (jvm.home / "bin" / "java", *_FLAGS, "-cp", self._tool)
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
