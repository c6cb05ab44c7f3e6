"""Reads what the output of a run says about its stack frames."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jextant_bytecode.archives import is_staged, open_archive
from jextant_bytecode.errors import InputError
from jextant_specializer import metadata

_ARCHIVES = (".jar", ".war")


@dataclass(frozen=True)
class MethodFrames:
    """Of one rewritten method. If it `forwards` to its clones, it does so on the first of its
    `lines`. `inlined` has a line and a method for each call there that has lost its frame."""

    forwards: bool
    lines: tuple[int, ...]
    inlined: tuple[tuple[int | None, str], ...]


# By `pkg.Class.method`, which is all that a stack trace says of a method.
FrameMapping = Mapping[str, Sequence[MethodFrames]]


def read_mapping(outputs: Sequence[Path]) -> FrameMapping:
    """Each is a specialized archive, or a folder with some below it."""
    mapping = defaultdict(list)
    for output in outputs:
        lists = list(_lists(output))
        if not lists:
            raise InputError(f"{output}: holds nothing that jextant has specialized")
        for source, content in lists:
            try:
                for name, frames in _frames(source, json.loads(content)):
                    mapping[name].append(frames)
            except (ValueError, TypeError, KeyError, RecursionError) as error:
                raise InputError(f"{source}: its {metadata.RESOURCE} is damaged") from error
    return dict(mapping)


def _lists(output: Path) -> Iterator[tuple[Path, bytes]]:
    files = sorted(filter(Path.is_file, output.rglob("*"))) if output.is_dir() else [output]
    for file in (each for each in files if each == output or not is_staged(each, output)):
        if file.match(metadata.RESOURCE):
            yield file, file.read_bytes()
        elif file == output or file.suffix.lower() in _ARCHIVES:
            with open_archive(file) as archive:
                yield from ((file, content) for _, content in archive.resources(metadata.RESOURCE))


def _frames(source: Path, content: Any) -> Iterator[tuple[str, MethodFrames]]:
    if content["format"] != metadata.FORMAT or "frames" not in content:
        raise InputError(f"{source}: was written by another version of jextant; use that one")
    for each in content["frames"]:
        inlined = tuple((call["line"], call["method"]) for call in each["inlined"])
        frames = MethodFrames(each["forwards"], tuple(each["lines"]), inlined)
        yield f"{each['class']}.{each['method']}", frames
