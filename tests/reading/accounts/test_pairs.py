"""Supply and use pairs become flows between industries, and half a pair is refused as what it is."""

import numpy as np
import pytest

import ccge
from tests.reading.forms import csv_bytes, workbook
from tests.reading.offices import (
    CODES,
    DEMAND,
    IMPORTS,
    INDUSTRY_OUTPUT,
    LABOR,
    MAKE,
    NAMES,
    PRODUCT_IMPORTS,
    PRODUCTS,
    SURPLUS,
    TOTAL,
    USE,
    at_purchasers_prices,
    by_market_share,
    coefficients,
    income,
    inverse,
    lines,
    records,
    standard,
)

INDUSTRIES = [f"I{k} - {name}" for k, name in enumerate(NAMES, start=1)]
PURCHASES, MARGINS, TAXES = at_purchasers_prices()


def use_table(uses=USE, extra=(), surplus=SURPLUS):
    rows = lines([*PRODUCTS, "Total"], [*uses, uses.sum(axis=0)])
    labels = ["Compensation of employees", "Wages and salaries", "Gross operating surplus", "Value added", "Output"]
    values = [LABOR, 0.8 * LABOR, surplus, LABOR + surplus, INDUSTRY_OUTPUT]
    return [["", *INDUSTRIES, *DEMAND], *rows, *extra, *lines(labels, values)]


def supply_table(columns=None):
    columns = {"Total": MAKE.sum(axis=1), "Imports": PRODUCT_IMPORTS} | (columns or {})
    values = np.column_stack([MAKE, *columns.values()])
    return [["", *INDUSTRIES, *columns], *lines([*PRODUCTS, "Total"], [*values, values.sum(axis=0)])]


PURCHASERS = use_table(PURCHASES, surplus=SURPLUS - TAXES.sum(axis=0)[:4])
VALUATION = {"Trade and transport margins": MARGINS, "Taxes less subsidies on products": TAXES.sum(axis=1)}


def read(**sheets):
    return ccge.read_tables({"sut 2019.xlsx": workbook(sheets)})


def test_at_basic_prices():
    tables = read(Supply=supply_table(VALUATION), Use=use_table())
    np.testing.assert_allclose(tables.flows["2019"], by_market_share(), atol=1e-9)
    assert list(tables.sectors["name"]) == NAMES
    assert {check.what: check.stated for check in tables.reading.checks} == {
        "output": INDUSTRY_OUTPUT.sum(),
        "value added": (LABOR + SURPLUS).sum(),
        "imports": PRODUCT_IMPORTS.sum(),
    }


def test_a_make_table_with_industries_down_and_imports_in_the_use_table():
    use = use_table()
    for row, cell in zip(use, ["Imports", *-PRODUCT_IMPORTS], strict=False):
        row.append(cell)
    tables = read(First=use, Second=[["", *PRODUCTS], *lines(INDUSTRIES, MAKE.T)])
    np.testing.assert_allclose(tables.flows["2019"], by_market_share(), atol=1e-9)


def test_at_purchasers_prices_margins_go_to_trade_and_taxes_come_out():
    tables = read(A=supply_table(VALUATION), B=PURCHASERS)
    # The reader takes margins as a share of purchases with tax, which exports don't pay.
    np.testing.assert_allclose(tables.flows["2019"], by_market_share(), atol=6)
    np.testing.assert_allclose(tables.flows["2019"].iloc[:, :4].sum(), INDUSTRY_OUTPUT)
    assert "purchasers' prices" in tables.reading.kind


def test_at_producers_prices_only_taxes_come_out():
    tables = read(A=supply_table(VALUATION), B=use_table(USE + TAXES, surplus=SURPLUS - TAXES.sum(axis=0)[:4]))
    np.testing.assert_allclose(tables.flows["2019"], by_market_share(), atol=1e-9)


def test_a_pair_in_long_form():
    cells = [("Supply", *cell) for cell in records(supply_table())] + [("Use", *cell) for cell in records(use_table())]
    rows = [["REF_DATE", "Table", "Product", "Industry", "UOM", "VALUE"], *([2019, *c[:3], "CAD", c[3]] for c in cells)]
    tables = ccge.read_tables({"36100478.csv": csv_bytes(rows)})
    np.testing.assert_allclose(tables.flows["2019"], by_market_share(), atol=1e-9)


def test_a_product_that_no_industry_makes_is_kept():
    oil = [0, 300, 0, 0, 0, 0, 0, 0]
    use = use_table(surplus=SURPLUS - oil[:4])
    use[6:7] = lines(["Oil"], [oil])
    supply = [*supply_table()[:-1], ["Oil", 0, 0, 0, 0, 0, 300]]
    flows = read(Supply=supply, Use=use).flows["2019"]
    assert (flows.loc["Oil", "I2"], flows.loc["Oil", "imports"], flows["Oil"].abs().sum()) == (300, -300, 0)
    np.testing.assert_allclose(flows[["I1", "I2", "I3", "I4"]].sum(), INDUSTRY_OUTPUT)


def test_a_supply_table_with_only_each_products_output():
    merge = np.array([[1, 0, 0, 0, 0], [0, 1, 1, 0, 0], [0, 0, 0, 1, 0], [0, 0, 0, 0, 1]])
    use = use_table()
    use[1:6] = lines(INDUSTRIES, merge @ USE)
    values = merge @ np.column_stack([MAKE.sum(axis=1), PRODUCT_IMPORTS])
    tables = read(T=[["", "Domestic output", "Imports"], *lines(INDUSTRIES, values), [], ["Use table"], *use])
    np.testing.assert_allclose(tables.flows["2019"], by_market_share(), atol=1e-9)


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"T": use_table()}, r"is a Use table.*Add the Supply \(or Make\) table"),
        ({"T": supply_table()}, r"is a Supply \(or Make\) table.*Add the Use table"),
        ({"T": coefficients()}, "holds coefficients, not flows.*table of flows in money"),
        ({"T": inverse()}, "is a Leontief inverse.*table of flows in money"),
        ({"S": supply_table(), "U": PURCHASERS}, "supply of the product.*need the supply table's imports, margins"),
        ({"S": supply_table(), "U": use_table(surplus=SURPLUS * 1.2)}, 'output of the industry "I4" is'),
        (
            {
                "S": supply_table({"Levy": TAXES.sum(axis=1)}),
                "U": use_table(USE + TAXES, surplus=SURPLUS - TAXES.sum(axis=0)[:4]),
            },
            'role of column "Levy"',
        ),
    ],
)
def test_refusals(sheets, message):
    with pytest.raises(ccge.TableError, match=message):
        read(**sheets)


def test_a_row_of_labor_that_counts_people_is_refused():
    with pytest.raises(ccge.TableError, match=r'"Labour input": ignore. The table balances only without row 8'):
        read(Supply=supply_table(), Use=use_table(extra=lines(["Labour input"], [[900, 4000, 3000, 20_000]])))


def test_a_good_that_is_imported_in_one_year_only_is_in_both():
    use = use_table(surplus=SURPLUS - [0, 300, 0, 0])
    use[6:7] = lines(["Oil"], [[0, 300, 0, 0, 0, 0, 0, 0]])
    sheets = {"Supply 2018": supply_table(), "Use 2018": use_table(), "Use 2019": use}
    flows = read(**sheets, **{"Supply 2019": [*supply_table()[:-1], ["Oil", 0, 0, 0, 0, 0, 300]]}).flows
    assert [table.loc["Oil", "imports"] for table in flows.values()] == [0, -300]


def test_a_symmetric_table_at_purchasers_prices():
    uses = TOTAL.copy()
    uses[:2] *= 1.1
    uses[2] -= 0.1 * TOTAL[:2].sum(axis=0)
    values = np.column_stack([uses, -IMPORTS, (TOTAL - uses).sum(axis=1)])
    tables = read(T=[["", *CODES, *DEMAND, "（控除）輸入", "（控除）商業マージン"], *lines(CODES, values), *income()])
    np.testing.assert_allclose(tables.flows["2019"], standard(), atol=1e-9)


def test_products_coded_like_the_accounts_own_totals():
    codes = {name: f"P{k}" for k, name in enumerate(PRODUCTS, start=1)}
    supply, use = ([[codes.get(row[0], row[0]), *row[1:]] for row in rows] for rows in (supply_table(), use_table()))
    np.testing.assert_allclose(read(S=supply, U=use).flows["2019"], by_market_share(), atol=1e-9)
