"""The warnings that go beside a result under either closure."""

from collections.abc import Mapping

import numpy as np

from ccge.common.aliases import Mask
from ccge.common.text import Money, listing, percent
from ccge.equilibrium.solution import Caveat, Solution
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario

UNCONVERGED = "Least squares did not converge for {}. Their elasticities are its starting point, nest-by-nest OLS."
NO_BENCHMARK = Caveat("fragile", "Cobb-Douglas has no equilibrium for this shock, so the result rests on elasticities.")
OLD_EXPORTS = Caveat(
    "old-exports",
    "This model file comes from an earlier version of ccge, which took additions to inventories and repairs to the "
    "table for exports. That can turn a loss from trade into a gain. Estimate it again from its tables.",
)
MOVED = 0.05
MINOR_JUMP = 0.02  # Of all that the price changes add to firms' costs and take from them.


def of_the_estimate(parameters: Parameters, scenario: Scenario) -> list[Caveat]:
    """Those that hold whatever the levers are."""
    doubts = [
        Caveat(doubt.kind, doubt.message)
        for doubt in parameters.description.doubts
        if doubt.kind not in ("estimated-imports", "regional-trade") or scenario.closure == "open"
    ]
    old = scenario.closure == "open" and parameters.base.exports is None and parameters.trades
    return [*filter(None, [unconverged(parameters, scenario.technology), OLD_EXPORTS if old else None]), *doubts]


def unconverged(parameters: Parameters, technology: str | None) -> Caveat | None:
    """For any result under a technology whose estimator found no minimum in some sectors."""
    fit = parameters.description.least_squares
    sums = f" {fit.objectives()}" if fit else ""
    return about_sectors(parameters, "unconverged", parameters.unconverged(technology), UNCONVERGED + sums)


def table_jump(parameters: Parameters, solution: Solution) -> Caveat | None:
    """A price that moves is that of an input whose cost share jumped between the periods."""
    cascade, cells = parameters.cascade, parameters.jumps
    cells = cells[np.abs(np.expm1(solution.log_buyer_prices[cascade.sellers[cells]])) > MOVED]
    if not len(cells):
        return None
    names, (first, *_, base) = parameters.input_names, parameters.periods
    seller, buyer = cascade.sellers[cells[0]], cascade.buyers[cells[0]]
    before, after = (percent(shares[cells[0]]) for shares in (parameters.first_shares, cascade.shares))
    others = f" Other such cells: {len(cells) - 1}." if len(cells) > 1 else ""
    moves = np.abs(solution.log_buyer_prices)
    at_stake = (cascade.shares[cells] * parameters.base.output[cascade.buyers[cells]]) @ moves[cascade.sellers[cells]]
    return Caveat(
        "table-jump",
        f"{names[buyer]} spent {before} of its costs on {'its own product' if seller == buyer else names[seller]} in "
        f"{first}, and {after} in {base}. That may be mere bookkeeping, and that price moves here.{others}",
        tuple(dict.fromkeys(parameters.codes[cascade.buyers[cells]])),
        minor=bool(at_stake < MINOR_JUMP * (parameters.uses[:-2] @ moves)),
    )


def fragile(parameters: Parameters, gaps: Mapping[str, float], scale: float, effect: str) -> Caveat | None:
    """Whether any of the named figures lies further from its Cobb-Douglas value than `scale`, which is the `effect`."""
    money = Money.of(parameters.about)
    for what, gap in gaps.items():
        if abs(parameters.tidy(gap)) > scale:
            return Caveat(
                "fragile",
                f"The {what} is {money(abs(gap))} away from its Cobb-Douglas value, more than the {effect} of "
                f"{money(scale)}. The elasticities drive this result; don't rely on it.",
            )
    return None


def negative_output(parameters: Parameters, solution: Solution, why: str) -> Caveat | None:
    below = solution.output < -1e-12 * parameters.gdp
    return about_sectors(parameters, "negative-output", below, f"Output falls below zero in {{}}. {why}")


def about_sectors(parameters: Parameters, kind: str, applies: Mask, message: str, minor: bool = False) -> Caveat | None:
    """`message` has {} where the sectors' names go."""
    labels = [parameters.labels[j] for j in np.flatnonzero(applies)]
    if not labels:
        return None
    codes, names = zip(*labels, strict=True)
    return Caveat(kind, message.format(listing(names, 3)), codes, minor)
