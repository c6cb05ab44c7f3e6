"""Methods, sites and callers as columns, in the order that profiles and the store share."""

from collections.abc import Sequence
from typing import Any

from jextant_bytecode.names import Method, Site
from jextant_profiler.profile import Caller


def method_columns(method: Method | None) -> tuple[str | None, ...]:
    """Class, name and descriptor."""
    return (method.class_name, method.name, method.descriptor) if method else (None,) * 3


def site_columns(site: Site) -> tuple[str | int | None, ...]:
    """The method's columns, then index, callee, line and source file."""
    return (*method_columns(site.method), site.index, site.callee, site.line, site.source_file)


def site_of(columns: Sequence[Any]) -> Site:
    """The inverse of `site_columns`."""
    return Site(Method(*columns[:3]), *columns[3:])


def caller_columns(caller: Caller | None) -> tuple[str | int | None, ...]:
    """Class, name, descriptor, code hash, index and line."""
    if caller is None:
        return (None,) * 6
    return (*method_columns(caller.method), caller.code_hash, caller.index, caller.line)
