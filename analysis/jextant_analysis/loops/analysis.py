"""Chooses the root methods to interpret, until every calling context of every loop is covered."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from jextant_analysis.loops.interpreter.events import Event, ThrowPath, Unfollowed
from jextant_analysis.loops.interpreter.roots import MAIN, Interpreter
from jextant_analysis.loops.limits import UndecidedError, WorkBudget
from jextant_analysis.loops.program import InputCode
from jextant_analysis.loops.result import Loops, RankedLoop, Variant
from jextant_analysis.loops.verdicts.ledger import Ledger
from jextant_analysis.loops.verdicts.report import irreducible_verdicts, verdict
from jextant_analysis.loops.world import World
from jextant_bytecode.classes import MethodInfo, MethodRef
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.errors import InputError
from jextant_bytecode.graphs import reachable
from jextant_bytecode.ir.cfg import loop_spans
from jextant_bytecode.ir.instructions import Invoke, Switch
from jextant_bytecode.names import internal_name
from jextant_bytecode.progress import Progress, silent

_DEFAULT_BUDGET = WorkBudget()


def analyze_loops(
    classes: ClassPath,
    main: str | None = None,
    *,
    variant: Variant = Variant.ELEMENT_WISE,
    budget: WorkBudget = _DEFAULT_BUDGET,
    count_dependences: bool = False,
    progress: Progress = silent,
) -> Loops:
    """Judges each loop of the inputs. Without `main`, public methods have unknown callers."""
    program = InputCode(classes)
    start = _main_method(program, main) if main else None
    looping = []
    for number, method in enumerate(program.methods):
        progress("Finding loops", number, len(program.methods))
        looping += [method] if _may_loop(program, method) else []
    world = World(program, start)
    analysis = _Analysis(Interpreter(world, budget), variant, count_dependences, looping)
    analysis.cover(progress)
    loops = [each for method in looping for each in analysis.verdicts(method)]
    loops.sort(key=lambda each: (each.method, each.ordinal))
    return Loops(main, tuple(loops), tuple(world.notices))


def _main_method(program: InputCode, name: str) -> MethodInfo:
    if not program.classes.is_input(internal_name(name)):
        raise InputError(f"the main class {name} is not in the inputs")
    found = program.linker.resolve(MethodRef(internal_name(name), *MAIN))
    if found is None or not found.is_static or not program.is_own(found):
        raise InputError(f"the class {name} has no method static void main(String[])")
    return found


def _may_loop(program: InputCode, method: MethodInfo) -> bool:
    code = program.classes.code(method)
    if loop_spans(code):
        return True
    forest = any(isinstance(each, Switch) for each in code.items) and program.forest(method)
    return bool(forest and forest.loops)


class _Analysis:
    def __init__(
        self, interpreter: Interpreter, variant: Variant, counts: bool, looping: list[MethodInfo]
    ):
        self._interpreter, self._world = interpreter, interpreter.world
        self._program = interpreter.world.program
        self._variant, self._counts = variant, counts
        self._ledger = Ledger(variant, interpreter.budget, counts)
        self._relevant = self._leading_to(looping)

    def cover(self, progress: Progress) -> None:
        """Interprets each method with unknown callers. A call that is not followed adds more."""
        world = self._world
        roots = [each for each in world.open if each in self._relevant]
        if world.main:
            progress("Following main")
            roots += self._newly_open(self._run(world.main, is_main=True))
        for number, root in enumerate(roots):
            progress("Analysing loops", number, len(roots))
            roots += self._newly_open(self._run(root))

    def verdicts(self, method: MethodInfo) -> Iterator[RankedLoop]:
        classes, forest = self._program.classes, self._program.forest(method)
        source, record, alone = classes[method.owner].source_file, self._ledger[method], None
        if forest is None or not forest.is_reducible:
            why = self._alone(method)[method].problem or ""
            yield from irreducible_verdicts(method, source, classes.code(method), why)
            return
        for loop in forest.loops:
            if loop.ordinal in record.loops or record.problem:
                yield verdict(method, source, forest, loop, record, self._counts)
            else:
                alone = alone or self._alone(method)
                found = verdict(method, source, forest, loop, alone[method], self._counts)
                yield replace(found, reached=False)

    def _leading_to(self, looping: list[MethodInfo]) -> set[MethodInfo]:
        """The methods that have loops, or that supply the contexts of some."""
        callers: dict[MethodInfo, list[MethodInfo]] = {}
        for method in self._world.methods:
            for callee in self._program.callees(method):
                callers.setdefault(callee, []).append(method)
        is_open = self._world.open
        return set(
            reachable(looping, lambda each: () if each in is_open else callers.get(each, ()))
        )

    def _newly_open(self, methods: Iterable[MethodInfo]) -> list[MethodInfo]:
        is_open = self._world.open
        new = [m for m in dict.fromkeys(methods) if m in self._relevant and m not in is_open]
        is_open.update(dict.fromkeys(new))
        return new

    def _run(self, method: MethodInfo, *, is_main: bool = False) -> list[MethodInfo]:
        """Interprets a root. Returns the methods that it may call in contexts not yet seen."""
        try:
            run = self._interpreter.run(method, is_main=is_main)
        except UndecidedError as error:
            self._ledger[method].problem = str(error)
            return list(self._program.callees(method))
        self._ledger.add(run.memory, run.events)
        return [each for event in run.events for each in self._unseen(event)]

    def _unseen(self, event: Event) -> Iterator[MethodInfo]:
        if isinstance(event, Unfollowed):
            yield from event.methods
        elif isinstance(event, ThrowPath) and event.frame.is_judged:
            for item in map(event.frame.forest.code.items.__getitem__, event.positions):
                yield from self._program.targets(item.ref) if isinstance(item, Invoke) else ()

    def _alone(self, method: MethodInfo) -> Ledger:
        """What a run with unknown callers finds, kept apart from the contexts that do occur."""
        ledger = Ledger(self._variant, self._interpreter.budget, self._counts)
        try:
            run = self._interpreter.run(method)
            ledger.add(run.memory, run.events, only=method)
        except UndecidedError as error:
            ledger[method].problem = str(error)
        return ledger
