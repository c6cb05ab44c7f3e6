"""The file that holds a choice of `optimize --tune`, for `specialize` to repeat."""

import json
from collections.abc import Sequence
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

from jextant_bytecode.errors import InputError
from jextant_specializer.settings import Target, Tuning

_VERSION = 1
_LARGEST_FILE = 1 << 16
_RANGES = {"hot_share": (0, 1), "eagerness": (0.01, 100)}


def write_tuning(path: Path, tuning: Tuning, target: Target) -> None:
    content = {"version": _VERSION, "target": target.value} | asdict(tuning)
    path.write_text(json.dumps(content, indent=2) + "\n", encoding="utf-8")


def read_tuning(path: Path, target: Target) -> Tuning:
    """A choice that the file leaves out keeps its default."""
    try:
        content = _parse(path)
        version = content.pop("version", None)
        if type(version) is not int or version < 1:
            raise ValueError(f'is no tuning file: it lacks "version": {_VERSION}')
        if version > _VERSION:
            raise ValueError(f"has version {version}, which needs a newer jextant")
        tuned_for = content.pop("target", target.value)
        if tuned_for not in tuple(Target):
            raise ValueError(f"target is {json.dumps(tuned_for)}; expected {' or '.join(Target)}")
        if tuned_for != target:
            raise ValueError(f"was tuned for another JIT; add --target {tuned_for}")
        for name, value in content.items():
            _check(name, value)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    except ValueError as error:
        raise InputError(f"{path}: {error}") from error
    return Tuning(**content)


def _parse(path: Path) -> dict[str, Any]:
    with path.open("rb") as file:
        data = file.read(_LARGEST_FILE + 1)
    if len(data) > _LARGEST_FILE:
        raise ValueError("is too large to be a tuning file")
    try:
        content = json.loads(data, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise ValueError(f"is not JSON: line {error.lineno}: {error.msg}") from error
    except (UnicodeDecodeError, RecursionError) as error:
        raise ValueError("is not JSON") from error
    if not isinstance(content, dict):
        raise ValueError("is no tuning file: expected a JSON object")
    return content


def _without_repeats(pairs: Sequence[tuple[str, Any]]) -> dict[str, Any]:
    names = [name for name, _ in pairs]
    if repeated := [name for name in dict(pairs) if names.count(name) > 1]:
        raise ValueError(f"has {json.dumps(repeated[0])} twice")
    return dict(pairs)


def _check(name: str, value: Any) -> None:
    known = [each.name for each in fields(Tuning)]
    if name not in known:
        raise ValueError(f"{json.dumps(name)} is no choice; expected {', '.join(known)}")
    if name in _RANGES:
        least, most = _RANGES[name]
        if type(value) not in (int, float) or not least <= value <= most:
            raise ValueError(f"{name} is {json.dumps(value)}; expected from {least} to {most}")
    elif not isinstance(value, bool) and (name, value) != ("loads", None):
        raise ValueError(f"{name} is {json.dumps(value)}; expected true or false")
