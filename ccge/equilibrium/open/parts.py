"""The three parts of the gain. Along a path on which all levers grow from 0, and with everything over I:

    productivity      Σ V/(1 + t) dln θ
    terms of trade    Σ X′ dln(p/e) − Σ M′ dln(1 + ω)
    distortion        Σ τ M′ dln(import quantity) + Σ t V/(1 + t) dln(output quantity)

Each source of imports counts with its own tariff. The integrals are trapezoid sums with Richardson's correction, and
the steps are halved until they add up to the gain.
"""

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.markets import Markets, Point
from ccge.equilibrium.open.solver import Solver, unknowns

PARTS = ("productivity", "terms_of_trade", "distortion")
FEWEST_STEPS, MOST_STEPS = 4, 64
ACCURACY = 1e-4


def gain_parts(markets: Markets, levers: Levers) -> dict[str, float]:
    """Raises NoEquilibriumError or ConvergenceError where a point on the path can't be solved."""
    solver = Solver(markets)
    guesses, terms = {}, {}

    def visit(scale: float, guess: Floats | None) -> Point:
        point = solver.solve(levers.scaled(scale), guess)
        guesses[scale], terms[scale] = unknowns(point), _terms(point, levers.scaled(scale))
        return point

    visit(0.0, None)
    end, steps = visit(1.0, None), 1
    gain, coarse = markets.gain(end.demand, end.budget), _trapezoid([terms[0.0], terms[1.0]])
    while True:
        steps *= 2
        for k in range(1, steps, 2):
            visit(k / steps, (guesses[(k - 1) / steps] + guesses[(k + 1) / steps]) / 2)
        fine = _trapezoid([terms[scale] for scale in sorted(terms)])
        parts, coarse = (4 * fine - coarse) / 3, fine
        added_up = abs(markets.parameters.tidy(parts.sum() - gain)) <= ACCURACY * np.abs(parts).sum()
        if steps >= MOST_STEPS or (steps >= FEWEST_STEPS and added_up):
            return dict(zip(PARTS, (parts + 0.0).tolist(), strict=True))


def _terms(point: Point, levers: Levers) -> list[tuple[Floats, Floats]]:
    """Each part as Σ weight × d(level). A wedge weighs its quantity's change, not its log's, as that may be 0."""
    demand, border, trade = point.demand, point.border, point.markets.trade
    log_world = np.log1p(levers.world_prices)
    price, world = np.exp(demand.log_prices), np.exp(demand.log_e + log_world)
    landed = demand.mix.imported * point.spending
    tariffs, imports = levers.tariffs[None], (landed * border.abroad)[None]
    if len(trade.partner_shares):
        _, shares, rates = trade.by_partner(levers)
        unnamed = imports * ~trade.partner_shares.any(axis=0)
        tariffs, imports = np.vstack([rates, tariffs]), np.vstack([landed * shares / (1 + rates), unnamed])
    parts = (
        ([point.output * border.untaxed], [levers.log_productivity]),
        ([demand.exports, -landed * border.abroad], [demand.log_prices - demand.log_e, log_world]),
        ([*tariffs * world, levers.taxes * border.untaxed * price], [*imports / world, point.output / price]),
    )
    return [(np.concatenate(weights) / np.exp(demand.log_index), np.concatenate(levels)) for weights, levels in parts]


def _trapezoid(path: list[list[tuple[Floats, Floats]]]) -> Floats:
    sums = []
    for part in zip(*path, strict=True):
        weights, levels = (np.array(each) for each in zip(*part, strict=True))
        sums.append(np.trapezoid(weights, levels, axis=0).sum())
    return np.array(sums)
