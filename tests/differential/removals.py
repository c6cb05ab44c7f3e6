"""Safety checks of the specializer, each with a patch that removes it.

Generated programs must notice each removal. That shows that they reach what the check is for.
"""

import itertools
import re
from collections import defaultdict
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import cache
from types import SimpleNamespace
from unittest import mock

from jextant_analysis.effects import StrictOracle
from jextant_analysis.loads.interference import Action
from jextant_bytecode.ir.constants import Tag, Text
from jextant_bytecode.ir.instructions import (
    Code,
    FieldAccess,
    Invoke,
    LoadConstant,
    Simple,
    TypeOperation,
)
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.assumptions import Assumptions
from jextant_specializer.passes.devirtualize.rewrite.clones import clone_access
from jextant_specializer.settings import Promise, Settings
from jextant_specializer.transforms.class_tests import helpers
from tests.differential.batches import FAULTS, Batch, Variant
from tests.differential.draft import HEAP_SEEDS
from tests.differential.generator import generate
from tests.support.jvm import DEFAULT_JDK

_BATCH = 25
DEVIRTUALIZE = "passes.devirtualize"
STRESS = Variant(whole_program=True, stress=True)
LOADS = replace(STRESS, loads=True)


@dataclass(frozen=True)
class Removal:
    """`patches` maps names in `jextant_specializer`, or whole ones, to what takes their place.

    If few programs have what the check is about, only those whose text has `needs` are tried.
    A fault counts if `noticed_by` matches its kind and its words.
    """

    check: str
    patches: dict
    needs: str = ""
    variant: Variant = STRESS
    noticed_by: str = ""

    def seeds(self):
        seeds = itertools.count(HEAP_SEEDS * self.variant.loads)
        texts = ((seed, str(generate(seed).tree)) for seed in seeds)
        return (seed for seed, text in texts if re.search(self.needs, text, re.DOTALL))

    def noticed_in(self, outcome):
        return {
            (kind, root)
            for kind in FAULTS
            for root, words in getattr(outcome, kind).items()
            if re.match(self.noticed_by, f"{kind}: {words}")
        }

    @contextmanager
    def applied(self):
        with ExitStack() as stack:
            for name, value in self.patches.items():
                package = "" if name.startswith("jextant") else "jextant_specializer."
                stack.enter_context(mock.patch(package + name, value))
            yield


@dataclass(frozen=True)
class Verdict:
    """`seeds` has, for each of the `FAULTS` that the removal caused, the programs that show it."""

    tried: int
    seeds: dict

    def __str__(self):
        found = (f"{kind} {len(seeds)} {seeds}" for kind, seeds in self.seeds.items())
        return f"of {self.tried} programs: {', '.join(found) or 'none notices'}"


class Trials:
    """Builds each batch once for all removals. A fault counts if the removal is what causes it."""

    def __init__(self, folder):
        self._batch = cache(lambda seeds: Batch(map(generate, seeds), folder / str(hash(seeds))))
        self._control = cache(lambda batch, variant: batch.check(variant, [DEFAULT_JDK]))

    def catch(self, removal, most):
        """Stops after the first batch that notices, or after the `most` programs."""
        seeds = removal.seeds()
        for at in range(0, most, _BATCH):
            batch = self._batch(tuple(itertools.islice(seeds, min(_BATCH, most - at))))
            with removal.applied():
                found = batch.check(removal.variant, [DEFAULT_JDK])
            if noticed := removal.noticed_in(found):
                control = removal.noticed_in(self._control(batch, removal.variant))
                new = defaultdict(list)
                for kind, root in noticed - control:
                    new[kind].append(batch.programs[root].seed)
                if new:
                    return Verdict(
                        at + len(batch.programs), {k: sorted(new[k]) for k in sorted(new)}
                    )
        return Verdict(most, {})


def always(result):
    return lambda *arguments, **options: result


def _bare_literal(name):
    return Code((helpers.literal(name), Simple(Op.ARETURN)), 1)


def _initializing(name, literal=helpers.eager_literal):
    """Has `Class.forName(name)` in the place of the literal."""
    code, descriptor = literal(name), f"(Ljava/lang/String;){helpers.CLASS}"
    at = code.items.index(helpers.literal(name))
    find = Invoke(Op.INVOKESTATIC, "java/lang/Class", "forName", descriptor)
    found = (LoadConstant(Text(Tag.STRING, name)), find)
    return replace(code, items=(*code.items[:at], *found, *code.items[at + 1 :]))


def overlooking(is_overlooked):
    """Patches in an oracle that sees no obstacle in some steps, for some loads."""

    class Careless(StrictOracle):
        def within(self, method, ssa):
            ask = super().within(method, ssa).obstacle
            return SimpleNamespace(obstacle=lambda *both: not is_overlooked(*both) and ask(*both))

    return {"passes.load_elimination.StrictOracle": Careless}


def _action(check, action, needs=""):
    return Removal(check, overlooking(lambda step, _: step.action is action), needs, LOADS)


def _calls(check, *names, needs=""):
    def is_overlooked(step, _):
        return step.action is Action.CALL and getattr(step.instruction, "name", None) in names

    return Removal(check, overlooking(is_overlooked), needs, LOADS)


_LOAD_REMOVALS = {
    "load-alias": _action("A store through another reference may hit the place", Action.STORE),
    "load-initializer": _action("An initializer may write the place", Action.INITIALIZATION),
    "load-volatile": _action(
        "No value outlasts a volatile access", Action.VOLATILE, r"u\.signal = 1"
    ),
    "load-monitor": _action("No value outlasts a monitor", Action.MONITOR),
    "load-callee": _calls("A known callee may write the place", "write", "arraycopy"),
    "load-synchronizing-callee": _calls(
        "A callee may synchronize", "exchange", "pass", "isBack", needs=r"u\.(exchange|pass)\("
    ),
    "load-throwing-callee": _calls("A callee may write the place, and then throw", "spoil"),
    "load-late-class": Removal(
        "A call that is not bound may run a class that loads later",
        overlooking(lambda step, _: step.instruction.op is Op.INVOKEINTERFACE and not step.binding),
        variant=LOADS,
    ),
    "load-final": Removal(
        "Reflection may write a final field",
        overlooking(lambda _, load: getattr(load.instruction, "name", None) == "fixed"),
        variant=LOADS,
    ),
    "load-failed-store": Removal(
        "A store that throws gives no value",
        {"jextant_analysis.loads.availability.STORES": ()},
        variant=LOADS,
    ),
}


def _broken(promise, patches, noticed_by, needs="", target="c2"):
    """In the default mode, with the specializer's own safety checks patched out."""
    checks = ("class_rewriter.class_faults", "pipeline.unsafe_calls")
    unchecked = patches | dict.fromkeys(checks, always(()))
    return Removal(promise, unchecked, needs, Variant(target, stress=True), noticed_by)


def _before_each_test(instruction, unless_live=helpers.LazyTest.unless_live):
    def patched(*arguments):
        return [instruction, Simple(Op.POP), *unless_live(*arguments)]

    return {"transforms.class_tests.helpers.LazyTest.unless_live": patched}


def _with_clones_across_classes(**given):
    return Settings(**given | {"whole_program": True, "preload": False})


def _inlining(assumptions, *arguments, initialize=Assumptions.__init__):
    initialize(assumptions, *arguments)
    assumptions.may_inline = True
    assumptions.may_bypass = always(True)


def _unlocked(clone, is_called_by_others):
    return clone_access(clone, is_called_by_others=False)


def _naming_the_class(call, class_name, scratch):
    cast = scratch.on_receiver(call, [TypeOperation(Op.CHECKCAST, class_name)])
    return [*cast, Invoke(Op.INVOKEVIRTUAL, class_name, call.name, call.descriptor)]


_OTHER_EVENTS = "tracing: .*entries or accesses differ"
_CALLS_FINAL_HOST = r"public final int host\(.*\)\.host\(\(\(Op\) "

BROKEN_PROMISES = {
    "foreign-clone": _broken(
        "A class relies on no clone in another",
        {"jextant.arguments.Settings": _with_clones_across_classes},
        "mixing",
        needs=_CALLS_FINAL_HOST,
    ),
    "skipped-entry": _broken(
        "Each method is entered as often as before, so none is inlined",
        {
            "assumptions.Assumptions.__init__": _inlining,
            "passes.inline.Inline.promise": Promise.DROP_IN,
        },
        _OTHER_EVENTS,
        target="c1",
    ),
    "extra-read": _broken(
        "No field is read that the original left alone",
        _before_each_test(FieldAccess(Op.GETSTATIC, "lib/Log", "one", "I")),
        _OTHER_EVENTS,
    ),
    "removed-read": _broken(
        "No read of a field is removed",
        {"passes.load_elimination.LoadElimination.promise": Promise.DROP_IN},
        _OTHER_EVENTS,
    ),
    "annotated-callee": _broken(
        "A call of an annotated method names the class that it did",
        {f"{DEVIRTUALIZE}.rewrite.body_writer.bound_call": _naming_the_class},
        _OTHER_EVENTS,
        target="c1",
    ),
    "early-load": _broken(
        "A class test is dead until an object of its class has come",
        {"transforms.class_tests.helpers.LazyTest.unless_live": always([])},
        r"tracing: .* p\S+ loads after",
    ),
    "extra-load": _broken(
        "No class of the JDK loads that would not have",
        _before_each_test(helpers.literal("java.util.concurrent.Phaser")),
        "tracing: .*Phaser loads .* never",
    ),
}

REMOVALS = {
    "initialization": Removal(
        "A removed `new` or static call still initializes its class",
        {"transforms.inline.initializers.InitializerTriggers.trigger": always([])},
        needs=r"^(?!.*final Cell cell).*int unused;\s+static \{.*int host\(.*[ab]\.p\(v",
    ),
    "early-initialization": Removal(
        "A class test initializes no class",
        {"transforms.class_tests.helpers.eager_literal": _initializing},
    ),
    "unfinished-initialization": Removal(
        "An instance method reads no static field if its class may be uninitialized",
        {"transforms.class_tests.static_state.StaticState._initializes_quietly": always(True)},
        needs=r"new Host\d\(null\);\nLog.note\(1 /",
    ),
    "absent-class": Removal(
        "A class test fails quietly if its class is absent",
        {"transforms.class_tests.helpers.eager_literal": _bare_literal},
        needs="OptionalOp",
    ),
    "null-receiver": Removal(
        "A call of a static clone checks its receiver for null",
        {f"{DEVIRTUALIZE}.rewrite.calls._NULL_CHECK": ()},
        needs=_CALLS_FINAL_HOST,
    ),
    "serial-version": Removal(
        "A default `serialVersionUID` stays as it is",
        {f"{DEVIRTUALIZE}.legality.clones.may_use_default_serial_version": always(False)},
        needs=r"class Host\d implements Serializable.*public (static|final) int host\(",
    ),
    "monitor": Removal(
        "A clone that others call takes its method's monitor",
        {f"{DEVIRTUALIZE}.rewrite.body_writer.clone_access": _unlocked},
    ),
    "stack-walker": Removal(
        "A method near a stack walker does not call its own clone",
        {f"{DEVIRTUALIZE}.legality.clones.reaches_stack_walker": always(False)},
    ),
    "unknown-code": Removal(
        "Code that may look at the stack is not inlined",
        {"transforms.inline.stack_safety.StackSafety.check": always(None)},
    ),
    "access": Removal(
        "Inlined code uses only what its new class may access",
        {"transforms.inline.legality.check_moves": always(None)},
    ),
    "two-loaders": Removal(
        "Inlined code comes from a class of the caller's loader",
        {
            f"{DEVIRTUALIZE}.selection.arms.classes_to_check": always(0),
            f"{DEVIRTUALIZE}.candidates.proofs.classes_to_check": always(0),
        },
        needs=r'public static int count;.*public class B extends A.*"Entry A (?!B)',
    ),
    "split-package": Removal(
        "A call stays plain if a loader may have split its package",
        {
            f"{DEVIRTUALIZE}.selection.arms.classes_to_link": always(0),
            f"{DEVIRTUALIZE}.candidates.proofs.classes_to_link": always(0),
        },
        needs=r'public int q\(.*\)\.q\(.*return "Entry',
    ),
    **_LOAD_REMOVALS,
    **BROKEN_PROMISES,
}
