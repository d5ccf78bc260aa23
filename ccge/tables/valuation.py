"""From purchasers' to basic prices, where margins and taxes are known by product but not by buyer."""

from collections.abc import Sequence

import numpy as np

from ccge.common.aliases import Floats
from ccge.tables.data import EXPORTS, HOUSEHOLD, IMPORTS, INVESTMENT, OTHER


def to_basic_prices(uses: Floats, margins: Sequence[Floats], taxes: Sequence[tuple[Floats, bool]]) -> Floats:
    """Take both out of `uses`, which is (products, buyers + 6), and return the taxes that each column paid.

    Margins and taxes are amounts by product, and each tax comes with whether firms can deduct it.
    A product's buyers all pay the same rate, except that stocks pay nothing, exports pay no tax, and a tax that firms
    can deduct falls on consumption and investment. Margins go to the products whose entry is negative.
    """
    bought = uses.clip(min=0)
    bought[:, IMPORTS] = 0
    anyone = np.ones(uses.shape[1], dtype=bool)
    trading, home, final = anyone.copy(), anyone.copy(), ~anyone
    trading[OTHER], home[[EXPORTS, OTHER]], final[HOUSEHOLD : INVESTMENT + 1] = False, False, True
    paid = np.zeros(uses.shape[1])
    for amounts, deductible in taxes:
        payers = [final, home, anyone] if deductible else [home, anyone]
        layer = _shared_out(bought, amounts, payers)
        uses -= layer
        paid += layer.sum(axis=0)
    for amounts in margins:
        layer, earned = _shared_out(bought, amounts.clip(min=0), [trading, anyone]), amounts.clip(max=0)
        uses += np.outer(earned / (earned.sum() or 1), layer.sum(axis=0)) - layer
    return paid


def _shared_out(bought: Floats, amounts: Floats, payers: Sequence[np.ndarray]) -> Floats:
    """Each product's amount over the first set of payers whose purchases can bear it."""
    layer, left = np.zeros(bought.shape), np.ones(len(bought), dtype=bool)
    for mask, most in zip(payers, [0.3, 0.9, np.inf][-len(payers) :], strict=True):
        base = bought[:, mask].sum(axis=1)
        rates = np.divide(amounts, base, out=np.full(len(base), np.nan), where=base > 0)
        fits = left & (np.abs(rates) <= most)
        layer[fits] = bought[fits] * mask * rates[fits, None]
        left &= ~fits
    return layer
