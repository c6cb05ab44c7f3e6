"""The entry point: naming a method, what counts as known, and the result."""

import json
import shutil

import pytest

from jextant_analysis.effects import SiteEffects
from jextant_analysis.effects.analysis import analyze, method_named
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.errors import InputError
from jextant_bytecode.names import Method, Site
from tests.support.jvm import javac, make_jar


def effects(inputs, method=None, libraries=()):
    with open_class_path(inputs, libraries) as classes:
        return analyze(classes, method)


@pytest.fixture(scope="module")
def classes(shop):
    with open_class_path([shop[0]]) as found:
        yield found


@pytest.mark.parametrize(
    ("wanted", "expected"),
    [
        ("shop.Till.open", "shop.Till.open()V"),
        ("Till.open", "shop.Till.open()V"),
        ("shop.Till#open", "shop.Till.open()V"),
        ("shop.Till.Drawer.open", "shop.Till$Drawer.open()V"),
        ("shop.Till$Drawer.open()", "shop.Till$Drawer.open()V"),
        ("greet", "shop.Till.greet()V"),
        ("shop.Till.<init>", "shop.Till.<init>()V"),
        ("shop.Till.pay(int)", "shop.Till.pay(I)V"),
        ("shop.Till.pay(I)V", "shop.Till.pay(I)V"),
        ("Till.pay(String, Drawer)", "shop.Till.pay(Ljava/lang/String;Lshop/Till$Drawer;)V"),
        ("shop.Till.compareTo", "shop.Till.compareTo(Lshop/Till;)I"),
    ],
)
def test_ways_to_name_a_method(classes, wanted, expected):
    found = method_named(classes, wanted)
    assert f"{found.id}{found.descriptor}" == expected


@pytest.mark.parametrize(
    ("wanted", "parts"),
    [
        (
            "shop.Till.pay",
            ["is ambiguous", "shop.Till.pay(I)V", "shop.Till.pay(Ljava/lang/String;"],
        ),
        ("open", ["is ambiguous", "shop.Till.open()V", "shop.Till$Drawer.open()V"]),
        ("shop.Till.pay(long)", ["no such method", "shop.Till.pay(I)V"]),
        ("shop.Till.gret", ["no such method", "the candidates are shop.Till.greet"]),
        ("shop.Til.greet", ["no such method", "the candidates are shop.Till.greet"]),
        ("other.Place.greet", ["no such method", "shop.Till.greet"]),
        ("shop.Till", ["no such method", "shop.Till.pay"]),
        ("shop.Till.Door.shut", ["is abstract"]),
        ("zzz", ["no such method", "the candidates are devices.Scanner."]),
        ("", ["no such method"]),
    ],
)
def test_a_bad_name_gets_the_candidates(classes, wanted, parts):
    with pytest.raises(InputError) as failure:
        method_named(classes, wanted)
    assert str(failure.value).startswith(f"{wanted}: ")
    assert [part for part in parts if part not in str(failure.value)] == []


def test_a_native_method_has_only_a_notice(classes):
    found = analyze(classes, "devices.Scanner.beep")
    assert (found.loads, found.sites) == ((), ())
    assert found.notices == ("devices.Scanner.beep: is native, so it counts as unknown code",)


def test_the_json_of_one_method(classes):
    found = json.loads(json.dumps(analyze(classes, "shop.Till.virtual").to_json()))
    name = {"class": "shop.Till", "method": "virtual", "descriptor": "(Lshop/Till;)I"}
    first, second = found["loads"]
    [site] = found["sites"]
    assert found["counts"] == {"loads": 2, "redundant": 0, "sites": 1, "complete": 0}
    assert (first["status"], first["obstacle"]) == ("first", None)
    assert second.items() >= (name | {"field": "shop.Till.total", "redundant": False}).items()
    why = "may run unknown code"
    obstacle = {"kind": "call", "name": "shop.Till.greet", "line": site["line"], "why": why}
    assert second["obstacle"] == obstacle
    assert site.items() >= (name | {"callee": "greet", "modifies": [], "complete": False}).items()


def test_sites_keep_their_indexes_though_a_lambda_is_none(classes):
    found = analyze(classes, "shop.Till.mixed")
    sites = [(each.site.index, each.site.callee, each.complete) for each in found.sites]
    assert sites == [(1, "makeConcatWithConstants", True), (2, "run", True)]
    assert [load.field for load in found.loads] == ["boolean[]"]


def test_a_long_set_is_cut_only_if_it_is_incomplete():
    site, names = Site(Method("A", "m", "()V"), 0, "n", 1, None), tuple(map(str, range(30)))
    cut, whole = (SiteEffects(site, names, each, False).to_json() for each in ("some code", None))
    assert (len(cut["modifies"]), cut["unlisted"]) == (25, 5)
    assert (len(whole["modifies"]), whole["unlisted"]) == (30, 0)


def test_a_library_has_known_fields_and_unknown_code(shop):
    found = effects([shop[0]], libraries=[shop[1]])
    last = {load.method.name: load.redundant for load in found.loads}
    assert (last["libraryField"], last["libraryCall"]) == (True, False)
    assert effects(list(shop), "libraryCall").loads[-1].redundant


@pytest.mark.parametrize("sealed", [True, False])
def test_no_late_class_joins_a_sealed_package(shop, tmp_path, sealed):
    jar = make_jar(shop[0], tmp_path / "app.jar", {"Sealed": str(sealed).lower()})
    assert effects([jar], "ofThePackage").loads[-1].redundant == sealed


def test_a_class_with_several_versions_is_unknown_code(shop, tmp_path):
    folder = shutil.copytree(shop[0], tmp_path / "classes")
    (versioned := folder / "META-INF/versions/11/shop").mkdir(parents=True)
    shutil.copy(folder / "shop/Till$Drawer.class", versioned)
    jar = make_jar(folder, tmp_path / "app.jar", {"Multi-Release": "true"})
    before, after = (effects([each], "bound") for each in (shop[0], jar))
    assert (before.sites[0].complete, before.loads[-1].redundant) == (True, True)
    assert (after.sites[0].complete, after.loads[-1].redundant) == (False, False)


def test_a_world_without_code_or_without_classes(tmp_path):
    found = effects([javac({"Empty.java": "interface Empty {}"}, tmp_path / "classes")])
    assert (found.loads, found.sites) == ((), ())
    (tmp_path / "none").mkdir()
    with pytest.raises(InputError, match="none: holds no classes"):
        effects([tmp_path / "none"])
