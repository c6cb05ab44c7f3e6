"""Holds a graph against what ran, and against another graph."""

from collections.abc import Collection
from dataclasses import dataclass

from benchmarks.callgraph.graphs import Graph
from benchmarks.callgraph.ours import Answer, method_of
from jextant_profiler.profile import Profile


@dataclass(frozen=True)
class ExecutedEdges:
    """Pairs of a reached site and a receiver class. `lost` are at sites that are not open."""

    total: int
    only_open: int
    lost: list[str]


@dataclass(frozen=True)
class SharedSites:
    """Edges into the application at the sites that both graphs have."""

    sites: int
    open: int
    theirs: int
    ours: int
    ours_with_open: int


def recall(graph: Graph, run: Profile, classes: Collection[str]) -> float:
    ran = {entry.method for entry in run.methods if entry.method.class_name in classes}
    return len(ran & graph.reached) / len(ran)


def executed_edges(answer: Answer, run: Profile) -> ExecutedEdges:
    sites = {(method_of(site), site["index"]): site for site in answer.document["sites"]}
    total, only_open, lost = 0, 0, []
    for seen in (site for entry in run.methods for site in entry.sites):
        if site := sites.get((seen.site.method, seen.site.index)):
            owners = {each.class_name for each in site["targets"]} | set(site["lambdas"])
            # A lambda that the JDK creates has another name in a profile, which starts alike.
            creators = {name.partition("$$Lambda")[0] for name in site["lambdas"]}
            for receiver in seen.receivers:
                total += 1
                is_jdk_lambda = "$$Lambda(" in receiver.name and receiver.lambda_creator in creators
                if receiver.target in owners or is_jdk_lambda:
                    continue
                if site["open"]:
                    only_open += 1
                else:
                    lost.append(f"{seen.site} calls {seen.site.callee} on {receiver.name}")
    return ExecutedEdges(total, only_open, lost)


def shared_sites(ours: Graph, theirs: Graph, cha: Graph) -> SharedSites:
    """In `ours_with_open`, an open site counts with all its targets under CHA."""
    both = ours.targets.keys() & theirs.targets.keys()
    return SharedSites(
        sites=len(both),
        open=len(both & ours.open),
        theirs=sum(len(theirs.targets[place]) for place in both),
        ours=sum(len(ours.targets[place]) for place in both),
        ours_with_open=sum(len((cha if p in ours.open else ours).targets[p]) for p in both),
    )
