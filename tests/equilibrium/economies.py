"""Small economies whose answers can be worked out on paper, and the bundled ones, loaded once."""

from functools import cache

import numpy as np
import pandas as pd

import ccge
from ccge.tables.data import FACTORS, FINAL_DEMAND, About
from tests.synthetic import sector_frame, synthetic_tables

LINKED = ["us-detail", "us-summary", "japan"]

bundled = cache(ccge.load)


@cache
def synthetic(n=8, **options):
    return ccge.estimate(synthetic_tables(n, **options))


def from_flows(costs, kinds=None, **final_demand):
    """A one-year model from (n + 2, n) costs. The column `other` closes each row."""
    costs = np.array(costs, float)
    sectors = sector_frame(costs.shape[1])
    codes = list(sectors.index)
    final = pd.DataFrame(final_demand, codes, FINAL_DEMAND).astype(float).fillna(0)
    final["other"] = costs.sum(axis=0) - costs[:-2].sum(axis=1) - final.sum(axis=1)
    flows = pd.DataFrame(costs, [*codes, *FACTORS], codes).join(final).fillna(0)
    about, kinds = About(currency="USD", unit="million"), kinds and pd.Series(kinds)
    return ccge.estimate(ccge.Tables(sectors, {"2020": flows}, None, about, kinds=kinds))


def seed_corn(own=80):
    """Sector 0001 spends `own` percent of its costs on itself, and 0002 uses labor and capital alone.

    With a = own / 100, Leontief's price is (1 − a) / (θ − a), which exists only for θ > a.
    """
    rest = (100 - own) / 2
    return from_flows([[own, 0], [0, 0], [rest, 500], [rest, 500]], household=[100 - own, 1000])


@cache
def balanced_trade():
    """Three sectors whose exports add up to their imports."""
    costs = [[10, 20, 0], [30, 10, 25], [5, 0, 15], [30, 40, 30], [25, 30, 30]]
    return from_flows(costs, household=[60, 50, 75], exports=[25, 5, 10], imports=[-15, -20, -5])
