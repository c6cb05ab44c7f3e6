"""Writes a small random program from a seed, for `harness.Driver` to run.

It has an interface `Op` with default methods, a base class, receivers in several packages, a
`Cell` to allocate, and hosts, whose methods call the receivers and each other. The package `lib`
is a jar apart. `Late*` is absent in training, and `Optional*` in production. A few classes and
methods are annotated.
"""

import re
from dataclasses import dataclass

from tests.differential.draft import Draft
from tests.differential.grammar import Node
from tests.differential.heap import write_heap
from tests.differential.hosts import write_hosts
from tests.differential.receivers import write_receivers

_SHARED = {
    "Log": "lib.Log",
    "Mark": "lib.Mark",
    "Subject": "harness.Subject",
    "Serializable": "java.io.Serializable",
}


@dataclass(frozen=True)
class Program:
    """The parts of `tree` are the classes. `places` has the package and the name of each."""

    seed: int
    tree: Node
    places: tuple

    def sources(self, root):
        """With all its packages under `root`."""
        texts = {place: str(n) for place, n in zip(self.places, self.tree.parts, strict=True)}
        known = _SHARED | {name: f"{root}.{own}.{name}" for (own, name) in texts}
        files = {}
        for (package, name), text in texts.items():
            used = sorted(known[word] for word in known.keys() & set(re.findall(r"\w+", text)))
            imports = [f"import {u};\n" for u in used if not u.startswith(f"{root}.{package}.")]
            head = f"package {root}.{package};\n\n{''.join(imports)}\n"
            if text:
                files[f"{root}/{package}/{name}.java"] = head + text.replace("@root", root)
        return files


def generate(seed):
    draft = Draft(seed)
    write_receivers(draft)
    if draft.has_heap:
        write_heap(draft)
    write_hosts(draft)
    return Program(seed, Node("", tuple(draft.classes.values())), tuple(draft.classes))
