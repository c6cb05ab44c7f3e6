"""Why a method must stay as it is, whatever its calls look like."""

from jextant_bytecode.classes import INITIALIZER, MethodInfo
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import MethodProfile
from jextant_specializer.names import is_added
from jextant_specializer.planning.context import Context
from jextant_specializer.sizes import COMPILE_LIMIT


def obstacle(context: Context, entry: MethodProfile, method: MethodInfo | None) -> str | None:
    """`method` is None unless the inputs or libraries hold the code that was profiled."""
    classes, name = context.classes, internal_name(entry.method.class_name)
    origin = classes.origin(name)
    if origin is None or not classes.is_input(name):
        return "the class is not in the inputs"
    if method is None:
        return "the method has changed since it was profiled"
    if not context.settings.tuning.rewrites:
        return "the tuning allows no rewrite"
    if method in context.kept.methods:
        return "--keep names the method"
    if reason := classes.protection(origin, strip_signatures=context.settings.strip_signatures):
        return reason
    if origin.entry.versioned:
        return "the class differs between Java releases in a multi-release jar"
    host = classes[name]
    if host.too_new:
        return f"class file version {host.version} is newer than this jextant knows"
    if any(is_added(name) for name, _ in host.methods):
        return "the class is already specialized"
    if method.name == INITIALIZER:
        return "a class initializer runs only once"
    if method.code_size > COMPILE_LIMIT:
        return f"the method has over {COMPILE_LIMIT} bytes, so the JIT does not compile it"
    if classes.code(method).has_subroutines:
        return "the method uses jsr and ret"
    return None
