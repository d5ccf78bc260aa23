"""Armington's mix of the home and the imported good, the same for every buyer:

P = (μ q^(1−σ) + (1 − μ) p^(1−σ))^(1/(1−σ)),    μ′ = μ (q/P)^(1−σ)
"""

from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats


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
        t = np.where((mu > 0) & (mu < 1), (1 - self.armington) * gap, 0)
        shrunk = np.exp(-np.abs(t))
        imported, home = np.where(t > 0, mu, mu * shrunk), np.where(t > 0, (1 - mu) * shrunk, 1 - mu)
        near = np.log1p(mu * np.expm1(t.clip(-1, 1)))
        level = np.where(np.abs(t) < 1, near, np.maximum(t, 0) + np.log(imported + home))
        weight = np.divide(level, t, out=np.broadcast_to(mu, t.shape).copy(), where=t != 0)
        return Mix(log_home_prices + weight * gap, home / (imported + home), imported / (imported + home))
