"""Runs many batches, and keeps each one's figures in a file, so that a run can be resumed."""

import gc
import json
import tempfile
import traceback
from collections import Counter
from dataclasses import replace
from pathlib import Path

from tests.differential.batches import FAULTS, Batch, Variant
from tests.differential.draft import HEAP_SEEDS
from tests.differential.generator import generate
from tests.support.builds import REWRITES

# With more, 0.1% of a profile's calls would be over 1,000, and calls would stop being hot.
BATCH = 50
_DROP_IN = [Variant(target, stress=stress) for stress in (True, False) for target in ("c2", "c1")]
_WHOLE_PROGRAM = [
    replace(each, whole_program=True, **more)
    for more in ({}, {"loads": True}, {"preload": False})
    for each in _DROP_IN
]


def variants_of(first):
    """Each batch gets its true and its scrambled profile. The settings take turns.

    One of the two or both are drop-in, so each program is traced and mixed. Not so the programs
    that work on the heap: they lose their redundant loads, the second time with checks.
    """
    number = first // BATCH
    pair = [_DROP_IN[(number + n) % len(_DROP_IN)] for n in (0, 1)]
    if (place := number % 3) < len(pair):
        pair[place] = _WHOLE_PROGRAM[number // 3 % len(_WHOLE_PROGRAM)]
    true, scrambled = pair
    if first >= HEAP_SEEDS:
        true, scrambled = replace(true, loads=True), replace(scrambled, loads=True, checked=True)
    return true, replace(scrambled, scrambled=True)


def run_batch(seeds, variants):
    """A fault is a difference, a crash, or a plan that the specializer itself had to refuse."""
    record = {"programs": len(seeds), "faults": []}
    record |= {key: Counter() for key in ("rewrites", "drop-in", "reached")}
    reached, events = set(), Counter()
    with tempfile.TemporaryDirectory() as folder:
        batch = Batch(map(generate, seeds), Path(folder))
        for variant in variants:
            try:
                outcome = batch.check(variant, explain=True)
            except Exception:
                record["faults"].append(["crashed", seeds[0], str(variant), traceback.format_exc()])
                continue
            record["faults"] += [
                [kind, batch.programs[root].seed, str(variant), detail]
                for kind in FAULTS
                for root, detail in sorted(getattr(outcome, kind).items())
            ]
            events += outcome.events
            for root, counts in outcome.rewrites.items():
                record["rewrites"] += counts
                record["drop-in"].update(counts if variant.is_drop_in else ())
                reached |= {(root, name) for name in [*counts, *["any"] * bool(counts)]}
        returned, threw = batch.rounds(variants[0])
    record["reached"].update(name for _, name in reached)
    record["traced"] = {"programs": len(events), "events": events.total()}
    variants = dict.fromkeys(map(str, variants), len(seeds))
    return record | {"variants": variants, "rounds": {"returned": returned, "threw": threw}}


def saved_batch(seeds, folder):
    gc.set_threshold(100_000)  # The planner makes many objects and few cycles.
    file = folder / f"{seeds.start}-{seeds.stop}.json"
    if not file.exists():
        file.with_suffix(".part").write_text(json.dumps(run_batch(seeds, variants_of(seeds[0]))))
        file.with_suffix(".part").replace(file)
    return json.loads(file.read_text())


def summary(records):
    def total(key):
        return sum((Counter(each[key]) for each in records), Counter())

    rewrites, reached, rounds = total("rewrites"), total("reached"), total("rounds")
    faults = Counter(fault[0] for each in records for fault in each["faults"])
    yield f"{sum(each['programs'] for each in records):,} programs, {reached['any']:,} rewritten"
    yield f"{rounds['returned']:,} rounds returned, and {rounds['threw']:,} threw"
    traced, drop_in = total("traced"), total("drop-in")
    yield f"{traced['programs']:,} programs traced and mixed, with {traced['events']:,} events"
    yield from (
        f"{count:>8,} programs as {name}" for name, count in sorted(total("variants").items())
    )
    for name in dict.fromkeys([*REWRITES, *sorted(rewrites)]):
        lines = f"{rewrites[name]:>8,} lines in {reached[name]:,} programs"
        yield f"{lines}, {drop_in[name]:,} lines drop-in: {name}"
    yield ", ".join(f"{faults[kind]} {kind}" for kind in (*FAULTS, "crashed"))
