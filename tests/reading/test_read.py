"""An ordinary file gives the same tables as a clean one."""

import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ccge.reading.read import read_tables
from tests.reading.forms import (
    CLEAN,
    CODES,
    NAMES,
    add_column,
    add_row,
    assert_same,
    assert_same_numbers,
    csv_bytes,
    economy,
    files,
    frames,
    plain,
    rows_of,
    shuffled,
    workbook,
    zipped,
)
from tests.synthetic import synthetic_tables, write_folder

SHEETS = {name: rows_of(frame) for name, frame in frames().items()}


def european(text):
    return text.translate(str.maketrans(",.", ".,"))


def zero_as(mark):
    return lambda value: plain(value) if value else mark


def with_names(rows):
    if "labor" not in [row[0] for row in rows]:
        return rows
    names = dict(zip(CODES, NAMES, strict=True)) | {"code": "name"}
    return [[row[0], names.get(row[0], ""), *row[1:]] for row in rows]


STYLES = {
    "clean": {},
    **{name: {"encoding": name} for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    "semicolons": {"delimiter": ";"},
    "tabs": {"delimiter": "\t"},
    "old Mac line ends": {"lineterminator": "\r"},
    "everything quoted": {"quoting": 1},
    "decimal commas": {"delimiter": ";", "number": lambda v: european(f"{v:.2f}")},
    "decimal commas in quotes": {"number": lambda v: european(f"{v:.2f}")},
    "three decimals": {"number": lambda v: f"{v:.3f}"},
    "three decimals after a comma": {"delimiter": ";", "number": lambda v: european(f"{v:.3f}")},
    "commas between thousands": {"number": lambda v: f"{v:,.15g}"},
    "points between thousands": {"delimiter": ";", "number": lambda v: european(f"{v:,.15g}")},
    "spaces between thousands": {"number": lambda v: f"{v:,.15g}".replace(",", "\u202f")},
    "apostrophes between thousands": {"number": lambda v: f"{v:,.15g}".replace(",", "’")},
    "negatives in brackets": {"number": lambda v: f"({-v:,.2f})" if v < 0 else f"{v:,.2f}"},
    "true minus": {"number": lambda v: plain(v).replace("-", "−")},
    "Japanese minus": {"number": lambda v: plain(v).replace("-", "▲")},
    "exponents": {"number": lambda v: f"{v:.8E}"},
    **{f"zero as '{mark}'": {"number": zero_as(mark)} for mark in ("", "-", "...", "---", "…", "–")},
    "titles, notes and empty rows": {
        "lay_out": lambda rows: [
            ["Table 3", " as revised"], ["Millions, 2017"], [], rows[0], rows[1], ["", ""], *rows[2:], [],
            ["Source: the office", " 2019"], ["Details may not add up."],
        ]
    },
    "empty first column": {"lay_out": lambda rows: [["", *row, ""] for row in rows]},
    "Excel's sep line": {"delimiter": ";", "lay_out": lambda rows: [["sep=", ""], *rows]},
    "stray spaces": {"lay_out": lambda rows: [[f" {c}\u00a0" if isinstance(c, str) else c for c in r] for r in rows]},
    "names beside the codes": {"lay_out": with_names},
    "names before the codes": {"lay_out": lambda rows: [[r[1], r[0], *r[2:]] for r in with_names(rows)]},
    "codes last": {"lay_out": lambda rows: [[*r[1:], r[0]] for r in rows] if len(rows[0]) > 2 else rows},
}  # fmt: skip


@pytest.mark.parametrize("style", STYLES)
def test_text_styles(style):
    assert_same(read_tables(files(**STYLES[style])))


def test_the_reading_reports_each_files_format():
    read = read_tables(files(encoding="cp1252", **STYLES["points between thousands"]))
    by_name = {file.name: file for file in read.reading.files}
    assert by_name["flows_2012.csv"].taken_as == "flows 2012"
    assert by_name["flows_2012.csv"].number_format == "points between thousands"
    assert by_name["prices.csv"].number_format == "decimal comma"
    assert (by_name["sectors.csv"].encoding, by_name["sectors.csv"].delimiter) == ("Windows-1252", "semicolon")


def test_shift_jis():
    japanese = economy(names=["農林漁業", "鉱業", "飲食料品", "ソフトウェア業", "商業", "米"])
    labels = {"labor": "雇用者所得", "capital": "営業余剰", "household": "民間消費支出", "imports": "（控除）輸入"}
    read = read_tables(
        files(frames(japanese, lambda f: f.rename(labels, columns=None).rename(columns=labels)), encoding="cp932")
    )
    assert_same(read, japanese)
    assert read.reading.files[0].encoding == "Shift-JIS"


def test_letter_case_and_british_spelling():
    def shout(flows):
        return flows.rename(index=str.lower, columns=str.upper).rename(index={"labor": "Labour"})

    named = frames(edit=shout)
    named["prices"] = named["prices"].rename(index={"labor": "LABOUR"})
    assert_same(read_tables({name.upper(): data for name, data in files(named).items()}))


def test_curly_and_straight_apostrophes_are_one_code():
    clean = economy(["Owners' homes", "Farms", "Trade"], None)
    assert_same(read_tables(files(frames(clean, lambda f: f.rename(columns=lambda c: c.replace("'", "’"))))), clean)


def test_names_come_from_the_table_without_a_list_of_sectors():
    read = read_tables({k: v for k, v in files(lay_out=with_names).items() if k != "sectors.csv"})
    assert read.sectors["name"].to_dict() == dict(zip(CODES, NAMES, strict=True))


def test_a_header_of_names_beside_the_header_of_codes():
    def two_headers(rows):
        names = dict(zip(CODES, NAMES, strict=True))
        return [["", "", *(names.get(c, c) for c in rows[0][1:])], *with_names(rows)] if len(rows[0]) > 9 else rows

    assert_same(read_tables(files(lay_out=two_headers)))


def test_the_header_that_r_writes():
    assert_same(read_tables(files(lay_out=lambda rows: [rows[0][1:], *rows[1:]] if len(rows[0]) > 9 else rows)))


def test_codes_that_excel_made_numbers_of():
    def mangle(code):
        return float(code) if str(code).isdigit() else code

    sheets = {name: [[mangle(row[0]), *row[1:]] for row in rows] for name, rows in SHEETS.items()}
    read = read_tables({"book.xlsx": workbook(sheets)})
    assert_same(read)
    assert any("Leading zeros" in note for note in read.reading.notes)


def test_codes_that_differ_only_in_zeros_stay_apart():
    clean = economy(["1", "01", "001", "10"], None)
    assert_same(read_tables(files(frames(clean, shuffled))), clean)


def test_numbered_sectors_are_not_confused_with_small_numbers_in_the_table():
    rows = [["", 1, 2, 3, "household"], [1, 1, 2, 3, 9], [2, 2, 3, 1, 9], [3, 3, 1, 2, 9], ["labor", 9, 9, 9, ""]]
    flows = read_tables({"flows_2020.csv": csv_bytes(rows)}).flows["2020"]
    assert flows.iloc[:3, :3].to_numpy().tolist() == [[1, 2, 3], [2, 3, 1], [3, 1, 2]]


def test_positive_imports():
    read = read_tables(files(frames(edit=lambda f: f.assign(imports=-f["imports"]))))
    assert_same(read)
    assert "reversed" in read.reading.notes[0]


def test_a_folder_a_list_of_paths_and_a_parent_folder(tmp_path):
    folder = write_folder(CLEAN, tmp_path / "tables")
    (folder / ".DS_Store").write_bytes(b"\0\0")
    for source in (folder, str(folder), sorted(folder.glob("*.csv")), tmp_path):
        assert_same(read_tables(source))


def test_a_zip_with_an_inner_folder_and_litter(tmp_path):
    members = {f"My tables/{name}": data for name, data in files().items()}
    members |= {"__MACOSX/My tables/._flows_2012.csv": b"\0\5", "My tables/.DS_Store": b"\0", "guide.pdf": b"%PDF"}
    (tmp_path / "tables.zip").write_bytes(zipped(members))
    read = read_tables(tmp_path / "tables.zip")
    assert_same(read)
    assert read.reading.notes == ('Not used: "guide.pdf".',)


@pytest.mark.parametrize(
    "source",
    [
        {"economy.xlsx": workbook(SHEETS)},
        {"economy.xlsx": workbook({"Read me": [["Hello"]], **SHEETS}, top=3, left=2)},
        {"all.zip": zipped({"economy.xlsx": workbook(SHEETS)})},
        {f"{name}.xlsx": workbook({"Sheet1": rows, "Sheet2": []}) for name, rows in SHEETS.items()},
        {"io.xlsx": workbook({name.removeprefix("flows_"): rows for name, rows in SHEETS.items()})},
        {name.replace("flows_", "SIOT "): data for name, data in files().items()},
        frames(),
        {name: frame.reset_index() for name, frame in frames().items()},
        {name: pd.read_csv(io.BytesIO(data), index_col=0) for name, data in files().items()},
    ],
    ids=["workbook", "offset", "zipped", "one each", "sheets by year", "other names", "frames", "no index", "read_csv"],
)
def test_sources(source):
    assert_same(read_tables(source))


def test_one_file_is_enough(tmp_path):
    (tmp_path / "my table 2017.csv").write_bytes(files()["flows_2017.csv"])
    read = read_tables(tmp_path / "my table 2017.csv")
    assert read.prices is None
    assert list(read.sectors.index) == ["4A0", "011", "020", "31-33", "0500", "NA"]
    pd.testing.assert_frame_equal(read.flows["2017"], CLEAN.flows["2017"], check_like=True)


def test_the_year_comes_from_the_title_where_the_name_has_none():
    table = files()["flows_2017.csv"]
    assert list(read_tables({"table.csv": b"Input-output table for 2017\n" + table}).flows) == ["2017"]
    assert "names no year" in read_tables({"table.csv": table}).reading.notes[0]


def test_what_the_repair_deals_with_is_left_as_it_is():
    flows = CLEAN.flows["2017"].copy()
    flows.loc["020"], flows["020"] = 0.0, 0.0
    flows.loc["011", "NA"], flows.loc["capital", "4A0"] = -40, -5000
    flows.loc[CODES, "other"] += flows[CODES].sum() - flows.loc[CODES].sum(axis=1)
    odd = replace(CLEAN, flows={**CLEAN.flows, "2017": flows})
    assert_same(read_tables(files(frames(odd), number=zero_as(""))), odd)


@given(seed=st.integers(0, 10_000), n=st.integers(2, 9), totals=st.booleans(), listed=st.booleans())
def test_reordering_changes_nothing(seed, n, totals, listed):
    clean = synthetic_tables(n, seed=seed)

    def edit(flows):
        return add_column(add_row(flows, "Z", list(flows.index)), "Z", list(flows.columns)) if totals else flows

    named = frames(clean, edit)
    for k, name in enumerate(("flows_2010", "flows_2015", "prices")):
        named[name] = shuffled(named[name], seed + k)
    if not listed:
        del named["sectors"]
    assert_same_numbers(read_tables(named), clean)


@given(seed=st.integers(0, 10_000), power=st.floats(-9, 9))
def test_rescaling_changes_nothing_but_the_scale(seed, power):
    clean = economy(seed=seed)
    bases = np.random.default_rng(seed).lognormal(0, 3, (len(CODES) + 2, 1))
    scaled = replace(clean, flows={y: f * 10**power for y, f in clean.flows.items()}, prices=clean.prices * bases)

    def edit(flows):
        return add_row(flows.assign(imports=-flows["imports"]), "VA", ["labor", "capital"])

    assert_same(read_tables(files(frames(scaled, edit))), scaled)


@pytest.mark.parametrize("name", ["us-detail", "us-summary", "japan", "japan-2011-basic", "world/lux", "world/rus"])
def test_published_tables_read_as_plain_pandas_reads_them(shared, name):
    folder = shared / "tables" / name
    read = read_tables(folder)
    found = {f"flows_{year}": flows for year, flows in read.flows.items()} | {"prices": read.prices}
    found["world_prices"] = read.world_prices
    for path in [*folder.glob("flows_*.csv"), *folder.glob("*prices.csv")]:
        expected = pd.read_csv(path, index_col=0, dtype={"code": str}).fillna(0).astype(float)
        pd.testing.assert_frame_equal(found[path.stem], expected, check_exact=True, check_names=False)
    pd.testing.assert_frame_equal(read.sectors, pd.read_csv(folder / "sectors.csv", index_col=0, dtype=str))
    assert read.reading.notes == read.reading.totals == ()
