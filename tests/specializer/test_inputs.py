"""What `specialize` makes of the paths that it is given."""

import pytest

import jextant
from jextant_specializer.output.copies import under_own_names
from tests.support.zips import read_tree, write_tree, write_zip, zip_bytes

JAR = zip_bytes({"A.class": b""})


@pytest.mark.parametrize(
    ("files", "names"),
    [
        ({"b.jar": JAR, "a.jar": JAR, "x/c.jar": JAR}, ["lib", "lib/a.jar", "lib/b.jar"]),
        ({"a.jar": JAR, "app/Main.class": b""}, ["lib"]),
        ({"a.jar": JAR, "WEB-INF/lib/b.jar": JAR}, ["lib"]),
    ],
    ids=["jars", "classes", "war"],
)
def test_only_a_folder_without_classes_stands_for_its_jars(tmp_path, files, names):
    folder = write_tree(tmp_path / "lib", files)
    assert [each.name for each in under_own_names([folder, folder])] == names


def test_a_layout_that_would_replace_the_inputs_is_refused_before_the_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("bin/app.jar", "lib/a.jar"):
        write_zip(tmp_path / name, {"resource": b""})
    before = read_tree(tmp_path)
    with pytest.raises(jextant.InputError, match=r"would overwrite bin/app\.jar"):
        jextant.optimize(["java", "-cp", "bin/app.jar:lib/*", "Main"], ".", db=None)
    assert read_tree(tmp_path) == before
