"""What the pass says of each load that it removes."""

from dataclasses import dataclass
from enum import StrEnum

from jextant_specializer.remarks import Remark


class LoadKind(StrEnum):
    """What gives a removed load its value: an earlier load, a store on at least one path, a copy
    of it on the paths that lacked one, or an access before its loop."""

    REPEATED = "repeated"
    STORED = "stored"
    PARTIAL = "partial"
    HOISTED = "hoisted"


@dataclass(frozen=True, slots=True, kw_only=True)
class RemovedLoad(Remark):
    """`field` is as in `pkg.Class.name`, or as in `int[]` for an element."""

    topic = "loads"
    action = "Removed"
    noun = "load"
    heading = "Loads removed"

    field: str
    kind: LoadKind

    @property
    def verdict(self) -> str:
        return self.kind

    @property
    def subject(self) -> str:
        return f"loads {self.field}"

    def to_json(self) -> dict[str, object]:
        return Remark.to_json(self) | {"field": self.field, "kind": self.kind.value}
