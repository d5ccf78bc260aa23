"""Checks of the numbers that users give."""

import math
from typing import Any

from ccge.common.errors import ScenarioError
from ccge.common.text import MINUS, exact, excerpt


def finite(value: Any, what: str) -> float:
    """A user's number, which may come as text, with a true minus sign."""
    try:
        result = float(value.replace(MINUS, "-") if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        raise ScenarioError(f"{what} must be a number, such as -2.5, but is '{excerpt(value)}'.") from None
    if not math.isfinite(result):
        raise ScenarioError(f"{what} must be a finite number, such as -2.5.")
    return result + 0.0


def percentage(value: Any, what: str) -> float:
    """A user's number that is counted in percent, and so may carry the sign."""
    return finite(value.strip().removesuffix("%") if isinstance(value, str) else value, what)


def within(value: Any, low: float, high: float, what: str) -> float:
    """A user's number, checked against its range."""
    result = finite(value, what)
    if not low <= result <= high:
        raise ScenarioError(f"{what} must lie between {low:g} and {high:g}, but is {exact(result)}.")
    return result


def whole(value: Any, low: int, high: int, what: str) -> int:
    """A user's count, checked against its range."""
    result = finite(value, what)
    if not (result.is_integer() and low <= result <= high):
        raise ScenarioError(f"{what} must be a whole number from {low} to {high:,}, but is {exact(result)}.")
    return int(result)
