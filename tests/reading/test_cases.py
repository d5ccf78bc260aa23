"""Small tables that were once misread, or read without a word of warning."""

import numpy as np
import pandas as pd
import pytest

import ccge
from ccge.common.text import Money
from ccge.reading.vocabulary.titles import money_of, year_of
from tests.reading.forms import csv_bytes
from tests.reading.offices import ADDED, CAPITAL, CODES, LABOR, OUTPUT, lines, standard, total_flows

ROWS = [*CODES, "labor", "capital"]
EARLY = np.array([92.5, 97.1, 85.4, 90.2, 88.3, 94.6])


def one_year(rows, **options):
    return ccge.read_tables({"flows_2017.csv": csv_bytes(rows)}, **options)


def prices(early=EARLY, late=100, title=()):
    return csv_bytes([*title, ["code", "2012", "2017"], *lines(ROWS, np.column_stack([early, late + np.zeros(6)]))])


def two_years(**changed):
    files = {"flows_2012": csv_bytes(total_flows(0.8)), "flows_2017": csv_bytes(total_flows()), "prices": prices()}
    return ccge.read_tables(files | changed)


def test_sound_tables_raise_no_doubt_even_after_great_inflation():
    assert two_years().doubts == ()
    assert two_years(flows_2012=csv_bytes(total_flows(0.008)), prices=prices(EARLY / 100)).doubts == ()


FACTORS_ONLY = csv_bytes([["code", "2012", "2017"], ["labor", 88.3, 100], ["capital", 94.6, 100]])


@pytest.mark.parametrize(
    ("changed", "warning"),
    [
        ({"flows_2012": csv_bytes(total_flows(800))}, "output falls 800-fold"),
        (
            {
                "flows_2012": csv_bytes([["Millions of kunas"], *total_flows(6)]),
                "flows_2017": csv_bytes([["Millions of euros"], *total_flows()]),
            },
            "2012 is in million HRK and that for 2017 in million EUR",
        ),
        ({"prices": prices(EARLY / 100)}, "price rises 109-fold"),
        ({"prices": prices(EARLY / [1, 1, 1, 1, 100, 1])}, 'price of "labor" moves'),
        ({"prices": prices([2.1, 0.4, 3.3, 1.9, 2.5, 1.1], np.array([1.2, 2.8, 1.5, 4.4, 3.9, 2.2]))}, "percent"),
        ({"prices": prices(title=[["Annual change, %"]])}, "percent changes"),
        ({"prices": prices(title=[["Previous year = 100"]])}, "previous year's base"),
        ({"prices": prices(np.full(6, 100))}, "its own base"),
        ({"flows_2017": csv_bytes([["Input-output table, at constant prices"], *total_flows()])}, "constant prices"),
        (
            {
                "prices": FACTORS_ONLY,
                "real_2012": csv_bytes(total_flows(0.8 / 1.02)),
                "real_2017": csv_bytes(total_flows(1 / 1.015)),
            },
            "previous-year prices",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_tables_that_dont_belong_together_are_a_doubt(changed, warning):
    (doubt,) = two_years(**changed).doubts
    assert doubt.kind == "suspect-tables"
    assert warning in doubt.message


def test_a_good_that_is_only_imported_with_a_negligible_gap():
    rows = [[*row[:5], "05" if k == 0 else 0, *row[5:]] for k, row in enumerate(total_flows())]
    rows.insert(5, ["05", 0, 0, 0, 0, 0, 221.2, 0, 0, 0, -221.8])
    flows = one_year(rows).flows["2017"]
    assert (flows.loc["05", "imports"], flows["05"].abs().sum()) == (-221.8, 0)
    rows[5][6] = 200
    with pytest.raises(ccge.TableError, match="doesn't balance"):
        one_year(rows)


VALUE_ADDED_ONLY = [*total_flows()[:5], *lines(["VALU"], [ADDED])]


@pytest.mark.parametrize("mapping", [{}, {"VALU": "capital"}, {"VALU": "labor"}])
def test_value_added_in_one_row(mapping):
    assumed, given = (one_year(VALUE_ADDED_ONLY, mapping=mapping, labor_share=share) for share in (None, 0.6))
    np.testing.assert_allclose(given.flows["2017"], standard(labor=0.6 * ADDED, capital=0.4 * ADDED))
    assert [doubt.kind for doubt in (*assumed.doubts, *given.doubts)] == ["assumed-labor"] * 2
    assert "unknown" in assumed.doubts[0].message and "50% of it" in assumed.doubts[0].message
    assert "60% of it" in given.doubts[0].message


def test_labor_as_a_part_of_value_added_leaves_the_rest_to_capital():
    tables = one_year([*VALUE_ADDED_ONLY, *lines(["Compensation of employees"], [LABOR])])
    np.testing.assert_allclose(tables.flows["2017"], standard())
    assert tables.doubts == ()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"labor_share": 0.6}, "has its own row for labor"),
        ({"labor_share": 60}, "between 0 and 1"),
        ({"labor_share": float("nan")}, "between 0 and 1"),
        ({"year": "soon"}, "four digits"),
        ({"about": {"colour": "red"}}, 'no "colour"'),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ccge.TableError, match=message):
        one_year(total_flows(), **options)


@pytest.mark.parametrize(
    ("label", "cells"), [("Total output", OUTPUT * [1, 1.1, 1, 1]), ("Value added", ADDED * 1.005)], ids=["one", "all"]
)
def test_a_total_that_disagrees_stops_the_run(label, cells):
    with pytest.raises(ccge.TableError, match=rf'row 8 \("{label}"\) gives the .* but the lines that were read'):
        one_year([*total_flows(), *lines([label], [cells])])
    one_year([*total_flows(), *lines([label], [cells])], mapping={label: "ignore"})


def test_columns_just_short_of_an_output_that_the_rows_bear_out():
    rows = [*total_flows()[:6], *lines(["capital", "Output"], [CAPITAL - 0.004 * OUTPUT, OUTPUT])]
    tables = one_year(rows)
    np.testing.assert_allclose(tables.flows["2017"], standard())
    assert any("difference is counted as capital" in note for note in tables.reading.notes)


def test_the_title_gives_the_money_and_the_user_overrules_it():
    rows = [["Input-output table 2017"], ["Millions of US dollars"], *total_flows()]
    assert Money.of(one_year(rows).about)(10_150) == "$10.2 bn"
    about = one_year(rows, about={"title": "Mine", "currency": "CAD", "unit": ""}).about
    assert (about.title, about.currency, about.unit) == ("Mine", "CAD", "million")
    assert "don't state the currency or the unit" in one_year(total_flows()).reading.notes[-1]


@pytest.mark.parametrize(
    ("title", "year", "money"),
    [
        ("令和2年産業連関表 (単位：10億円)", "2020", ("JPY", "billion")),
        ("2020年全国投入产出表 单位：万元", "2020", ("CNY", "ten thousand")),
        ("2019년 산업연관표 (단위: 백만원)", "2019", ("KRW", "million")),
        ("Input-Output-Tabelle 2020 (Revision 2019), Mill. EUR", "2020", ("EUR", "million")),
        ("Tableau des entrées-sorties 2021, base 2014, en milliards d'euros", "2021", ("EUR", "billion")),
        ("INEGI. Serie 2003-2018. Millones de pesos a precios constantes del 2013 / 2016", "2016", ("MXN", "million")),
        ("1900 - Imports, 2010 (valores correntes em 1 000 000 R$)", "2010", ("BRL", "million")),
        ("000 kunas, for 2012 and 2017", "", ("HRK", "thousand")),
    ],
)
def test_titles(title, year, money):
    assert (year_of([title]), money_of([title])) == (year, money)


@pytest.fixture(scope="module")
def pymrio():
    return pytest.importorskip("pymrio")


def system(pymrio, factors):
    sectors = pd.MultiIndex.from_product([["XY"], CODES], names=["region", "sector"])
    demand = pd.MultiIndex.from_product([["XY"], total_flows()[0][5:]], names=["region", "category"])
    table = standard()
    made = pymrio.IOSystem(
        Z=pd.DataFrame(table[:4, :4], sectors, sectors),
        Y=pd.DataFrame(table[:4, 4:9], sectors, demand),
        unit=pd.DataFrame({"unit": "M.EUR"}, sectors),
        name="Ruritania 2017",
    )
    made.air = pymrio.Extension(name="air", F=pd.DataFrame([[9, 8, 7, 6]], ["CO2"], sectors))
    if factors:
        made.factor_inputs = pymrio.Extension(name="factors", F=pd.DataFrame(table[4:, :4], factors, sectors))
    return made


def test_a_pymrio_system(pymrio):
    tables = ccge.read_tables(system(pymrio, ["Compensation of employees", "Operating surplus"]))
    np.testing.assert_allclose(tables.flows["2017"], standard())
    assert (tables.about.title, tables.about.currency, tables.about.unit) == ("Ruritania 2017", "EUR", "million")
    bare = ccge.read_tables(system(pymrio, None), labor_share=0.5)
    np.testing.assert_allclose(bare.flows["2017"], standard(labor=ADDED / 2, capital=ADDED / 2))
    with pytest.raises(ccge.TableError, match="has 6 regions"):
        ccge.read_tables(pymrio.load_test())


def test_a_sector_of_millionths_that_stand_for_zero_has_no_output():
    rows = [[*row[:5], "05" if k == 0 else 0, *row[5:]] for k, row in enumerate(total_flows())]
    rows.insert(5, ["05", 0, 0, 0, 0, 1e-6])
    assert list(ccge.estimate(one_year(rows)).sectors.index) == CODES
