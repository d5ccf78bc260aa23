"""An economy whose every name would be a formula, markup or a link if anything took it for more than text."""

from dataclasses import replace

import pandas as pd

import ccge
from ccge.tables.data import About
from tests.synthetic import synthetic_tables

NAMES = ["=1+1", "<b>x</b>", "[a](b)", "</script><img src=x onerror=alert(1)>", "@SUM(A1)", "$x$ %{y}"]


def hostile_model(groups=(*NAMES[:3], *NAMES[:3])):
    tables = synthetic_tables(6, years=("2010", "2015", "2020"), density=1)
    sectors = tables.sectors.assign(name=NAMES, group=list(groups))
    about = About(title="<b>x</b>", currency="USD", unit="million", source="=1+1")
    shares = pd.DataFrame({NAMES[1]: 0.5, NAMES[0]: [0.1, 0.9] * 3}, sectors.index)
    return ccge.estimate(replace(tables, sectors=sectors, about=about, partners=shares, households=shares))
