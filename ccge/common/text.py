"""Numbers and lists as people read them, for messages, the command line and the dashboard alike."""

import math
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

MINUS = "−"
_SYMBOLS = {"USD": "$", "JPY": "¥", "EUR": "€", "GBP": "£", "KRW": "₩", "INR": "₹"}
_UNITS = {"thousand": 1e3, "million": 1e6, "billion": 1e9, "trillion": 1e12}
_UNITS |= {"ten thousand": 1e4, "hundred thousand": 1e5, "ten million": 1e7, "hundred million": 1e8}
_SCALES = ((1e12, "tn"), (1e9, "bn"), (1e6, "m"), (1e3, "k"), (1.0, ""))


def listing(items: Sequence[str], most: int = 5) -> str:
    """'a; b and c', or 'a; b and 7 more'. Semicolons, because sector names hold commas."""
    shown = [*items[:most], f"{len(items) - most} more"] if len(items) > most else list(items)
    return " and ".join(["; ".join(shown[:-1]), shown[-1]]) if len(shown) > 1 else "".join(shown)


def excerpt(value: object, most: int = 60) -> str:
    """A user's input, cut to a length that a message can quote."""
    text = str(value)
    return text if len(text) <= most else text[: most - 1] + "…"


def number(value: float, digits: int = 3, signed: bool = False) -> str:
    """A number to so many significant digits, with a true minus sign."""
    if value == 0:
        return "0"
    size = abs(value)
    if size < 1e-5 or size >= 1e15:
        text = f"{size:.{digits - 1}e}"
    else:
        text = f"{size:,.{max(0, digits - 1 - math.floor(math.log10(float(f'{size:.{digits}g}'))))}f}"
    return (MINUS if value < 0 else "+" if signed else "") + text


def fixed(value: float, decimals: int, signed: bool = False) -> str:
    """A number to so many decimals, with a true minus sign. One that rounds to 0 has no sign."""
    rounded = round(value, decimals)
    return (MINUS if rounded < 0 else "+" if signed and rounded else "") + f"{abs(rounded):,.{decimals}f}"


def numbers(values: Iterable[float], signed: bool = True) -> list[str]:
    """Numbers that are read together, all with the same decimals.

    There are enough for two digits of the middle one, unless the largest would then have more than four.
    """
    given = [float(value) for value in values]
    sizes = [abs(value) for value in given if value]
    if not sizes or not 1e-5 <= max(sizes) < 1e15:
        return [number(value, 2, signed) for value in given]
    middle, largest = (math.floor(math.log10(float(f"{size:.2g}"))) for size in (statistics.median(sizes), max(sizes)))
    decimals = max(0, min(1 - middle, 3 - largest))
    return [fixed(value, decimals, signed) for value in given]


def percents(shares: Iterable[float], signed: bool = True) -> list[str]:
    """Shares of 1 as percentages, all with the same decimals."""
    return [f"{text}%" for text in numbers((100 * share for share in shares), signed)]


def exact(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value) + 0.0).removesuffix(".0")


def percent(share: float, digits: int = 2, signed: bool = False) -> str:
    """A share of 1 as a percentage, with no zeros at the end of its decimals."""
    text = number(100 * share, digits, signed)
    return (text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text) + "%"


class Denominated(Protocol):
    """Anything that says what its money is counted in."""

    @property
    def currency(self) -> str: ...
    @property
    def unit(self) -> str: ...


@dataclass(frozen=True)
class Money:
    """Writes amounts that are counted in the tables' unit: `Money.of(model.about)(67322)` is '$67.3 bn'."""

    symbol: str
    multiple: float
    other_unit: str

    @classmethod
    def of(cls, about: Denominated) -> "Money":
        multiple = _UNITS.get(about.unit.strip().lower().removesuffix("s"))
        symbol = _SYMBOLS.get(about.currency.upper(), f"{about.currency} " if about.currency else "")
        return cls(symbol, multiple or 1.0, "" if multiple or not about.unit else f" ({about.unit})")

    def __call__(self, amount: float, signed: bool = False) -> str:
        divisor, suffix = self._scale(amount)
        sign = MINUS if amount < 0 else "+" if signed and amount else ""
        return f"{sign}{self.symbol}{number(abs(amount) / divisor)} {suffix}".strip() + self.other_unit

    def column(self, amounts: Iterable[float], signed: bool = True) -> list[str]:
        """Amounts that are read together, all in the same unit and with the same decimals."""
        given = list(amounts)
        divisor, suffix = self._scale(max(map(abs, given), default=0.0))
        written = []
        for text in numbers((amount / divisor for amount in given), signed):
            digits = text.lstrip(f"+{MINUS}")
            written.append(f"{text.removesuffix(digits)}{self.symbol}{digits} {suffix}".strip() + self.other_unit)
        return written

    def axis(self, largest: float) -> tuple[float, str]:
        """What to divide amounts by for a chart, and the unit that they are then in."""
        divisor, suffix = self._scale(largest)
        return divisor, (f"{self.symbol.strip()} {suffix}".strip() + self.other_unit).strip() or "table units"

    @property
    def unit(self) -> str:
        """The tables' own unit."""
        return self.axis(1)[1]

    def _scale(self, amount: float) -> tuple[float, str]:
        size = float(f"{abs(amount) * self.multiple:.3g}")
        scale, suffix = next((entry for entry in _SCALES if size >= entry[0]), _SCALES[-1])
        return scale / self.multiple, suffix
