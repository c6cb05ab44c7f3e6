"""Matches a profile to a linked program, and adds the calls that no instruction explains."""

from dataclasses import dataclass, replace

import numpy as np

from jextant_analysis.arrays import marked, pair_keys, ranges
from jextant_analysis.callgraph.hierarchy import instantiated, optimistic_rta
from jextant_analysis.program.catalogue import Catalogue
from jextant_analysis.program.models.hints import find
from jextant_analysis.program.program import Edges, LinkedProgram, Objects, Triggers
from jextant_bytecode.classes import CONSTRUCTOR
from jextant_bytecode.facts.tables import NONE, Ints, Provenance
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import ClassKind, Profile, SiteProfile


@dataclass(frozen=True, eq=False)
class ProfileEvidence:
    """The methods that ran, and the profile's sites with their rows among the calls."""

    methods: Ints
    constructors: Ints
    rows: Ints
    sites: list[SiteProfile]


def locate(catalogue: Catalogue, program: LinkedProgram, profile: Profile) -> ProfileEvidence:
    """A site counts if its method still calls that name at that index."""
    ran = [(found, entry) for entry in profile.methods if (found := find(catalogue, entry.method))]
    sites = [(method.row, site) for method, entry in ran for site in entry.sites]
    calls, text = program.facts.calls, program.facts.symbols
    methods = np.array([method.row for method, _ in ran], int)
    own = np.flatnonzero(
        (calls.shown == calls.signature) & marked(methods, program.method_count)[calls.method]
    )
    # Reflection may imply a call of the very method that it is made through. The first is real.
    own = own[::-1]
    rows = dict(
        zip(pair_keys(calls.method[own], calls.index[own]).tolist(), own.tolist(), strict=True)
    )
    places = np.array([(method, site.site.index) for method, site in sites], int).reshape(-1, 2)
    located = [
        (row, site)
        for key, (_, site) in zip(pair_keys(*places.T).tolist(), sites, strict=True)
        if (row := rows.get(key)) is not None and calls.receiver[row] != NONE
        if text[calls.signature[row]].partition(".")[0] == site.site.callee
    ]
    return ProfileEvidence(
        methods,
        np.array([method.row for method, _ in ran if method.name == CONSTRUCTOR], int),
        np.array([row for row, _ in located], int),
        [site for _, site in located],
    )


def with_evidence(program: LinkedProgram, evidence: ProfileEvidence) -> LinkedProgram:
    """Adds the profiled methods and receivers that not even RTA finds.

    The JDK's own reflection, deserialization or generated code reached those. A receiver is
    allocated at the call that saw it. A method becomes a root, whose parameters may be any object.
    """
    facts, types = program.facts, program.types
    reachable = optimistic_rta(program).reachable
    is_explained = instantiated(program, reachable) & (types.origin != Provenance.JDK)
    seen = np.array(
        [
            (facts.calls.receiver[row], types.named(internal_name(receiver.name)))
            for row, site in zip(evidence.rows.tolist(), evidence.sites, strict=True)
            for receiver in site.receivers
            # A lambda of the JDK has another name there, and its creator's code explains it.
            if receiver.kind is not ClassKind.ARRAY and "$$Lambda(" not in receiver.name
        ],
        int,
    ).reshape(-1, 2)
    roots = evidence.methods[~reachable[evidence.methods]]
    constructors = evidence.constructors[~reachable[evidence.constructors]]
    variables = np.append(seen[:, 0], facts.methods.frame[constructors] + 1)
    classes = np.append(seen[:, 1], types.of_class[facts.methods.owner[constructors]])
    added = Objects(facts.variables.method[variables], variables, classes)
    objects = Objects.joined(
        [program.objects, added.where(types.is_concrete[classes] & ~is_explained[classes])]
    )
    places, parameters = ranges(facts.methods.frame[roots] + 1, facts.methods.arity[roots] + 1)
    is_used = facts.variables.type[parameters] != NONE
    places, parameters = places[is_used], parameters[is_used]
    copies = [program.copies]
    if len(parameters):
        copies.append(Edges(objects.method, objects.variable, np.full(len(objects), program.spare)))
        copies.append(Edges(roots[places], np.full(len(parameters), program.spare), parameters))
    return replace(
        program,
        objects=objects,
        copies=Edges.joined(copies),
        triggers=Triggers.joined(
            [program.triggers, Triggers(np.full(len(roots), program.root), roots)]
        ),
        unknowns=np.concatenate(
            [program.unknowns, parameters, variables[classes == types.missing]]
        ),
    )
