import shutil
from pathlib import Path

import pytest

from tests.support.jvm import class_path, javac, make_jar
from tests.support.maven import maven
from tests.support.zips import write_zip

pytest.register_assert_rewrite("tests.drop_in.support")

from tests.drop_in.support import Stage  # noqa: E402

HERE = Path(__file__).parent

EDITS = {
    "Tariff.java": {
        "grams * 2": "grams * 3",
        "grams / 4": "grams / 5",
        # What a fast path knows of this class, and a bound call of its method, no longer hold.
        "class Letter implements Tariff, Stamped, Weighed {": (
            "class Letter extends Post implements Tracked {}\n"
            "class Post implements Tariff, Stamped, Weighed {"
        ),
    },
    "Counter.java": {"fee = 3": "fee = 4"},
}
PATCHED = {
    "callees": ["Tariff$Parcel", "Tariff$Freight"],
    "supertypes": ["Tariff$Letter", "Tariff$Post"],
    "caller": ["Counter"],
}


@pytest.fixture(scope="session")
def lib(tmp_path_factory):
    """A folder with the jars that pom.xml names, each called after its artifact."""
    folder = tmp_path_factory.mktemp("lib")
    maven(HERE / "pom.xml", outputDirectory=folder)
    return folder


@pytest.fixture(scope="session")
def stage(lib, tmp_path_factory):
    folder = tmp_path_factory.mktemp("stage")
    path = class_path(*sorted(lib.glob("*.jar")), *lib.glob("deployed/*.jar"))
    sources = [*(HERE / "app").rglob("*.java"), *(HERE / "tools").rglob("*.java")]
    tools = javac(sources, folder / "tools", "-proc:none", "-cp", path)
    (folder / "app").mkdir()
    shutil.move(tools / "post", folder / "app")
    shutil.copytree(HERE / "tools" / "META-INF", tools / "META-INF")
    app = make_jar(folder / "app", folder / "app.jar")
    return Stage(app, make_jar(tools, folder / "tools.jar"), lib, folder)


@pytest.fixture(scope="session")
def patches(stage):
    """Jars of hot fixes, by what they change. Each holds only the classes that differ."""
    sources = {name: (HERE / "app" / "post" / name).read_text() for name in EDITS}
    for name, edits in EDITS.items():
        for old, new in edits.items():
            assert sources[name].count(old) == 1
            sources[name] = sources[name].replace(old, new)
    path = class_path(stage.app, *stage.jars("opentelemetry-instrumentation-*"))
    classes = javac(sources, stage.folder / "patched", "-proc:none", "-cp", path) / "post"
    return {
        patch: write_zip(
            stage.folder / f"{patch}.jar",
            {f"post/{name}.class": (classes / f"{name}.class").read_bytes() for name in names},
        )
        for patch, names in PATCHED.items()
    }
