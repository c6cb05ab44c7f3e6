import pytest

from jextant_bytecode.classes import MethodRef
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.linker import Linker
from tests.support.jvm import javac, run_java

# Each method returns the name of the class that declares it.
SOURCES = {
    "a/Base.java": """package a; public class Base {
        String m() { return "a/Base"; }
        protected void guarded() {}
        private void own() {}
        public static class Opened extends Base { public String m() { return "a/Base$Opened"; } }
        public static class Back extends b.Stranger { public String m() { return "a/Base$Back"; } }
        public static void main(String[] names) throws Exception {
            for (String name : names) {
                Object o = Class.forName(name.replace('/', '.')).getConstructor().newInstance();
                System.out.println(o instanceof Base base ? base.m() : ((b.Top) o).m());
            }
        } }""",
    "b/Stranger.java": """package b; public class Stranger extends a.Base {
        public String m() { return "b/Stranger"; } }""",
    "b/Heir.java": """package b; public class Heir extends a.Base.Opened {
        public String m() { return "b/Heir"; } }""",
    "b/Top.java": """package b; public interface Top {
        default String m() { return "b/Top"; }
        interface Mid extends Top { default String m() { return "b/Top$Mid"; } }
        class Plain { public String m() { return "b/Top$Plain"; } }
        class OnlyTop implements Top {}
        class Diamond extends OnlyTop implements Top, Mid {}
        class ClassWins extends Plain implements Mid {} }""",
    "b/Orphan.java": "package b; class Orphan extends Gone implements Top {} class Gone {}",
}
DESCRIPTOR = "()Ljava/lang/String;"
SELECTIONS = [
    ("a/Base", "b/Stranger", "a/Base"),
    ("a/Base", "b/Heir", "b/Heir"),
    ("a/Base", "a/Base$Back", "a/Base$Back"),
    ("b/Top", "b/Top$OnlyTop", "b/Top"),
    ("b/Top", "b/Top$Diamond", "b/Top$Mid"),
    ("b/Top", "b/Top$ClassWins", "b/Top$Plain"),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    classes = javac(SOURCES, tmp_path_factory.mktemp("linking") / "classes")
    (classes / "b/Gone.class").unlink()
    return classes


@pytest.fixture(scope="module")
def linker(folder):
    with open_class_path([folder]) as classes:
        yield Linker(Hierarchy(classes))


def test_selection_agrees_with_the_jvm(linker, folder, jdk):
    owners, receivers, expected = zip(*SELECTIONS, strict=True)
    resolved = [linker.resolve(MethodRef(owner, "m", DESCRIPTOR)) for owner in owners]
    assert tuple(method.owner for method in map(linker.select, receivers, resolved)) == expected
    assert tuple(run_java("-cp", folder, "a.Base", *receivers, jdk=jdk).stdout.split()) == expected


def test_a_missing_superclass_leaves_the_target_open(linker):
    assert linker.select("b/Orphan", linker.resolve(MethodRef("b/Top", "m", DESCRIPTOR))) is None
    assert not linker.hierarchy.is_complete("b/Orphan")


@pytest.mark.parametrize(
    ("ref", "owner"),
    [
        ("b/Top.hashCode.()I", "java/lang/Object"),
        ("b/Top.clone.()Ljava/lang/Object;", None),
        ("[I.clone.()Ljava/lang/Object;", "java/lang/Object"),
        ("java/lang/invoke/MethodHandle.invokeExact.(I)J", "java/lang/invoke/MethodHandle"),
        ("java/util/AbstractList.stream.()Ljava/util/stream/Stream;", "java/util/Collection"),
        ("b/Gone.m.()V", None),
    ],
)
def test_resolution(linker, ref, owner):
    method = linker.resolve(MethodRef.parse(ref))
    assert (method and method.owner) == owner


@pytest.mark.parametrize(
    ("caller", "name", "through", "allowed"),
    [
        ("a/Base$Opened", "own", "a/Base", True),
        ("b/Stranger", "own", "a/Base", False),
        ("b/Stranger", "m", "a/Base", False),
        ("b/Stranger", "guarded", "b/Stranger", True),
        ("b/Stranger", "guarded", "b/Heir", False),
        ("b/Top", "guarded", "a/Base", False),
    ],
)
def test_access(linker, caller, name, through, allowed):
    (method,) = [each for each in linker.classes["a/Base"].methods.values() if each.name == name]
    user = linker.classes[caller]
    assert linker.can_access_member(user, method.owner, method.access, through) == allowed


@pytest.mark.parametrize(
    ("left", "right", "common"),
    [
        ("b/Stranger", "b/Heir", "a/Base"),
        ("[Lb/Stranger;", "[Lb/Heir;", "[La/Base;"),
        ("[I", "[J", "java/lang/Object"),
        ("b/Top", "b/Heir", "java/lang/Object"),
        ("b/Orphan", "b/Gone", "b/Gone"),
    ],
)
def test_common_supertype(linker, left, right, common):
    assert linker.hierarchy.common_supertype(left, right) == common
