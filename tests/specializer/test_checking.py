"""The safety check rejects plans that rely on a class which no test has shown."""

from dataclasses import replace

import pytest

from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.ir.ssa import Parameter
from jextant_specializer.class_rewriter import rewrite_class
from jextant_specializer.passes.devirtualize import Devirtualize
from jextant_specializer.passes.devirtualize.plan import (
    Guard,
    GuardPoint,
    ImpliedClass,
    MethodPlan,
    Region,
    Unguarded,
)
from jextant_specializer.passes.devirtualize.planner import Planner
from jextant_specializer.tags import Arm, ClassTest, Clone, Redirect
from jextant_specializer.verify import unsafe_calls
from tests.support.jvm import run_java
from tests.support.programs import build, train, unprofiled

SOURCE = """
public class Main {
    static int pair(Shape one, Shape other) { return one.area() + other.area(); }
    static int pass(Shape one, Shape other) { return pair(one, other); }
    static int checked(Shape shape) { return shape instanceof Shape.Circle ? shape.area() : 0; }
    static int made(boolean round) {
        Shape shape = round ? new Shape.Circle() : new Shape.Square();
        return shape.area();
    }
    public static void main(String[] args) {
        Shape[] shapes = Shape.all();
        Case.heat(i -> pair(shapes[i % 3], shapes[i / 3 % 3]));
    }
}
"""
FIRST, SECOND = Parameter(0, 0), Parameter(1, 1)


def circle(*bound, test=ClassTest.LAZY, **more):
    return Arm("Shape$Circle", test, **{"exact": True, "bound": frozenset(bound)} | more)


@pytest.fixture(scope="module")
def jar(tmp_path_factory):
    return build(SOURCE, tmp_path_factory.mktemp("checking"))


@pytest.fixture(scope="module")
def program(jar):
    with open_class_path([jar]) as classes:
        yield unprofiled(classes, whole_program=True)


def method(program, name, owner="Main"):
    return next(each for each in program.classes[owner].methods.values() if each.name == name)


def faults(program, *plans):
    work = {plan.method: ((Devirtualize(program), plan),) for plan in plans}
    rewritten = [rewrite_class(program, "Main", work)]
    return [each.cause for each in unsafe_calls(program.assumptions, rewritten)]


def test_a_test_of_the_receiver_covers_its_call(program):
    region = Region(FIRST, (0,), (GuardPoint(0, slot=0),), (circle(0),))
    assert not faults(program, MethodPlan(method(program, "pair"), regions=(region,)))


@pytest.mark.parametrize(
    "region",
    [
        Region(FIRST, (0, 1), (GuardPoint(0, slot=0),), (circle(0, 1),)),
        Region(SECOND, (1,), (GuardPoint(0, slot=0),), (circle(1),)),
        Region(FIRST, (0,), (GuardPoint(0, slot=0),), (circle(0, test=ClassTest.NAME),)),
        Region(FIRST, (0,), (GuardPoint(0, slot=0),), (circle(0, test=ClassTest.LEARNED),)),
    ],
    ids=["another receiver", "another value tested", "by name", "learned"],
)
def test_a_test_that_does_not_imply_the_class_is_rejected(program, region):
    (fault,) = faults(program, MethodPlan(method(program, "pair"), regions=(region,)))
    assert fault == "the call of area on line 3 is not behind a test of its receiver"


def test_instanceof_implies_no_class_that_can_be_extended(program):
    checked = method(program, "checked")
    jump = next(b for b in program.classes.ssa(checked).graph.blocks if len(b.successors) == 2)
    edge = ImpliedClass(jump.positions[-1], jump.positions.stop, "Shape$Circle")
    region = Region(FIRST, (0,), (), (circle(0, test=ClassTest.BRANCH),), implied=(edge,))
    assert len(faults(program, MethodPlan(checked, regions=(region,)))) == 1


@pytest.mark.parametrize("through", ["Shape$Circle", None], ids=["bound", "inlined"])
def test_an_unguarded_call_must_be_right_for_every_class(program, through):
    call = Unguarded(2, method(program, "area", "Shape$Circle"), through, inlined=not through)
    (fault,) = faults(program, MethodPlan(method(program, "made"), unguarded=(call,)))
    assert fault.endswith("is wrong for a Shape$Square")


@pytest.mark.parametrize(("operand", "count"), [(0, 0), (1, 1), (None, 1)])
def test_a_clone_may_be_called_only_behind_a_test_of_its_argument(program, operand, count):
    pair = method(program, "pair")
    clone = Clone(pair, 0, circle(0), frozenset([0]))
    redirects, caller = (Redirect(0, clone),), MethodPlan(method(program, "pass"))
    if operand is None:
        caller = replace(caller, redirects=redirects)
    else:
        caller = replace(caller, guards=(Guard(0, (circle(redirects=redirects),), operand),))
    assert len(faults(program, caller, MethodPlan(pair, clones=(clone,)))) == count


def test_specialize_writes_nothing_of_a_bad_plan(jar, tmp_path, monkeypatch):
    def careless(planner, bailouts):
        plans, decisions = honest(planner, bailouts)
        bad = (Region(FIRST, (0, 1), (GuardPoint(0, slot=0),), (circle(0, 1),)),)
        return plans if bailouts else [MethodPlan(p.method, regions=bad) for p in plans], decisions

    honest = Planner.plan
    monkeypatch.setattr(Planner, "plan", careless)
    result = train("Main", [jar], tmp_path).specialize(tmp_path / "out")
    assert "Main gets guards only: the plan fails its safety check" in result.notices[0]
    assert [each.kind for each in result.rewrites] == ["guard", "guard"]
    assert run_java("-cp", *result.files, "Main").stdout == run_java("-cp", jar, "Main").stdout
