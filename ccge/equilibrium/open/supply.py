"""Supply, where marginal cost rises with scale. With C the unit cost and s real output over its base and over θ:

    ln p = ln C + κ ln s − ln θ + ln(1 + t)
    Z = Y C (1 + (s^(1+κ) − 1)/(1 + κ))        what a sector spends on inputs, labor and capital
    V = Y p θ s                                the value of its output

The solver's unknown is a level y, with s = (1 + b) e^y − b e^−y. Where κ > 0, b is 0 and y is ln s. Elsewhere b is
small, so that y is nearly ln s, and yet output may fall through 0 when a fall in inventories pulls it there.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.base import Base

LEAST_BEND = 0.01


@dataclass(frozen=True, eq=False)
class Production:
    """By sector: s, ln p, the value Y p θ of a unit of s, V, Z, and the derivative of Z in the level."""

    scale: Floats
    log_prices: Floats
    unit_value: Floats
    output: Floats
    costs: Floats
    marginal_costs: Floats


@dataclass(frozen=True, eq=False)
class Supply:
    """Base output Y, κ and b."""

    output: Floats
    slope: Floats
    bend: Floats

    @classmethod
    def of(cls, base: Base, slope: Floats) -> "Supply":
        slope = slope * base.produced
        drawn = np.divide(-base.fixed, base.output, out=np.zeros_like(base.output), where=base.produced)
        return cls(base.output, slope, np.where(slope > 0, 0, LEAST_BEND + np.clip(drawn, 0, 1)))

    @cached_property
    def flat(self) -> bool:
        """Whether prices don't depend on output."""
        return not self.slope.any()

    def at(self, levers: Levers, log_costs: Floats, level: Floats) -> Production:
        grown, scarcity = np.exp(level), self.slope * level
        scale = grown + self.bend * (grown - 1 / grown)
        base_costs, dearer = self.output * np.exp(log_costs), np.exp(scarcity)
        unit_value = base_costs * dearer * (1 + levers.taxes)
        return Production(
            scale=scale,
            log_prices=log_costs + scarcity + log_wedge(levers),
            unit_value=unit_value,
            output=unit_value * scale,
            costs=base_costs * (self.slope + scale * dearer) / (1 + self.slope),
            marginal_costs=base_costs * dearer * (grown + self.bend * (grown + 1 / grown)),
        )

    def steepness(self, scale: Floats) -> Floats:
        """ds/dy."""
        return np.sqrt(scale * scale + 4 * self.bend * (1 + self.bend))

    def level(self, scale: Floats) -> Floats:
        """The y that gives this s."""
        return np.log((scale + self.steepness(scale)) / (2 + 2 * self.bend))


def log_wedge(levers: Levers) -> Floats:
    """What productivity and taxes put between a log price and its log marginal cost."""
    return np.log1p(levers.taxes) - levers.log_productivity
