"""Read a folder of clean CSV files."""

from pathlib import Path

import pandas as pd

from ccge.tables.data import About, Tables


def read_tables(source: str | Path) -> Tables:
    """Read the tables in a folder."""
    folder = Path(source)

    def frame(path: Path) -> pd.DataFrame:
        return pd.read_csv(path, dtype=str, keep_default_na=False).pipe(lambda f: f.set_index(f.columns[0]))

    flows = {path.stem[6:]: frame(path).replace("", "0").astype(float) for path in sorted(folder.glob("flows_*.csv"))}
    prices = frame(folder / "prices.csv").astype(float) if (folder / "prices.csv").exists() else None
    return Tables(frame(folder / "sectors.csv"), flows, prices, About(**frame(folder / "about.csv")["value"]))
