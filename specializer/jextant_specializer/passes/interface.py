"""What a pass is, and what the pipeline gives it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Generic, TypeVar

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.body import Body
from jextant_bytecode.names import Method, Site
from jextant_specializer.program import Program
from jextant_specializer.remarks import Remark
from jextant_specializer.settings import Promise
from jextant_specializer.transforms.class_tests.members import Members

_Item = TypeVar("_Item", bound=Hashable)


@dataclass(frozen=True)
class Bailout:
    """Why a method gets simple guards at most, or with `is_total` no rewrite."""

    reason: str
    is_total: bool


Bailouts = Mapping[MethodInfo, Bailout]
Places = frozenset[Site | Method]
# Compiles a body on trial: gives it as the later passes would leave it.
TrialCompiler = Callable[[Body], Body]


@dataclass(frozen=True)
class Request:
    """The pipeline asks for a plan again after each new bailout. `bisect` asks `only` for some
    places, by the `scope` of their remarks."""

    bailouts: Bailouts
    only: Places | None
    trial: TrialCompiler

    def includes(self, method: MethodInfo) -> bool:
        return self.only is None or method.id in self.only


@dataclass(frozen=True)
class Plan(Generic[_Item]):
    """A work item for each method, the most valuable first. The `incidental` ones are applied only
    where another pass changes the method.

    Of the `remarks`, each stands until `apply` emits one on the same subject.
    """

    items: Mapping[MethodInfo, _Item] = field(default_factory=dict)
    incidental: Mapping[MethodInfo, _Item] = field(default_factory=dict)
    remarks: Sequence[Remark] = ()
    statistics: Mapping[str, int] = field(default_factory=dict)


@dataclass
class EditContext:
    """Takes what an edit yields besides its body: `members` of the class, `clones` and `remarks`.

    With `runtime_checks`, the same edit should also check its assumptions while the program runs.
    """

    members: Members
    runtime_checks: bool = False
    clones: list[Body] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)


class Pass(ABC, Generic[_Item]):
    """Equal work items must give equal code, since the pipeline keeps classes between plans."""

    promise: ClassVar[Promise]
    # The class of its remarks, if they are reported as a list of their own.
    remark: ClassVar[type[Remark] | None] = None
    # Whether its calls rely on classes, so that `verify` must hold them against their tests.
    adds_guards: ClassVar[bool] = False

    def __init__(self, program: Program):
        self.program = program

    @abstractmethod
    def plan(self, request: Request) -> Plan[_Item]:
        """Looks at the original code and the profile, and changes nothing."""

    @abstractmethod
    def apply(self, body: Body, item: _Item, edit: EditContext) -> Body:
        """Rewrites the method, or one of its clones, as the earlier passes have left it."""

    def trial(self, body: Body, item: _Item) -> Body:
        """The body with all that an earlier pass should leave room for."""
        return body
