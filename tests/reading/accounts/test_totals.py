"""Totals are never counted twice, sectors are never taken for totals, and publishers' labels find their roles."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from ccge.common.errors import TableError
from ccge.reading.questions import UnmappedLabelsError
from ccge.reading.read import read_tables
from ccge.tables.data import FINAL_DEMAND
from tests.reading.forms import (
    CLEAN,
    CODES,
    add_column,
    add_row,
    assert_same,
    csv_bytes,
    economy,
    files,
    frames,
    shuffled,
    split_column,
    split_row,
)
from tests.synthetic import synthetic_tables

DEMAND = list(FINAL_DEMAND)


def with_totals(flows, inputs, added, output, sales, demand, use):
    codes = list(flows.index[:-2])
    flows = add_row(add_row(flows, output, list(flows.index)), added, ["labor", "capital"])
    flows = add_column(add_column(flows, use, list(flows.columns)), demand, DEMAND)
    return add_column(add_row(flows, inputs, codes), sales, codes)


NAMINGS = {
    "usual": ("Total intermediate", "Value added", "Output", "Total intermediate", "Total final demand", "Total use"),
    "meaningless": ("r1", "r2", "r3", "c1", "c2", "c3"),
    "like sectors": ("700", "960", "970", "700", "880", "970"),
}


@pytest.mark.parametrize("naming", NAMINGS)
@pytest.mark.parametrize("order", [lambda f: f, lambda f: f.iloc[::-1, ::-1], shuffled], ids=["after", "before", "any"])
def test_totals_whatever_their_names_and_places(naming, order):
    read = read_tables(files(frames(edit=lambda f: order(with_totals(f, *NAMINGS[naming])))))
    assert_same(read)
    assert sorted(total.label for total in read.reading.totals) == sorted(2 * NAMINGS[naming])


@pytest.mark.parametrize("naming", NAMINGS)
def test_totals_of_unrounded_numbers_in_a_rounded_table(naming):
    exact = synthetic_tables(30, seed=3)
    read = read_tables(frames(exact, lambda f: with_totals(f, *NAMINGS[naming]).round()))
    pd.testing.assert_frame_equal(read.flows["2010"], exact.flows["2010"].round())


@pytest.mark.parametrize("label", ["Total", "Zusammen"])
def test_one_label_for_both_totals_with_an_empty_corner(label):
    def edit(flows):
        flows = add_column(add_row(flows, label, list(flows.index)), label, list(flows.columns))
        flows.loc["labor":, label], flows.loc[label, "household":] = 0, 0
        return flows

    assert_same(read_tables(files(frames(edit=edit))))


def test_totals_without_labels():
    def edit(flows):
        return add_column(add_row(flows, "", list(flows.index)), "", list(flows.columns))

    assert_same(read_tables(files(frames(edit=edit))))


@pytest.mark.parametrize("order", [lambda f: f, lambda f: f.iloc[::-1, ::-1]], ids=["after", "before"])
def test_nested_subtotals_of_sectors(order):
    def edit(flows):
        for label, parts in (("ALL", CODES), ("S", CODES[3:]), ("G", CODES[:3]), ("G1", CODES[:2])):
            flows = add_column(add_row(flows, label, parts), label, parts)
        return order(flows)

    assert_same(read_tables(files(frames(edit=edit))))


def test_output_that_subtracts_positive_imports():
    def edit(flows):
        return add_column(flows, "X", list(flows.columns)).assign(imports=-flows["imports"])

    assert_same(read_tables(files(frames(edit=edit))))


def sum_by_chance(symmetric):
    """Tables whose third sector has the row and the column of the first two together."""
    flows = economy(["a", "b", "c", "d", "e"], None).flows["2017"]
    if symmetric:
        flows.iloc[:5, :5] += flows.iloc[:5, :5].to_numpy().T
    flows.loc["c"] = flows.loc["a"] + flows.loc["b"]
    flows["c"] = flows["a"] + flows["b"]
    flows.iloc[:5, 5] += flows.iloc[:, :5].sum() - flows.iloc[:5].sum(axis=1)
    return flows


def test_a_sector_that_equals_a_sum_is_kept_where_the_balance_needs_it():
    flows = sum_by_chance(symmetric=False)
    pd.testing.assert_frame_equal(read_tables({"flows_2017": flows}).flows["2017"], flows)


def test_a_sum_that_the_balance_cant_settle_needs_the_list_of_sectors():
    flows = sum_by_chance(symmetric=True)
    with pytest.raises(TableError, match=r'row 4 \("c"\).*both with it and without'):
        read_tables({"flows_2017": flows})
    assert len(read_tables({"flows_2017": flows, "sectors": pd.DataFrame({"code": list("abcde")})}).sectors) == 5
    assert len(read_tables({"flows_2017": flows}, mapping={"c": "ignore"}).sectors) == 4


def test_a_sector_whose_name_sounds_like_a_total_or_a_role():
    clean = economy(["Total care", "Government", "Other", "P7", "D1"], None)
    assert_same(read_tables(files(frames(clean))), clean)


def test_a_column_that_equals_another_is_not_a_total():
    twins = synthetic_tables(6)  # Its government and exports are equal.
    renamed = frames(twins, lambda f: f.rename(columns={"exports": "Abroad"}))
    with pytest.raises(UnmappedLabelsError, match="Abroad"):
        read_tables(renamed)
    assert_same(read_tables(renamed, mapping={"Abroad": "exports"}), twins)


PUBLISHERS = {
    "English": {
        "labor": ["Compensation of employees"],
        "capital": ["Taxes on production and imports, less subsidies", "Gross operating surplus"],
        "household": ["Final consumption expenditure by households", "NPISH"],
        "government": ["Government consumption"],
        "investment": ["Gross fixed capital formation"],
        "exports": ["Exports of goods", "Exports of services"],
        "imports": ["Less: imports"],
        "other": ["Changes in inventories", "Statistical discrepancy"],
    },
    "Eurostat": {
        "labor": ["D1"], "capital": ["D21X31", "D29X39", "P51C", "B2A3N"], "household": ["P3_S14", "P3_S15"],
        "government": ["P3_S13"], "investment": ["P51G"], "exports": ["P6"], "imports": ["P7"], "other": ["P52", "P53"],
    },
    "OECD": {
        "labor": ["LABR"], "capital": ["TXS_INT_FNL", "OTXS", "GOPS"], "household": ["HFCE", "NPISH"],
        "government": ["GGFC"], "investment": ["GFCF"], "exports": ["EXPO"], "imports": ["IMPO"], "other": ["INVNT"],
    },
    "BEA": {
        "labor": ["V001"], "capital": ["V002", "V003"], "household": ["F010"], "government": ["F06C", "F10C"],
        "investment": ["F02E", "F02R", "F07S"], "exports": ["F040"], "imports": ["F050"], "other": ["F030"],
    },
    "Japanese": {
        "labor": ["家計外消費支出（行）", "雇用者所得"],
        "capital": ["営業余剰", "資本減耗引当", "間接税（関税・輸入品商品税を除く。）", "（控除）経常補助金"],
        "household": ["家計外消費支出（列）", "民間消費支出"], "government": ["一般政府消費支出"],
        "investment": ["国内総固定資本形成（公的）", "国内総固定資本形成（民間）"], "exports": ["輸出"],
        "imports": ["（控除）輸入", "（控除）関税", "（控除）輸入品商品税"], "other": ["在庫純増"],
    },
}  # fmt: skip


def published(flows, publisher):
    for role, labels in PUBLISHERS[publisher].items():
        flows = (split_column if role in FINAL_DEMAND else split_row)(flows, role, labels)
    return flows


@pytest.mark.parametrize("publisher", PUBLISHERS)
def test_publishers_labels(publisher):
    read = read_tables(files(frames(edit=lambda f: published(f, publisher))))
    assert_same(read)
    expected = {label: role for role, labels in PUBLISHERS[publisher].items() for label in labels}
    assert {entry.label: entry.role for entry in read.reading.labels} == expected


def test_eurostats_subtotals_memo_rows_and_row_of_imports():
    def edit(flows):
        flows = published(flows, "Eurostat")
        flows.loc["P7"] = -flows.pop("P7").reindex(flows.columns, fill_value=0)
        added = ["D1", "D29X39", "P51C", "B2A3N"]
        flows = add_row(flows, "TS_BP", list(flows.index))
        flows = add_row(flows, "P1", [*CODES, "D21X31", *added])
        flows = add_row(add_row(flows, "B1G", added), "B2A3G", ["P51C", "B2A3N"])
        flows = add_row(add_row(flows, "P2_ADJ", [*CODES, "D21X31"]), "TOTAL", CODES)
        flows.loc["D11"], flows.loc["EMP"] = (0.8 * flows.loc["D1"]).round(), 17
        flows = add_column(flows, "TU", list(flows.columns))
        flows = add_column(add_column(flows, "P5", ["P51G", "P52", "P53"]), "P5M", ["P52", "P53"])
        flows = add_column(add_column(flows, "P3", ["P3_S14", "P3_S15", "P3_S13"]), "TOTAL", CODES)
        return flows.rename(index={code: f"CPA_{code}" for code in CODES})

    read = read_tables(files(frames(edit=edit)))
    assert_same(read)
    assert "moved to final demand" in read.reading.notes[0]


def test_japans_overlapping_subtotals():
    def edit(flows):
        flows, names = published(flows, "Japanese"), PUBLISHERS["Japanese"]
        home = [label for role in ("household", "government", "investment", "other") for label in names[role]]
        flows = add_column(flows, "国内生産額", list(flows.columns))
        flows = add_column(flows, "最終需要部門計", [*home, "輸出", *names["imports"]])
        flows = add_column(add_column(flows, "（控除）輸入計", names["imports"]), "輸出計", ["輸出"])
        flows = add_column(add_column(flows, "需要合計", [*CODES, *home, "輸出"]), "国内需要合計", [*CODES, *home])
        flows = add_column(flows, "内生部門計", CODES)
        return add_row(add_row(flows, "国内生産額", list(flows.index)), "内生部門計", CODES)

    assert_same(read_tables(files(frames(edit=edit))))


def test_unknown_parts_take_the_role_of_their_total():
    def edit(flows):
        return add_row(split_row(flows, "labor", ["Löhne", "Beiträge"]), "Compensation", ["Löhne", "Beiträge"])

    assert_same(read_tables(files(frames(edit=edit))))


def test_a_row_of_imported_inputs_can_still_be_mapped_to_capital():
    def edit(flows):
        flows = split_row(flows, "capital", ["capital", "Imports"])
        flows.loc["Imports", "household"] = 900
        flows["other"] += flows.pop("imports")
        return flows

    assert [doubt.kind for doubt in read_tables(frames(edit=edit)).doubts] == ["estimated-imports"]
    read = read_tables(frames(edit=edit), mapping={"Imports": "capital"})
    np.testing.assert_array_equal(read.flows["2017"].loc["capital"], CLEAN.flows["2017"].loc["capital"])


def unusual(flows):
    flows = split_row(flows, "capital", ["capital", "Owners’ share"]).rename(columns={"government": "Staat"})
    flows.loc["Jobs"] = np.arange(flows.shape[1])
    return add_row(flows, "W", ["labor", "capital", "Owners’ share"])


def test_unknown_labels_are_asked_about_together_and_totals_are_not():
    with pytest.raises(UnmappedLabelsError, match=r"flows_2012.*mapping\.csv") as caught:
        read_tables(files(frames(edit=unusual)))
    asked = [(entry.label, entry.axis) for entry in caught.value.unmapped]
    assert asked == [("Owners’ share", "row"), ("Jobs", "row"), ("Staat", "column")]
    assert {entry.label: entry.role for entry in caught.value.mapping}["labor"] == "labor"


def test_a_mapping_as_a_dict_a_file_or_one_of_the_inputs(tmp_path):
    roles = {"owners' share": "Capital", "Jobs": "ignore", "STAAT": "government"}
    source, data = files(frames(edit=unusual)), csv_bytes([("Label", "Role"), *roles.items()], delimiter=";")
    (tmp_path / "roles.csv").write_bytes(csv_bytes(roles.items()))
    for read in (
        read_tables(source, mapping=roles),
        read_tables(source, mapping=tmp_path / "roles.csv"),
        read_tables(source | {"mapping.csv": data}),
    ):
        assert_same(read)
        assert {entry.label for entry in read.reading.labels if entry.by_user} == {"Owners’ share", "Jobs", "Staat"}


def test_a_mapping_overrules_the_usual_role():
    moved = {y: f.assign(investment=f["investment"] + f["other"], other=0.0) for y, f in CLEAN.flows.items()}
    assert_same(read_tables(frames(), mapping={"other": "investment"}), replace(CLEAN, flows=moved))


@pytest.mark.parametrize("name", ["us-detail", "japan-2011-basic"])
def test_subtotals_in_published_tables_whose_sparse_rows_add_up_by_chance(shared, name):
    tables = read_tables(shared / "tables" / name)
    codes, clean = list(tables.sectors.index), list(tables.flows.values())[-1]
    flows = with_totals(clean, *NAMINGS["meaningless"])
    for start in range(0, len(codes) - 7, 7):
        flows = add_column(add_row(flows, f"G{start}", codes[start : start + 7]), f"G{start}", codes[start : start + 7])
    read = read_tables({"flows_2000": flows, "sectors": tables.sectors})
    pd.testing.assert_frame_equal(read.flows["2000"], clean)
