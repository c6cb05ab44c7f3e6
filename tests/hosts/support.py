"""The application of packaged/, whose libraries are a sealed, a multi-release and a signed jar."""

import shutil
from pathlib import Path

import jextant
from tests.support.jvm import JDKS, javac, make_jar, run_java
from tests.support.programs import entries
from tests.support.zips import sign

SOURCES = Path(__file__).with_name("packaged")
LIBRARIES = ("lib/ledger.jar", "lib/pricing.jar", "lib/rates.jar")
QUICK = ("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")
# The methods with hot calls, but for those of signed classes and of classes with versions.
REWRITTEN = {
    *("app.Main.direct", "rates.Rates.twice"),
    *("pricing.Prices.total", "pricing.internal.Limits.capped"),
}
SIGNED = {"ledger.Ledger.book"}


def build_packaged(folder):
    modules = SOURCES / "modules"
    classes = javac(modules, folder / "classes", "--module-source-path", modules)
    javac(SOURCES / "later", classes / "rates/META-INF/versions/21")
    lib = folder / "dist/lib"
    lib.mkdir(parents=True)
    make_jar(classes / "app", lib.with_name("app.jar"), {"Main-Class": "app.Main"})
    make_jar(classes / "pricing", lib / "pricing.jar", {"Sealed": "true"})
    make_jar(classes / "rates", lib / "rates.jar", {"Multi-Release": "true"})
    shutil.copy(sign(make_jar(classes / "ledger", folder / "ledger.jar", {})), lib)
    return lib.parent


def optimize(command, output="out", **options):
    """The specialization, once both sides have given the same output."""
    result = jextant.optimize(command, output, runs=1, db=None, **options)
    assert result.comparison.outcome == "same", result.comparison.difference
    assert result.comparison.exit_code == 0, result.comparison.stderr_tail
    return result.specialization


def rewritten(specialization):
    return {str(each.site.method) for each in specialization.rewrites}


def changed(before, after):
    """The entries of a jar that its copy has with other content."""
    old, new = entries(before), entries(after)
    return {name for name in old if old[name] != new[name]}


def check_starts_alike(*arguments):
    """The command gives the same here and in `out`, on every JDK. Returns the last one's output."""
    for release, jdk in JDKS.items():
        before, after = (run_java(*QUICK, *arguments, jdk=jdk, cwd=cwd) for cwd in (".", "out"))
        assert (after.stdout, after.stderr) == (before.stdout, before.stderr)
        assert ("later" if release >= 21 else "base") in after.stdout.split()
    return after.stdout
