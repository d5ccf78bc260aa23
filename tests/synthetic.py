"""Seeded synthetic economies for tests and benchmarks, built without the engine's own cost functions."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.tables.data import FACTORS, FINAL_DEMAND, About, Tables


def flow_table(shares: Floats, spending: Floats, codes: Sequence[str], closed: bool = False) -> pd.DataFrame:
    """A balanced table from (n + 2, n) cost shares and net final demand by sector."""
    n = len(codes)
    output = np.linalg.solve(np.eye(n) - shares[:n], spending)
    split = [0.6, 0.15, 0.25, 0, 0, 0] if closed else [0.6, 0.15, 0.2, 0.15, -0.12, 0.02]
    table = np.zeros((n + 2, n + len(FINAL_DEMAND)))
    table[:, :n] = shares * output
    table[:n, n:] = np.outer(spending, split)
    return pd.DataFrame(table, index=[*codes, *FACTORS], columns=[*codes, *FINAL_DEMAND])


def random_shares(n: int, rng: np.random.Generator, density: float = 0.5) -> Floats:
    """(n + 2, n) cost shares in which labor and capital take 30-70% of each column."""
    inputs = rng.lognormal(0, 1.5, (n, n)) * (rng.random((n, n)) < density)
    inputs[rng.integers(n, size=n), np.arange(n)] += 0.5
    value_added, labor = rng.uniform(0.3, 0.7, n), rng.uniform(0.3, 0.8, n)
    inputs *= (1 - value_added) / inputs.sum(axis=0)
    return np.vstack([inputs, value_added * labor, value_added * (1 - labor)])


def sector_frame(n: int) -> pd.DataFrame:
    codes = [f"{i + 1:04d}" for i in range(n)]
    groups = [("Primary", "Manufacturing", "Services")[3 * i // n] for i in range(n)]
    return pd.DataFrame({"name": [f"Sector {i + 1}" for i in range(n)], "group": groups}, pd.Index(codes, name="code"))


def synthetic_tables(
    n: int = 8, years: Sequence[str] = ("2010", "2015"), seed: int = 0, density: float = 0.5, closed: bool = False
) -> Tables:
    """Balanced tables whose shares and prices wander from year to year."""
    rng = np.random.default_rng(seed)
    sectors = sector_frame(n)
    codes = list(sectors.index)
    shares, spending, level = random_shares(n, rng, density), rng.uniform(500, 5000, n), np.full(n + 2, 100.0)
    flows, prices = {}, {}
    for year in years:
        flows[year], prices[year] = flow_table(shares, spending, codes, closed), level
        shares = shares * rng.lognormal(0, 0.05, shares.shape)
        shares /= shares.sum(axis=0)
        spending, level = spending * rng.lognormal(0.1, 0.05, n), level * rng.lognormal(0.05, 0.12, n + 2)
    about = About(title="Synthetic economy", currency="USD", unit="million", source="Random numbers")
    return Tables(sectors, flows, pd.DataFrame(prices, [*codes, *FACTORS]) if len(years) > 1 else None, about)


def write_folder(tables: Tables, folder: Path) -> Path:
    """Save tables in the clean folder format."""
    folder.mkdir(parents=True, exist_ok=True)
    for year, flows in tables.flows.items():
        flows.to_csv(folder / f"flows_{year}.csv", index_label="code")
    if tables.prices is not None:
        tables.prices.to_csv(folder / "prices.csv", index_label="code")
    tables.sectors.to_csv(folder / "sectors.csv", index_label="code")
    pd.Series(tables.about.model_dump(), name="value").to_csv(folder / "about.csv", index_label="key")
    return folder
