"""Loads a program: finds its main method, applies the models and links the result."""

import numpy as np

from jextant_analysis.method_names import nearest
from jextant_analysis.program.builder import Builder
from jextant_analysis.program.catalogue import Catalogue, Member
from jextant_analysis.program.linker import link
from jextant_analysis.program.models import callbacks, hints, reflection, services, summaries
from jextant_analysis.program.models.constants import ConstantTracer
from jextant_analysis.program.program import LinkedProgram
from jextant_bytecode.classes import ABSTRACT, PRIVATE
from jextant_bytecode.errors import InputError
from jextant_bytecode.facts.tables import LAMBDA, Facts, Provenance
from jextant_bytecode.names import binary_name, internal_name
from jextant_profiler.profile import Profile

_MAIN_DESCRIPTORS = ("([Ljava/lang/String;)V", "()V")
_SUGGESTIONS = 3


def catalogue_of(facts: Facts, main_class: str, profile: Profile) -> Catalogue:
    needed = [internal_name(main_class), *summaries.classes_of_jvm()]
    return Catalogue(
        facts, [*needed, *services.providers_in_use(facts), *hints.classes_seen(profile)]
    )


def load_program(catalogue: Catalogue, main_class: str, profile: Profile) -> LinkedProgram:
    name = internal_name(main_class)
    main = _main_method(catalogue, name) if name else None
    if main is None:
        raise InputError(f"{main_class}: {_why_no_main(catalogue, name)}")
    builder, constants = Builder(catalogue), ConstantTracer(catalogue)
    callbacks.add_main(builder, name, main)
    callbacks.add_callbacks(builder)
    summaries.add_summaries(builder)
    reflection.add_reflection(builder, constants)
    services.add_services(builder, constants)
    hints.add_hints(builder, profile)
    return link(builder, main.row)


def _main_method(catalogue: Catalogue, name: str) -> Member | None:
    """Since Java 25 it need not be static, public or take arguments."""
    found = (catalogue.find_method(name, "main", each) for each in _MAIN_DESCRIPTORS)
    return next((main for main in found if main and not main.access & (PRIVATE | ABSTRACT)), None)


def _why_no_main(catalogue: Catalogue, name: str) -> str:
    facts = catalogue.facts
    for damaged, cause in zip(facts.damaged.name, facts.damaged.cause, strict=True):
        if facts.symbols[damaged] == name:
            return f"cannot be read: {facts.symbols[cause]}"
    is_input = (facts.classes.origin == Provenance.INPUT) & (facts.classes.access & LAMBDA == 0)
    inputs = list(map(catalogue.name, np.flatnonzero(is_input).tolist()))
    mains = sorted(binary_name(each) for each in inputs if _main_method(catalogue, each))
    problem = "no such class" if catalogue.row(name) is None else "has no main method"
    if close := nearest(binary_name(name), mains) or mains[:_SUGGESTIONS]:
        return f"{problem}; did you mean {' or '.join(close)}?"
    return f"{problem}, and no class of the inputs has a main method"
