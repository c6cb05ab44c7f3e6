"""`ServiceLoader`: a call of `load` creates the declared providers of its service.

They reach the caller through the cell `providers`. Where the JDK itself asks for a service, only
the program's own providers count: the JDK's would bring in most of its modules.
"""

from collections import defaultdict

from jextant_analysis.program.builder import Builder
from jextant_analysis.program.catalogue import CallOrigin
from jextant_analysis.program.models.constants import ConstantTracer
from jextant_bytecode.classes import CONSTRUCTOR, STATIC
from jextant_bytecode.facts.tables import NONE, Facts, Provenance


def providers_in_use(facts: Facts) -> list[str]:
    """Those outside the JDK, and those of a service that a class outside the JDK mentions."""
    text, origins = facts.symbols, facts.classes.origin
    mentioned = set(facts.mentions.name[origins[facts.mentions.owner] != Provenance.JDK].tolist())
    outside = set(facts.classes.name[origins != Provenance.JDK].tolist())
    pairs = zip(facts.services.service.tolist(), facts.services.provider.tolist(), strict=True)
    return [text[each] for service, each in pairs if service in mentioned or each in outside]


def add_services(builder: Builder, constants: ConstantTracer) -> None:
    catalogue, facts = builder.catalogue, builder.catalogue.facts
    declared = defaultdict(list)
    for service, provider in zip(facts.services.service, facts.services.provider, strict=True):
        declared[facts.symbols[service]].append(facts.symbols[provider])
    for name in ("load", "loadInstalled"):
        for call in catalogue.calls_of("java/util/ServiceLoader", name):
            method, in_jdk = call.place.method, catalogue.in_jdk(call.place.method)
            service = call.arguments[call.descriptor.startswith("(Ljava/lang/ModuleLayer;")]
            named = constants.classes(service)
            possible = [each for each in declared if not in_jdk or catalogue.is_jdk(each)]
            for each in named or possible:
                providers = declared.get(each, [])
                if in_jdk or not named:
                    providers = [p for p in providers if not catalogue.is_jdk(p)]
                created = [provide(builder, method, provider) for provider in providers]
                if named and not in_jdk and not (created and all(created)):
                    # The program expects providers that are not on this class path.
                    unknown = builder.unknown(method, each)
                    builder.access_cell(method, "providers", unknown, store=True)
                    builder.opaque.append(call.row)
            if not named and not in_jdk:
                builder.access_cell(method, "providers", builder.unknown(method), store=True)
                builder.opaque.append(call.row)


def provide(builder: Builder, method: int, provider: str) -> bool:
    """False if the provider is missing."""
    makers = [
        each
        for each in builder.catalogue.methods(provider)
        if each.descriptor.startswith("()")
        if each.name == CONSTRUCTOR or (each.name == "provider" and each.access & STATIC)
    ]
    for maker in makers:
        created = builder.call_indirectly(CallOrigin(method), maker, NONE, NONE)
        builder.access_cell(method, "providers", created, store=True)
    return bool(makers)
