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
from ccge.equilibrium.open.records import Records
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
def produce(sectors: Records, log_productivity: Floats, taxes: Floats, unknowns: Floats, goods: Records) -> None:
    """Fill in each good's price, output and costs, and start it as one that is not traded."""
    (cases, n), factors = goods.shape, exp_each(unknowns)
    for case in range(cases):
        economy = case % len(sectors)
        for j in range(n):
            given, good, tax, grown = sectors[economy, j], goods[case, j], taxes[case, j], factors[case, n + j]
            scale, scarcity = grown + given.bend * (grown - 1 / grown), given.slope * unknowns[case, n + j]
            base_costs, dearer = given.output * factors[case, j], math.exp(scarcity) if scarcity else 1.0
            wedge = (math.log1p(tax) if tax else 0.0) - log_productivity[case, j]
            good.log_prices = unknowns[case, j] + scarcity + wedge
            good.unit_value = base_costs * dearer * (1 + tax)
            good.output = good.unit_value * scale
            good.costs = base_costs * (given.slope + scale * dearer) / (1 + given.slope)
            good.marginal_costs = base_costs * dearer * (grown + given.bend * (grown + 1 / grown))
            good.log_landed, good.abroad, good.exports = 0.0, 1.0, 0.0


@inlined
def level_for(scale: float, bend: float) -> tuple[float, float]:
    """The e^y that gives this s, and ds/dy there."""
    steepness = math.sqrt(scale * scale + 4 * bend * (1 + bend))
    return (scale + steepness) / (2 + 2 * bend), steepness
