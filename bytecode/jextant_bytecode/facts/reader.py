"""Reads the facts of a program's inputs and libraries, and joins them with the JDK's."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from jextant_bytecode import bridge
from jextant_bytecode.archives import Archive, ClassEntry
from jextant_bytecode.batches import batches
from jextant_bytecode.classes import package_of
from jextant_bytecode.errors import InputError
from jextant_bytecode.facts.jdk_cache import jdk_message
from jextant_bytecode.facts.packs import join, unpack
from jextant_bytecode.facts.tables import Facts, Provenance, Services
from jextant_bytecode.names import internal_name
from jextant_bytecode.progress import Progress, silent

_BATCH = 2000
_SERVICES = "META-INF/services/"
_MODULE = "module-info"


def read_facts(
    inputs: Sequence[Archive], libraries: Sequence[Archive], progress: Progress = silent
) -> Facts:
    """Reads a program. As in the JVM, the JDK owns its packages, and then the first archive wins.

    A class that cannot be parsed is left out, and listed in `damaged` with its file in the cause.
    """
    if not any(archive.classes for archive in inputs):
        raise InputError(f"{inputs[0].path}: holds no classes")
    archives, jdk_packages = [*inputs, *libraries], bridge.jdk_packages()
    found: dict[str, tuple[Archive, ClassEntry]] = {}
    for archive in archives:
        for entry in archive.classes:
            if package_of(entry.name) not in jdk_packages:
                found.setdefault(entry.name, (archive, entry))
    packs = []
    done = 0
    for origin, group in ((Provenance.INPUT, inputs), (Provenance.LIBRARY, libraries)):
        entries = [each for each in found.values() if each[0] in group]
        for batch in batches(entries, lambda each: each[0].size(each[1]), _BATCH):
            progress("Reading classes", done, len(found))
            packs.append(_read_classes(batch, origin))
            done += len(batch)
    packs.append(_read_services(archives))
    return join(unpack(jdk_message(progress)), packs)


def _read_classes(entries: Sequence[tuple[Archive, ClassEntry]], origin: Provenance) -> Facts:
    files = [archive.read(entry) for archive, entry in entries]
    facts = unpack(bridge.facts([entry.name for _, entry in entries], files))
    locations = {entry.name: entry.location for _, entry in entries}
    text = facts.symbols
    causes = [
        f"{locations[text[name]]}: {text[cause]}"
        for name, cause in zip(facts.damaged.name, facts.damaged.cause, strict=True)
    ]
    return replace(
        facts,
        symbols=text + causes,
        classes=replace(facts.classes, origin=np.full(len(facts.classes), origin.value)),
        damaged=replace(facts.damaged, cause=len(text) + np.arange(len(causes))),
    )


def _read_services(archives: Sequence[Archive]) -> Facts:
    """The service providers that module descriptors and `META-INF/services` declare."""
    modules = [content for each in archives for _, content in each.resources(f"{_MODULE}.class")]
    facts = unpack(bridge.facts([_MODULE] * len(modules), modules))
    names = [name for archive in archives for pair in _providers(archive) for name in pair]
    listed = Services(*(len(facts.symbols) + np.arange(len(names))).reshape(-1, 2).T)
    return replace(
        facts,
        symbols=facts.symbols + names,
        services=Services.joined([facts.services, listed]),
        # The class path ignores a module descriptor, so a damaged one hides no code.
        damaged=facts.damaged.where(np.zeros(0, int)),
    )


def _providers(archive: Archive) -> Iterator[tuple[str, str]]:
    for service, content in archive.resources(_SERVICES):
        for line in content.decode("utf-8-sig", errors="replace").splitlines():
            if provider := line.partition("#")[0].strip():
                yield internal_name(service), internal_name(provider)
