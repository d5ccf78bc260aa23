"""The cost functions, as the open economy's markets use them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

from ccge.common.aliases import Floats
from ccge.parameters.cascade import Cascade


class Costs(Protocol):
    """Both methods take the log prices of all inputs (n + 2,), and what each sector spends on them (n,)."""

    def evaluate(self, log_prices: Floats, spending: Floats) -> tuple[Floats, Floats]:
        """Log unit costs (n,), and the sum spent on each input (n + 2,)."""

    def slopes(self, log_prices: Floats, spending: Floats) -> tuple[Floats, Floats]:
        """The cost shares (n + 2, n), and how the sum spent on each input follows each log price (n + 2, n + 2)."""


@dataclass(frozen=True, eq=False)
class CascadeCosts:
    """One economy's cascades. `evaluate` also takes a row a case."""

    cascade: Cascade
    gamma: Floats

    def evaluate(self, log_prices: Floats, spending: Floats) -> tuple[Floats, Floats]:
        if log_prices.ndim > 1:
            return self._many(log_prices, spending)
        log_costs, shares = self.cascade.evaluate(self.gamma, log_prices)
        return log_costs, self.cascade.uses(shares, spending)

    def slopes(self, log_prices: Floats, spending: Floats) -> tuple[Floats, Floats]:
        shares = self.cascade.evaluate(self.gamma, log_prices)[1]
        return self.cascade.matrix(shares), self.cascade.substitution(self.gamma, shares, spending)

    @cached_property
    def _many(self) -> Callable[[Floats, Floats], tuple[Floats, Floats]]:
        return self.cascade.evaluator(self.gamma)
