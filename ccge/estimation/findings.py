"""The backtests of many countries taken together, and what an earlier productivity trend adds to their price test."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from ccge.estimation.assembly import assemble, years_between
from ccge.estimation.gammas import estimate_production
from ccge.estimation.price_test import prices_explained
from ccge.parameters.backtests import Split
from ccge.parameters.estimated import Parameters
from ccge.parameters.findings import Country, Trend
from ccge.tables.data import Tables
from ccge.tables.periods import mean_year

WEIGHTS = tuple(step / 10 for step in range(11))


def country(splits: Sequence[Split]) -> Country:
    errors, prices = zip(*((split.misallocated_percent, split.prices_explained) for split in splits), strict=True)
    return Country(
        misallocated_percent=pd.DataFrame(errors).mean().to_dict(),
        prices_explained=pd.DataFrame(prices).mean().to_dict(),
    )


def trends(world: Mapping[str, Tables], splits: Sequence[tuple[Sequence[str], str]]) -> tuple[Trend, ...]:
    """Choose the weight with the best median on every other country, by name, and hold out the rest."""
    names = sorted(world)
    choosing, judging = names[::2], names[1::2]
    fits = {(name, k): fitted(world[name], periods) for name in names for k, (periods, _) in enumerate(splits)}
    own = {key: _annual_growth(parameters) for key, parameters in fits.items()}
    common = [pd.concat([own[name, k] for name in choosing], axis=1).median(axis=1) for k in range(len(splits))]

    def scores(source: str, weight: float, countries: Sequence[str]) -> dict[str, float]:
        found = dict.fromkeys(countries, 0.0)
        for name in countries:
            for k, (periods, target) in enumerate(splits):
                rate = (own[name, k] if source == "own" else common[k]).reindex(fits[name, k].codes, fill_value=0)
                growth = weight * rate.to_numpy() * (mean_year(target) - mean_year(periods[-1]))
                found[name] += prices_explained(fits[name, k], world[name], target, growth)["open"] / len(splits)
        return found

    def chosen(source: str) -> Trend:
        weight = max(WEIGHTS, key=lambda weight: float(np.median(list(scores(source, weight, choosing).values()))))
        return Trend(source=source, weight=weight, held_out=tuple(judging), scores=scores(source, weight, names))

    return chosen("own"), chosen("common")


def fitted(tables: Tables, periods: Sequence[str]) -> Parameters:
    """An estimate without the backtests that a model carries."""
    return assemble(tables, estimate_production(tables, periods), periods, years_between(periods))


def _annual_growth(parameters: Parameters) -> pd.Series:
    growth = parameters.require_past("A trend").tfp_growth / parameters.description.years
    return pd.Series(growth, parameters.codes)[parameters.produced]
