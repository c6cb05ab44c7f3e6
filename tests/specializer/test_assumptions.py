"""What `--whole-program` may rely on in other classes."""

import pytest

import jextant
from tests.support.jvm import javac

FACTORY = {
    "Main.java": "class Main { static int size() { return Factory.make().size(); } }",
    "Factory.java": """class Factory { int size() { return 1; }
        static Factory make() { return new Factory(); } }""",
}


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
