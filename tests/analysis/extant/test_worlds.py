"""The three ways to a closed world, and the report on it."""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

import jextant
from tests.support.jvm import TIMEOUT, javac
from tests.support.programs import pack, train

LISTING = "# The café's rates\n\nshop.Cart.Item  # nested\nshop.tax.Rate.été\nshop.Gone\n"
TOTALS = ["Cart.total()I", "Cart.total(I)I", "Cart.total([Lshop/Cart$Item;Ljava/lang/String;)I"]
BODY = "Cart.lambda$total$0()I"
ITEM = ["Cart$Item.<init>()V", "Cart$Item.price()I"]
RATE = ["tax.Rate.<init>()V", "tax.Rate.percent()I", "tax.Rate.été()I"]


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    """Its first jar is the input, and the second a library."""
    folder = tmp_path_factory.mktemp("shop")
    classes = javac(Path(__file__).with_name("shop"), folder / "classes")
    jars = pack(classes, lambda name: "tax" if "/tax/" in name else "shop", folder)
    return train("shop.Main", [jars["shop"], jars["tax"]], folder)


@pytest.fixture
def analyze(program, tmp_path):
    def run(content=None, profiles=(), **options):
        if content is not None:
            options["world"] = tmp_path / "world.txt"
            options["world"].write_bytes(
                content if isinstance(content, bytes) else content.encode()
            )
        return jextant.analyze(
            program.jars[0], profiles, classpath=program.jars[1], db=None, **options
        )

    return run


def methods_of(analysis):
    return [f"{each}{each.descriptor}".removeprefix("shop.") for each in analysis.methods]


@pytest.mark.parametrize(
    ("line", "methods"),
    [
        ("shop.Cart$Item", ITEM),
        ("shop.Cart.Item", ITEM),
        ("shop/Cart$Item.class", ITEM),
        ("*.Cart$It?m", ITEM),
        ("shop.tax.*", RATE),
        ("shop.tax.Rate.*", RATE),
        ("shop.*.pr*", ["Cart$Item.price()I"]),
        ("shop.Cart.total", [BODY, *TOTALS]),
        ("shop.Cart::total", [BODY, *TOTALS]),
        ("shop.Cart#total() // with its lambda", [BODY, TOTALS[0]]),
        ("shop.Cart.total(I)I", [TOTALS[1]]),
        ("shop.Cart.total(int)", [TOTALS[1]]),
        ("shop.Cart.total(Cart.Item[], java.lang.String)", [TOTALS[2]]),
        ("\tshop.Cart.Item.<init>\u00a0", ITEM[:1]),
        ("\x1b[01;31m\x1b[Kshop.Cart\x1b[m$Item", ITEM),
        ("java.util.ArrayList", []),
        ("java.lang.String.concat(Ljava/lang/String;)Ljava/lang/String;", []),
    ],
)
def test_what_a_line_matches(analyze, line, methods):
    analysis = analyze(line)
    assert (methods_of(analysis), analysis.notices) == (methods, ())


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
def test_byte_order_marks_and_line_endings(analyze, encoding, ending):
    analysis = analyze(LISTING.replace("\n", ending).encode(encoding))
    assert methods_of(analysis) == [*ITEM, "tax.Rate.été()I"]
    (notice,) = analysis.notices
    assert notice.endswith("world.txt:5: line 5 matches nothing: shop.Gone")


@pytest.mark.parametrize(
    ("encoding", "cause"),
    [
        ("utf-16", "is not UTF-8: line 1 has the byte 0xff; save it as UTF-8"),
        ("utf-32", "is not UTF-8: line 1 has the byte 0xff; save it as UTF-8"),
        ("cp1252", "is not UTF-8: line 2 has the byte 0xe9; save it as UTF-8"),
    ],
)
def test_another_encoding_is_refused(analyze, encoding, cause):
    with pytest.raises(jextant.InputError, match=f"world.txt: {cause}"):
        analyze("shop.Cart\nshop.tax.Rate.été\n".encode(encoding))


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_without_a_mark_is_refused(analyze, encoding):
    with pytest.raises(jextant.InputError, match="is not a text file in UTF-8: line 1 has"):
        analyze("shop.Cart\n".encode(encoding))


@pytest.mark.parametrize(
    "line", ["shop.Cart.total(long)", "shop.Cart.total(", "shop", "java.util.*", "(", ".", "[*"]
)
def test_a_line_that_matches_nothing_is_reported(analyze, line):
    (notice,) = analyze(f"shop.Cart\n{line}").notices
    assert notice.endswith(f"line 2 matches nothing: {line}")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("# nothing yet\n", "world.txt: names no class or method"),
        ("\nshop.Kart\nshop.Mane", "line 2 matches nothing: shop.Kart; nor does any other line"),
        (b"PK\x03\x04\x14\x00\x08\x00\x08\x00", "world.txt: is not a text file"),
    ],
)
def test_a_file_that_gives_no_world_is_refused(analyze, content, message):
    with pytest.raises(jextant.InputError, match=message):
        analyze(content)


def test_a_missing_file_is_refused(analyze, tmp_path):
    with pytest.raises(jextant.InputError, match=r"absent\.txt: cannot be read"):
        analyze(world=tmp_path / "absent.txt")


def test_a_listed_world_is_root_connected(analyze):
    classes = set(analyze("java.util.ArrayList").classes)
    assert {"java.util.AbstractCollection", "java.lang.Iterable", "java.lang.Object"} <= classes


def test_a_profile_and_a_file_add_up(analyze, program):
    ran = set(methods_of(analyze(profiles=program.profile)))
    assert {"Banner.<init>()V", TOTALS[0]} <= ran
    assert set(methods_of(analyze("shop.tax.*", program.profile))) == ran | set(RATE)


def test_main_gives_what_may_run_and_adds_up_with_the_others(analyze, program):
    reachable = set(methods_of(analyze(main="shop.Main")))
    main = "Main.main([Ljava/lang/String;)V"
    assert reachable == {main, "Cart.<init>()V", BODY, *TOTALS[:2], *ITEM, RATE[1]}
    combined = analyze("shop.tax.Rate.été", program.profile, main="shop.Main")
    assert set(methods_of(combined)) == reachable | {"Banner.<init>()V", RATE[2]}


def test_the_command_prints_tables_and_warnings(program, tmp_path):
    (tmp_path / "world.txt").write_text("shop.Cart\nshop.Gone\n")
    command = [sys.executable, "-m", "jextant", "analyze", program.jars[0], "--optimistic"]
    command += ["--profile", program.profile, "--world", "world.txt"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, timeout=TIMEOUT)
    assert done.returncode == 0
    assert "jextant: warning: world.txt:2: line 2 matches nothing: shop.Gone" in done.stderr
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert "Optimistic: a class that loads later may defeat these states" in lines
    assert "VC virtual calls 8 100.0% 6 100.0%" in lines
    assert "UEDeV extant 4 66.7% 3 75.0%" in lines
    assert "1 shop.Cart.total(Cart.java:15) calls getAsInt: 1 known target (points-to)" in lines
    with closing(sqlite3.connect(tmp_path / "jextant.db")) as db:
        query = (
            "SELECT state, proof, calls, optimistic FROM extant_states WHERE callee = 'getAsInt'"
        )
        assert db.execute(query).fetchall() == [("extant", "points-to", 1, 1)]


def test_the_json_has_the_tables(analyze, program):
    document = json.loads(json.dumps(analyze(profiles=program.profile).to_json()))
    assert document["tables"]["table5"]["UEDeV"] == {
        "sites": 3,
        "site_share": 3 / 4,
        "calls": 3,
        "call_share": 3 / 4,
    }
    (site,) = (each for each in document["sites"] if each["callee"] == "price")
    fields = [site[key] for key in ("state", "category", "proof", "receivers", "calls")]
    assert fields == ["extant", "extant", "points-to", ["shop.Cart$Item"], 1]
    assert analyze().to_json()["tables"]["table3"]["VC"]["calls"] is None
