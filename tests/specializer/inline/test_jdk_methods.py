"""The table of the JDK's methods that inlined code may call, held against each real JDK."""

from jextant_bytecode.descriptors import class_of, is_reference, parameter_types
from jextant_specializer.transforms.inline.jdk_methods import HARMLESS
from tests.support.jvm import class_path, run_java


def test_each_method_exists_and_is_neither_overridable_nor_caller_sensitive(cases, jdk):
    table = sorted(".".join(ref) for ref in HARMLESS)
    controls = {
        "java/lang/Object.hashCode.()I": "overridable",
        "java/lang/Class.forName.(Ljava/lang/String;)Ljava/lang/Class;": "caller-sensitive",
    }
    done = run_java("-cp", class_path(*cases.original), "JdkTable", *table, *controls, jdk=jdk)
    assert done.stdout.splitlines() == table + [" ".join(each) for each in controls.items()]


def test_only_methods_known_not_to_call_them_take_the_programs_objects():
    taking_objects = {
        ref.name
        for ref in HARMLESS
        for type_ in parameter_types(ref.descriptor)
        if is_reference(type_) and class_of(type_) != "java/lang/String"
    }
    assert taking_objects == {"arraycopy", "equals", "requireNonNull"}
