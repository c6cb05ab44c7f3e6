"""Translates a profile into the names, hashes and lines of the present build."""

from collections.abc import Iterable
from dataclasses import replace

from jextant_analysis.rebuilds.correspondence import Correspondence
from jextant_analysis.rebuilds.shifts import Version
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.names import binary_name, internal_name
from jextant_profiler.merge import merge_profiles
from jextant_profiler.profile import (
    LAMBDA_MARK,
    Caller,
    CallingContext,
    MethodProfile,
    Profile,
    Receiver,
    SiteProfile,
)


def carry_over(classes: ClassPath, profile: Profile) -> Profile:
    """Afterwards a method of the inputs is unchanged exactly if its name and hash are the same."""
    translator = _Translator(classes, Correspondence(classes, profile))
    methods = tuple(map(translator.method, profile.methods))
    if methods == profile.methods:
        return profile
    loaded = tuple(replace(c, name=translator.name(c.name) or c.name) for c in profile.classes)
    # Methods of two earlier builds may now be one.
    return merge_profiles([replace(profile, classes=loaded, methods=methods)])


class _Translator:
    def __init__(self, classes: ClassPath, pairs: Correspondence):
        self._classes = classes
        self._pairs = pairs

    def name(self, old: str | None) -> str | None:
        """A class's present name. None for a lost anonymous class, whose name may be reused."""
        if old is None:
            return None
        creator, mark, rest = old.partition(LAMBDA_MARK)
        if internal_name(creator) not in self._pairs.classes:
            return old
        new = self._pairs.classes[internal_name(creator)]
        return new and binary_name(new) + mark + rest

    def method(self, entry: MethodProfile) -> MethodProfile:
        if self._pairs.methods:
            method, code_hash = self._version((entry.method, entry.code_hash))
            sites = (replace(s, site=replace(s.site, method=method)) for s in entry.sites)
            renamed = tuple(map(self._site, sites))
            tests = tuple(
                replace(each, seen=self._classes_seen(each.seen)) for each in entry.type_tests
            )
            entry = replace(
                entry, method=method, code_hash=code_hash, sites=renamed, type_tests=tests
            )
        return self._on_present_lines(entry) if entry.sites else entry

    def _version(self, old: Version) -> Version:
        if old not in self._pairs.methods:
            return old
        now = self._pairs.methods[old]
        # A twin with the same code may have taken the name, so the hash must not match either.
        return (now.id, now.code_hash) if now else (old[0], ~old[1])

    def _classes_seen(self, receivers: Iterable[Receiver]) -> tuple[Receiver, ...]:
        return tuple(
            replace(receiver, name=name, target=self.name(receiver.target))
            for receiver in receivers
            if (name := self.name(receiver.name))
        )

    def _site(self, site: SiteProfile) -> SiteProfile:
        contexts = tuple(
            CallingContext(self.name(each.this_class), self._caller(each.caller), name, each.calls)
            for each in site.contexts
            if (name := self.name(each.receiver))
        )
        return replace(site, receivers=self._classes_seen(site.receivers), contexts=contexts)

    def _caller(self, caller: Caller | None) -> Caller | None:
        if caller is None or caller.code_hash is None:
            return caller
        method, code_hash = self._version((caller.method, caller.code_hash))
        return replace(caller, method=method, code_hash=code_hash)

    def _on_present_lines(self, entry: MethodProfile) -> MethodProfile:
        owner = internal_name(entry.method.class_name)
        if not self._classes.is_input(owner) or self._pairs.is_as_profiled(self._classes[owner]):
            return entry
        info = self._classes[owner]
        method = info.methods.get((entry.method.name, entry.method.descriptor))
        if method is None or method.code_hash != entry.code_hash:
            return entry
        lines = {call.index: call.line for call in self._classes.code(method).virtual_calls()}
        sites = []
        for each in entry.sites:
            site = replace(each.site, line=lines.get(each.site.index), source_file=info.source_file)
            sites.append(replace(each, site=site))
        return replace(entry, sites=tuple(sites))
