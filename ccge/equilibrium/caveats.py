"""The warnings that go beside a result."""

from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import UNSOLVED
from ccge.common.text import Money, listing
from ccge.equilibrium.paper.economy import Economy
from ccge.equilibrium.paper.welfare import Demand, final_demand
from ccge.parameters.estimated import Parameters

UNCONVERGED = "Least squares did not converge for {}. Their elasticities are its starting point, nest-by-nest OLS."


@dataclass(frozen=True)
class Caveat:
    """A reason to doubt a result. `kind`: fragile, negative-output, import-heavy or unconverged. `sectors`: codes."""

    kind: str
    message: str
    sectors: tuple[str, ...] = ()


def caveats(
    economy: Economy, log_productivity: Floats, demand: Demand, output: Floats, benchmark: Demand | None
) -> tuple[Caveat, ...]:
    """Those that apply. `benchmark` is the same scenario under Cobb-Douglas, if that is already solved."""
    parameters = economy.parameters
    found = (
        _fragile(economy, log_productivity, demand, benchmark),
        _about_sectors(
            parameters,
            "negative-output",
            output < 0,
            "Output falls below zero in {}. Net imports are fixed in value, so a large fall in demand lands wholly on "
            "home production.",
        ),
        _about_sectors(
            parameters,
            "import-heavy",
            parameters.import_heavy & (log_productivity != 0),
            "Imports exceed home output in {}. A shock moves the price of the whole supply, imports included, so it "
            "overstates a change in home productivity.",
        ),
        unconverged(parameters, economy.scenario.technology),
    )
    return tuple(caveat for caveat in found if caveat)


def unconverged(parameters: Parameters, technology: str | None) -> Caveat | None:
    """For any result under a technology whose estimator found no minimum in some sectors."""
    fit = parameters.description.least_squares
    sums = f" {fit.objectives()}" if fit else ""
    return _about_sectors(parameters, "unconverged", parameters.unconverged(technology), UNCONVERGED + sums)


def _fragile(economy: Economy, log_productivity: Floats, demand: Demand, benchmark: Demand | None) -> Caveat | None:
    """Further from Cobb-Douglas than the sum of the shocks' absolute first-order effects."""
    if not economy.gamma.any():
        return None
    try:
        benchmark = benchmark or final_demand(economy.cobb_douglas, economy.cobb_douglas.prices(log_productivity))
    except UNSOLVED:
        return Caveat("fragile", "Cobb-Douglas has no equilibrium for this shock, so the result rests on elasticities.")
    scale = float(np.abs(economy.first_order * log_productivity).sum())
    gaps = {"welfare gain": demand.welfare_gain - benchmark.welfare_gain, "benefit": demand.benefit - benchmark.benefit}
    money = Money.of(economy.parameters.about)
    for what, gap in gaps.items():
        if abs(economy.parameters.tidy(gap)) > scale:
            return Caveat(
                "fragile",
                f"The {what} is {money(abs(gap))} away from its Cobb-Douglas value, more than the shocks' whole "
                f"first-order effect of {money(scale)}. The elasticities drive this result; don't rely on it.",
            )
    return None


def _about_sectors(parameters: Parameters, kind: str, applies: np.ndarray, message: str) -> Caveat | None:
    labels = [parameters.labels[j] for j in np.flatnonzero(applies)]
    if not labels:
        return None
    return Caveat(kind, message.format(listing([name for _, name in labels], 3)), tuple(code for code, _ in labels))
