"""Holds the final class file against the original: it stands alone, and looks the same."""

from collections.abc import Callable, Iterator

from jextant_bytecode import bridge
from jextant_bytecode.classes import MethodInfo, MethodRef
from jextant_bytecode.classpath import ClassPath
from jextant_specializer.cost_model import locals_limit
from jextant_specializer.names import original_name
from jextant_specializer.settings import Settings
from jextant_specializer.verify.appearance import debug_faults, first_line_faults, member_faults
from jextant_specializer.verify.effects import effect_faults, helper_faults


def class_faults(
    classes: ClassPath,
    content: bytes,
    settings: Settings,
    may_recurse: Callable[[MethodInfo], bool],
) -> Iterator[str]:
    """In the wider modes a class may rely on others, so only its looks are checked."""
    (new,) = bridge.describe([content])
    assert not isinstance(new, bridge.Damage)
    old, new_code = classes[new.name], bridge.ClassCode(new, content)
    yield from member_faults(old, new, whole_program=settings.whole_program)
    for (name, descriptor), method in new.methods.items():
        original = old.methods.get((original_name(name) or name, descriptor))
        if original is None:
            yield from helper_faults(method, new_code.of(method)) if settings.is_drop_in else ()
            continue
        is_clone = name != original.name
        if (method.code_hash, method.code_size) == (original.code_hash, original.code_size):
            continue
        before, after = classes.code(original), new_code.of(method)
        faults = [*debug_faults(original, before, after)]
        if settings.is_drop_in:
            faults += first_line_faults(before, after)
            faults += effect_faults(original, before, after, is_clone=is_clone)
            forwards = any(original_name(MethodRef.parse(text).name) for text in method.called)
            is_larger = after.max_locals > locals_limit(before.max_locals)
            if is_larger or (forwards and may_recurse(original)):
                faults.append("a recursion would overflow the stack sooner")
        yield from (f"{name}: {fault}" for fault in faults)
