"""Asks the inliner for every call and every allocation, whether it would pay there or not."""

from collections import defaultdict
from dataclasses import dataclass

from jextant_bytecode import bridge
from jextant_bytecode.archives import write_archive
from jextant_bytecode.classes import ABSTRACT, MethodInfo
from jextant_bytecode.ir.body import Body
from jextant_bytecode.ir.instructions import Code, Invoke, TypeOperation
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.transforms.inliner import Inlined
from tests.support.programs import unprofiled


@dataclass(frozen=True)
class Outcome:
    method: MethodInfo
    original: Code
    result: Inlined


def body_of(method, code):
    return Body.of(method, code)


class Everywhere:
    """Takes the inputs for the whole world, so a call with one implementation has a target."""

    def __init__(self, classes):
        self.classes = classes
        program = unprofiled(classes, whole_program=True)
        self.linker, self.assumptions = program.linker, program.assumptions
        self.assumptions.must_be_entered = lambda _: False  # Kotlin annotates every class.
        self.inliner = program.inliner
        self.outcomes = []
        self._instances = defaultdict(list)
        for info in classes.input_classes:
            for name in self.linker.hierarchy.supertypes(info.name) if info.is_concrete else ():
                self._instances[name].append(info.name)

    def only_target(self, call):
        resolved = self.linker.resolve(call.ref)
        if not resolved or not self.classes.is_input(call.owner) or self._may_be_lambda(call):
            return None
        targets = {self.linker.select(name, resolved) for name in self._instances[call.owner]}
        return targets.pop() if len(targets) == 1 else None

    def _may_be_lambda(self, call):
        above = filter(None, map(self.classes.find, self.linker.hierarchy.supertypes(call.owner)))
        abstract = {m.name for info in above for m in info.methods.values() if m.access & ABSTRACT}
        return call.is_interface and len(abstract) < 2

    def apply(self, method, body=None):
        body = body or body_of(method, self.classes.code(method))
        items = dict(enumerate(body.code.items))
        calls = {at: item for at, item in items.items() if isinstance(item, Invoke)}
        news = [at for at, i in items.items() if isinstance(i, TypeOperation) and i.op is Op.NEW]
        unique = self.assumptions.unique_target
        targets = {
            at: target
            for at, call in calls.items()
            if (target := (call.is_virtual and self.only_target(call)) or unique(method, call))
        }
        return self.inliner.apply(body, targets, news)

    def encode(self, name, bodies):
        """The class with this code, which the JVM's verifier has accepted."""
        edit = bridge.ClassEdit(methods=tuple(bodies))
        join = self.linker.hierarchy.common_supertype
        content = bridge.encode(self.classes.read(name), edit, join)
        problem = bridge.verify(content, edit, self.classes.read)
        # A class whose optional library is absent may not verify in its original form either.
        assert not problem or bridge.verify(self.classes.read(name), edit, self.classes.read), (
            problem
        )
        return content

    def rewrite(self, info):
        """The class file, or None if nothing in it changes."""
        bodies = []
        for method in info.methods.values():
            if method.code_size:
                body = body_of(method, self.classes.code(method))
                result = self.apply(method, body)
                self.outcomes.append(Outcome(method, body.code, result))
                if result.body is not body:
                    bodies.append(result.body)
        return self.encode(info.name, bodies) if bodies else None

    def write(self, folder, contents=None):
        """Writes each input, with `contents` by class name or else with every class rewritten."""
        if contents is None:
            contents = {info.name: self.rewrite(info) for info in self.classes.input_classes}
        replaced = defaultdict(dict)
        for name, content in contents.items():
            origin = self.classes.origin(name)
            if content and not origin.entry.versioned:
                replaced[origin.archive.path][origin.entry] = content
        for archive in self.classes.inputs:
            write_archive(archive, folder / archive.path.name, replaced[archive.path], {})
        return [folder / archive.path.name for archive in self.classes.inputs]

    @property
    def inlined(self):
        return sum(len(outcome.result.inlined) for outcome in self.outcomes)

    @property
    def replaced(self):
        return sum(len(outcome.result.replaced) for outcome in self.outcomes)
