"""The share of costs that each technology puts on the wrong input, in nine splits of two economies.

    python -m benchmarks.backtest FOLDER [--every-year]

FOLDER holds the folders of tables `us-summary` and `japan`. A split is estimated on its first and last period, or with
--every-year on those between too. A ratio is a technology's error over the lower of Cobb-Douglas's and Leontief's.
"""

from pathlib import Path
from typing import Annotated

import pandas as pd
import typer

import ccge

SPLITS = {
    "us-summary": [
        ("2012", "2017", "2019"),
        ("2012", "2017", "2022"),
        ("2013", "2018", "2023"),
        ("2012", "2016", "2020"),
        ("2014", "2019", "2021"),
        ("2016", "2021", "2023"),
    ],
    "japan": [("2000", "2005", "2011"), ("2005", "2011", "2014"), ("2000", "2011", "2014")],
}


def scores(folder: Path, every_year: bool = False) -> pd.DataFrame:
    """Percent of costs misallocated: a row a split, a column a technology."""
    rows = {}
    for economy, splits in SPLITS.items():
        tables = ccge.read_tables(folder / economy)
        for first, base, target in splits:
            periods = [year for year in tables.flows if first <= year <= base] if every_year else [first, base]
            rows[economy, f"{first}, {base} -> {target}"] = ccge.backtest(tables, periods, target).misallocated_percent
    return pd.DataFrame(list(rows.values()), pd.MultiIndex.from_tuples(rows))


def main(
    folder: Path, every_year: Annotated[bool, typer.Option("--every-year", help="Use the years between too.")] = False
) -> None:
    try:
        table = scores(folder, every_year)
    except ccge.CcgeError as error:
        raise SystemExit(f"Error: {error}") from None
    ratios = table.div(table[["cobb-douglas", "leontief"]].min(axis=1), axis=0)
    means = {("mean", "all"): table.mean(skipna=False), ("mean ratio", "all"): ratios.mean(skipna=False)}
    means |= {("mean ratio", economy): ratios.loc[economy].mean(skipna=False) for economy in SPLITS}
    print(pd.concat([table, pd.DataFrame(means).T]).to_string(float_format="{:.3f}".format, na_rep="-"))


if __name__ == "__main__":
    typer.run(main)
