"""The base accounts of trade, and what the levers do at the border.

    μ = M / (Y − X + M),    F = G + E + M − X,    D = ΣM − ΣX

Sources of imports substitute with elasticity ε, so with base shares s a good's tariff is

    1 + τ̄ = (Σₖ sₖ (1 + τ + τₖ)^(1−ε))^(1/(1−ε))
"""

from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import ScenarioError
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.sourcing import Sourcing
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Border:
    """The levers as the markets feel them, by good.

    log_landed: ln q at e = 1. abroad: the share of the landed value that leaves the country, the rest being tariff.
    log_rival: the price that exports compete with, at e = 1 and net of the foreign tariff.
    log_wedge: ln p − ln C. untaxed: 1 / (1 + t).
    """

    log_landed: Floats
    abroad: Floats
    log_rival: Floats
    log_wedge: Floats
    untaxed: Floats


@dataclass(frozen=True, eq=False)
class Trade:
    """μ, X and F (n,), the deficit D, the partners' shares (partners, n), σ and ε."""

    import_shares: Floats
    exports: Floats
    fixed: Floats
    deficit: float
    partner_shares: Floats
    armington: float
    export_demand: float

    @classmethod
    def of(cls, parameters: Parameters, scenario: Scenario) -> "Trade":
        base, exports = parameters.base, parameters.exports
        if base.imports.any() and not exports.sum() > 1e-12 * parameters.gdp:
            raise ScenarioError(
                f"'{parameters.about.title}' imports but exports nothing, so no exchange rate can balance its trade. "
                "Use the paper's model, or fill in the column exports and estimate again."
            )
        exports = exports * parameters.trades
        return cls(
            import_shares=parameters.import_shares,
            exports=exports,
            fixed=base.investment + parameters.net_exports + base.imports - exports,
            deficit=float(base.imports.sum() - exports.sum()),
            partner_shares=parameters.partner_shares,
            armington=scenario.armington,
            export_demand=scenario.export_demand,
        )

    def border(self, levers: Levers) -> Border:
        log_tariff, abroad = np.log1p(levers.tariffs), 1 / (1 + levers.tariffs)
        if levers.partner_tariffs.any():
            mean, shares, rates = self.by_partner(levers)
            known = self.partner_shares.any(axis=0)
            log_tariff = np.where(known, mean, log_tariff)
            abroad = np.where(known, (shares / (1 + rates)).sum(axis=-2), abroad)
        log_world = np.log1p(levers.world_prices)
        return Border(
            log_landed=log_world + log_tariff,
            abroad=abroad,
            log_rival=log_world - np.log1p(levers.foreign_tariffs),
            log_wedge=np.log1p(levers.taxes) - levers.log_productivity,
            untaxed=1 / (1 + levers.taxes),
        )

    def by_partner(self, levers: Levers) -> tuple[Floats, Floats, Floats]:
        """ln(1 + τ̄) (n,), and each partner's share of the landed value and its rate (partners, n). 0 if unknown."""
        sells, power = self.partner_shares > 0, 1 - self.export_demand
        rates = np.where(sells, levers.tariffs[..., None, :] + levers.partner_tariffs[..., None], 0)
        t = power * np.log1p(rates)
        top = np.where(sells.any(axis=0), np.where(sells, t, -np.inf).max(axis=-2, keepdims=True), 0)
        weights = self.partner_shares * np.exp(np.minimum(t - top, 0))
        total = np.where(sells.any(axis=0), weights.sum(axis=-2, keepdims=True), 1)
        return ((top + np.log(total)) / power)[..., 0, :], weights / total, rates

    def sourcing(self, border: Border, log_exchange_rate: Floats | float = 0.0) -> Sourcing:
        return Sourcing(self.import_shares, self.armington, border.log_landed + log_exchange_rate)
