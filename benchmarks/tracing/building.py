"""Builds the tracing agent, with ASM from Maven Central."""

import zipfile
from functools import cache
from pathlib import Path

from benchmarks.harness.jvms import PORTABLE, choose_jvm
from benchmarks.harness.maven import BUILD, fetch, keep_current, locked

_ASM = "org.ow2.asm:asm:9.11.1"
_SOURCES = sorted(Path(__file__).with_name("agent").glob("*.java"))
_MANIFEST = "Manifest-Version: 1.0\nPremain-Class: tracer.Tracer\nClass-Path: ../asm/asm.jar\n"


@cache
@locked("tracer")
def tracer_jar() -> Path:
    asm = fetch([_ASM], BUILD / "tracer" / "asm", transitive=False)["asm"]
    jar = BUILD / "tracer" / "agent" / "tracer.jar"
    text = "".join(each.read_text(encoding="utf-8") for each in _SOURCES)
    keep_current(jar.with_name("sources.txt"), text, lambda: _build(asm, jar))
    return jar


def _build(asm: Path, jar: Path) -> None:
    # Joining strings by invokedynamic would load many classes of the JDK.
    choose_jvm().compile(_SOURCES, jar.parent, PORTABLE, "-XDstringConcat=inline", against=[asm])
    with zipfile.ZipFile(jar, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("META-INF/MANIFEST.MF", _MANIFEST)
        for file in sorted(jar.parent.rglob("*.class")):
            archive.write(file, file.relative_to(jar.parent).as_posix())
