from pathlib import Path

from jextant_analysis.callgraph import Algorithm

CASES = Path(__file__).with_name("cases")


def edges(graph):
    return {(each.site, target) for each in graph.sites for target in each.targets}


def all_graphs(graphs):
    return {algorithm.value: graphs.result(algorithm) for algorithm in Algorithm}


def site_at(graph, method, callee):
    (found,) = [s for s in graph.sites if (s.site.method.name, s.site.callee) == (method, callee)]
    return found


def owners(site):
    return {target.class_name for target in site.targets}


def unexplained(graph, profile):
    """The methods that ran and are not reachable, and the calls that no target accounts for."""
    reachable = set(graph.methods)
    sites = {(each.site.method, each.site.index): each for each in graph.sites}
    lost = [entry.method for entry in profile.methods if entry.method not in reachable]
    for seen in (site for entry in profile.methods for site in entry.sites):
        site = sites.get((seen.site.method, seen.site.index))
        known = owners(site) | set(site.lambdas) if site else ()
        lost += [
            (seen.site, seen.site.callee, receiver.name)
            for receiver in seen.receivers
            if receiver.target not in known and "$$Lambda(" not in receiver.name
        ]
    return lost
