"""Armington's mix of the home and the imported good, the same for every buyer:

P = (μ q^(1−σ) + (1 − μ) p^(1−σ))^(1/(1−σ)),    μ′ = μ (q/P)^(1−σ)
"""

from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats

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
        """Exact at σ = 1, and without overflow at any prices."""
        mu, gap = self.import_shares, self.log_landed - log_home_prices
        t = ((mu > 0) & (mu < 1)) * (1 - self.armington) * gap
        if np.abs(t).max() < MODERATE:
            grown = mu * np.expm1(t)
            imported, home, level = mu + grown, 1 - mu, np.log1p(grown)
        else:
            shrunk = np.exp(-np.abs(t))
            imported, home = np.where(t > 0, mu, mu * shrunk), np.where(t > 0, (1 - mu) * shrunk, 1 - mu)
            near = np.log1p(mu * np.expm1(t.clip(-1, 1)))
            level = np.where(np.abs(t) < 1, near, np.maximum(t, 0) + np.log(imported + home))
        weight, total = np.divide(level, t, out=mu + np.zeros_like(t), where=t != 0), imported + home
        return Mix(log_home_prices + weight * gap, home / total, imported / total)
