"""Reads and writes of the heap, which fields and the elements of arrays share."""

from jextant_analysis.loops.heap.loads import load
from jextant_analysis.loops.heap.memory import Memory
from jextant_analysis.loops.heap.state import REFERENCES, HeapLocation, HeapState
from jextant_analysis.loops.heap.stores import store
from jextant_analysis.loops.heap.values import AccessPath, Ref, Stored, Value
from jextant_analysis.loops.integers.linear import within
from jextant_analysis.loops.integers.symbols import LENGTH
from jextant_analysis.loops.interpreter.events import Access
from jextant_analysis.loops.interpreter.run import Cursor


def content(memory: Memory, state: HeapState, location: HeapLocation) -> Stored:
    """Loads a value. Of an int at a variable index only the range is kept: it is not affine."""
    holder, field, index = location
    if field != REFERENCES and index.terms:
        loops = memory.symbols.loops_of((*holder.identity, index))
        index = memory.symbols.new((holder.identity, index, "anywhere"), LENGTH, loops)
        state.assume(within(index, holder.length))
    return load(memory, state, HeapLocation(holder, field, index))


def read(step: Cursor, location: HeapLocation) -> Value:
    step.run.events.append(Access(step.point, False, *location, step.state.facts))
    if not location.field.is_tracked:
        return step.unknown(location.field.descriptor)
    value = content(step.memory, step.state, location)
    return _with_path(value, location) if isinstance(value, Ref) else value


def write(step: Cursor, location: HeapLocation, value: Value) -> None:
    step.run.events.append(Access(step.point, True, *location, step.state.facts))
    if location.field.is_tracked:
        store(step.memory, step.state, step.key, location, step.stored(location.field, value))


def _with_path(value: Ref, location: HeapLocation) -> Ref:
    """Gives a loaded reference its access path. One that has a named path keeps it."""
    if value.path and value.path.named:
        return value
    root, text, subscripts, named = location.holder.path_or_identity
    if location.field.is_element:
        text, subscripts = f"{text}[]", (*subscripts, location.subscript)
    else:
        text = f"{text}.{location.field.simple_name}"
    # With several targets the method itself has stored there, so no condition on callers helps.
    named = named and len(value.targets) == 1
    return value._replace(path=AccessPath(root, text, subscripts, named))
