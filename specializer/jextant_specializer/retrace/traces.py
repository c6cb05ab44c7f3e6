"""Removes the frames that the rewrites added, from any text that holds stack traces.

at shop.Till.$jextant$total$0(Till.java:31)  // the clone: gets its method's name
at shop.Till.total(Till.java:28)             // the method's first line, which called it: removed
at shop.Main.main(Main.java:9)
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from jextant_specializer.names import is_added, original_name
from jextant_specializer.retrace.mapping import FrameMapping

# A loader and a module may stand before the name, and a logger's note on the jar after the place.
_FRAME = re.compile(
    r"(?:(?<=\\t)|(?<!\S))at (?:[^\s(/]*/)*+(?P<name>[^\s(]+)"
    r"\([^()]*?(?::(?P<line>[0-9]{1,9}))?\)(?: ~?\[[^\]]*\])?"
)
_SHARED = re.compile(r"\.\.\. (?P<count>[0-9]{1,9}) (?:more|common frames omitted)")
_LOCK = re.compile(r"\s+- (?:locked|waiting|parking|eliminated)")
# Within a line of a JSON log, a trace has its line ends escaped.
_ESCAPED_LINE = re.compile(r"(?=\\n(?:\\t|Caused by: ))")


class _Frame(NamedTuple):
    name: str
    line: int | None


@dataclass
class _Trace:
    """`frames` are all that the JVM had. Its lines have `indent` characters before their text."""

    indent: int
    frames: list[_Frame] = field(default_factory=list)


@dataclass(frozen=True)
class Retraced:
    """`removed` counts frames. `notices` say where those of inlined methods may be missing."""

    text: str
    removed: int
    notices: tuple[str, ...]

    def to_json(self) -> dict[str, object]:
        return {"text": self.text, "removed": self.removed, "notices": list(self.notices)}


class Retracer:
    """Takes a text line by line, and holds none back."""

    def __init__(self, mapping: FrameMapping):
        self._mapping = mapping
        self._is_open = self._is_suppressed = False
        # The last trace at each depth of suppression, and the one that the current trace is within.
        self._traces: list[_Trace] = []
        self._enclosing = _Trace(0)
        self.removed = 0
        self.notices: dict[str, None] = {}

    def line(self, text: str) -> str:
        """What is to be written for a line, with its end."""
        first, *escaped = _ESCAPED_LINE.split(text)
        return self._part(first) + "".join(self._part(each, is_escaped=True) for each in escaped)

    def _part(self, text: str, *, is_escaped: bool = False) -> str:
        if match := _FRAME.search(text):
            frames = self._current(match.start()).frames
            owner, dot, method = match["name"].rpartition(".")
            name = owner + dot + (original_name(method) or method)
            frames.append(_Frame(name, int(match["line"]) if match["line"] else None))
            rest = text[match.end() :]
            # Whatever else a line holds must not go with the frame.
            is_alone = is_escaped or not rest.strip()
            if is_alone and self._is_added(frames, len(frames) - 1):
                self.removed += 1
                return rest if is_escaped else ""
            self._note_inlined(frames[-1], frames[-2] if len(frames) > 1 else None)
            return text[: match.start("name")] + name + text[match.end("name") :]
        if match := _SHARED.search(text):
            count = self._shared(self._current(match.start()), int(match["count"]))
            return f"{text[: match.start('count')]}{count}{text[match.end('count') :]}"
        if not _LOCK.match(text):
            self._is_open = False
            self._is_suppressed |= "Suppressed: " in text
        return text

    def _current(self, indent: int) -> _Trace:
        """A cause is indented as its exception is, and a suppressed one further."""
        if not self._is_open:
            outer = [each for each in self._traces if each.indent <= indent - self._is_suppressed]
            self._enclosing = outer[-1] if outer else _Trace(0)
            self._traces = [*(each for each in outer if each.indent < indent), _Trace(indent)]
            self._is_open, self._is_suppressed = True, False
        return self._traces[-1]

    def _shared(self, trace: _Trace, count: int) -> int:
        """How many are left of the frames that a trace has in common with the one around it."""
        self._is_open, own = False, len(trace.frames)
        if not 0 < count <= len(self._enclosing.frames):
            return count
        trace.frames += self._enclosing.frames[-count:]
        return sum(not self._is_added(trace.frames, at) for at in range(own, own + count))

    def _is_added(self, frames: Sequence[_Frame], at: int) -> bool:
        frame, callee = frames[at], frames[at - 1]
        if is_added(frame.name.rpartition(".")[2]):
            return True
        # Another method of the name has other lines. None that forwards calls itself.
        return (at > 0 and callee.name == frame.name) and any(
            frame.line == next(iter(each.lines), None) and callee.line in (each.lines or [None])
            for each in self._mapping.get(frame.name, ())
            if each.forwards
        )

    def _note_inlined(self, frame: _Frame, callee: _Frame | None) -> None:
        """A trace does not tell whether the inlined code was running, or the rest of its line."""
        own = (call for each in self._mapping.get(frame.name, ()) for call in each.inlined)
        methods = sorted({method for line, method in own if line == frame.line})
        if methods and not (callee and callee.name in methods):
            place = frame.name if frame.line is None else f"{frame.name}:{frame.line}"
            self.notices[f"a frame may be missing above {place}: {', '.join(methods)}"] = None
