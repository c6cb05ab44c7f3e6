"""Finds methods whose callees look at the stack, as loggers do, and would notice a clone."""

import re
from collections.abc import Iterator

from jextant_analysis.matching import MatchedProfile
from jextant_bytecode.classes import STATIC, MethodInfo, MethodRef
from jextant_bytecode.linking import Linker
from jextant_bytecode.names import internal_name

# A walker further down than this looks for its own callers, which keep their places.
_DEPTH = 4
_WALKING_CLASSES = ("java/lang/StackWalker", "sun/reflect/Reflection")
_WALKING_METHODS = ("getStackTrace", "getAllStackTraces", "getClassContext", "dumpStack")
# Those of the JDK and of libraries are not read, so they are known by their names.
_LOGGERS = re.compile(r"/(logging|log4j|slf4j|flogger|tinylog)/|Log(ger)?$")


def reaches_stack_walker(linker: Linker, matched: MatchedProfile, method: MethodInfo) -> bool:
    """Follows the calls that the code names and those that the profile saw."""
    level, seen = {method}, {method}
    for _ in range(_DEPTH):
        references = {text for each in level for text in (*each.called, *each.handled)}
        named = list(map(MethodRef.parse, references))
        if any(_may_walk(linker, ref) for ref in named):
            return True
        callees = {*map(linker.resolve, named)}
        callees.update(callee for each in level for callee in _targets(linker, matched, each))
        level = {c for c in callees if c and not linker.classes.is_jdk(c.owner)} - seen
        seen |= level
    return False


def _may_walk(linker: Linker, ref: MethodRef) -> bool:
    if ref.owner in _WALKING_CLASSES or ref.name in _WALKING_METHODS:
        return True
    if not _LOGGERS.search(ref.owner):
        return False
    resolved = linker.resolve(ref)
    is_read = resolved and linker.classes.is_input(resolved.owner) and resolved.access & STATIC
    return not is_read


def _targets(
    linker: Linker, matched: MatchedProfile, method: MethodInfo
) -> Iterator[MethodInfo | None]:
    """A lambda may be any of the methods that its creator takes a handle of."""
    entry = matched.unchanged.get(method)
    for site in entry.sites if entry else ():
        for receiver in site.receivers:
            name = receiver.lambda_creator or receiver.target
            info = linker.classes.find(internal_name(name)) if name else None
            for each in info.methods.values() if info else ():
                if receiver.lambda_creator:
                    yield from map(linker.resolve, map(MethodRef.parse, each.handled))
                elif each.name == site.site.callee:
                    yield each
