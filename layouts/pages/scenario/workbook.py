"""A scenario as an Excel workbook."""

import numpy as np
import pandas as pd

from ccge import Outcome, __version__
from ccge.analysis.transformation import NEGLIGIBLE, by_group, share_changes
from ccge.equilibrium import household_lambda
from ccge.outcome import parameters_of, shares_of
from layouts.components.card import source_line
from layouts.components.spreadsheet import to_workbook
from layouts.components.widgets import technology_label
from layouts.pages.scenario.export import command
from layouts.pages.scenario.summary import WARNING_TITLES, headline_figures, named_shocks, sentence
from layouts.pages.scenario.transformation import sector_table
from layouts.view import View

MOST_CELLS = 5_000


def workbook(view: View, outcome: Outcome) -> bytes:
    changes = share_changes(view.parameters, view.parameters.cascade.shares, shares_of(outcome))
    groups = by_group(view.parameters, changes).rename_axis("Input; change in percentage points")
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
    parameters, scenario = view.parameters, outcome.scenario
    return [
        ("Economy", parameters.about.title),
        ("Periods", ", ".join(parameters.periods)),
        *((f"Productivity change in {name}, %", size) for name, size in named_shocks(parameters, scenario)),
        ("Technology", technology_label(scenario.technology, scenario.sigma)),
        ("Investment", str(scenario.investment)),
        ("Household elasticity", 1 - household_lambda(parameters, scenario)),
        ("Time preference, a year", scenario.time_preference),
        ("Depreciation, a year", scenario.depreciation),
        ("Command", command(view, outcome)),
        ("Model hash", view.model.hash),
        ("ccge version", __version__),
        ("Source", source_line(parameters).removeprefix("Source: ")),
    ]


def _headline(view: View, outcome: Outcome) -> pd.DataFrame:
    *amounts, living = headline_figures(view, outcome)
    rows = [
        ("Answer", None, sentence(view, outcome)),
        *((label, value, f"{view.money.unit} a year") for label, _, _, value in amounts),
        (living[0], 100 * living[3], "% change"),
        ("Base GDP", view.parameters.gdp, f"{view.money.unit} a year"),
        ("Iterations", outcome.iterations, ""),
        ("Price residual", outcome.price_residual, "log points"),
        ("Factor-market residual", outcome.factor_residual, "share of GDP"),
        *((f"Warning: {WARNING_TITLES[each.kind]}", None, each.message) for each in outcome.warnings),
    ]
    return pd.DataFrame(rows, columns=["Figure", "Value", "Unit or note"])


def _largest_changes(outcome: Outcome) -> pd.DataFrame:
    parameters, cascade = parameters_of(outcome), parameters_of(outcome).cascade
    change = 100 * (shares_of(outcome) - cascade.shares)
    top = np.argsort(-np.abs(change), kind="stable")[:MOST_CELLS]
    top = top[np.abs(change[top]) > NEGLIGIBLE]
    names, sellers, buyers = np.array(parameters.input_names, object), cascade.sellers[top], cascade.buyers[top]
    return pd.DataFrame(
        {
            "Buyer code": parameters.input_codes[buyers],
            "Buyer": names[buyers],
            "Input code": parameters.input_codes[sellers],
            "Input": names[sellers],
            "Before, % of costs": 100 * cascade.shares[top],
            "After, % of costs": 100 * shares_of(outcome)[top],
            "Change, percentage points": change[top],
        }
    )
