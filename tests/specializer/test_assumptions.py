"""What `--whole-program` may rely on in other classes."""

import pytest

import jextant
from jextant_bytecode.classes import MethodRef
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.special_calls import special_ref
from tests.support.jvm import javac, make_jar
from tests.support.programs import unprofiled

FACTORY = {
    "Main.java": "class Main { static int size() { return Factory.make().size(); } }",
    "Factory.java": """class Factory { int size() { return 1; }
        static Factory make() { return new Factory(); } }""",
}


def compiled(source, folder):
    return javac({"Host.java": source}, folder / "classes")


def obstacle(path):
    """Why `Callee.get` cannot be inlined into `Host.run`."""
    with open_class_path([path]) as classes:
        host, callee = (
            next(each for each in classes[owner].methods.values() if each.name == name)
            for owner, name in (("Host", "run"), ("Callee", "get"))
        )
        return unprofiled(classes, whole_program=True).inliner.obstacle(host, callee)


def stressed(folder, **options):
    output = folder.with_name("out")
    return jextant.specialize(
        folder, (), output, stress=True, whole_program=True, db=None, **options
    )


@pytest.mark.parametrize(("version", "guarded"), [(61, False), (99, True)])
def test_no_proof_rests_on_a_class_file_from_the_future(tmp_path, version, guarded):
    folder = javac(FACTORY, tmp_path / "classes")
    content = bytearray((folder / "Factory.class").read_bytes())
    content[7] = version
    (folder / "Factory.class").write_bytes(content)
    assert [each.guarded for each in stressed(folder).rewrites] == [guarded]


def test_no_code_moves_that_uses_a_field_of_a_multi_release_class(tmp_path):
    source = """class Host { int run(Box box) { return Callee.get(box); } }
        class Callee { static int get(Box box) { return box.size; } }
        class Box { int size; }"""
    folder = compiled(source, tmp_path)
    assert obstacle(make_jar(folder, tmp_path / "plain.jar")) is None
    (versions := folder / "META-INF/versions/21").mkdir(parents=True)
    (versions / "Box.class").write_bytes((folder / "Box.class").read_bytes())
    jar = make_jar(folder, tmp_path / "multi.jar", {"Multi-Release": "true"})
    assert obstacle(jar) == "Box.size is not sure to be found"


@pytest.mark.parametrize(
    ("field", "is_inlined"),
    [
        ("java.math.BigInteger.ONE", True),
        ("java.util.concurrent.ForkJoinPool.defaultForkJoinWorkerThreadFactory", False),
    ],
)
def test_only_the_core_of_the_jdk_initializes_unseen(tmp_path, field, is_inlined):
    """The common pool makes the thread factory that a property names, which may see the stack."""
    source = f"""class Host {{ Object run() {{ return Callee.get(); }} }}
        class Callee {{ static Object get() {{ return {field}; }} }}"""
    assert (obstacle(compiled(source, tmp_path)) is None) == is_inlined


def test_an_interface_of_the_caller_may_be_uninitialized(tmp_path):
    """`Base` calls `run` before the JVM has come to `Traced`, whose initializer sees the stack."""
    source = """class Host extends Base implements Traced { Object run() { return Callee.get(); } }
        class Base { static Object early = new Host().run(); }
        interface Traced { Object TRACE = new Throwable().getStackTrace(); default void any() {} }
        class Callee { static Object get() { return Traced.TRACE; } }"""
    assert "unknown code" in obstacle(compiled(source, tmp_path))


@pytest.mark.parametrize(
    ("call", "is_inlined"), [("Long.bitCount(7)", True), ("Math.random()", False)]
)
def test_inlined_code_may_call_what_the_model_of_the_jdk_specifies(tmp_path, call, is_inlined):
    source = f"""class Host {{ double run() {{ return Callee.get(); }} }}
        class Callee {{ static double get() {{ return {call}; }} }}"""
    assert (obstacle(compiled(source, tmp_path)) is None) == is_inlined


def test_a_super_call_does_not_pass_over_a_missing_superclass(tmp_path):
    folder = compiled("class Host extends Base {} class Base {}", tmp_path)
    (folder / "Base.class").unlink()
    named = MethodRef("java/lang/Object", "hashCode", "()I")
    with open_class_path([folder]) as classes:
        assert special_ref(Hierarchy(classes), "Host", named).owner == "Base"


def test_a_deep_sealed_hierarchy_needs_no_guard(tmp_path):
    levels = " ".join(f"sealed interface L{n + 1} extends L{n} {{}}" for n in range(6))
    source = f"""class Host {{ int run(L0 value) {{ return value.size(); }} }}
        sealed interface L0 {{ int size(); }} {levels}
        final class Leaf implements L6 {{ public int size() {{ return 1; }} }}"""
    result = stressed(compiled(source, tmp_path))
    assert ([each.kind for each in result.rewrites], result.faulty) == (["direct"], ())
