"""Makes ever larger programs out of renamed copies of a real one."""

from pathlib import Path

from benchmarks.harness.jars import read_jar, write_jar
from benchmarks.harness.jvms import Jvm
from benchmarks.harness.programs import PROGRAMS, original_jars

PROGRAM = PROGRAMS["ecj"]
COUNTS = (1, 2, 5, 10)
MAIN = "Copies"
_PACKAGE = "org/eclipse/jdt/"
_ENTRY = "internal.compiler.batch.Main"


def write_copies(jvm: Jvm, count: int, folder: Path) -> list[Path]:
    """The jars, and the folder of a main class that runs them all."""
    classes = folder / f"main-{count}"
    classes.mkdir(parents=True, exist_ok=True)
    jars = [_copy(number, folder) for number in range(count)]
    calls = "".join(f"{_package(n).replace('/', '.')}{_ENTRY}.main(a);" for n in range(count))
    source = folder / f"{MAIN}.java"
    source.write_text(f"class {MAIN} {{ public static void main(String[] a) {{ {calls} }} }}")
    return [jvm.compile([source], classes, against=jars), *jars]


def _package(number: int) -> str:
    """As long as the real name, so that it can be replaced in place."""
    return f"org/eclipse/j{number:02}/"


def _copy(number: int, folder: Path) -> Path:
    library = max(original_jars(PROGRAM), key=lambda jar: jar.stat().st_size)
    old, new, classes = _PACKAGE.encode(), _package(number).encode(), {}
    for name, content in read_jar(library).items():
        if name.startswith(_PACKAGE) and name.endswith(".class"):
            content = content.replace(old, new)
            content = content.replace(old.replace(b"/", b"."), new.replace(b"/", b"."))
            classes[name.replace(_PACKAGE, _package(number))] = content
    return write_jar(folder / f"copy-{number}.jar", classes)
