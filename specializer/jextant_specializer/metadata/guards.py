"""The guards of a rewritten method: where its calls and class tests now stand."""

from collections.abc import Iterable, Iterator, Mapping

from jextant_bytecode.ir.body import Body
from jextant_bytecode.ir.instructions import GET_CLASS, Code, Jump
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.names import Method
from jextant_specializer.remarks import Decision, Kind
from jextant_specializer.rewritten import RewrittenMethod
from jextant_specializer.tags import Arm, Chain, ClassTest, Clone

Json = dict[str, object]
Decisions = Mapping[tuple[Method, int | None], Decision]

_COMPARES = (Op.IF_ACMPEQ, Op.IF_ACMPNE)


def guard_entries(decision: Decision, method: RewrittenMethod) -> Iterator[Json]:
    """Only a call that has a fallback is listed, with the copies that are still calls."""
    if decision.kind is None or decision.kind is Kind.DIRECT:
        return
    arms, fallbacks = [], []
    for body in method.bodies:
        indexes = body.code.call_indexes()
        for at, origin in body.origins.items():
            if origin.index == decision.site.index and not origin.inlined_at:
                place: Json = {"method": body.name, "descriptor": body.descriptor}
                place["index"] = indexes[at]
                if arm := origin.tag(Arm):
                    arms.append({"receiver": arm.receiver, "test": arm.test} | place)
                else:
                    fallbacks.append(place)
    if fallbacks and fallbacks[0]["method"] == method.method.name:
        own = {"arms": arms, "fallback": fallbacks[0]["index"], "clone_fallbacks": fallbacks[1:]}
        how = {"kind": decision.kind.value, "guarded": decision.guarded}
        yield decision.site.to_json() | how | own


def chain_entries(body: Body, decisions: Decisions) -> Iterator[Json]:
    """Each chain goes by the hottest call that it serves."""
    indexes = body.code.call_indexes()
    for position, chain in body.tagged(Chain).items():
        known = [decisions[key] for key in _served(body.method.id, chain) if key in decisions]
        if not known:
            continue
        hottest = max(known, key=lambda each: (each.kind is not None, each.calls))
        yield {
            "site": hottest.site.to_json() | {"source_file": hottest.site.source_file},
            "kind": (hottest.kind or chain.kind).value,
            "receivers": [arm.receiver for arm in chain.arms],
            "by_name": [arm.receiver for arm in chain.arms if arm.test is ClassTest.NAME],
            "expected": round(chain.expected, 4),
            "index": indexes[position],
        } | _last_step(body.code, position, chain.arms)


def _served(method: Method, chain: Chain) -> list[tuple[Method, int]]:
    """The chain's own calls, and those of the clones that its arms lead to."""
    served, arms, seen = (
        [(method, index) for index in chain.indexes],
        list(chain.arms),
        set[Clone](),
    )
    for arm in arms:
        for clone in (each.clone for each in arm.redirects if each.clone not in seen):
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
