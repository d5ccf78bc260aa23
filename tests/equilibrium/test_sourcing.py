"""Armington's mix against its formula, worked out to 50 digits."""

from decimal import Decimal, localcontext

import numpy as np
import pytest

from ccge.equilibrium.sourcing import Sourcing

GAPS = np.array([0, 1e-14, -1e-7, 0.02, -0.124, 0.126, -1, 2.9, -3.1, 40, -900, 900])


def exact(mu, sigma, gap):
    with localcontext(prec=50):
        mu, power, gap = Decimal(mu), 1 - Decimal(sigma), Decimal(gap)
        imported = mu * (power * gap).exp()
        total = 1 - mu + imported
        return [float(each) for each in (total.ln() / power if power else mu * gap, (1 - mu) / total, imported / total)]


@pytest.mark.parametrize("sigma", [0, 1, 1 + 1e-9, 2, 66])
@pytest.mark.parametrize("mu", [0, 1e-9, 0.3, 1 - 1e-9, 1])
def test_the_mix_keeps_its_digits_at_any_prices(mu, sigma):
    mix = Sourcing(np.full(len(GAPS), float(mu)), sigma, GAPS).mix(np.zeros(len(GAPS)))
    log_prices, *shares = np.transpose([exact(mu, sigma, gap) for gap in GAPS])
    np.testing.assert_array_less(np.abs(mix.log_prices - log_prices), 1e-14 * np.abs(GAPS) + 1e-40)
    np.testing.assert_allclose([mix.home, mix.imported], shares, rtol=1e-12, atol=1e-300)
