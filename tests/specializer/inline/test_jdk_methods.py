"""The table of the JDK's methods that inlined code may call, held against each real JDK."""

from jextant_bytecode.classes import BRIDGE, PUBLIC, MethodRef
from jextant_bytecode.descriptors import class_of, is_reference, parameter_types
from jextant_bytecode.linking import jdk_methods
from tests.support.jvm import class_path, run_java


def specified_methods(classes):
    owners = {*jdk_methods.BY_NAME, *(ref.owner for ref in jdk_methods.BY_DESCRIPTOR)}
    declared = (each for name in owners for each in classes[name].methods.values())
    public = (each for each in declared if each.access & (PUBLIC | BRIDGE) == PUBLIC)
    refs = (MethodRef(each.owner, each.name, each.descriptor) for each in public)
    return list(filter(jdk_methods.specified, refs))


def test_each_method_exists_and_is_neither_overridable_nor_caller_sensitive(cases, jdk):
    table = sorted(map(".".join, specified_methods(cases.classes)))
    controls = {
        "java/lang/Object.hashCode.()I": "overridable",
        "java/lang/Class.forName.(Ljava/lang/String;)Ljava/lang/Class;": "caller-sensitive",
    }
    done = run_java("-cp", class_path(*cases.original), "JdkTable", *table, *controls, jdk=jdk)
    assert done.stdout.splitlines() == table + [" ".join(each) for each in controls.items()]


def test_only_methods_known_not_to_call_them_take_the_programs_objects(cases):
    taking_objects = {
        ref.name
        for ref in specified_methods(cases.classes)
        for type_ in parameter_types(ref.descriptor)
        if is_reference(type_) and class_of(type_) != "java/lang/String" and type_[0] != "["
    }
    assert taking_objects == {"arraycopy", "equals", "requireNonNull"}
