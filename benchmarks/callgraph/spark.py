"""Runs Soot's Spark, and gives it the reflection that a profile saw."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from benchmarks.callgraph.graphs import TIME_LIMIT, Graph, SiteKey
from benchmarks.harness.jvms import Jvm, class_path
from benchmarks.harness.maven import BUILD, maven
from benchmarks.harness.processes import Cost, run_isolated
from benchmarks.harness.programs import MAIN
from jextant_bytecode.descriptors import class_of, parameter_types, return_type
from jextant_bytecode.names import Method, binary_name
from jextant_profiler.jxp import read_profiles
from jextant_profiler.profile import Profile, ReachKind

VERSION = "4.6.0"
HEAP = "-Xmx6g"
# Each of our algorithms, and the mode of Spark that it stands beside.
MODES = {"vta": "vta", "points-to": "default"}
_SOURCES = Path(__file__).with_name("soot")
_FOLDER = BUILD / f"soot-{VERSION}"
_CLASS_PATH = (_FOLDER, _FOLDER / "*")
_PRIMITIVES = {"Z": "boolean", "C": "char", "B": "byte", "S": "short", "V": "void"}
_PRIMITIVES |= {"I": "int", "J": "long", "F": "float", "D": "double"}


def install(jvm: Jvm) -> None:
    maven(_SOURCES / "pom.xml", f"-Dsoot.version={VERSION}", f"-DoutputDirectory={_FOLDER}")
    jvm.compile([_SOURCES / "src" / "SparkGraph.java"], _FOLDER, against=_CLASS_PATH)


def analyse(jvm: Jvm, mode: str, jars: Sequence[Path], profile: Path) -> tuple[Cost, Graph]:
    """The log of reflection is written beside the profile."""
    log = profile.with_suffix(".log")
    log.write_text("".join(f"{line}\n" for line in reflection_log(read_profiles([profile]))))
    java = [jvm.java, HEAP, "-Xss64m", "-cp", class_path(_CLASS_PATH), "SparkGraph"]
    done = run_isolated([*java, mode, class_path(jars), MAIN, log], TIME_LIMIT)
    return done.cost, parse(done.output)


def parse(output: str) -> Graph:
    @cache
    def named(text: str) -> Method:
        return Method(*text.split(" ", 2))

    size, reached = [0, 0], []
    targets: dict[SiteKey, frozenset[Method]] = defaultdict(frozenset)
    for kind, *fields in (line.split("\t") for line in output.splitlines()):
        if kind == "size":
            size = list(map(int, fields))
        elif kind == "method":
            reached.append(named(fields[0]))
        elif kind == "site":
            targets[reached[-1], int(fields[0]), fields[1]] |= set(map(named, fields[2:]))
    return Graph(size[0], size[1], frozenset(reached), dict(targets))


def reflection_log(profile: Profile) -> Iterator[str]:
    """In the format of TamiFlex, which has no place for service providers or proxies."""
    for seen in profile.reached:
        if seen.origin is None or "$Proxy" in seen.class_name:
            continue
        origin = f"{seen.origin.method};{seen.origin.line or ''};;"
        if seen.way is ReachKind.CLASS and seen.class_name[0] != "[":
            yield f"Class.forName;{seen.class_name};{origin}"
        elif seen.way is ReachKind.CALL and seen.method:
            yield f"Method.invoke;{_signature(seen.method)};{origin}"
        elif seen.way is ReachKind.INSTANCE and seen.method:
            yield f"Constructor.newInstance;{_signature(seen.method)};{origin}"
            if seen.method.descriptor == "()V":
                yield f"Class.newInstance;{seen.class_name};{origin}"


def _signature(method: Method) -> str:
    parameters = ",".join(map(_source_name, parameter_types(method.descriptor)))
    result = _source_name(return_type(method.descriptor))
    return f"<{method.class_name}: {result} {method.name}({parameters})>"


def _source_name(type_: str) -> str:
    element = type_.lstrip("[")
    name = _PRIMITIVES.get(element) or binary_name(class_of(element))
    return name + "[]" * (len(type_) - len(element))
