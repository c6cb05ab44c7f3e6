"""Makes a program that shows a difference as small as it can, and writes it as a test case.

A round tries many smaller programs in one batch. Those that do not compile just drop out.
"""

import re
import tempfile
from dataclasses import replace
from hashlib import blake2b
from pathlib import Path
from unittest import mock

from jextant_specializer import cost_model
from tests.differential.batches import Batch
from tests.differential.grammar import Node
from tests.differential.rules import SIMPLEST

_BATCH = 60

_CASE = """\
// specialize: {variant}

/** Shrunk from the generated program {seed}. */
public class {name} {{
  public static void main(String[] args) throws Exception {{
    System.setProperty("verbose", String.valueOf(!Case.isTraining()));
    System.setProperty("widerMode", "{is_wider}");
    harness.Driver.main("{root}");
  }}
}}
"""


def shrink(program, variant, jdks, fault="differing"):
    """`fault` is the part of an `Outcome` that the program must stay in. None if it is not."""

    def failing(programs):
        with (
            tempfile.TemporaryDirectory() as folder,
            mock.patch.object(cost_model, "blake2b", _hash),
        ):
            batch = Batch(programs, Path(folder), trials=True)
            roots = getattr(batch.check(variant, jdks), fault) if batch.programs else ()
            return [batch.programs[root] for root in roots]

    if not failing([program]):
        return None
    useless, retried = set(), False
    while True:
        edits = [edit for edit in _edits(program.tree) if _key(edit) not in useless][:_BATCH]
        if not edits:
            if retried:
                return program
            # What was needed by code that has gone since may go now.
            useless, retried = set(), True
            continue
        trials = {_edited(program, [edit]): edit for edit in edits}
        kept = failing(list(trials))
        good = [edit for trial, edit in trials.items() if trial in kept]
        useless |= {_key(edit) for edit in edits if edit not in good}
        if good:
            together = [_edited(program, good[: count + 1]) for count in range(1, len(good))]
            program = min([*kept, *(failing(together) if together else ())], key=_size)
            retried = False


def _hash(key, **options):
    """The stress setting draws lots by name. Each trial must get those of the program itself."""
    return blake2b(re.sub(rb"\b(p\d+)x\d+", rb"\1", key), **options)


def _edits(tree):
    """Each node with what could take its place, the greatest saving first."""
    found = []
    for node in dict.fromkeys(tree.descendants()):
        if node.symbol in SIMPLEST:
            inner = [each for each in node.descendants() if each.symbol == node.symbol]
            others = [Node(node.symbol, (SIMPLEST[node.symbol],)), *inner[:2]]
            found += [(node, other) for other in others if _saving((node, other)) > 0]
    return sorted(found, key=_saving, reverse=True)


def _saving(edit):
    return len(str(edit[0])) - len(str(edit[1]))


def _key(edit):
    return edit[0], str(edit[1])


def _edited(program, edits):
    return replace(program, tree=program.tree.edited(dict(reversed(edits))))


def _size(program):
    return len(str(program.tree))


def write_case(program, variant, folder):
    """As `tests/specializer/test_cases.py` reads it. Returns the main file."""
    name, root = f"Seed{program.seed}", f"p{program.seed}"
    for path, text in program.sources(root).items():
        file = folder / name / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(_indented(text))
    main = folder / f"{name}.java"
    words = {"seed": program.seed, "name": name, "root": root}
    main.write_text(_CASE.format(variant=variant, is_wider=not variant.is_drop_in, **words))
    return main


def _indented(text):
    lines, depth = [], 0
    for line in map(str.strip, text.splitlines()):
        depth -= line.startswith("}")
        if line or (lines[-1] and not lines[-1].endswith("{")):
            lines.append(f"{'  ' * depth}{line}".rstrip())
        depth += line.endswith("{")
    return "\n".join(lines) + "\n"
