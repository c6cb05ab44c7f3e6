"""The rules on numbers must agree with those on class objects, on a real library and the JDK."""

import random

import numpy as np

from jextant_analysis.callgraph.analysis import CallGraphs
from jextant_bytecode.classes import MethodRef
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.linker import Linker
from tests.support.jvm import javac

MAIN = "public class Main { public static void main(String[] args) {} }"


def test_dispatch_agrees_with_the_linker(libraries, tmp_path):
    inputs = [javac({"Main.java": MAIN}, tmp_path / "classes"), *libraries.glob("mockito*.jar")]
    program = CallGraphs(inputs, "Main").program
    facts, types, dispatch = program.facts, program.types, program.dispatch
    signatures = np.zeros(len(dispatch.type), int)
    signatures[program.group[program.group >= 0]] = facts.calls.signature[program.group >= 0]
    groups, compared = dispatch.classes.keys, 0

    with open_class_path(inputs) as classes:
        linker = Linker(Hierarchy(classes))
        for row in random.Random(0).sample(range(len(groups)), 3000):
            receiver = types.names[dispatch.classes.values[row]]
            if "$$Lambda" in receiver or not linker.hierarchy.is_complete(receiver):
                continue
            name, descriptor = facts.symbols[signatures[groups[row]]].split(".", 1)
            named = MethodRef(types.names[dispatch.type[groups[row]]], name, descriptor)
            target = dispatch.options.values[dispatch.selected[row]]
            owner = facts.symbols[facts.classes.name[facts.methods.owner[target]]]
            assert owner == linker.select(receiver, linker.resolve(named)).owner, (named, receiver)
            compared += 1
    assert compared > 2000
