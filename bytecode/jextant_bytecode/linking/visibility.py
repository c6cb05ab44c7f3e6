"""Which classes can name a member or extend a type, now or after any later class loading.

A nest is fixed by its host. A package is not: a class that loads later may join it, as proxies and
mocks do, unless the manifest of its jar seals it.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import cache

from jextant_bytecode.archives import Archive
from jextant_bytecode.archives.jars import Jar
from jextant_bytecode.archives.manifest import MANIFEST, main_attributes
from jextant_bytecode.classes import PRIVATE, PROTECTED, PUBLIC, ClassVersion, package_of
from jextant_bytecode.descriptors import class_of, is_reference
from jextant_bytecode.linking.hierarchy import Hierarchy


class Visibility:
    def __init__(self, hierarchy: Hierarchy):
        self._hierarchy, self._classes = hierarchy, hierarchy.classes
        self._nestmates: defaultdict[str, list[str]] = defaultdict(list)
        for info in self._classes.input_classes:
            if info.nest_host:
                self._nestmates[info.nest_host].append(info.name)
        self._nest = cache(self._members_of_nest)
        self._sealed = cache(_sealed_packages)
        self._below: dict[str, tuple[str, ...] | None] = {}

    def nest(self, owner: str) -> tuple[str, ...]:
        return self._nest(self._classes[owner].nest)

    def accessors(self, owner: str, access: int) -> tuple[str, ...] | None:
        """The classes that may name a member of `owner`, or None if a late one may too."""
        if access & PRIVATE:
            return self.nest(owner)
        if access & PUBLIC or (access & PROTECTED and not self.is_final(owner)):
            return None
        return self._package(owner)

    def concrete_classes(self, name: str) -> tuple[str, ...] | None:
        """All the classes that an object of the type can ever have, or None if more may load."""
        if name[0] == "[":
            element = name.lstrip("[")
            return (
                None if is_reference(element) and not self.is_final(class_of(element)) else (name,)
            )
        if name not in self._below:
            self._below[name] = None  # Damaged classes may permit each other.
            self._below[name] = self._find_concrete(name)
        return self._below[name]

    def stable_classes(self, name: str, is_stable: Callable[[str], bool]) -> tuple[str, ...]:
        """The classes of a final or sealed type, or none if any type on the way is not stable."""
        names, hierarchy = self.concrete_classes(name) or (), self._hierarchy
        above = {each for below in names for each in hierarchy.supertypes(below)}
        return names if all(is_stable(n) for n in above if hierarchy.is_subtype(n, name)) else ()

    def is_final(self, name: str) -> bool:
        info = self._classes.find(name)
        return bool(info and info.is_final) and not self._classes.is_versioned(name)

    def _find_concrete(self, name: str) -> tuple[str, ...] | None:
        if self.is_final(name):
            return (name,)
        info = self._classes.find(name)
        # Another release of Java may permit other subclasses.
        may_change = self._classes.is_jdk(name) or self._classes.is_versioned(name)
        if info is None or not info.permitted or may_change:
            return None
        found = [name] if info.is_concrete else []
        for subclass in info.permitted:
            if (below := self.concrete_classes(subclass)) is None:
                return None
            found += below
        return tuple(found)

    def _package(self, name: str) -> tuple[str, ...] | None:
        """The classes of the package, if its jar seals it."""
        origin = self._classes.origin(name)
        if origin is None or origin.entry.unit != origin.archive.top.location:
            return None
        return self._sealed(origin.archive).get(package_of(name))

    def _members_of_nest(self, host: str) -> tuple[str, ...]:
        """Missing members count, since they may load later. The host's constants name them."""
        info = self._classes.find(host)
        if info is None or info.version < ClassVersion.NESTS:
            return (host, *self._nestmates[host])
        content = self._classes.read(host) or b""
        prefix = re.escape(f"{host}$".encode(errors="surrogatepass"))
        named = (
            content[match.end() : match.end() + int.from_bytes(match[1])].decode(errors="replace")
            for match in re.finditer(rb"\x01(..)(?=" + prefix + b")", content, re.DOTALL)
        )
        return tuple(dict.fromkeys([host, *self._nestmates[host], *named]))


def _sealed_packages(archive: Archive) -> dict[str, tuple[str, ...]]:
    """A section for a package overrides the main one. Only a jar can seal, and only named ones."""
    manifest = archive.resource(MANIFEST) if isinstance(archive.top, Jar) else None
    if not manifest or b"sealed:" not in manifest.lower():
        return {}
    main, *others = map(main_attributes, b"\n".join(manifest.splitlines()).split(b"\n\n"))
    sections = {section.get("name"): section for section in others}
    packages: defaultdict[str, list[str]] = defaultdict(list)
    for entry in archive.classes:
        packages[package_of(entry.name)].append(entry.name)
    return {
        package: tuple(names)
        for package, names in packages.items()
        if package and (main | sections.get(f"{package}/", {})).get("sealed", "").lower() == "true"
    }
