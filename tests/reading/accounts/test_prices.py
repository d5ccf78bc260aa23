"""Prices from a price file, from constant-price tables and from typed values."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from ccge.common.errors import TableError
from ccge.reading.files.catalog import catalog
from ccge.reading.files.sources import Entry
from ccge.reading.questions import MissingFactorPricesError
from ccge.reading.read import read_tables
from tests.reading.forms import CLEAN, CODES, add_column, add_row, assert_same, files, frames, shuffled

ON_ONE = replace(CLEAN, prices=CLEAN.prices / 100)
FACTOR_PRICES = {factor: ON_ONE.prices.loc[factor].to_dict() for factor in ("labor", "capital")}


def linked(edit=lambda flows: flows, tables=CLEAN):
    """Tables at 2017 prices in place of the price file, with value added found by double deflation."""
    named = frames(tables, edit)
    del named["prices"]
    for year, flows in tables.flows.items():
        real = flows.div(ON_ONE.prices[year], axis=0)
        real.loc["capital", CODES] += real.loc[CODES].sum(axis=1) - real[CODES].sum()
        named[f"real_{year}"] = shuffled(edit(real))
    return named


def with_totals_and_positive_imports(flows):
    flows = add_column(add_row(flows, "970", list(flows.index)), "970", list(flows.columns))
    return flows.assign(imports=-flows["imports"])


@pytest.mark.parametrize("edit", [lambda flows: flows, with_totals_and_positive_imports])
def test_the_deflator_is_nominal_over_real_output(edit):
    assert_same(read_tables(files(linked(edit)), factor_prices=FACTOR_PRICES), ON_ONE)


def test_a_real_table_whose_name_has_its_year_is_not_opened_to_learn_it():
    def unopened():
        pytest.fail("a table was opened")

    entries = [Entry(f"{kind}_{year}.csv", unopened) for kind in ("flows", "real") for year in (2012, 2017)]
    assert {year: entry.path for year, entry in catalog(entries).real.items()} == {
        "2012": "real_2012.csv",
        "2017": "real_2017.csv",
    }


def test_real_tables_without_final_demand():
    named = {name: frame[CODES] if name.startswith("real") else frame for name, frame in linked().items()}
    assert_same(read_tables(named, factor_prices=FACTOR_PRICES), ON_ONE)


def test_a_price_file_with_only_the_factors_beside_real_tables():
    assert_same(read_tables(files(linked() | {"prices": ON_ONE.prices.loc[["labor", "capital"]]})), ON_ONE)


def test_missing_factor_prices_are_asked_for_with_what_was_found():
    with pytest.raises(MissingFactorPricesError, match="for labor in 2017 and for capital in 2012, 2017") as caught:
        read_tables(linked(), factor_prices={"Labour": {2012: 90, 2017: None}})
    assert caught.value.years == ("2012", "2017")
    assert caught.value.found == {"labor": {"2012": 90}, "capital": {}}


def test_typed_factor_prices_win_over_the_file():
    prices = read_tables(frames(), factor_prices={"labor": {"2012": 55}}).prices
    assert list(prices.loc["labor"]) == [55, 100]


@pytest.mark.parametrize("value", [0, -1, "abc", float("nan"), float("inf")])
def test_a_typed_price_must_be_positive(value):
    with pytest.raises(TableError, match="price of labor in 2012"):
        read_tables(frames(), factor_prices={"labor": {"2012": value}})


def test_a_year_without_its_real_table_is_not_assumed_to_be_the_base():
    with pytest.raises(TableError, match=r"missing for 2017.*copy of its flows"):
        read_tables({k: v for k, v in linked().items() if k != "real_2017"}, factor_prices=FACTOR_PRICES)


def test_years_down_the_side_and_years_without_flows():
    prices = CLEAN.prices.assign(**{"1999": np.nan, "2020": 7.0})
    assert_same(
        read_tables(
            files(frames() | {"prices": prices.T.rename_axis("year")}, number=lambda v: f"{v}".replace("nan", "n/a"))
        )
    )


def test_a_comma_before_three_digits_is_settled_by_the_other_years():
    clean = replace(CLEAN, prices=CLEAN.prices.assign(**{"2012": np.linspace(80.125, 130.875, 8)}))
    data = files(
        frames(clean),
        delimiter=";",
        number=lambda v: f"{v:g}".replace(".", ",") if v % 1 == 0 else f"{v:.3f}".replace(".", ","),
    )
    assert_same(read_tables(data), clean)


def test_a_sector_needs_no_price_in_a_year_without_output():
    flows = CLEAN.flows["2012"].copy()
    flows.loc["020"], flows["020"] = 0.0, 0.0
    flows.loc[CODES, "other"] += flows[CODES].sum() - flows.loc[CODES].sum(axis=1)
    read = read_tables(linked(tables=replace(CLEAN, flows={**CLEAN.flows, "2012": flows})), factor_prices=FACTOR_PRICES)
    others = ON_ONE.prices.loc[CODES, "2012"].drop("020")
    assert read.prices.loc["020", "2012"] == pytest.approx(np.exp(np.log(others).mean()))
    assert any('no price in some years: "020"' in note for note in read.reading.notes)


def test_a_year_without_prices_is_kept_for_use_alone():
    read = read_tables(frames() | {"flows_2020": CLEAN.flows["2017"]})
    assert list(read.flows) == ["2012", "2017", "2020"]
    pd.testing.assert_frame_equal(read.prices, CLEAN.prices)
    assert "no prices for 2020" in read.reading.notes[0]
