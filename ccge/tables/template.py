"""The workbook that a user fills in: instructions, and a made-up economy that shows the format."""

import io

import numpy as np
import pandas as pd
import xlsxwriter

from ccge.tables.data import FACTORS, About, Tables, flows_frame
from ccge.tables.write import standard_frames

_INSTRUCTIONS = (
    "How to fill in this workbook",
    "The other sheets hold a made-up economy of three sectors, only to show the format. Replace it with your own.",
    "flows_YEAR: one sheet for each year, at current prices. Rename and copy the sheets as you need. Rows sell and "
    "columns buy. Every sector has a row and a column with the same code; labor and capital are rows; household, "
    "government, investment, exports, imports (negative) and other are columns. Imports are inside the flows.",
    "Each sector's row must add up to its column, to within 1%.",
    "You can paste a published table as it is, with its titles, names and totals. You will be asked about any row or "
    "column that is not recognised.",
    "prices: a price index for each sector, for labor (the wage) and for capital, with a column for each year, on any "
    "base. A single year needs none. If you have tables at constant prices, add them as sheets real_YEAR, and keep "
    "only the rows labor and capital here.",
    "sectors: the name and the group of each code. Optional: fill it in or delete it.",
    "partners: where each good's imports come from, with a column for each source. It allows tariffs by partner. "
    "households: who buys each good, with a column for each group. It gives the cost of living by group. In both, a "
    "row is scaled to add up to 1, so amounts or percentages will do. Optional: fill them in or delete them.",
    "world_prices: each good's foreign price in your currency, laid out as prices. It is used only to test the model "
    "against a third year. Optional: fill it in or delete it.",
    "about: the economy's title, its currency (such as EUR), its unit (such as million) and whom to credit. Optional.",
)


def format_example() -> Tables:
    """Invented numbers that balance."""
    codes = ["01", "02", "03"]
    sectors = pd.DataFrame(
        {"name": ["Example farming", "Example industry", "Example services"], "group": ["Goods", "Goods", "Services"]},
        pd.Index(codes, name="code"),
    )
    tables = {
        "2015": [
            [10, 40, 5, 40, 0, 5, 15, -15, 0],
            [20, 120, 60, 110, 10, 90, 70, -85, 5],
            [15, 70, 135, 260, 90, 20, 30, -20, 0],
            [25, 100, 240, 0, 0, 0, 0, 0, 0],
            [30, 70, 160, 0, 0, 0, 0, 0, 0],
        ],
        "2020": [
            [12, 44, 6, 43, 0, 5, 18, -18, 0],
            [21, 128, 66, 120, 12, 103, 82, -96, 4],
            [18, 82, 168, 312, 108, 26, 38, -32, 0],
            [27, 108, 290, 0, 0, 0, 0, 0, 0],
            [32, 78, 190, 0, 0, 0, 0, 0, 0],
        ],
    }
    flows = {year: flows_frame(np.array(rows, dtype=float), codes) for year, rows in tables.items()}
    prices = pd.DataFrame({"2015": 100.0, "2020": [106.0, 101.0, 112.0, 115.0, 108.0]}, [*codes, *FACTORS])
    about = About(title="Format example (made-up numbers)", currency="EUR", unit="million", source="Made up")
    partners = pd.DataFrame({"Country A": [0.75, 0.5], "Country B": [0.25, 0.5]}, codes[:2])
    households = pd.DataFrame({"Poorer half": [0.5, 0.375, 0.25], "Richer half": [0.5, 0.625, 0.75]}, codes)
    world = pd.DataFrame({"2015": 100.0, "2020": [104.0, 98.0, 109.0]}, codes)
    return Tables(sectors, flows, prices, about, partners=partners, households=households, world_prices=world)


def template_workbook() -> bytes:
    """An .xlsx file that `read_tables` reads back as `format_example`."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "strings_to_formulas": False}) as book:
        text = book.add_format({"num_format": "@"})  # So that Excel keeps the zeros of a code typed later.
        heading = book.add_format({"num_format": "@", "bold": True, "bg_color": "#E8EEF4"})
        paragraph = book.add_format({"text_wrap": True, "valign": "top"})
        sheet = book.add_worksheet("instructions")
        sheet.set_column(0, 0, 110)
        for row, line in enumerate(_INSTRUCTIONS):
            sheet.write_string(2 * row, 0, line, paragraph if row else heading)
        for name, frame in standard_frames(format_example()).items():
            sheet = book.add_worksheet(name)
            sheet.set_column(0, 0, 12, text)
            sheet.set_column(1, len(frame.columns), 34 if name in ("sectors", "about") else 12)
            sheet.set_row(0, None, text)
            sheet.write_row(0, 0, [frame.index.name, *frame.columns], heading)
            for row, cells in enumerate(frame.itertuples(), start=1):
                sheet.write_row(row, 0, cells)
            sheet.freeze_panes(1, 1)
    return buffer.getvalue()
