"""A call graph as the Python API returns it."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from enum import StrEnum

from jextant_bytecode.names import Method, Site


class Algorithm(StrEnum):
    """`RTA` is the pessimistic kind and `ORTA` the optimistic one. With `+`, VTA starts from the
    graph of the first and not from CHA's."""

    CHA = "cha"
    RTA = "rta"
    ORTA = "orta"
    DTA = "dta"
    VTA = "vta"
    ORTA_VTA = "orta+vta"
    VTA_VTA = "vta+vta"
    POINTS_TO = "points-to"


@dataclass(frozen=True, slots=True)
class CallSite:
    """A call of a lambda has the lambda's body among its `targets`, and its class in `lambdas`."""

    site: Site
    is_virtual: bool
    targets: tuple[Method, ...]
    lambdas: tuple[str, ...]
    open: bool


@dataclass(frozen=True, slots=True)
class GraphSize:
    """Of the sites with several targets under CHA, `resolved` now have one, `eliminated` none."""

    methods: int
    methods_removed: int
    edges: int
    edges_removed: int
    polymorphic_sites: int
    resolved: int
    eliminated: int


@dataclass(frozen=True, slots=True)
class Measurement:
    """`monomorphic` is the share of the profile's virtual calls, in the inputs, at sites with one
    target. `proven` leaves out the open sites too. Each is None where it was not worked out."""

    algorithm: Algorithm
    program: GraphSize
    inputs: GraphSize
    monomorphic: float | None
    proven: float | None

    def to_json(self) -> dict[str, object]:
        return asdict(self) | {"algorithm": self.algorithm.value}


@dataclass(frozen=True, slots=True)
class PathStep:
    """A method on a path, with the call in it that leads on. An initializer is reached by none."""

    method: Method
    site: Site | None

    def to_json(self) -> dict[str, object]:
        no_call = {"line": None, "callee": None, "index": None}
        return self.site.to_json() if self.site else self.method.to_json() | no_call


@dataclass(frozen=True)
class CallGraph:
    """`methods` are the reachable ones, the JDK's too. Those of the inputs are `input_methods`,
    which hold the `sites`. `unreachable` has the rest of the inputs' methods, but no abstract ones.

    `missing` has the classes that reachable code needs and no archive holds, and `damaged` the
    cause for each that cannot be read. `observed` is the share of the profile's virtual calls, in
    the inputs, at sites where it saw one target. `path` leads to the method that was asked about,
    and is empty if that is unreachable.
    """

    algorithm: Algorithm
    main: str
    methods: tuple[Method, ...]
    input_methods: tuple[Method, ...]
    sites: tuple[CallSite, ...]
    unreachable: tuple[Method, ...]
    missing: tuple[str, ...]
    damaged: Mapping[str, str]
    measurements: tuple[Measurement, ...]
    observed: float | None
    path: tuple[PathStep, ...] | None

    @property
    def measurement(self) -> Measurement:
        return next(each for each in self.measurements if each.algorithm is self.algorithm)

    def to_json(self) -> dict[str, object]:
        methods = {id(method): method.to_json() for method in self.methods}
        # Sites share their tuples of targets, and these the objects in `methods`.
        shared = {id(each.targets): each.targets for each in self.sites}
        lists = {key: [methods[id(m)] for m in each] for key, each in shared.items()}
        sites = [_site_fields(each) | {"targets": lists[id(each.targets)]} for each in self.sites]
        return self._small_fields() | {"methods": list(methods.values()), "sites": sites}

    def json_text(self) -> Iterator[str]:
        """`to_json` as text, in pieces. It may be hundreds of megabytes, nearly all repeated."""
        texts = {id(method): json.dumps(method.to_json()) for method in self.methods}
        yield json.dumps(self._small_fields()).removesuffix("}")
        yield f', "methods": [{", ".join(texts.values())}], "sites": ['
        for place, each in enumerate(self.sites):
            head = json.dumps(_site_fields(each)).removesuffix("}")
            targets = ", ".join(map(texts.__getitem__, map(id, each.targets)))
            yield f'{", " if place else ""}{head}, "targets": [{targets}]}}'
        yield "]}"

    def _small_fields(self) -> dict[str, object]:
        return {
            "algorithm": self.algorithm.value,
            "main": self.main,
            "measurements": [each.to_json() for each in self.measurements],
            "observed": self.observed,
            "missing": list(self.missing),
            "damaged": dict(self.damaged),
            "path": None if self.path is None else [step.to_json() for step in self.path],
            "unreachable": [method.to_json() for method in self.unreachable],
        }


def _site_fields(site: CallSite) -> dict[str, object]:
    own = {"virtual": site.is_virtual, "open": site.open, "lambdas": list(site.lambdas)}
    return site.site.to_json() | own
