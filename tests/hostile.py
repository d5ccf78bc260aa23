"""An economy whose every name would be a formula, markup or a link if anything took it for more than text."""

from dataclasses import replace

import ccge
from ccge.tables.data import About
from tests.synthetic import synthetic_tables

NAMES = ["=1+1", "<b>x</b>", "[a](b)", "</script><img src=x onerror=alert(1)>", "@SUM(A1)", "$x$ %{y}"]


def hostile_model():
    tables = synthetic_tables(6, years=("2010", "2015", "2020"), density=1)
    sectors = tables.sectors.assign(name=NAMES, group=[*NAMES[:3], *NAMES[:3]])
    about = About(title="<b>x</b>", currency="USD", unit="million", source="=1+1")
    return ccge.estimate(replace(tables, sectors=sectors, about=about))
