"""Finds methods whose callees look at the stack, as loggers do, and would notice a clone."""

from collections.abc import Iterator

from jextant_analysis.matching import MatchedProfile
from jextant_bytecode.classes import MethodInfo, MethodRef
from jextant_bytecode.linking.harmless_calls import LOGGING_PACKAGES
from jextant_bytecode.linking.linker import Linker
from jextant_bytecode.names import internal_name

# A walker further down than this looks for its own callers, which keep their places.
_DEPTH = 4
_WALKING_CLASSES = ("java/lang/StackWalker", "sun/reflect/Reflection")
_WALKING_METHODS = ("getStackTrace", "getAllStackTraces", "getClassContext", "dumpStack")


def reaches_stack_walker(linker: Linker, matched: MatchedProfile, method: MethodInfo) -> bool:
    """Follows the calls that the code names and those that the profile saw. A logger skips its own
    frames, so those do not count."""
    depths, pending = {method: 1}, [method]
    for caller in pending:
        refs = {*map(MethodRef.parse, (*caller.called, *caller.handled))}
        for ref in refs.union(_profiled_targets(linker, matched, caller)):
            callee = linker.resolve(ref)
            is_read = callee and callee.code_size and not linker.classes.is_jdk(callee.owner)
            is_unread_logger = _is_logger(ref.owner) and not is_read
            if _walks(ref) or is_unread_logger or LOGGING_PACKAGES.search(ref.owner):
                return True
            depth = depths[caller] + (not _is_logger(ref.owner))
            if callee and is_read and depth < depths.get(callee, _DEPTH + 1):
                depths[callee] = depth
                pending.append(callee)
    return False


def _walks(ref: MethodRef) -> bool:
    return ref.owner in _WALKING_CLASSES or ref.name in _WALKING_METHODS


def _is_logger(name: str) -> bool:
    return name.endswith(("Log", "Logger"))


def _profiled_targets(
    linker: Linker, matched: MatchedProfile, method: MethodInfo
) -> Iterator[MethodRef]:
    """A lambda may be any of the methods that its creator takes a handle of."""
    entry = matched.unchanged.get(method)
    for site in entry.sites if entry else ():
        for receiver in site.receivers:
            name = receiver.lambda_creator or receiver.target
            info = linker.classes.find(internal_name(name)) if name else None
            for each in info.methods.values() if info else ():
                if receiver.lambda_creator:
                    yield from map(MethodRef.parse, each.handled)
                elif each.name == site.site.callee:
                    yield MethodRef(each.owner, each.name, each.descriptor)
