"""Finds the modules whose hashes other modules record, as after `jar --hash-modules`.

The JVM refuses to start if such a module has changed in any way.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import PurePath

from jextant_bytecode import bridge
from jextant_bytecode.archives import Archive
from jextant_bytecode.archives.jars import Jar

# In a jar, in a multi-release jar, or in a jmod file.
_DESCRIPTOR = re.compile(r"(META-INF/versions/[0-9]+/|classes/)?module-info\.class")


def hash_recorders(
    inputs: Sequence[Archive], libraries: Sequence[Archive]
) -> dict[Archive, Archive]:
    """For each input whose hash is recorded, an archive that records it."""
    descriptors = {archive: list(_descriptors(archive)) for archive in (*inputs, *libraries)}
    recorders = {
        name: archive
        for archive, own in descriptors.items()
        for each in own
        for name in each.hashed
    }
    return {
        archive: recorders[name]
        for archive in inputs
        if recorders and isinstance(archive.top, Jar)  # A folder has no hash.
        for name in [each.name for each in descriptors[archive]] or [_automatic_name(archive.top)]
        if name in recorders
    }


def _descriptors(archive: Archive) -> Iterator[bridge.ModuleDescriptor]:
    for name in filter(_DESCRIPTOR.fullmatch, archive.top.sizes):
        # A damaged descriptor does no harm on the class path, and is no module on the module path.
        with suppress(bridge.BridgeError):
            yield bridge.module_descriptor(archive.top.read(name))


def _automatic_name(jar: Jar) -> str:
    """The name of a jar without a descriptor, by the rules of `ModuleFinder.of`."""
    stem = re.sub(r"-[0-9]+(\..*)?$", "", PurePath(jar.location).stem)
    derived = ".".join(re.findall(r"[A-Za-z0-9]+", stem))
    return jar.attributes.get("automatic-module-name", derived)
