"""What is wrong or ambiguous gets a message with its place and a remedy."""

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from ccge.common.errors import TableError
from ccge.reading.read import read_tables
from tests.reading.forms import CLEAN, CODES, add_row, csv_bytes, economy, files, frames, rows_of, workbook, zipped


def put(row, column, value):
    def edit(frame):
        frame = frame.astype(object)
        frame.loc[row, column] = value
        return frame

    return edit


def inner_transposed(flows):
    flows.loc[CODES, CODES] = flows.loc[CODES, CODES].to_numpy().T
    return flows


RECODED = {"NA": "X"}
FAULTS = {
    "duplicate row": ("flows_2017", lambda f: f.rename({"020": "011"}), r'row 3 \("011"\) is a duplicate of row 2'),
    "repeated row": ("flows_2017", lambda f: pd.concat([f, f.loc[["NA"]]]), r"row 10 .* duplicate of row 4"),
    "repeated labor": ("flows_2017", lambda f: pd.concat([f, f.loc[["labor"]]]), r"row 10 .* duplicate of row 8"),
    "duplicate column": ("flows_2017", lambda f: f.rename(columns={"NA": "011"}), r"column D .* duplicate of column B"),
    "unmatched code": ("flows_2017", lambda f: f.rename(columns={"4A0": "4AO"}), r'row 6 \("4A0"\).*no matching.*4AO'),
    "missing row": ("flows_2017", lambda f: f.drop("NA"), r'column D \("NA"\) is a sector with no matching row'),
    "other sectors": ("flows_2012", lambda f: f.rename(index=RECODED, columns=RECODED), 'lacks "NA" and has "X"'),
    "text": ("flows_2017", put("020", "exports", "12p"), r'row 3 \("020"\), column K \("exports"\): "12p" is not'),
    "nan": ("flows_2017", put("labor", "NA", "nan"), r'row 8 .*column D .*"nan" is not a number'),
    "overflow": ("flows_2017", put("labor", "NA", "1e999"), "is not a number"),
    "two decimal marks": ("flows_2017", lambda f: put("NA", "NA", "2.5")(put("011", "011", "1,5")(f)), "comma, but"),
    "imbalance": ("flows_2017", put("NA", "exports", 9000), r'row 4 \("NA"\) adds up to .* column D .*1% is allowed'),
    "no capital": ("flows_2017", lambda f: f.drop("capital"), "no row for capital"),
    "no imports": ("flows_2017", lambda f: f.drop(columns="imports"), "no column for imports"),
    "a memo row": ("flows_2017", lambda f: pd.concat([f, f.loc[["labor"]].set_axis(["COE"]) / 2]), "without row 10"),
    "transposed": ("flows_2017", lambda f: f.T, "is transposed"),
    "flows transposed": ("flows_2017", inner_transposed, "between sectors were transposed"),
    "no codes": ("flows_2017", lambda f: f.set_index("020"), "no header was found"),
    "zero price": ("prices", put("020", "2012", 0), r'row 3 \("020"\), column B \("2012"\): "0" is not a positive'),
    "negative wage": ("prices", put("labor", "2017", -1), r"row 8 .* not a positive price"),
    "empty price": ("prices", put("020", "2012", "-"), r'row 3 \("020"\), column 2012: the price is missing'),
    "no price": ("prices", lambda f: f.drop("4A0"), 'no row for "4A0"'),
    "two prices": ("prices", lambda f: pd.concat([f, f.loc[["4A0"]]]), "row 10 .* duplicate of row 6"),
    "no year of prices": ("prices", lambda f: f.drop(columns="2012"), "missing for 2012"),
    "listed twice": ("sectors", lambda f: f.rename({"020": "011"}), "row 3 .* duplicate of row 2"),
    "another list": ("sectors", lambda f: f.rename(lambda code: f"x{code}"), "none of the codes"),
}  # fmt: skip


@pytest.mark.parametrize("fault", FAULTS)
def test_faults(fault):
    name, edit, message = FAULTS[fault]
    named = frames()
    with pytest.raises(TableError, match=message) as caught:
        read_tables(files(named | {name: edit(named[name])}))
    assert f"{name}.csv" in str(caught.value)


def test_the_balance_allows_one_percent_and_reports_the_gap():
    output, exports = CLEAN.flows["2017"]["NA"].sum(), CLEAN.flows["2017"].loc["NA", "exports"]

    def off_by(share):
        return frames() | {"flows_2017": put("NA", "exports", exports + share * output)(CLEAN.flows["2017"])}

    earlier, later = read_tables(off_by(0.009)).reading.balance
    assert (earlier.worst_gap, later.worst_gap, later.sector) == (0, pytest.approx(0.009), "NA")
    with pytest.raises(TableError, match=r"1\.1% of output"):
        read_tables(off_by(0.011))


def test_a_total_doesnt_hide_a_mistyped_number():
    flows = add_row(CLEAN.flows["2017"], "Total", list(CLEAN.flows["2017"].index))
    with pytest.raises(TableError, match=r'doesn.t balance: row 4 \("NA"\)'):
        read_tables({"flows_2017": put("labor", "NA", 99_999)(flows)})


def test_a_sheets_cell_is_named_as_the_spreadsheet_shows_it():
    rows = rows_of(put("020", "011", "x")(CLEAN.flows["2017"]))
    with pytest.raises(TableError, match=r"book.xlsx \(sheet flows_2017\), row 6 .* column D "):
        read_tables({"book.xlsx": workbook({"flows_2017": rows}, top=3, left=2)})


def test_a_cell_that_shows_an_error_is_not_read_as_zero():
    def with_error(cell):
        book, buffer = openpyxl.load_workbook(io.BytesIO(workbook(sheets))), io.BytesIO()
        book["flows_2017"][cell] = "#DIV/0!"
        book.save(buffer)
        return {"book.xlsx": buffer.getvalue()}

    sheets = {name: rows_of(frame) for name, frame in frames().items()}
    with pytest.raises(TableError, match=r"flows_2017\), row 2 .* column B .* is not a number"):
        read_tables(with_error("B2"))  # On the diagonal, where the balance can't notice it.
    assert read_tables(with_error("C14")).flows["2017"].equals(CLEAN.flows["2017"])


@pytest.mark.parametrize(
    ("value", "shown_as", "message"),
    [
        ("=100+22", "General", 'row 2 .* column B .* "a formula without a value" .* spreadsheet program'),
        (-2e11, "yyyy-mm-dd", "cell B2 is formatted as a date"),
        (2e9, "[h]:mm", "a cell is formatted as a date or a time"),
    ],
)
def test_cells_that_the_library_cant_give(value, shown_as, message, capfd):
    book, buffer = (
        openpyxl.load_workbook(io.BytesIO(workbook({"flows_2017": rows_of(frames()["flows_2017"])}))),
        io.BytesIO(),
    )
    book.active["B2"], book.active["B2"].number_format = value, shown_as
    book.save(buffer)
    with pytest.raises(TableError, match=message):
        read_tables({"book.xlsx": buffer.getvalue()})
    assert "panic" not in capfd.readouterr().err


def test_a_line_of_formulas_that_a_program_stored_as_zero():
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        sheet = book.add_worksheet("flows_2017")
        for number, row in enumerate(rows_of(frames()["flows_2017"])):
            sheet.write_row(number, 0, [*row[:-1], f"={row[-1]}" if number else row[-1]])
    with pytest.raises(TableError, match=r'column M \("other"\): "a formula without a value"'):
        read_tables({"book.xlsx": buffer.getvalue()})


def test_numbers_that_balance_either_way_are_not_guessed():
    rows = [["", "a", "b", "household"], ["a", "1.100", "2.200", "4.400"], ["b", "1.500", "1.300", "5.100"]]
    rows.append(["labor", "5.100", "4.400", ""])
    with pytest.raises(TableError, match=r'row 2 .*"1.100" could mean 1.1 or 1100'):
        read_tables({"flows_2017.csv": csv_bytes(rows, delimiter=";")})
    assert read_tables({"flows_2017.csv": csv_bytes(rows)}).flows["2017"].loc["a", "a"] == 1.1


@pytest.mark.parametrize("name", ["flows_2017.csv", "prices.csv", "sectors.csv"])
def test_a_stray_delimiter(name):
    lines = files()[name].split(b"\r\n")
    lines[2] = lines[2].replace(b",", b",1,", 1)
    with pytest.raises(TableError, match=rf"{name}, row 3"):
        read_tables(files() | {name: b"\r\n".join(lines)})


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Сельское хозяйство", "cp1251"), ("农业产品", "gbk"), ("농림어업", "cp949"), ("Café", "mac-roman")],
)
def test_other_code_pages_are_not_guessed(name, encoding):
    data = csv_bytes([["code", "name"], ["011", name]], encoding=encoding)
    with pytest.raises(TableError, match=r"sectors\.csv, row 2.*UTF-8"):
        read_tables(files() | {"sectors.csv": data})


@pytest.mark.parametrize(
    "names", [["Élevage", "Énergie", "Bâtiment"], ["Größe", "Öl", "Produção"], ["Owners’ homes"] * 3]
)
def test_western_names_are_not_taken_for_japanese(names):
    read = read_tables(files(frames(economy(list("abc"), names)), encoding="cp1252"))
    assert list(read.sectors["name"]) == names


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ({}, "no files"),
        ({"prices.csv": files()["prices.csv"]}, "No table of flows"),
        ({"flows_2017.csv": b""}, "is empty"),
        ({"flows_2017.csv": bytes(range(256))}, "not a table"),
        ({"flows_2017": [1, 2]}, "Give a DataFrame"),
        ({"tables.zip": zipped(files())[:-40]}, "damaged"),
        ({"a.zip": zipped(files()), **files()}, "could each be"),
        ({"flows.csv": files()["flows_2012.csv"], "flows_2017.csv": files()["flows_2017.csv"]}, "names no year"),
        (files() | {"sectors.csv": "code,name\n011,Crème brûlée\n020,".encode() + b"\xe9"}, "row 3.*damaged"),
        (files() | {"sectors.csv": b'code,name\n011,"Farms\n020,Mines\n'}, "row 2: a quotation mark"),
        (files() | {"mapping.csv": b"label,role\nx,wages"}, 'row 2: "wages" is not a role'),
        (files() | {"mapping.csv": b"label,role\nx,labor\nX,capital"}, "row 3.*already has"),
        (files() | {"mapping.csv": b"label,role\nexports,labor"}, "which a column can't have"),
        ("no/such/folder", "no file or folder"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_sources(source, message):
    with pytest.raises(TableError, match=message):
        read_tables(source)


@settings(max_examples=60)
@given(
    name=st.sampled_from(sorted(files())),
    at=st.floats(0, 1),
    length=st.sampled_from([0, 1, 5, 60, 1000]),
    junk=st.sampled_from([b"", b",", b"\n", b'"', b";", b"\xff", b"\0", b"-", b"e9", b"labor", b"\n\n011,", b"."]),
)
def test_a_damaged_file_is_refused_or_gives_finite_numbers(name, at, length, junk):
    data = files()[name]
    start = int(at * len(data))
    try:
        read = read_tables(files() | {name: data[:start] + junk + data[start + length :]})
    except TableError:
        return
    assert all(np.isfinite(frame.to_numpy()).all() for frame in (*read.flows.values(), read.prices))
