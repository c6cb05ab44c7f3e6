"""What a profile saw a program reach by reflection, handles, `ServiceLoader` and proxies."""

from collections.abc import Iterator

from jextant_analysis.program.builder import Builder, reference_parameters
from jextant_analysis.program.catalogue import CallFact, CallOrigin, Catalogue, Member
from jextant_analysis.program.models.reflection import invoke, take_handle
from jextant_analysis.program.models.services import provide
from jextant_bytecode.classes import OBJECT, PRIVATE, STATIC
from jextant_bytecode.descriptors import is_reference, return_type
from jextant_bytecode.facts.tables import NONE, Provenance
from jextant_bytecode.names import Method, internal_name
from jextant_profiler.profile import ClassKind, Profile, Reached, ReachKind

_PROXY = "java/lang/reflect/Proxy"
_HANDLER = (
    "java/lang/reflect/InvocationHandler",
    "invoke",
    "(Ljava/lang/Object;Ljava/lang/reflect/Method;[Ljava/lang/Object;)Ljava/lang/Object;",
)
_CALLED = {
    ReachKind.INSTANCE: "newInstance",
    ReachKind.CALL: "invoke",
    ReachKind.PROXY: "newProxyInstance",
}


def classes_seen(profile: Profile) -> set[str]:
    names = {entry.method.class_name for entry in profile.methods}
    names |= {each.class_name for each in profile.reached}
    sites = (site for entry in profile.methods for site in entry.sites)
    names |= {receiver.name for site in sites for receiver in site.receivers}
    interfaces = {each for name in _proxies(profile) for each in _interfaces(name)}
    return {_PROXY, _HANDLER[0], *interfaces, *map(internal_name, names)}


def find(catalogue: Catalogue, method: Method) -> Member | None:
    """The method, if its class still declares it."""
    owner = internal_name(method.class_name)
    found = catalogue.find_method(owner, method.name, method.descriptor)
    return found if found and found.owner == owner else None


def add_hints(builder: Builder, profile: Profile) -> None:
    catalogue = builder.catalogue
    for name in sorted(_proxies(profile)):
        _declare_proxy(builder, name)
    for seen in profile.reached:
        name = internal_name(seen.class_name)
        caller = seen.origin and find(catalogue, seen.origin.method)
        method = caller.row if caller else builder.root
        callee = seen.method and find(catalogue, seen.method)
        if seen.way is ReachKind.CLASS and catalogue.row(name) is not None:
            builder.initialize(method, name)
        elif seen.way is ReachKind.SERVICE:
            provide(builder, method, name)
        elif seen.way is ReachKind.HANDLE and callee:
            take_handle(builder, method, callee)
        elif seen.way in _CALLED and caller:
            for call in _origins(catalogue, caller, seen):
                if seen.way is ReachKind.PROXY:
                    builder.copy(builder.allocate(method, name), call.result)
                elif callee:
                    invoke(builder, call, callee)


def _origins(catalogue: Catalogue, caller: Member, seen: Reached) -> list[CallFact]:
    """The calls that the profile saw. After a rebuild moved one, all of its name are taken."""
    named = [call for call in catalogue.calls_in(caller.row) if call.name == _CALLED[seen.way]]
    index = seen.origin and seen.origin.index
    reflective = [call for call in named if call.owner.startswith("java/lang/")]
    return [call for call in reflective if call.place.index == index] or reflective


def _proxies(profile: Profile) -> set[str]:
    sites = (site for entry in profile.methods for site in entry.sites)
    names = {r.name for site in sites for r in site.receivers if r.kind is ClassKind.PROXY}
    return names | {seen.class_name for seen in profile.reached if seen.way is ReachKind.PROXY}


def _interfaces(proxy: str) -> list[str]:
    """Its name is `$Proxy(a.B,c.D)`."""
    return list(filter(None, internal_name(proxy).partition("(")[2].removesuffix(")").split(",")))


def _declare_proxy(builder: Builder, name: str) -> None:
    catalogue, interfaces = builder.catalogue, _interfaces(name)
    row = builder.declare_class(internal_name(name), _PROXY, interfaces, Provenance.LIBRARY)
    handle = catalogue.find_method(*_HANDLER)
    assert handle
    for method_name, descriptor in sorted(set(_proxied(catalogue, interfaces))):
        method, frame = builder.declare_method(row, method_name, descriptor)
        given = builder.allocate(method, f"[L{OBJECT};")
        for place in range(len(reference_parameters(descriptor))):
            builder.element(given, frame + 2 + place, store=True)
        arguments = [frame + 1, builder.allocate(method, "java/lang/reflect/Method"), given]
        result = frame if is_reference(return_type(descriptor)) else NONE
        builder.call(
            CallOrigin(method), handle, builder.load_cell(method, "handlers"), arguments, result
        )


def _proxied(catalogue: Catalogue, interfaces: list[str]) -> Iterator[tuple[str, str]]:
    for owner in {OBJECT, *(each for name in interfaces for each in catalogue.supertypes(name))}:
        for method in catalogue.methods(owner):
            is_own = owner != OBJECT or method.name in ("toString", "hashCode", "equals")
            if is_own and not method.access & (STATIC | PRIVATE):
                yield method.name, method.descriptor
