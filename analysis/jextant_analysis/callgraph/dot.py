"""The inputs' part of a call graph, in the language of Graphviz."""

import tempfile
from collections.abc import Collection, Iterator
from pathlib import Path

from jextant_analysis.callgraph.result import CallGraph, CallSite
from jextant_bytecode.errors import InputError, naming_os_errors
from jextant_bytecode.names import Method
from jextant_bytecode.paths import real, replace_file

_UNKNOWN = '"unknown code"'


def check_dot(file: Path) -> None:
    """Refuses before the work what could not be written after it."""
    with naming_os_errors(file, "cannot be written"):
        if file.exists():
            with file.open("rb") as stream:
                if stream.read(len("digraph")) not in (b"digraph", b""):
                    raise InputError(f"{file}: exists and is not a DOT file; choose another name")
        tempfile.TemporaryFile(dir=real(file).parent).close()


def write_dot(graph: CallGraph, file: Path) -> None:
    text = "".join(line + "\n" for line in _lines(graph.input_methods, graph.sites))
    with naming_os_errors(file, "cannot be written"):
        replace_file(real(file), text.encode(errors="backslashreplace"))


def _lines(methods: Collection[Method], sites: Collection[CallSite]) -> Iterator[str]:
    """`methods` are the inputs' reachable ones. Any other target is drawn as its package."""
    nodes = {method: _quoted(f"{method}{method.descriptor}") for method in methods}
    packages: set[str] = set()
    ends: dict[int, list[str]] = {}
    edges: dict[str, dict[str, None]] = {}
    for each in sites:
        if id(each.targets) not in ends:
            outside = {_package(target) for target in each.targets if target not in nodes}
            packages |= outside
            inside = [nodes[target] for target in each.targets if target in nodes]
            ends[id(each.targets)] = inside + sorted(outside)
        found = ends[id(each.targets)] + [_UNKNOWN] * each.open
        edges.setdefault(nodes[each.site.method], {}).update(dict.fromkeys(found))

    yield from ("digraph calls {", "  rankdir=LR;", "  node [shape=box];")
    yield from (f"  {node} [label={_quoted(str(method))}];" for method, node in nodes.items())
    yield from (f"  {package} [style=dashed];" for package in sorted(packages))
    if any(each.open for each in sites):
        yield f"  {_UNKNOWN} [shape=octagon];"
    yield from (f"  {caller} -> {end};" for caller, found in edges.items() for end in found)
    yield "}"


def _package(method: Method) -> str:
    return _quoted(method.class_name.rpartition(".")[0] + ".*")


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
