"""A scenario as an Excel workbook."""

import numpy as np
import pandas as pd

from ccge import Outcome, __version__
from ccge.analysis.transformation import NEGLIGIBLE, by_group, share_changes
from ccge.equilibrium.economy import household_lambda
from layouts.charts.card import source_line
from layouts.scenario.export import command
from layouts.scenario.summary import WARNING_TITLES, headline_figures, named_shocks, sentence
from layouts.scenario.transformation import sector_table
from layouts.spreadsheet import to_workbook
from layouts.view import View
from layouts.widgets import technology_label

MOST_CELLS = 5_000


def workbook(view: View, outcome: Outcome) -> bytes:
    changes = share_changes(view.model, view.model.cascade.shares, outcome.shares)
    groups = by_group(view.model, changes).rename_axis("Input; change in percentage points")
    sectors = sector_table(view, outcome).rename(columns={"name": "Sector", "group": "Group"})
    return to_workbook(
        {
            "Assumptions": pd.DataFrame(assumptions(view, outcome), columns=["Assumption", "Value"]),
            "Headline figures": _headline(view, outcome),
            "Sectors": sectors.rename_axis("Code").reset_index(),
            "Cost shares by group": groups.reset_index(allow_duplicates=True),
            "Largest cost share changes": _largest_changes(outcome),
        }
    )


def assumptions(view: View, outcome: Outcome) -> list[tuple[str, str | float]]:
    model, scenario = view.model, outcome.scenario
    return [
        ("Economy", model.about.title),
        ("Periods", ", ".join(model.periods)),
        *((f"Productivity change in {name}, %", size) for name, size in named_shocks(model, scenario)),
        ("Technology", technology_label(scenario.technology, scenario.sigma)),
        ("Investment", str(scenario.investment)),
        ("Household elasticity", 1 - household_lambda(model, scenario)),
        ("Time preference, a year", scenario.time_preference),
        ("Depreciation, a year", scenario.depreciation),
        ("Command", command(view, outcome)),
        ("Model hash", model.hash),
        ("ccge version", __version__),
        ("Source", source_line(model).removeprefix("Source: ")),
    ]


def _headline(view: View, outcome: Outcome) -> pd.DataFrame:
    *amounts, living = headline_figures(view, outcome)
    rows = [
        ("Answer", None, sentence(view, outcome)),
        *((label, value, f"{view.money.unit} a year") for label, _, _, value in amounts),
        (living[0], 100 * living[3], "% change"),
        ("Base GDP", view.model.gdp, f"{view.money.unit} a year"),
        ("Iterations", outcome.iterations, ""),
        ("Price residual", outcome.price_residual, "log points"),
        ("Factor-market residual", outcome.factor_residual, "share of GDP"),
        *((f"Warning: {WARNING_TITLES[each.kind]}", None, each.message) for each in outcome.warnings),
    ]
    return pd.DataFrame(rows, columns=["Figure", "Value", "Unit or note"])


def _largest_changes(outcome: Outcome) -> pd.DataFrame:
    model, cascade = outcome.model, outcome.model.cascade
    change = 100 * (outcome.shares - cascade.shares)
    top = np.argsort(-np.abs(change), kind="stable")[:MOST_CELLS]
    top = top[np.abs(change[top]) > NEGLIGIBLE]
    names, sellers, buyers = np.array(model.input_names, object), cascade.sellers[top], cascade.buyers[top]
    return pd.DataFrame(
        {
            "Buyer code": model.input_codes[buyers],
            "Buyer": names[buyers],
            "Input code": model.input_codes[sellers],
            "Input": names[sellers],
            "Before, % of costs": 100 * cascade.shares[top],
            "After, % of costs": 100 * outcome.shares[top],
            "Change, percentage points": change[top],
        }
    )
