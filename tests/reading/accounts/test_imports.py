"""Tables of domestic flows get their imports, and keep the publisher's totals."""

import numpy as np
import pytest

import ccge
from tests.reading.forms import csv_bytes, workbook
from tests.reading.offices import (
    CODES,
    DEMAND,
    DOMESTIC,
    IMPORTED,
    IMPORTS,
    OUTPUT,
    TOTAL,
    domestic_flows,
    import_matrix,
    income,
    lines,
    standard,
    total_flows,
)


def read(rows, **options):
    tables = ccge.read_tables({"flows_2019.csv": csv_bytes(rows)}, **options)
    return tables.flows["2019"].to_numpy(), [doubt.kind for doubt in tables.doubts]


def assert_totals_kept(flows):
    np.testing.assert_allclose(flows[:, :4].sum(axis=0), OUTPUT)
    np.testing.assert_allclose(flows[:4].sum(axis=1), OUTPUT)
    np.testing.assert_allclose(flows[4:], standard()[4:])
    np.testing.assert_allclose(flows[:4, :8].sum(axis=0), TOTAL.sum(axis=0))
    assert (flows[:4, :8] >= DOMESTIC).all()


@pytest.mark.parametrize("row", ["Imports", None], ids=["with a row of imports", "without"])
@pytest.mark.parametrize(
    "source",
    [
        lambda rows: {"io.xlsx": workbook({"Home": rows, "Abroad": import_matrix()})},
        lambda rows: {"io.csv": csv_bytes([*rows, [], ["Imports"], *import_matrix()])},
        lambda rows: {"flows_2019.csv": csv_bytes(rows), "imports_2019.csv": csv_bytes(import_matrix())},
    ],
    ids=["sheets", "stacked", "files"],
)
def test_an_import_matrix_is_added(source, row):
    tables = ccge.read_tables(source(domestic_flows(row)))
    np.testing.assert_allclose(*tables.flows.values(), standard())
    assert tables.doubts == ()


def test_a_matrix_that_is_not_these_imports_is_not_added():
    other = [import_matrix()[0], *lines(CODES, 1.5 * IMPORTED)]
    tables = ccge.read_tables({"io.xlsx": workbook({"Home": domestic_flows(), "Other": other})})
    assert_totals_kept(*(flows.to_numpy() for flows in tables.flows.values()))
    assert [doubt.kind for doubt in tables.doubts] == ["estimated-imports"]


def test_a_row_of_imports_is_spread_towards_traded_goods():
    flows, doubts = read(domestic_flows())
    assert_totals_kept(flows)
    assert doubts == ["estimated-imports"]
    unweighted = (DOMESTIC / DOMESTIC.sum(axis=0)) @ IMPORTED.sum(axis=0)
    assert np.abs(flows[:4, 8] + IMPORTS).sum() < np.abs(unweighted - IMPORTS).sum() / 2


def test_the_spread_is_fitted_to_imports_by_good():
    rows = domestic_flows()
    for row, cell in zip(rows, ["Imports", *IMPORTS], strict=False):
        row.append(cell)
    beside = {"io.xlsx": workbook({"T": domestic_flows(), "M": [["code", "Imports"], *lines(CODES, IMPORTS[:, None])]})}
    for flows in (read(rows)[0], ccge.read_tables(beside).flows["0000"].to_numpy()):
        assert_totals_kept(flows)
        np.testing.assert_allclose(-flows[:4, 8], IMPORTS, atol=1e-6)


BY_PRODUCT = [["code", *CODES, *DEMAND], *lines(CODES, TOTAL)]
IMPORT_ROW, OUTPUT_ROW = lines(["Imports", "Output"], [IMPORTS, OUTPUT])


@pytest.mark.parametrize(
    ("below", "mapping", "doubted"),
    [
        ([*income(), IMPORT_ROW], {}, ["suspect-tables"]),
        ([IMPORT_ROW, *income(), OUTPUT_ROW], {}, []),
        ([IMPORT_ROW, *income()], {"Imports": "imports by product"}, []),
    ],
    ids=["after value added", "outside the file's output", "by the mapping"],
)
def test_a_row_of_imports_by_product(below, mapping, doubted):
    flows, doubts = read([*BY_PRODUCT, *below], mapping=mapping)
    np.testing.assert_allclose(flows, standard())
    assert doubts == doubted


def test_the_files_output_shows_that_a_last_row_of_imports_is_inputs():
    rows = [*domestic_flows(None), *lines(["Imports", "Output"], [IMPORTED.sum(axis=0)[:4], OUTPUT])]
    np.testing.assert_allclose(read(rows)[0][:, :4].sum(axis=0), OUTPUT)
    with pytest.raises(ccge.TableError, match=r'row 9 \("Output"\) gives the output of "02" as 5,510, but'):
        read(rows, mapping={"Imports": "imports by product"})


def test_imports_mapped_to_capital_are_a_doubt():
    assert read(domestic_flows(), mapping={"Imports": "capital"})[1] == ["suspect-tables"]


def test_a_row_of_imports_that_only_repeats_the_column_is_left_out():
    flows, _ = read([*total_flows(), *lines(["Imports of goods and services"], [IMPORTED.sum(axis=0)])])
    np.testing.assert_allclose(flows, standard())
