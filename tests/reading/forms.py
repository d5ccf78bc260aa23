"""A small economy in whole numbers, and the ways in which people write such tables down."""

import csv
import io
import zipfile

import numpy as np
import pandas as pd
import xlsxwriter
import xlwt

from ccge.tables.data import FACTORS, FINAL_DEMAND, About, Tables

CODES = ["011", "020", "NA", "31-33", "4A0", "0500"]
NAMES = ["Farms, fishing", "Mining", "Café trade", "Owners' dwellings", "Retail", "Services"]
YEARS = ("2012", "2017")


def economy(codes=CODES, names=NAMES, seed=0):
    """Exactly balanced tables with zeros, negative cells and numbers in the thousands."""
    rng, n = np.random.default_rng(seed), len(codes)
    flows = {}
    for year in YEARS:
        table = np.zeros((n + 2, n + 6))
        table[:n, :n] = rng.integers(50, 4000, (n, n)) * (rng.random((n, n)) < 0.8)
        table[n:, :n] = rng.integers(9000, 20000, (2, n))
        table[:n, n + 1 :] = rng.integers(-300, 3000, (n, 5))
        table[:n, n + 4] = -rng.integers(500, 4000, n)
        table[:n, n] = table[:, :n].sum(axis=0) - table[:n].sum(axis=1)
        flows[year] = pd.DataFrame(table, [*codes, *FACTORS], [*codes, *FINAL_DEMAND])
    prices = pd.DataFrame({"2012": rng.uniform(70, 120, n + 2).round(2), "2017": 100.0}, [*codes, *FACTORS])
    groups = ["Goods" if k < n / 2 else "Services" for k in range(n)]
    sectors = pd.DataFrame({"name": names or codes, "group": groups}, pd.Index(codes, name="code"))
    return Tables(sectors, flows, prices, About(title="Test", currency="EUR", unit="million", source="Made up"))


CLEAN = economy()


def frames(tables=CLEAN, edit=lambda flows: flows):
    """The tables as named DataFrames, with each year's flows passed through `edit`."""
    named = {f"flows_{year}": edit(flows.copy()) for year, flows in tables.flows.items()}
    about = pd.Series(tables.about.model_dump()).rename_axis("key").to_frame("value")
    return named | {"prices": tables.prices.copy(), "sectors": tables.sectors.copy(), "about": about}


def rows_of(frame):
    return [[frame.index.name or "code", *frame.columns], *map(list, frame.itertuples())]


def plain(value):
    return f"{value:.15g}"


def csv_bytes(rows, number=plain, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows([c if isinstance(c, str) else number(c) for c in row] for row in rows)
    return text.getvalue().encode(encoding)


def files(named=None, lay_out=lambda rows: rows, **style):
    """CSV files by name."""
    return {f"{name}.csv": csv_bytes(lay_out(rows_of(frame)), **style) for name, frame in (named or frames()).items()}


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def workbook(sheets, top=0, left=0):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for k, row in enumerate(rows):
                sheet.write_row(top + k, left, row)
    return buffer.getvalue()


def old_workbook(sheets, far=None):
    """An .xls file, with a stray number in the cell `far`."""
    book, buffer = xlwt.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                write = sheet.row(number).set_cell_error if cell == "#DIV/0!" else sheet.row(number).write
                write(column, cell)
        if far:
            sheet.write(*far, 1)
    book.save(buffer)
    return buffer.getvalue()


def assert_same(read, clean=CLEAN, rtol=1e-12):
    assert read.sectors.to_dict("split") == clean.sectors.to_dict("split")
    assert read.about == clean.about
    assert_same_numbers(read, clean, rtol)


def assert_same_numbers(read, clean=CLEAN, rtol=1e-12):
    assert list(read.flows) == list(clean.flows)
    for year, flows in clean.flows.items():
        pd.testing.assert_frame_equal(read.flows[year], flows, rtol=rtol, atol=0, check_names=False)
    pd.testing.assert_frame_equal(read.prices, clean.prices, rtol=rtol, atol=0, check_names=False)


def split_row(flows, role, labels, seed=1):
    """Replace a row by several, in whole numbers that add up to it."""
    shares = np.random.default_rng([seed, len(role)]).dirichlet(np.full(len(labels), 3), flows.shape[1]).T
    parts = (shares * flows.loc[role].to_numpy()).round()
    parts[0] += flows.loc[role].to_numpy() - parts.sum(axis=0)
    at = flows.index.get_loc(role)
    return pd.concat([flows.iloc[:at], pd.DataFrame(parts, labels, flows.columns), flows.iloc[at + 1 :]])


def split_column(flows, role, labels):
    return split_row(flows.T, role, labels).T


def add_row(flows, label, parts, after=None):
    """Insert the sum of some rows, after the last of them unless told where."""
    at = flows.index.get_loc(after or parts[-1]) + 1
    return pd.concat([flows.iloc[:at], flows.loc[parts].sum().to_frame(label).T, flows.iloc[at:]])


def add_column(flows, label, parts, after=None):
    return add_row(flows.T, label, parts, after).T


def shuffled(frame, seed=0):
    rng = np.random.default_rng(seed)
    return frame.iloc[rng.permutation(frame.shape[0]), rng.permutation(frame.shape[1])]
