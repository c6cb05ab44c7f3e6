"""Names without packages, which keep each step of an explanation on one line."""

from jextant_analysis.java_types import element_class
from jextant_bytecode.classes import OBJECT, MethodInfo, MethodRef
from jextant_bytecode.linking.linker import ResolvedField
from jextant_bytecode.names import Method, Site
from jextant_profiler.profile import LAMBDA_MARK


def class_name(name: str | None) -> str:
    """None stands for `Object`."""
    if name and (element := element_class(name)):
        return class_name(element) + "[]"
    return "lambda" if name and LAMBDA_MARK in name else (name or OBJECT).rpartition("/")[2]


def member_name(member: MethodInfo | MethodRef | ResolvedField) -> str:
    return f"{class_name(member.owner)}.{member.name}"


def site_name(method: MethodInfo, source_file: str | None, line: int | None) -> str:
    """As a stack trace shows it, and as `explain` takes it."""
    short = Method(class_name(method.owner), method.name, method.descriptor)
    return str(Site(short, 0, "", line, source_file))
