"""Supply, where marginal cost rises with scale. With C the unit cost and s real output over its base and over θ:

    ln p = ln C + κ ln s − ln θ + ln(1 + t)
    Z = Y C (1 + (s^(1+κ) − 1)/(1 + κ))        what a sector spends on inputs, labor and capital
    V = Y p θ s                                the value of its output

The solver's unknown is a level y, with s = (1 + b) e^y − b e^−y. Where κ > 0, b is 0 and y is ln s. Elsewhere b is
small, so that y is nearly ln s, and yet output may fall through 0 when a fall in inventories pulls it there.
"""

import math

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.base import Base
from ccge.equilibrium.open.records import given_in, goods_in
from ccge.parameters.compiling import compiled, inlined
from ccge.parameters.series import exp_each

LEAST_BEND = 0.01


def bends(base: Base, slope: Floats) -> Floats:
    """Each sector's b."""
    drawn = np.divide(-base.fixed, base.output, out=np.zeros_like(base.output), where=base.produced)
    return np.where(slope > 0, 0, LEAST_BEND + np.clip(drawn, 0, 1))


def log_wedge(levers: Levers) -> Floats:
    """What productivity and taxes put between a log price and its log marginal cost."""
    return np.log1p(levers.taxes) - levers.log_productivity


@compiled
def produce(sectors: Floats, log_productivity: Floats, taxes: Floats, unknowns: Floats, block: Floats) -> None:
    """Fill in each good's price, output and costs."""
    given, goods, (cases, n) = given_in(sectors), goods_in(block), taxes.shape
    factors, dearer = exp_each(unknowns), np.empty(n)
    for c in range(cases):
        e = c % len(given.output)
        for j in range(n):
            scarcity, log_tax = given.slope[e, j] * unknowns[c, n + j], math.log1p(taxes[c, j]) if taxes[c, j] else 0.0
            goods.log_prices[c, j] = unknowns[c, j] + scarcity + (log_tax - log_productivity[c, j])
            dearer[j] = math.exp(scarcity) if scarcity else 1.0
        for j in range(n):
            slope, bend, grown = given.slope[e, j], given.bend[e, j], factors[c, n + j]
            scale, base_costs = grown + bend * (grown - 1 / grown), given.output[e, j] * factors[c, j]
            marginal, unit_value = base_costs * dearer[j], base_costs * dearer[j] * (1 + taxes[c, j])
            goods.unit_value[c, j], goods.output[c, j] = unit_value, unit_value * scale
            goods.costs[c, j] = (base_costs * slope + marginal * scale) / (1 + slope)
            goods.marginal_costs[c, j] = marginal * (grown + bend * (grown + 1 / grown))


@inlined
def level_for(scale: float, bend: float) -> tuple[float, float]:
    """The e^y that gives this s, and ds/dy there."""
    steepness = math.sqrt(scale * scale + 4 * bend * (1 + bend))
    return (scale + steepness) / (2 + 2 * bend), steepness
