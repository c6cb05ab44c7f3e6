"""An application that is installed as loose jars starts in the output folder as it did before."""

from pathlib import Path

import pytest

from tests.hosts.support import (
    LIBRARIES,
    QUICK,
    REWRITTEN,
    changed,
    check_starts_alike,
    optimize,
    rewritten,
)
from tests.support.jvm import JDKS, class_path, java_command
from tests.support.programs import entries
from tests.support.zips import MANIFEST, write_zip

pytestmark = pytest.mark.usefixtures("installed")


def check_clones_cross_jars(result):
    (caller,) = [each for each in result.changes if str(each.method) == "app.Main.totals"]
    (callee,) = [each for each in result.changes if str(each.method) == "pricing.Prices.total"]
    assert caller.after != caller.before
    assert callee.after.count("\nclone $jextant$total$") == 3


def test_a_lib_folder_named_in_an_argument_file(installed):
    Path("start").write_text(f"-cp {class_path('app.jar', 'lib/*')}\napp.Main\n")

    result = optimize(java_command(*QUICK, "@start"))

    assert check_starts_alike(f"@{installed / 'start'}").endswith(" sealed signed\n")
    assert rewritten(result) == REWRITTEN
    assert Path("out/lib/ledger.jar").read_bytes() == Path("lib/ledger.jar").read_bytes()
    (notice,) = result.notices
    assert "ledger.jar" in notice and "--strip-signatures" in notice


def test_clones_cross_jars_on_the_module_path():
    start = ("-p", class_path("app.jar", "lib"), "-m", "app/app.Main")

    result = optimize(java_command(*QUICK, *start), whole_program=True)

    check_starts_alike(*start)
    assert rewritten(result) == REWRITTEN
    check_clones_cross_jars(result)


@pytest.mark.slow
def test_every_legal_rewrite_on_the_module_path():
    start = ("-p", class_path("app.jar", "lib"), "-m", "app/app.Main")

    result = optimize(java_command(*QUICK, *start), stress=True, whole_program=True)

    check_starts_alike(*start)
    assert rewritten(result) > REWRITTEN


@pytest.mark.slow
def test_a_manifest_class_path_trained_on_the_newest_jdk():
    manifest = f"Main-Class: app.Main\nClass-Path: {' '.join(LIBRARIES)}\n"
    write_zip(Path("app.jar"), entries("app.jar") | {MANIFEST: manifest})

    result = optimize(java_command(*QUICK, "-jar", "app.jar", jdk=JDKS[max(JDKS)]))

    check_starts_alike("-jar", "app.jar")
    assert rewritten(result) == REWRITTEN


@pytest.mark.slow
@pytest.mark.parametrize(("order", "edition"), [(1, "standard"), (-1, "shadowed")])
def test_of_two_classes_of_one_name_the_first_is_rewritten(order, edition):
    other = entries("lib/rates.jar")["rates/Rates.class"].replace(b"standard", b"shadowed")
    twins = ["lib/rates.jar", write_zip(Path("patch.jar"), {"rates/Rates.class": other})]
    first, second = map(Path, twins[::order])
    start = ("-cp", class_path(first, second, "app.jar", "lib/*"), "app.Main")

    result = optimize(java_command(*QUICK, *start))

    assert edition in check_starts_alike(*start)
    assert rewritten(result) == REWRITTEN
    assert changed(first, "out" / first) == {"rates/Rates.class"}
    assert changed(second, "out" / second) == set()
