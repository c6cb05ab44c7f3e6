import pytest

from jextant_bytecode.errors import InputError
from jextant_specializer.settings import Budget
from tests.support.jvm import run_java
from tests.support.programs import build, entries, train

HOSTS = 6
HOST = "static class H%d { static int of(Shape[] s, int i) { return s[i %% 3].area(); } }"
CALL = "for (int i = 0; i < %d; i++) sum += H%d.of(shapes, i);"
SOURCE = f"""public class Main {{
    {"".join(HOST % number for number in range(HOSTS))}
    public static void main(String[] args) {{
        Shape[] shapes = Shape.all();
        int sum = 0;
        {"".join(CALL % (3000 * (number + 1), number) for number in range(HOSTS))}
        System.out.println(sum);
    }} }}"""


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("budget")
    return train("Main", [build(SOURCE, folder)], folder)


def class_bytes(jar):
    return sum(len(content) for name, content in entries(jar).items() if name.endswith(".class"))


def test_the_budget_goes_to_the_hottest_calls(program, tmp_path):
    whole = program.specialize(tmp_path / "whole")
    assert (len(whole.rewrites), whole.budget) == (HOSTS, 65536)
    half = program.specialize(tmp_path / "half", budget=whole.growth // 2 + 50)
    assert half.growth == class_bytes(*half.files) - class_bytes(*program.jars) <= half.budget
    assert [each.site.method.class_name[-1] for each in half.rewrites] == ["5", "4", "3"]
    assert ["--budget" in each.reason for each in half.skipped] == [True] * 3
    assert run_java("-cp", *half.files, "Main").stdout == "147000\n"


def test_with_no_budget_no_class_changes(program, tmp_path):
    (jar,) = program.specialize(tmp_path / "out", budget=0).files
    written = entries(jar)
    del written["META-INF/jextant/guards.json"]  # It lists the hot calls to watch.
    assert written == entries(program.jars[0])


@pytest.mark.parametrize(
    ("text", "size"), [("300", 300), ("128K", 131072), ("1.5 MiB", 1572864), ("10%", 100_000)]
)
def test_a_budget_is_bytes_or_a_share(text, size):
    assert Budget.parse(text).of(1_000_000) == size


def test_the_default_is_a_twentieth_or_64_kib():
    assert [Budget().of(size) for size in (1000, 2_000_000)] == [65536, 100_000]


@pytest.mark.parametrize("text", ["", "-1", "lots", "5 %%", "1e9"])
def test_anything_else_is_refused(text):
    with pytest.raises(InputError, match="is no budget"):
        Budget.parse(text)
