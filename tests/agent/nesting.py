"""Puts a jar's classes inside another archive, for `loaders.Nested` to run."""

import zipfile
from urllib.parse import quote

import pytest

from tests.support.programs import entries

# A place in the archive, and the URL that a launcher gives it.
LAYOUTS = [
    pytest.param("BOOT-INF/lib/app.jar", "jar:nested:{archive}/!{place}!/", id="boot-3-library"),
    pytest.param("BOOT-INF/classes", "jar:file:{archive}!/{place}!/", id="boot-2-classes"),
]


def nest(jar, archive, place, url):
    """Writes the archive, and returns the arguments of `java` up to the main class."""
    with zipfile.ZipFile(archive, "w") as outer:
        if place.endswith(".jar"):
            outer.write(jar, place)
        else:
            for name, content in entries(jar).items():
                outer.writestr(f"{place}/{name}", content)
    return launch(archive, place, url)


def launch(archive, place, url):
    return "loaders.Nested", archive, place, url.format(archive=quote(str(archive)), place=place)
