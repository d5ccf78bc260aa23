"""Armington's mix of the home and the imported good, the same for every buyer:

P = (μ q^(1−σ) + (1 − μ) p^(1−σ))^(1/(1−σ)),    μ′ = μ (q/P)^(1−σ)
"""

import math
from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats
from ccge.parameters.compiling import compiled, inlined
from ccge.parameters.series import SMALL, expm1_over, log1p_over

MODERATE = 3.0  # Up to this |(1 − σ) ln(q/p)|, the plain formula keeps its digits.


@dataclass(frozen=True, eq=False)
class Mix:
    """ln P, and the shares of spending that go to the home good and to imports."""

    log_prices: Floats
    home: Floats
    imported: Floats


@dataclass(frozen=True, eq=False)
class Sourcing:
    """Base import shares μ (n,), σ, and the log landed price of imports q."""

    import_shares: Floats
    armington: Floats | float
    log_landed: Floats

    def mix(self, log_home_prices: Floats) -> Mix:
        given, mixed = np.empty((4, len(log_home_prices))), np.empty((3, len(log_home_prices)))
        given[0], given[1], given[2], given[3] = self.import_shares, self.armington, log_home_prices, self.log_landed
        _mix_all(given, mixed)
        return Mix(*mixed)


@inlined
def mix_one(mu: float, armington: float, log_home: float, log_landed: float) -> tuple[float, float, float]:
    """One good's ln P, 1 − μ′ and μ′. It is exact at σ = 1, and doesn't overflow at any prices."""
    gap = log_landed - log_home
    t = (1 - armington) * gap
    if t == 0 or not 0 < mu < 1:
        return log_home + mu * gap, 1 - mu, mu
    if abs(t) < SMALL:
        slope = mu * expm1_over(t)
        grown = slope * t
        both = 1 / ((1 + grown) * (2 + grown))
        scale = both * (2 + grown)
        return log_home + gap * slope * log1p_over(grown, both * (1 + grown)), (1 - mu) * scale, (mu + grown) * scale
    if abs(t) < MODERATE:
        grown = mu * math.expm1(t)
        home, imported, level = 1 - mu, mu + grown, math.log1p(grown)
    else:
        top = t if t > 0 else 0.0
        home, imported = (1 - mu) * math.exp(-top), mu * math.exp(t - top)
        level = top + math.log(home + imported)
    scale = 1 / (home + imported)
    return log_home + level * (gap / t), home * scale, imported * scale


@compiled
def _mix_all(given: Floats, mixed: Floats) -> None:
    for j in range(given.shape[1]):
        mixed[0, j], mixed[1, j], mixed[2, j] = mix_one(given[0, j], given[1, j], given[2, j], given[3, j])
