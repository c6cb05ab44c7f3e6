import shutil
from pathlib import Path

import pytest

from tests.hosts.support import build_packaged
from tests.support.maven import maven


@pytest.fixture(scope="session")
def boot_jar(tmp_path_factory):
    """The Spring Boot service of boot/, repackaged."""
    folder = tmp_path_factory.mktemp("b") / "boot"
    maven(shutil.copytree(Path(__file__).with_name("boot"), folder) / "pom.xml")
    return folder / "target" / "shop.jar"


@pytest.fixture(scope="session")
def packaged(tmp_path_factory):
    """The application of packaged/, as a folder with app.jar and lib/."""
    return build_packaged(tmp_path_factory.mktemp("packaged"))


@pytest.fixture
def installed(packaged, tmp_path, monkeypatch):
    """A copy of it, as the current folder."""
    folder = shutil.copytree(packaged, tmp_path / "installed")
    monkeypatch.chdir(folder)
    return folder
