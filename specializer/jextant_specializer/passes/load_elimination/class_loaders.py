"""Finds the fields that the program's own class loaders write.

    Stats.events++;  if (o instanceof Plugin) {}  Stats.events++;

Almost any instruction may load a class, and so run a loader or a transformer in the same thread.
If that counts `events` too, a reused value would undo its write. Such a field keeps its loads.
"""

from collections.abc import Iterator

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.instructions import FieldAccess, Invoke
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.linker import Linker

# The methods through which a load enters such a class.
_ENTRIES = {
    "java/lang/ClassLoader": {"loadClass", "findClass", "getClassLoadingLock", "getPermissions"},
    "java/lang/instrument/ClassFileTransformer": {"transform"},
}


def written_by_loaders(linker: Linker) -> set[tuple[str, str]]:
    """Their names and descriptors. A call is followed to the method that it names."""
    classes, written = linker.classes, set()
    pending = list(_entries(linker))
    seen = set(pending)
    while pending:
        method = pending.pop()
        for item in classes.code(method).items if method.code_size else ():
            if isinstance(item, FieldAccess) and item.op in (Op.PUTFIELD, Op.PUTSTATIC):
                written.add((item.name, item.descriptor))
            callee = linker.resolve(item.ref) if isinstance(item, Invoke) else None
            if callee and callee not in seen and not classes.is_jdk(callee.owner):
                seen.add(callee)
                pending.append(callee)
    return written


def _entries(linker: Linker) -> Iterator[MethodInfo]:
    for info in linker.classes.input_classes:
        for kind, names in _ENTRIES.items():
            own = [method for method in info.methods.values() if method.name in names]
            yield from own if own and linker.hierarchy.is_subtype(info.name, kind) else ()
