"""The internal world: the methods of the inputs, with points-to sets and states."""

from dataclasses import dataclass

import numpy as np

from jextant_analysis.callgraph.points_to import solution_by_site
from jextant_analysis.effects.assignments import Assignments, Statement
from jextant_analysis.effects.exposure import Exposure
from jextant_analysis.effects.graph_builder import read_method
from jextant_analysis.effects.internal import Boundary, State, classify
from jextant_analysis.effects.linkage import Linkage
from jextant_analysis.effects.reflection import Reflection
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.facts.tables import NONE
from jextant_bytecode.progress import Progress, silent


@dataclass(frozen=True)
class OutsideInputs:
    """The methods outside the inputs. Their code is unknown, though they may be declared."""

    classes: ClassPath

    def __contains__(self, method: object) -> bool:
        return not (isinstance(method, MethodInfo) and self.classes.is_input(method.owner))

    def is_stable(self, name: str) -> bool:
        classes = self.classes
        return not (classes.is_jdk(name) or classes.is_versioned(name)) and bool(classes.find(name))


class InternalWorld:
    def __init__(self, linkage: Linkage, progress: Progress = silent):
        self.linkage = linkage
        self.graph = Assignments(linkage)
        self._reflection = Reflection()
        self._read(progress)
        progress("Solving points-to")
        self.program = self.graph.declared.program()
        self.solution = solution_by_site(self.program)
        self.states = classify(self.program, self.solution, self._boundary())

    def state_of(self, variable: int) -> State:
        """An object has the state of its allocation's variable, which holds nothing else."""
        return State(self.states.references[variable])

    def state_of_call(self, statement: Statement) -> State:
        effect = statement.effect
        is_external = effect.is_unknown or not all(map(self.graph.body_of, effect.targets))
        if is_external or (statement.call != NONE and self.states.external[statement.call]):
            return State.EXTERNAL
        return State.INTERNAL

    def _read(self, progress: Progress) -> None:
        classes = self.linkage.classes
        for done, info in enumerate(classes.input_classes):
            progress("Reading methods", done, len(classes.input_classes))
            for method in filter(self.linkage.has_code, info.methods.values()):
                if ssa := classes.ssa(method):
                    read_method(self.graph, method, ssa)
                    self._reflection.see(method, ssa)

    def _boundary(self) -> Boundary:
        graph = self.graph
        exposure = Exposure(self.linkage, self._reflection, lambda each: bool(graph.body_of(each)))
        statics = graph.declared.statics
        closed = {
            frame.row
            for method, frame in graph.declared.frames.items()
            if frame.row in graph.bodies
            if not exposure.may_call(method, is_called=method in graph.called)
        }
        opened = [field for field in statics if exposure.may_name(field)]
        stored = set(self.program.copies.target.tolist())
        # A field that no code sets is assumed to be set by reflection.
        unset = [variable for variable in statics.values() if variable not in stored]
        settable = [statics[field] for field in opened if not field.is_final]
        parts = (
            graph.bodies.keys() - closed,
            set(range(self.program.method_count)) - graph.bodies.keys(),
            [*graph.leaked, *map(statics.__getitem__, opened)],
            [graph.outside, *unset, *settable],
            graph.reflected,
            statics.values(),
        )
        return Boundary(*(np.fromiter(part, np.int64) for part in parts))
