"""Turns loops into machine code with Numba."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba

try:
    from ccge.parameters.kept_code import KeptCode
except (ImportError, AttributeError):  # This Numba lacks the private parts with which code is kept between runs.
    KeptCode = None  # type: ignore[assignment, misc]

OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}, "no_cfunc_wrapper": True}


def compiled(function: Callable[..., Any], options: dict[str, Any] = OPTIONS) -> Callable[..., Any]:
    """Compile a function at its first call. It releases the GIL, and divides by zero as NumPy does."""
    dispatcher = numba.njit(**options)(function)
    if KeptCode is not None and hasattr(getattr(dispatcher, "_cache", None), "load_overload"):
        with suppress(OSError):  # With no source file to check it against, no code is kept.
            dispatcher._cache = KeptCode(function, options)
    return dispatcher


def compiled_sums(function: Callable[..., Any]) -> Callable[..., Any]:
    """The same, with leave to add up in any order as BLAS does, so that one instruction takes several terms."""
    return compiled(function, OPTIONS | {"fastmath": {"contract", "reassoc"}})


def inlined(function: Callable[..., Any]) -> Callable[..., Any]:
    """For a formula that compiled loops call: it becomes part of each."""
    return compiled(function, OPTIONS | {"forceinline": True})
