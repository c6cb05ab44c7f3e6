"""The list of guards that an output archive carries. `docs/rewrites.md` has its format."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence

from jextant_specializer.decisions import Decision, Kind
from jextant_specializer.plan import Arm
from jextant_specializer.rewrites import Finished, RewrittenClass, RewrittenMethod

RESOURCE = "META-INF/jextant/guards.json"
_FORMAT = 1


def run_id(rewritten: Iterable[RewrittenClass]) -> str:
    """The same for the jars of one run, and for two runs only if they rewrote alike."""
    digest = hashlib.sha256()
    for each in rewritten:
        digest.update(each.content)
    return digest.hexdigest()[:16]


def list_guards(
    run: str,
    inputs: Sequence[str],
    rewritten: Sequence[RewrittenClass],
    decisions: Sequence[Decision],
) -> bytes:
    methods = {method.plan.method.id: method for each in rewritten for method in each.methods}
    changed = sorted((d for d in decisions if d.site.method in methods), key=lambda d: d.site)
    guards = [entry for each in changed for entry in _guard(each, methods[each.site.method])]
    tests = [entry for method in methods.values() for entry in _tests(method)]
    listing = {"format": _FORMAT, "run": run, "inputs": list(inputs)}
    return json.dumps(listing | {"guards": guards, "tests": tests}, indent=1).encode() + b"\n"


def _guard(decision: Decision, method: RewrittenMethod) -> Iterator[dict[str, object]]:
    """Only a call that has a fallback is listed, with the copies that are still calls."""
    if not decision.kind:
        return
    arms, fallbacks = [], []
    for each in method.versions:
        for copy in each.version.calls:
            if copy.index == decision.site.index and copy.position in each.indexes:
                place = {"descriptor": each.body.descriptor, "index": each.indexes[copy.position]}
                if copy.arm:
                    arms.append(_arm(copy.arm, each, method) | place)
                else:
                    fallbacks.append(place)
    if decision.kind is not Kind.DIRECT and fallbacks:
        first, *others = fallbacks
        own = {"arms": arms, "fallback": first["index"], "clone_fallbacks": others}
        if first["descriptor"] == method.plan.method.descriptor:
            yield (
                decision.site.to_json()
                | {"kind": decision.kind.value, "guarded": decision.guarded}
                | own
            )


def _arm(arm: Arm, finished: Finished, method: RewrittenMethod) -> dict[str, object]:
    """In a clone that the method's entry chooses, the test is the one there."""
    clone, cloning = finished.version.clone, method.plan.cloning
    if clone and cloning and arm is clone.arm and clone in cloning.clones:
        arm = cloning.arms[cloning.clones.index(clone)]
    return {"receiver": arm.receiver, "test": arm.test}


def _tests(method: RewrittenMethod) -> Iterator[dict[str, object]]:
    for each in method.versions:
        for chain in each.version.chains:
            if chain.position in each.indexes:
                place = {"descriptor": each.body.descriptor, "index": each.indexes[chain.position]}
                receivers = {"receivers": [arm.receiver for arm in chain.arms]}
                yield method.plan.method.id.to_json() | place | receivers
