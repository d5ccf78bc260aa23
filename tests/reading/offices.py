"""One made-up economy, written down in the ways that statistical offices write theirs."""

import numpy as np

CODES = ["01", "02", "03", "04"]
NAMES = ["Farms", "Factories", "Trade", "Services"]
DEMAND = ["household", "government", "investment", "exports"]

# Goods by buyers: the four sectors, then DEMAND.
DOMESTIC = np.array(
    [
        [110, 420, 20, 35, 305, 0, 20, 150],
        [150, 1300, 410, 380, 1420, 0, 640, 1210],
        [25, 310, 80, 200, 1150, 50, 140, 95],
        [90, 700, 300, 1800, 3040, 2000, 300, 400],
    ],
    dtype=float,
)
IMPORTED = np.array(
    [
        [12, 70, 0, 3, 45, 0, 0, 0],
        [40, 610, 95, 120, 500, 0, 260, 0],
        [0, 0, 0, 0, 0, 0, 0, 0],
        [5, 60, 15, 85, 35, 0, 10, 0],
    ],
    dtype=float,
)
TOTAL = DOMESTIC + IMPORTED
OUTPUT, IMPORTS = DOMESTIC.sum(axis=1), IMPORTED.sum(axis=1)
ADDED = OUTPUT - TOTAL[:, :4].sum(axis=0)
LABOR = np.array([250.0, 1200, 700, 3500])
CAPITAL = ADDED - LABOR


def standard(uses=TOTAL, imports=IMPORTS, labor=LABOR, capital=CAPITAL):
    """The flows that every layout must give."""
    table = np.zeros((6, 10))
    table[:4, :8], table[:4, 8], table[4, :4], table[5, :4] = uses, -imports, labor, capital
    return table


def lines(labels, values):
    """Rows of cells. A label is one cell, or a list of them."""
    return [
        [*(label if isinstance(label, list) else [label]), *map(float, row)]
        for label, row in zip(labels, values, strict=True)
    ]


def income(labor="Compensation of employees", capital="Gross operating surplus"):
    return lines([labor, capital], [LABOR, CAPITAL])


def total_flows(scale=1):
    rows = lines(CODES, np.column_stack([TOTAL, -IMPORTS]) * scale)
    return [["code", *CODES, *DEMAND, "imports"], *rows, *lines(["labor", "capital"], [LABOR * scale, CAPITAL * scale])]


def domestic_flows(row="Imports"):
    imports = lines([row], [IMPORTED.sum(axis=0)]) if row else []
    return [["code", *CODES, *DEMAND], *lines(CODES, DOMESTIC), *imports, *income()]


def import_matrix():
    return [["code", *CODES, *DEMAND], *lines(CODES, IMPORTED)]


def coefficients():
    return [["code", *CODES], *lines(CODES, TOTAL[:, :4] / OUTPUT)]


def inverse():
    return [["code", *CODES], *lines(CODES, np.linalg.inv(np.eye(4) - DOMESTIC[:, :4] / OUTPUT))]


def records(rows):
    """A table's cells as (row, column, value)."""
    return [(row[0], column, value) for row in rows[1:] for column, value in zip(rows[0][1:], row[1:], strict=False)]


# Supply and use: five products, of which factories make two, and a tenth of trade's product besides.
PRODUCTS = ["Grain", "Cars", "Fuel", "Trading", "Advice"]
_SPLIT = np.array([[1, 0, 0, 0], [0, 0.75, 0, 0], [0, 0.25, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
USE, PRODUCT_IMPORTS = _SPLIT @ TOTAL, _SPLIT @ IMPORTS
MAKE = _SPLIT * OUTPUT
MAKE[3, 1:3] = [0.1 * OUTPUT[2], 0.9 * OUTPUT[2]]
INDUSTRY_OUTPUT = MAKE.sum(axis=0)
SURPLUS = INDUSTRY_OUTPUT - USE[:, :4].sum(axis=0) - LABOR


def by_market_share():
    """The flows of the pair, worked out apart from the reader."""
    uses, imports = TOTAL.copy(), IMPORTS.copy()
    for rows in (uses, imports):
        rows[1] += 0.1 * rows[2]
        rows[2] *= 0.9
    return standard(uses, imports, LABOR, SURPLUS)


def at_purchasers_prices():
    """The uses, and each product's margins and taxes: 10% on goods, and 5% on their use at home."""
    uses = USE.copy()
    uses[:3] *= 1.1
    uses[3] -= 0.1 * USE[:3].sum(axis=0)
    margins = (uses - USE).sum(axis=1)
    taxes = np.zeros(uses.shape)
    taxes[:3, :7] = 0.05 * USE[:3, :7]
    return uses + taxes, margins, taxes


def hidden_table():
    """Too few sectors to prove by their balance that they pair, and other labels across than down."""
    rows = total_flows()
    rows[0] = ["", "Agri", "Manu", "Shops", "Rest", *rows[0][5:]]
    return [["Flows in millions"], *rows]
