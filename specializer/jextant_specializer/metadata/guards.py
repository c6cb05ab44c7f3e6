"""The guards of a rewritten method: where its calls and class tests now stand."""

from collections.abc import Iterable, Iterator, Mapping

from jextant_bytecode.ir.instructions import Code, Jump
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.names import Method
from jextant_specializer.inlining.listing import GET_CLASS
from jextant_specializer.plan import Arm, ClassTest, Clone
from jextant_specializer.remarks import Decision, Kind
from jextant_specializer.rewrites import Finished, RewrittenMethod
from jextant_specializer.rewrites.bodies import Chain

Json = dict[str, object]
Decisions = Mapping[tuple[Method, int], Decision]

_COMPARES = (Op.IF_ACMPEQ, Op.IF_ACMPNE)


def guard_entries(decision: Decision, method: RewrittenMethod) -> Iterator[Json]:
    """Only a call that has a fallback is listed, with the copies that are still calls."""
    if not decision.kind:
        return
    arms, fallbacks = [], []
    for each in method.versions:
        for copy in each.version.calls:
            if copy.index == decision.site.index and copy.position in each.indexes:
                place: Json = {"method": each.body.name, "descriptor": each.body.descriptor}
                place["index"] = each.indexes[copy.position]
                if copy.arm:
                    arms.append(_arm(copy.arm, each, method) | place)
                else:
                    fallbacks.append(place)
    if decision.kind is not Kind.DIRECT and fallbacks:
        first, *others = fallbacks
        own = {"arms": arms, "fallback": first["index"], "clone_fallbacks": others}
        if first["method"] == method.plan.method.name:
            yield (
                decision.site.to_json()
                | {"kind": decision.kind.value, "guarded": decision.guarded}
                | own
            )


def _arm(arm: Arm, finished: Finished, method: RewrittenMethod) -> Json:
    """In a clone that the method's entry chooses, the test is the one there."""
    clone, cloning = finished.version.clone, method.plan.cloning
    if clone and cloning and arm is clone.arm and clone in cloning.clones:
        arm = cloning.arms[cloning.clones.index(clone)]
    return {"receiver": arm.receiver, "test": arm.test}


def test_entries(
    method: RewrittenMethod, finished: Finished, decisions: Decisions
) -> Iterator[Json]:
    """Each chain goes by the hottest call that it serves."""
    code = finished.body.code
    positions = list(code.call_indexes())
    for chain in finished.version.chains:
        served = _served(method, chain)
        known = [decisions[key] for key in served if key in decisions]
        if chain.position not in finished.indexes or not known:
            continue
        hottest = max(known, key=lambda each: (each.kind is not None, each.calls))
        index = finished.indexes[chain.position]
        yield {
            "site": hottest.site.to_json() | {"source_file": hottest.site.source_file},
            "kind": (hottest.kind or _kind(method, chain)).value,
            "receivers": [arm.receiver for arm in chain.arms],
            "by_name": [arm.receiver for arm in chain.arms if arm.test is ClassTest.NAME],
            "expected": round(_expected(method, chain), 4),
            "index": index,
        } | _last_step(code, positions[index], chain.arms)


def _kind(method: RewrittenMethod, chain: Chain) -> Kind:
    if any(region.indexes == chain.indexes for region in method.plan.regions):
        return Kind.REGION
    return Kind.GUARD if any(each.arms == chain.arms for each in method.plan.guards) else Kind.CLONE


def _expected(method: RewrittenMethod, chain: Chain) -> float:
    """The chain's hit rate in the profile. What a branch of the program settles never gets here."""
    regions = (region for region in method.plan.regions if region.indexes == chain.indexes)
    arms = (arm for region in regions for arm in region.arms)
    rest = 1 - sum(arm.share for arm in arms if arm.test is ClassTest.BRANCH)
    return min(1.0, sum(arm.share for arm in chain.arms) / rest) if rest > 0 else 0.0


def _served(method: RewrittenMethod, chain: Chain) -> list[tuple[Method, int]]:
    """The chain's own calls, and those of the clones that its arms lead to."""
    served = [(method.plan.method.id, index) for index in chain.indexes]
    arms = list(chain.arms)
    if (cloning := method.plan.cloning) and chain.arms == cloning.arms:
        arms += [clone.arm for clone in cloning.clones]
    seen: set[Clone] = set()
    for arm in arms:
        for clone in (link.clone for link in arm.links if link.clone not in seen):
            seen.add(clone)
            served += [(clone.method.id, index) for index in sorted(clone.serves)]
            arms.append(clone.arm)
    return served


def _last_step(code: Code, position: int, arms: Iterable[Arm]) -> Json:
    """Follows the path of a miss to the last instruction that has the class as an operand.

    That is a compare, unless the chain learns or tests names: then it is a call.
    """
    tests = [arm.test for arm in arms]
    compare = position
    for _ in (test for test in tests if test is not ClassTest.NAME):
        compare = next(at for at in range(position, len(code.items)) if _compares(code, at))
        jump = code.items[compare]
        assert isinstance(jump, Jump)
        position = code.items.index(jump.target)
    if set(tests) == {ClassTest.LITERAL}:
        return {"last_compare": sum(_compares(code, at) for at in range(compare))}
    later = (each for each in code.calls() if each.position > position)
    return {"last_call": next(each.index for each in later if each.instruction != GET_CLASS)}


def _compares(code: Code, position: int) -> bool:
    item = code.items[position]
    return isinstance(item, Jump) and item.op in _COMPARES
