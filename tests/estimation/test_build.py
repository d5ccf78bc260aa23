"""Whole estimates, on awkward tables."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ccge
from ccge.estimation.summary import summary
from ccge.model import from_bytes, to_bytes
from ccge.outcome import parameters_of
from layouts.pages.evidence.backtest import backtests
from layouts.view import View
from tests.estimation.simulated import edited
from tests.synthetic import synthetic_tables

YEARS = ("2000", "2005", "2010", "2015")


def awkward(n, seed, gaps, spread, price_levels):
    """Tables with empty, negative and wildly sized purchases, and prices that take so few levels that many tie."""
    rng, tables = np.random.default_rng(seed), synthetic_tables(n, YEARS, seed)
    flows = {year: each.copy() for year, each in tables.flows.items()}
    for each in flows.values():
        signs = rng.choice([0, -0.01, 1], (n + 1, n), p=[gaps / 2, gaps / 2, 1 - gaps])
        each.iloc[: n + 1, :n] *= signs * 10.0 ** rng.uniform(-spread, 0, (n + 1, n))
    prices = tables.prices * 0 + 2.0 ** rng.integers(price_levels, size=tables.prices.shape)
    return replace(tables, flows=flows, prices=prices)


@pytest.mark.filterwarnings("error")
@given(
    st.integers(1, 7),
    st.integers(0, 10_000),
    st.sampled_from([0, 0.3, 0.8]),
    st.sampled_from([0, 3, 12]),
    st.sampled_from([1, 2, 8]),
)
def test_awkward_tables_give_a_finite_model(n, seed, gaps, spread, price_levels):
    tables = awkward(n, seed, gaps, spread, price_levels)
    model = ccge.estimate(tables, YEARS)
    assert all(np.isfinite(gamma).all() for gamma in parameters_of(model).gammas.values())
    assert all(
        fit.objective <= fit.ols_objective for fit in parameters_of(model).description.least_squares.sectors.values()
    )
    assert from_bytes(to_bytes(model), "m").hash == model.hash
    assert "nan" not in summary(tables, parameters_of(model)).split()


@pytest.mark.parametrize("year", ["2010", "2015"])
@pytest.mark.parametrize("periods", [YEARS[-1:], YEARS])
def test_evidence_is_shown_where_a_backtest_has_other_sectors_than_the_model(year, periods):
    tables = synthetic_tables(5, YEARS)
    gone = {(row, "0002"): 0 for row in tables.flows[year].index} | {("0002", "imports"): 0}
    model = ccge.estimate(edited(tables, year, gone), periods)
    evidence = parameters_of(model).description.evidence
    assert set(evidence.splits[0].codes) ^ set(parameters_of(model).codes) == {"0002"}
    view = View("evidence", "m", model, ccge.Scenario(), model.hash)
    page = str(backtests(view))
    assert "misses 2015" in page
    assert " of 4." in page
    assert "nan" not in page


def test_progress_only_rises_and_ends_complete():
    steps = []
    ccge.estimate(synthetic_tables(5, YEARS), YEARS, progress=lambda done, total: steps.append(done / total))
    assert len(steps) > 5
    assert steps == sorted(steps)
    assert steps[-1] == 1


@pytest.mark.parametrize(("periods", "years"), [(["2015"], 5), ([2015, 2000], 15), (["2000+2005", "2015"], 12.5)])
def test_the_years_between_default_to_the_gap_between_mean_years(periods, years):
    assert parameters_of(ccge.estimate(synthetic_tables(3, YEARS), periods)).description.years == years
