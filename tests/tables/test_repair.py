import numpy as np
import pytest

import ccge
from ccge.outcome import parameters_of
from ccge.tables.repair import repair
from tests.estimation.simulated import edited
from tests.synthetic import synthetic_tables

YEARS = ("2010", "2015")
TABLES = synthetic_tables(4, YEARS, density=1)
CODES = list(TABLES.sectors.index)


def without_output(tables, year, code):
    return edited(tables, year, {(row, code): 0 for row in tables.flows[year].index})


def changes(linked):
    return [(cell.period, cell.seller, cell.buyer, cell.rule) for cell in linked.report.cells]


def test_clean_tables_are_left_alone():
    linked = repair(TABLES, YEARS)
    for year, period in zip(YEARS, linked.periods, strict=True):
        np.testing.assert_array_equal(period.inputs, TABLES.flows[year][CODES])
    assert (linked.report.share_of_flows, changes(linked)) == (0, [])


def importing(share_of_gdp):
    """Sector 0002 has no base output, and these imports."""
    tables = without_output(TABLES, "2015", "0002")
    gdp = tables.flows["2015"].loc[["labor", "capital"]].sum(axis=None)
    return edited(tables, "2015", {("0002", "imports"): -share_of_gdp * gdp})


def test_a_good_that_is_only_imported_is_kept_at_the_price_of_capital():
    model = ccge.estimate(importing(0.0011))
    shares = model.simulate(ccge.Scenario()).cost_shares
    assert model.sectors.at["0002", "output"] == 0 and shares.at["capital", "0002"] == 1
    bought = TABLES.flows["2015"].loc["0002", CODES].drop("0002")
    np.testing.assert_allclose((shares.loc["0002"] * model.sectors["output"]).drop("0002"), bought)
    assert ccge.restoration_error(model).share < 1e-9 and "0002" not in ccge.growth(model).index


def test_a_sector_without_base_output_is_dropped():
    model = ccge.estimate(importing(0.0009))
    assert list(parameters_of(model).codes) == ["0001", "0003", "0004"]
    assert parameters_of(model).description.repair.dropped == {"0002": "Sector 2"}
    np.testing.assert_allclose(
        parameters_of(model).base.output, TABLES.flows["2015"][parameters_of(model).codes].drop("0002").sum()
    )


@pytest.mark.parametrize(("seller", "row"), [("0003", 2), ("capital", 5)])
def test_a_negative_base_input_goes_from_every_period(seller, row):
    linked = repair(edited(TABLES, "2015", {(seller, "0001"): -5}), YEARS)
    assert [period.inputs[row, 0] for period in linked.periods] == [0, 0]
    assert sorted(changes(linked)) == [
        ("2010", seller, "0001", "absent in the base, set to 0"),
        ("2015", seller, "0001", "negative, set to 0"),
    ]
    changed, total = 5 + TABLES.flows["2010"].loc[seller, "0001"], sum(each.output.sum() for each in linked.periods)
    assert linked.report.share_of_flows == pytest.approx(changed / total)
    assert list(linked.report.most_changed) == ["0001"]


@pytest.mark.parametrize("value", [0, -5])
def test_an_earlier_gap_is_filled_at_the_base_share_of_published_output(value):
    tables = edited(TABLES, "2010", {("0003", "0001"): value})
    base, linked = tables.flows["2015"]["0001"], repair(tables, YEARS)
    assert linked.periods[0].inputs[2, 0] == pytest.approx(
        base["0003"] / base.sum() * tables.flows["2010"]["0001"].sum()
    )
    assert changes(linked) == [("2010", "0003", "0001", "filled in from the base")]


def test_a_new_sector_takes_its_base_column():
    linked = repair(without_output(TABLES, "2010", "0002"), YEARS)
    np.testing.assert_allclose(linked.periods[0].inputs[:, 1], linked.base.inputs[:, 1])


def test_consumption_is_never_negative_and_net_exports_close_the_row():
    tables = edited(TABLES, "2015", {("0001", "household"): -1e6})
    model, flows = ccge.estimate(tables), tables.flows["2015"].loc[CODES]
    np.testing.assert_allclose(parameters_of(model).base.consumption, [0, *(flows.household + flows.government)[1:]])
    np.testing.assert_allclose(
        parameters_of(model).net_exports[1:], flows[["exports", "imports", "other"]].sum(axis=1)[1:]
    )


def test_a_period_averages_flows_and_price_indices():
    tables = synthetic_tables(4, ("2000", "2005", "2010"))
    first, prices = repair(tables, ["2000+2005", "2010"]).periods[0], tables.prices
    np.testing.assert_allclose(first.inputs, ((tables.flows["2000"] + tables.flows["2005"]) / 2)[CODES])
    np.testing.assert_allclose(np.exp(first.log_prices), (prices["2000"] + prices["2005"]) / 2 / prices["2010"])


def test_a_loop_without_labor_or_capital_is_refused_by_name():
    cells = {(row, "0002"): 0 for row in TABLES.flows["2015"].index if row != "0002"}
    with pytest.raises(ccge.TableError, match=r"2015.*Sector 2 \(0002\) use no labor or capital"):
        ccge.estimate(edited(TABLES, "2015", cells))


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ([(code, column) for code in CODES for column in ("household", "government")], "no consumption"),
        ([("capital", code) for code in CODES], "no capital income"),
    ],
)
def test_an_economy_without_a_budget_is_refused(cells, message):
    with pytest.raises(ccge.TableError, match=f"2015 have {message}"):
        ccge.estimate(edited(TABLES, "2015", dict.fromkeys(cells, 0)))
