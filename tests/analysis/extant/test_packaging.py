"""The same code has other boundaries in a sealed or multi-release jar, or with classes missing."""

import shutil
from pathlib import Path

import pytest

import jextant
from tests.support.jvm import javac, make_jar

ALWAYS = {"run", "ofPrivate", "ofResult", "ofFinalField"}
IF_SEALED = {"ofPackage", "ofPackageField", "ofProtectedInFinalClass", "ofOverridable"}


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    return javac([Path(__file__).with_name("Packaged.java")], tmp_path_factory.mktemp("packaged"))


@pytest.fixture
def classes(compiled, tmp_path):
    return shutil.copytree(compiled, tmp_path / "classes")


def with_manifest(classes, text):
    (classes / "META-INF").mkdir(exist_ok=True)
    (classes / "META-INF/MANIFEST.MF").write_text(f"Manifest-Version: 1.0\n{text}\n")
    return make_jar(classes, classes.with_name("app.jar"))


def extant_in(inputs, **options):
    sites = jextant.analyze(inputs, db=None, **options).sites
    return {each.site.method.name for each in sites if each.state == "extant"}


@pytest.mark.parametrize(
    ("manifest", "is_sealed"),
    [
        ("", False),
        ("Sealed: true", True),
        ("\nName: packaged/\nSealed: TRUE", True),
        ("\nName: other/\nSealed: true", False),
        ("Sealed: true\n\nName: packaged/\nSealed: false", False),
    ],
)
def test_only_a_sealed_package_keeps_late_classes_out(classes, manifest, is_sealed):
    expected = ALWAYS | IF_SEALED if is_sealed else ALWAYS
    assert extant_in(with_manifest(classes, manifest)) == expected


def test_a_folder_cannot_seal(classes):
    with_manifest(classes, "Sealed: true")
    assert extant_in(classes) == ALWAYS


def test_a_sealed_package_is_open_to_its_methods_outside_the_world(classes, tmp_path):
    (tmp_path / "world").write_text("packaged.*.of*\npackaged.*.make\npackaged.Packaged$Part\n")
    jar = with_manifest(classes, "Sealed: true")
    assert extant_in(jar, world=tmp_path / "world") == {"ofResult"}


def test_a_missing_nestmate_may_call_a_private_method(classes):
    (classes / "packaged/Packaged$Nestmate.class").unlink()
    assert extant_in(classes) == ALWAYS - {"ofPrivate"}


def test_a_final_field_may_be_deserialized_if_a_superclass_is_unknown(classes):
    (classes / "packaged/Packaged$Parent.class").unlink()
    assert extant_in(classes) == ALWAYS - {"ofPrivate", "ofFinalField"}


@pytest.mark.parametrize(
    ("name", "left"), [("Factory", {"run", "ofFinalField"}), ("Part", {"run"})]
)
def test_code_that_differs_between_releases_is_a_boundary(classes, name, left):
    (versions := classes / "META-INF/versions/21/packaged").mkdir(parents=True)
    shutil.copy(classes / f"packaged/Packaged${name}.class", versions)
    assert extant_in(with_manifest(classes, "Multi-Release: true")) == left
