"""Compiles an inner loop with Numba. The machine code is kept on disk for later runs."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numba
import numpy as np

_P = ParamSpec("_P")
_R = TypeVar("_R")


def compiled(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Arrays of signed numbers are passed as 64 bits, so that one compilation serves all calls.

    One that the function changes must have that width already.
    """
    jit: Any = numba.njit
    try:
        native = jit(cache=True)(function)
    except RuntimeError:  # No folder can be written.
        native = jit(function)

    @wraps(function)
    def call(*arguments: _P.args, **_: _P.kwargs) -> _R:
        result: _R = native(*map(_widened, arguments))
        return result

    return call


def _widened(argument: object) -> object:
    if isinstance(argument, np.ndarray) and argument.dtype.kind == "i":
        return np.require(argument, np.int64, ["C", "W"])
    return argument
