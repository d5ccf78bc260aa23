"""The parts of the gain. Along a path on which all levers grow from 0, and with everything over I:

    productivity      Σ V/(1 + t) dln θ
    terms of trade    Σ X′ dln(p/e) − Σ M′ dln(1 + ω)
    distortion        Σ τ M′ dln(import quantity) + Σ t V/(1 + t) dln(output quantity)
    capital           (r K − P·G) dk

Each source of imports counts with its own tariff. The integrals are trapezoid sums with Richardson's correction, and
the steps are halved until they add up to the gain.
"""

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.markets import PointAlone
from ccge.equilibrium.open.solver import Solver
from ccge.equilibrium.open.trade import Trade

PARTS = ("productivity", "terms_of_trade", "distortion", "capital")
FEWEST_STEPS, MOST_STEPS = 4, 128
ACCURACY = 1e-4
TOLERANCE = 1e-10

Terms = list[tuple[Floats, Floats]]


def gain_parts(solver: Solver, levers: Levers, with_capital: bool) -> dict[str, float] | None:
    """None if they can't be made to add up. Raises an error where a point on the path can't be solved."""
    solved: dict[float, Floats] = {}
    terms: dict[float, Terms] = {}

    def visit(way: float, guess: Floats | None) -> PointAlone:
        point = solver.solve(levers.along(way), guess, TOLERANCE)
        solved[way], terms[way] = point.unknowns, _terms(point, solver.trade)
        return point

    visit(0.0, None)
    gain, steps = float(visit(1.0, None).gain), 1
    coarse = _trapezoid([terms[0.0], terms[1.0]])
    while steps < MOST_STEPS:
        steps *= 2
        for k in range(1, steps, 2):
            visit(k / steps, (solved[(k - 1) / steps] + solved[(k + 1) / steps]) / 2)
        fine = _trapezoid([terms[way] for way in sorted(terms)])
        parts, coarse = (4 * fine - coarse) / 3, fine
        left_over = solver.trade.parameters.tidy(parts.sum() - gain)
        if steps >= FEWEST_STEPS and abs(left_over) <= ACCURACY * np.abs(parts).sum():
            return dict(zip(PARTS if with_capital else PARTS[:-1], (parts + 0.0).tolist(), strict=False))
    return None


def _terms(point: PointAlone, trade: Trade) -> Terms:
    """Each part as Σ weight × d(level). A wedge weighs its quantity's change, not its log's, as that may be 0."""
    levers, base, log_world = point.levers, point.markets.base, point.border.log_world
    log_prices, output = point.goods.log_prices, point.goods.output
    price, world = np.exp(log_prices), np.exp(point.log_e + log_world)
    imports = point.landed * trade.by_source(levers)[1] / (1 + levers.tariffs)
    net_return = np.exp(point.log_r) * base.capital - point.goods.buyer_prices @ base.investment
    parts = (
        ([output / (1 + levers.taxes)], [levers.log_productivity]),
        ([point.goods.exports, -point.imports], [log_prices - point.log_e, log_world]),
        ([*levers.tariffs * world, levers.taxes / (1 + levers.taxes) * price], [*imports / world, output / price]),
        ([[net_return]], [[np.exp(point.log_k)]]),
    )
    return [
        (np.concatenate(weights) / np.exp(point.totals.log_index), np.concatenate(levels)) for weights, levels in parts
    ]


def _trapezoid(path: list[Terms]) -> Floats:
    sums = []
    for part in zip(*path, strict=True):
        weights, levels = (np.array(each) for each in zip(*part, strict=True))
        sums.append(np.trapezoid(weights, levels, axis=0).sum())
    return np.array(sums)
