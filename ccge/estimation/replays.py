"""Replays of history. Each pulls the lever that a user would pull, and sets the result beside what followed.

The score is the price test's, 1 − var(error) / var(observed) of log changes. It leaves out whatever moves all sectors
alike, such as inflation and growth.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.estimation.findings import fitted
from ccge.estimation.price_test import explained
from ccge.model import Model
from ccge.outcome import parameters_of
from ccge.parameters.estimated import Parameters
from ccge.parameters.findings import Episode, Replay, TariffTest, Trial
from ccge.scenario import Scenario
from ccge.tables.data import Tables
from ccge.tables.naming import short_names
from ccge.tables.periods import log_price_change

HORIZONS = ("short", "textbook")
METALS = "331"  # NAICS: primary metals.
DECIMALS = 4


@dataclass(frozen=True, eq=False)
class Changes:
    """(n,) in log points. Outputs are quantities, and are not finite for a sector that makes nothing."""

    prices: Floats
    outputs: Floats


def episode(tables: Tables, code: str, start: str, end: str) -> Episode:
    """Estimate on the first year and `start`, and give one good its observed relative price as its world price."""
    parameters = fitted(tables, [next(iter(tables.flows)), start])
    seen, weights, at = _observed(parameters, tables, end), parameters.base.output, parameters.position(code)
    observed = _relative(seen.prices, weights)
    told = _predicted(Model(parameters), world_prices={code: 100 * np.expm1(observed[at])})
    others = parameters.codes != code
    main = parameters.codes[(np.abs(_relative(told["short"].prices, weights)) * others).argmax()]
    rest = others & (parameters.codes != main)

    def replay(changes: Changes) -> Replay:
        return Replay(
            predicted=_rounded(_relative(changes.prices, weights)),
            explained=_rounded(explained(observed, changes.prices, weights)),
            explained_elsewhere=_rounded(explained(observed[rest], changes.prices[rest], weights[rest])),
            output=_rounded(_relative(changes.outputs, weights)[at]),
        )

    return Episode(
        **replay(told["short"]).model_dump(),
        start=start,
        end=end,
        sector=code,
        held=_rounded(observed[at]),
        main=main,
        codes=tuple(parameters.codes),
        observed=_rounded(observed),
        observed_output=_rounded(_relative(seen.outputs, weights)[at]),
        textbook=replay(told["textbook"]),
    )


def trial(name: str, tables: Tables, start: str, end: str) -> Trial:
    """Estimate on the first year and `start`, and give every good its world price, relative to their mean in trade."""
    parameters = fitted(tables, [next(iter(tables.flows)), start])
    seen, world = (
        _observed(parameters, tables, end),
        log_price_change(tables.world_prices, parameters.codes, start, end),
    )
    assert world is not None, "every bundled country has world prices"
    levers = 100 * np.expm1(_relative(world, parameters.base.imports + parameters.exports))
    told = _predicted(Model(parameters), world_prices=dict(zip(parameters.codes, levers, strict=True)))
    made = parameters.produced & np.isfinite(seen.outputs)

    def score(observed: Floats, predicted: Floats) -> float:
        return float(_rounded(explained(observed[made], predicted[made], parameters.base.output[made])))

    return Trial(
        country=name,
        start=start,
        end=end,
        prices={horizon: score(seen.prices, each.prices) for horizon, each in told.items()},
        outputs={horizon: score(seen.outputs, each.outputs) for horizon, each in told.items()},
    )


def tariff_test(model: Model, duties: pd.DataFrame, prices: pd.DataFrame) -> TariffTest:
    """Raise each good's duty as it was raised, and compare producer prices. Every industry counts the same.

    duties: by code, the percent paid before and after, in that order.
    prices: a row an industry, with its sectors' `codes` parted by spaces, and the percent `change` in its price, then
        and a `year_before`. Its prediction is the mean of its sectors', weighted by output.
    """
    parameters = parameters_of(model)
    before, after = (100 + duties[column] for column in duties.columns)
    members = [[parameters.position(code) for code in codes.split()] for codes in prices["codes"]]
    output, alike = parameters.base.output, np.ones(len(members))
    told = {
        horizon: np.array([np.average(changes.prices[each], weights=output[each]) for each in members])
        for horizon, changes in _predicted(model, tariffs=(100 * (after / before - 1)).to_dict()).items()
    }
    observed, earlier = (np.log1p(prices[column].to_numpy(float) / 100) for column in ("change", "year_before"))
    short, rest = told["short"], ~prices["codes"].str.startswith(METALS).to_numpy()
    names = short_names(parameters.description.codes, parameters.description.names)
    fifths = np.array_split(np.argsort(short.round(9), kind="stable"), 5)
    shown = {"predicted": short, "observed": observed, "year_before": earlier}
    return TariffTest(
        names=tuple(names[max(each, key=output.__getitem__)] + " and related" * (len(each) > 1) for each in members),
        observed=_rounded(_relative(observed, alike)),
        predicted=_rounded(_relative(short, alike)),
        explained={horizon: _rounded(explained(observed, each, alike)) for horizon, each in told.items()},
        placebo={horizon: _rounded(explained(earlier, each, alike)) for horizon, each in told.items()},
        without_metals=_rounded(explained(observed[rest], short[rest], alike[rest])),
        slope=_rounded(np.polyfit(short, observed, 1)[0]),
        fifths={name: _rounded([each[fifth].mean() - each.mean() for fifth in fifths]) for name, each in shown.items()},
    )


def _observed(parameters: Parameters, tables: Tables, end: str) -> Changes:
    start, codes = parameters.periods[-1], parameters.codes
    prices = log_price_change(tables.prices, codes, start, end)
    assert prices is not None, "estimating has asked for the prices"
    before, after = (tables.flows[year][codes].sum().to_numpy(float) for year in (start, end))
    with np.errstate(all="ignore"):
        return Changes(prices, np.log(after / before) - prices)


def _predicted(model: Model, **levers: Any) -> dict[str, Changes]:
    sectors = {horizon: model.simulate(Scenario(horizon=horizon, **levers)).sectors for horizon in HORIZONS}
    return {
        horizon: Changes(*(np.log1p(each[f"{what}_change_percent"].to_numpy() / 100) for what in ("price", "quantity")))
        for horizon, each in sectors.items()
    }


def _relative(values: Floats, weights: Floats) -> Floats:
    return values - np.average(values, weights=weights)


def _rounded(values: Any) -> Any:
    """A number or a tuple of them, short enough not to depend on the processor."""
    rounded = (np.round(values, DECIMALS) + 0.0).tolist()
    return tuple(rounded) if isinstance(rounded, list) else rounded
