"""The questions that the planner asks, and the code that `apply` gives for its bodies."""

from dataclasses import replace

import pytest

from jextant_bytecode.classes import PRIVATE, STATIC
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.ir import instructions as ir
from jextant_bytecode.ir.constants import Tag, Text
from jextant_bytecode.ir.instructions import GET_CLASS
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.printer import print_code
from tests.specializer.inline.everywhere import Everywhere, body_of
from tests.support.jvm import class_path, javac, run_java
from tests.support.programs import unprofiled


def method(classes, name, owner="Subjects"):
    (found,) = [each for each in classes[owner].methods.values() if each.name == name]
    return found


def text(code):
    return "; ".join(line[6:].strip() for line in print_code(code).splitlines())


def positions(code, kind):
    return [at for at, item in enumerate(code.items) if isinstance(item, kind)]


def calls_left(result):
    """The original calls that are still made, by their indexes."""
    return [each.index for each in result.body.origins.values() if not each.inlined_at]


def run_with(cases, folder, owner, bodies, jdk):
    (folder / f"{owner}.class").write_bytes(cases.everywhere.encode(owner, bodies))
    return run_java("-cp", class_path(folder, *cases.original), "Subjects", jdk=jdk).stdout


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("constants", "aload 0; getfield Subjects.size I; iconst_2; imul; ireturn"),
        (
            "casts",
            'ldc "key"; invokevirtual java/lang/String.length()I; ireturn',
        ),
        ("unconditional", "iload 0; iconst_1; isub; ireturn"),
        (
            "copies",
            "aload 0; iconst_0; iaload; iload 1; iadd; "
            "aload 0; iconst_1; iaload; aload 0; iconst_2; iaload; iadd; iadd; ireturn",
        ),
        (
            "branches",
            "iload 0; bipush 8; if_icmpge L0; iload 0; goto L1; L0:; iconst_0; L1:; ireturn",
        ),
    ],
)
def test_the_clean_up_leaves_what_a_programmer_would_write(cases, name, expected):
    assert text(cases.everywhere.apply(method(cases.classes, name)).body.code) == expected


def test_an_allocation_names_the_calls_that_it_depends_on(cases):
    def conditions(name):
        found = cases.inliner.allocations(method(cases.classes, name))
        return [(each.class_name, each.conditions) for each in found]

    assert conditions("clamped") == [("Subjects$Range", (1,))]
    assert conditions("unconditional") == [("Subjects$Range", ())]
    assert conditions("returned") == []


def test_the_target_decides_whether_an_object_stays_local(cases):
    host = method(cases.classes, "clamped")
    (allocation,) = cases.inliner.allocations(host)

    def stays_local(policy):
        targets = {1: method(cases.classes, "clamp", f"Subjects${policy}")} if policy else {}
        return cases.inliner.stays_local(host, allocation, targets)

    assert [stays_local(policy) for policy in ("Halving", "Keeping", None)] == [True, False, False]


def test_an_object_in_a_replaced_one_is_replaced(cases):
    result = cases.everywhere.apply(method(cases.classes, "boxed"))
    assert (len(result.replaced), calls_left(result)) == (2, [])


def test_only_the_guarded_copy_of_a_block_loses_its_allocation(cases, tmp_path, jdk):
    host = method(cases.classes, "clamped")
    block = list(cases.classes.code(host).instructions())
    other, policy = ir.Label(0), ir.Local(Op.ALOAD, 0)
    literal = ir.LoadConstant(Text(Tag.CLASS, "Subjects$Halving"))
    test = [policy, ir.Jump(Op.IFNULL, other), policy, GET_CLASS, literal]
    code = ir.Code((*test, ir.Jump(Op.IF_ACMPNE, other), *block, other, *block), 2)
    get_class, constructor, guarded, *fallback = positions(code, ir.Invoke)
    news = positions(code, ir.TypeOperation)
    targets = {guarded: method(cases.classes, "clamp", "Subjects$Halving")}

    result = cases.inliner.apply(body_of(host, code), targets, news)

    assert (result.replaced, result.inlined) == ({news[0]}, {constructor, guarded})
    old = list(code.call_indexes())
    assert [old[index] for index in calls_left(result)] == [get_class, *fallback]
    for position, origin in result.body.origins.items():
        assert result.body.code.items[position] == code.items[old[origin.index]]
    assert run_with(cases, tmp_path, "Subjects", [result.body], jdk) == "4 0\n6 42\n"


def test_a_static_clone_with_unused_parameters_is_inlined_into(cases, tmp_path, jdk):
    host = method(cases.classes, "constants")
    code = replace(cases.classes.code(host), variables=())
    clone = replace(body_of(host, code), access=PRIVATE | STATIC, descriptor="(LSubjects;JZ)I")
    result = cases.everywhere.apply(host, clone)
    call = ir.Invoke(Op.INVOKESTATIC, "Subjects", host.name, clone.descriptor)
    unused = (ir.Simple(Op.LCONST_0), ir.Simple(Op.ICONST_0))
    entry = ir.Code((ir.Local(Op.ALOAD, 0), *unused, call, ir.Simple(Op.IRETURN)), 1)
    bodies = [body_of(host, entry), result.body]
    assert result.inlined
    assert run_with(cases, tmp_path, "Subjects", bodies, jdk) == "4 0\n6 42\n"


def test_a_class_test_stays_in_a_branch_that_is_never_taken(cases):
    host = method(cases.classes, "tested")
    result = cases.everywhere.apply(host)
    remaining = [call.instruction.name for call in result.body.code.calls()]
    assert remaining == ["getClass", "hashCode", "valueOf", "length"]
    assert "if_acmpne" in text(result.body.code)


def test_code_is_not_cleaned_up_unless_something_is_inlined(cases):
    host = method(cases.classes, "returned")
    result = cases.everywhere.apply(host)
    assert result.body == body_of(host, cases.classes.code(host))


def test_no_method_grows_past_what_the_jit_compiles(cases):
    host, callee = method(cases.classes, "branches"), method(cases.classes, "ints", "Constants")
    step = (ir.Local(Op.ILOAD, 0), ir.Invoke(Op.INVOKESTATIC, "Constants", "ints", "(II)I"))
    count = 8000 // callee.code_size + 1
    code = ir.Code((step[0], *step * count, ir.Simple(Op.IRETURN)), 1)
    result = cases.everywhere.apply(host, body_of(host, code))
    assert 0 < len(result.inlined) < count
    assert result.body.size <= 8000


def test_a_class_that_is_not_stable_is_not_relied_on(cases):
    program = unprofiled(cases.classes, whole_program=True)
    program.assumptions.is_stable, inliner = "Subjects$Range".__ne__, program.inliner
    host = method(cases.classes, "unconditional")
    direct = inliner.obstacle(host, method(cases.classes, "width", "Subjects$Range"))
    assert direct == "its class may differ at run time"
    assert inliner.allocations(host) == ()


@pytest.fixture(scope="module")
def java8(tmp_path_factory):
    source = """
        public class Host {
          static int flag(Object o) { return Old.flag(o) ? 1 : 0; }
          public static void main(String[] args) { System.out.println(flag(args)); }
        }
        class Old {
          static boolean flag(Object o) { return true; }
          static strictfp double half(double x) { return x / 2; }
        }
    """
    folder = tmp_path_factory.mktemp("java8") / "classes"
    return javac({"Host.java": source}, folder, "-Xlint:-options", release=8)


@pytest.mark.parametrize(
    ("version", "name", "expected"),
    [
        (51, "flag", None),
        (53, "flag", "its class file is newer than the caller's"),
        (49, "flag", "the class file is older than Java 6"),
        (52, "half", "it is strictfp and the caller is not"),
    ],
)
def test_class_file_versions_and_strictfp(java8, tmp_path, version, name, expected):
    content = bytearray((java8 / "Old.class").read_bytes())
    content[7] = version
    (tmp_path / "Old.class").write_bytes(content)
    (tmp_path / "Host.class").write_bytes((java8 / "Host.class").read_bytes())
    with open_class_path([tmp_path]) as classes:
        host, callee = method(classes, "flag", "Host"), method(classes, name, "Old")
        assert Everywhere(classes).inliner.obstacle(host, callee) == expected


def test_a_result_is_narrowed_as_the_return_would(java8, tmp_path):
    """No Java compiler writes `return 2` for a boolean, which the JVM turns into false."""
    original, rewritten = tmp_path / "original", tmp_path / "rewritten"
    original.mkdir()
    with open_class_path([java8]) as classes:
        code = ir.Code((ir.Simple(Op.ICONST_2), ir.Simple(Op.IRETURN)), 1)
        content = Everywhere(classes).encode("Old", [body_of(method(classes, "flag", "Old"), code)])
        (original / "Old.class").write_bytes(content)
        (original / "Host.class").write_bytes(classes.read("Host"))
    with open_class_path([original]) as classes:
        everywhere = Everywhere(classes)
        (output,) = everywhere.write(rewritten)
        assert everywhere.inlined == 2
    assert (
        run_java("-cp", output, "Host").stdout == run_java("-cp", original, "Host").stdout == "0\n"
    )
