"""Other ways to make a program faster, which are timed in the same turns as jextant's."""

import hashlib
import shutil
from pathlib import Path

from benchmarks.callgraph import spark
from benchmarks.harness.jvms import PORTABLE, Jvm, choose_jvm, class_path
from benchmarks.harness.maven import BUILD, fetch, keep_current, locked
from benchmarks.harness.processes import Cost, run
from benchmarks.harness.programs import PROGRAMS, SOURCES, Group, Program, original_jars
from benchmarks.harness.workspace import Workspace

LIMITS, PROGUARD, SOURCE = "raised limits", "ProGuard", "specialized source"
# The program on which `specialize` itself is timed against Soot.
BESIDE_SOOT = PROGRAMS["h2"]

# Each is twice HotSpot's default.
_C2_LIMITS = ("MaxInlineSize=70", "FreqInlineSize=650", "InlineSmallCode=5000", "MaxInlineLevel=30")
_C1_LIMITS = ("C1MaxInlineSize=70", "C1InlineStackLimit=10", "C1MaxInlineLevel=18")
_PROGUARD = "com.guardsquare:proguard-base:7.7.0"
# A program that loads other code must keep what that code can name.
_RULES = """
-dontobfuscate
-dontwarn
-dontnote
-keepattributes *
-keep public class * { public protected *; }
-keepclassmembers enum * { *; }
-keepclassmembers class * extends java.lang.Record { public <methods>; }
-keepclassmembers class * { <fields>; <init>(...); }
"""
# As a user would: it breaks Scala's objects otherwise, and refuses ecj's task for Ant without Ant.
_MORE_RULES = {"scala": "-optimizations !method/generalization/class\n"}
_MORE_LIBRARIES = {"ecj": "org.apache.ant:ant:1.10.15"}


def prepare(program: Program, folder: Path) -> dict[str, list[Path]]:
    """The class path of each rival. Their outputs are compared as they are timed."""
    jvm = choose_jvm()
    paths = {LIMITS: original_jars(program), PROGUARD: _with_proguard(program, jvm)}
    if program.group is Group.KERNELS:
        paths[SOURCE] = _from_source(program, jvm, folder)
    return paths


def flags(side: str, jvm: Jvm) -> list[str]:
    limits = _C1_LIMITS if jvm.is_c1_only else _C2_LIMITS
    return [f"-XX:{limit}" for limit in limits if side == LIMITS]


def time_soot(jvm: Jvm, workspace: Workspace) -> Cost:
    """What Spark's default mode takes for the call graph of `BESIDE_SOOT`."""
    spark.install(jvm)
    jars, profile = original_jars(BESIDE_SOOT), workspace.profile(BESIDE_SOOT)
    return spark.analyse(jvm, spark.MODES["points-to"], jars, profile)[0]


@locked("proguard")
def _with_proguard(program: Program, jvm: Jvm) -> list[Path]:
    """It takes a minute or more, so its jars are kept for as long as its input stays the same."""
    folder, skipped = BUILD / "shrunk" / program.name, "(!META-INF/versions/**,!module-info.class)"
    lines = [f"# {_PROGUARD}", f"-libraryjars '{jvm.home / 'jmods'}'(!**.jar;!module-info.class)"]
    if library := _MORE_LIBRARIES.get(program.name):
        found = fetch([library], BUILD / "proguard-libraries" / program.name, transitive=False)
        lines += [f"-libraryjars '{jar}'" for jar in found.values()]
    for jar in original_jars(program):
        lines.append(f"# {hashlib.sha256(jar.read_bytes()).hexdigest()}")
        lines += [f"-injars '{jar}'{skipped}", f"-outjars '{folder / jar.name}'"]
    text = "\n".join(lines) + _RULES + _MORE_RULES.get(program.name, "")
    tools, rules = fetch([_PROGUARD], BUILD / "proguard", transitive=True), folder / "rules.pro"
    options = ["-Xmx3g", "-cp", class_path(tools.values()), "proguard.ProGuard"]
    keep_current(rules, text, lambda: run([jvm.java, *options, f"@{rules}"]))
    # It writes no jar that would be empty.
    return list(filter(Path.exists, (folder / jar.name for jar in original_jars(program))))


def _from_source(program: Program, jvm: Jvm, folder: Path) -> list[Path]:
    """A kernel's `specialized` folder has other versions of some of its files."""
    jars = original_jars(program)
    sources = sorted((SOURCES / program.name / "specialized").rglob("*.java"))
    shutil.rmtree(folder, ignore_errors=True)
    return [jvm.compile(sources, folder, PORTABLE, against=jars), *jars]
