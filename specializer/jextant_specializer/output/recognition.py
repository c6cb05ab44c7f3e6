"""Recognises the output of an earlier run among the inputs, however it was packed since."""

from collections.abc import Iterator

from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.errors import InputError
from jextant_specializer import metadata
from jextant_specializer.names import is_added


def refuse_specialized(classes: ClassPath) -> None:
    """Its guards would be taken for the program's own calls, and its list would be replaced."""
    for place in _specialized(classes):
        raise InputError(f"{place}: is already specialized; start from the original")


def _specialized(classes: ClassPath) -> Iterator[str]:
    for archive in classes.inputs:
        yield from archive.units_with(metadata.RESOURCE)
    # Shading may drop the list. Every class test but the one by name leaves a helper behind.
    for info in classes.input_classes:
        origin = classes.origin(info.name)
        if origin and any(is_added(name) for name, _ in info.methods):
            yield origin.entry.location
