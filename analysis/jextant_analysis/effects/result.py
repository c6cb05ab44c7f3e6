"""What `effects` returns."""

from dataclasses import dataclass

import msgspec

from jextant_bytecode.names import Method, Site

# In a large program most incomplete sets hold the same thousands of fields.
LISTED_FIELDS = 25


@dataclass(frozen=True, slots=True)
class LoadObstacle:
    """What stands in a load's way: a `store`, `call`, `initialization`, `monitor` or `volatile`.

    `name` is the field, method or class that it names, and `why` a clause that can follow that.
    """

    kind: str
    name: str
    line: int | None
    why: str


@dataclass(frozen=True, slots=True)
class LoadVerdict:
    """A load of a field, as `pkg.Class.name`, or of an array's element, as `int[]` or `Object[]`.

    It is `redundant` if an earlier load or store gives its value. `status` says in a word how, or
    why not, and `reason` in a sentence.
    """

    method: Method
    line: int | None
    field: str
    redundant: bool
    status: str
    reason: str
    obstacle: LoadObstacle | None = None

    def to_json(self) -> dict[str, object]:
        own: dict[str, object] = msgspec.to_builtins(self)
        del own["method"]
        return self.method.to_json() | own


@dataclass(frozen=True, slots=True)
class SiteEffects:
    """`modifies` has what the known code behind a call may write, named as for loads.

    If the set is not complete, `unknown` names some unknown code that the call may also run.
    `synchronizes` says that the known code may take a lock, use a volatile field or initialize a
    class.
    """

    site: Site
    modifies: tuple[str, ...]
    unknown: str | None
    synchronizes: bool

    @property
    def complete(self) -> bool:
        return self.unknown is None

    def listed(self, *, in_full: bool = False) -> tuple[str, ...]:
        """`modifies`, or the start of it if it is long and incomplete anyway."""
        return self.modifies if in_full or self.complete else self.modifies[:LISTED_FIELDS]

    def to_json(self, *, in_full: bool = False) -> dict[str, object]:
        listed = self.listed(in_full=in_full)
        return self.site.to_json() | {
            "modifies": list(listed),
            "unlisted": len(self.modifies) - len(listed),
            "complete": self.complete,
            "unknown": self.unknown,
            "synchronizes": self.synchronizes,
        }


@dataclass(frozen=True)
class Effects:
    """The loads and calls of one `method`, or if that is None of all that the inputs have.

    They are ordered by method, and then as in the code.
    """

    method: Method | None
    loads: tuple[LoadVerdict, ...]
    sites: tuple[SiteEffects, ...]
    notices: tuple[str, ...] = ()

    @property
    def counts(self) -> dict[str, int]:
        return {
            "loads": len(self.loads),
            "redundant": sum(load.redundant for load in self.loads),
            "sites": len(self.sites),
            "complete": sum(site.complete for site in self.sites),
        }

    def to_json(self) -> dict[str, object]:
        return {
            "notices": list(self.notices),
            "counts": self.counts,
            "loads": [load.to_json() for load in self.loads],
            "sites": [site.to_json(in_full=self.method is not None) for site in self.sites],
        }
