"""A scenario as an Excel workbook."""

import numpy as np
import pandas as pd

from ccge import Outcome, __version__
from ccge.analysis.explain import Explanation
from ccge.analysis.headline import headlines
from ccge.analysis.households import gap_by_good
from ccge.analysis.transformation import NEGLIGIBLE, by_group, share_changes
from ccge.equilibrium import household_lambda
from ccge.outcome import parameters_of, shares_of
from layouts.components.card import source_line
from layouts.components.spreadsheet import to_workbook
from layouts.components.widgets import technology_label
from layouts.pages.scenario.beside import Beside, beside_rows
from layouts.pages.scenario.export import command
from layouts.pages.scenario.shifts import partner_table
from layouts.pages.scenario.summary import LIMITS, sentence
from layouts.pages.scenario.transformation import sector_table
from layouts.pages.scenario.who_pays import household_table
from layouts.pages.scenario.why import part_steps
from layouts.view import View
from layouts.wording import CLOSURE_LABELS, WARNING_TITLES, lever_name, named_levers

MOST_CELLS = 5_000
PAPERS_TERMS = {"welfare-gain": "Welfare gain", "benefit": "Benefit", "labor-cost": "Labor cost"}
"""Other workbooks may look these rows up by name."""


def workbook(view: View, outcome: Outcome, beside: Beside, parts: Explanation) -> bytes:
    changes = share_changes(view.parameters, view.parameters.cascade.shares, shares_of(outcome))
    groups = by_group(view.parameters, changes).rename_axis("Input; change in percentage points")
    sectors = sector_table(view, outcome).rename(columns={"name": "Sector", "group": "Group"})
    households, partners = household_table(view, outcome), partner_table(view, outcome)
    sheets = {
        "Assumptions": pd.DataFrame(assumptions(view, outcome), columns=["Assumption", "Value"]),
        "Headline figures": _headline(view, outcome, beside, parts),
        "Sectors": sectors.rename_axis("Code").reset_index(),
        "Households": households.reset_index() if len(households) else None,
        "Gap between households": _gap(view, outcome) if len(households) > 1 else None,
        "Partners": None if partners is None else partners.reset_index(),
        "Cost shares by group": groups.reset_index(allow_duplicates=True),
        "Largest cost share changes": _largest_changes(outcome),
    }
    return to_workbook({name: table for name, table in sheets.items() if table is not None})


def assumptions(view: View, outcome: Outcome) -> list[tuple[str, str | float]]:
    parameters, scenario = view.parameters, outcome.scenario
    own: list[tuple[str, str | float]] = [
        ("Investment", str(scenario.investment)),
        ("Depreciation, a year", scenario.depreciation),
    ]
    if view.is_open:
        own = [
            ("Elasticity between home and imported goods, assumed", scenario.armington),
            ("Elasticity of export demand, assumed", scenario.export_demand),
            ("Limits", LIMITS),
        ]
    notes = [(of.capitalize(), view.shares_note(of)) for of in ("partners", "households") if view.shares_note(of)]
    return [
        ("Economy", parameters.about.title),
        ("Periods", ", ".join(parameters.periods)),
        *(
            (f"{lever_name(lever, target)}, change in %", size)
            for lever, target, size in named_levers(parameters, scenario)
        ),
        ("Model", CLOSURE_LABELS[str(scenario.closure)]),
        ("Technology", technology_label(scenario.technology, scenario.sigma)),
        *own,
        ("Household elasticity", 1 - household_lambda(parameters, scenario)),
        ("Time preference, a year", scenario.time_preference),
        *notes,
        ("Command", command(view, outcome)),
        ("Model hash", view.model.hash),
        ("ccge version", __version__),
        ("Source", source_line(parameters).removeprefix("Source: ")),
    ]


def _headline(view: View, outcome: Outcome, beside: Beside, parts: Explanation) -> pd.DataFrame:
    yearly = f"{view.money.unit} a year"
    rows = [
        ("Answer", None, sentence(view, outcome)),
        *(
            (PAPERS_TERMS.get(h.key, h.label), h.value, f"{yearly}: the change in {h.label.lower()}")
            if h.money
            else (h.label, 100 * h.value, f"% change; {h.meaning}")
            for h in headlines(outcome)
        ),
        *(
            (f"Welfare {words}", gain, shown if gain is None else yearly)
            for words, shown, gain in beside_rows(view, beside)
        ),
        *((f"Part of welfare: {name.lower()}", value, yearly) for name, value in part_steps(view, parts)),
        ("Base GDP", view.parameters.gdp, yearly),
        ("Iterations", outcome.iterations, ""),
        ("Price residual", outcome.price_residual, "log points"),
        ("Market residual", outcome.factor_residual, "share of GDP"),
        *((f"Warning: {WARNING_TITLES[each.kind]}", None, each.message) for each in outcome.warnings),
    ]
    return pd.DataFrame(rows, columns=["Figure", "Value", "Unit or note"])


def _gap(view: View, outcome: Outcome) -> pd.DataFrame:
    first, *_, last = view.parameters.description.household_groups
    gaps = gap_by_good(outcome).sort_values(key=abs, ascending=False)
    table = {"Good": view.parameters.sectors["name"][gaps.index], f"{first} less {last}, percentage points": gaps}
    return pd.DataFrame(table).rename_axis("Code").reset_index()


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
