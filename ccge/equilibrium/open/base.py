"""The base accounts of an open economy. From output Y, consumption H, investment G, exports X and imports M:

    μ = M / (Y − X + M),    F = Y − X + M − intermediate sales − H,    D = imports at the border − ΣX

F is investment, inventories and what the repair added. Arrays are (n,), or (countries, n) for a world.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ccge.common.aliases import Floats, Mask
from ccge.common.errors import ScenarioError
from ccge.parameters.estimated import Parameters, import_shares


@dataclass(frozen=True, eq=False)
class Base:
    """`uses` (n + 2,) is what firms spend on each input. `imports` include base tariffs, whose sum is `duties`."""

    output: Floats
    consumption: Floats
    investment: Floats
    exports: Floats
    imports: Floats
    uses: Floats
    duties: Any = 0.0

    @classmethod
    def of(cls, parameters: Parameters) -> "Base":
        base, exports = parameters.base, parameters.exports
        if base.imports.any() and not exports.sum() > 1e-12 * parameters.gdp:
            raise ScenarioError(
                f"'{parameters.about.title}' imports but exports nothing, so no exchange rate can balance its trade. "
                "Use the paper's model, or fill in the column exports and estimate again."
            )
        exports = exports * parameters.trades
        return cls(base.output, base.consumption, base.investment, exports, base.imports, parameters.uses)

    @cached_property
    def produced(self) -> Mask:
        return self.output > 0

    @cached_property
    def import_shares(self) -> Floats:
        return import_shares(self.output, self.exports, self.imports)

    @cached_property
    def fixed(self) -> Floats:
        return self.output - self.exports + self.imports - self.uses[..., :-2] - self.consumption

    @cached_property
    def deficit(self) -> Any:
        return self.imports.sum(axis=-1) - self.duties - self.exports.sum(axis=-1)

    @cached_property
    def budget(self) -> Any:
        return self.consumption.sum(axis=-1)

    @cached_property
    def budget_shares(self) -> Floats:
        return self.consumption / self.budget[..., None]

    @cached_property
    def investment_shares(self) -> Floats:
        """All 0 where investment adds up to nothing or less."""
        total = self.investment.sum(axis=-1, keepdims=True)
        return np.divide(self.investment, total, out=np.zeros_like(self.investment), where=total > 0)

    @property
    def labor(self) -> Any:
        return self.uses[..., -2]

    @property
    def capital(self) -> Any:
        return self.uses[..., -1]

    @cached_property
    def gdp(self) -> Any:
        return self.labor + self.capital + self.duties

    @cached_property
    def has_market(self) -> Mask:
        """(3,) whether there is a market for labor, one for capital, and trade."""
        trade = self.exports.any(axis=-1) | self.imports.any(axis=-1)
        return np.stack([self.labor > 0, self.capital > 0, trade], axis=-1)
