"""A scenario as an Excel workbook."""

import numpy as np
import pandas as pd

from ccge import Outcome, __version__
from ccge.analysis.assumed import elasticities_by_sector
from ccge.analysis.beside import BESIDE
from ccge.analysis.explain import Explanation
from ccge.analysis.headline import headlines
from ccge.analysis.households import gap_by_good
from ccge.analysis.transformation import NEGLIGIBLE, by_group, group_changes, share_changes
from ccge.common.errors import verdict
from ccge.equilibrium import household_lambda, rows_of
from ccge.levers import LEVERS
from ccge.outcome import parameters_of, shares_of
from layouts.components.card import source_line
from layouts.components.schedule import schedule_table
from layouts.components.spreadsheet import to_workbook
from layouts.components.widgets import technology_label
from layouts.pages.scenario.beside import Beside
from layouts.pages.scenario.export import command
from layouts.pages.scenario.jobs import jobs_sheets
from layouts.pages.scenario.sectors import rate_table, sector_table
from layouts.pages.scenario.summary import sentence
from layouts.pages.scenario.who_pays import household_table, partner_table
from layouts.pages.scenario.why import part_steps
from layouts.shorthand import schedule_of
from layouts.view import View
from layouts.wording import capitalised, in_words, target_among, typed_among, warning_title

MOST_CELLS = 5_000
RELEASED_NAMES = {
    "welfare-gain": "Welfare gain",
    "benefit": "Benefit",
    "labor-cost": "Labor cost",
    "revenue": "Revenue",
}
"""Other workbooks may look these rows up by name."""


def workbook(view: View, outcome: Outcome, beside: Beside, parts: Explanation) -> bytes:
    changes = share_changes(view.parameters, view.parameters.cascade.shares, shares_of(outcome))
    groups = by_group(view.parameters, changes).rename_axis("Input; change in percentage points")
    households, partners = household_table(view, outcome), partner_table(view, outcome)
    rates = rate_table(view, outcome)
    sheets = {
        "Assumptions": pd.DataFrame(assumptions(view, outcome), columns=["Assumption", "Value"]),
        "Headline figures": _headline(view, outcome, beside, parts),
        "Sectors": _by_code(sector_table(view, outcome)),
        **jobs_sheets(view, outcome),
        "Households": households.reset_index() if len(households) else None,
        "Gap between households": _gap(view, outcome) if len(households) > 1 else None,
        "Partners": None if partners is None else partners.reset_index(),
        "Tariffs paid": None if rates is None else _by_code(rates),
        "Schedule": schedule_table(view) if schedule_of(view.scenario) else None,
        "Groups": _groups(view, outcome),
        "Assumed elasticities": _elasticities(view, outcome) if outcome.variant.supply_slopes else None,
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
    if "armington" in outcome.variant.settings:
        own = [
            ("Elasticity between home and imported goods, assumed", scenario.armington),
            ("Elasticity of export demand, assumed", scenario.export_demand),
            ("Too small to move world prices", "yes" if scenario.small_country else "no"),
        ]
    rows = rows_of(parameters, scenario)
    notes = [(of.capitalize(), view.shares_note(of)) for of in ("partners", "households") if view.shares_note(of)]
    return [
        ("Economy", parameters.about.title),
        ("Periods", ", ".join(parameters.periods)),
        ("What changes", f"{capitalised(in_words(parameters, scenario))}."),
        *(
            (f"{LEVERS[row.lever].name(target_among(row, rows))}, change in %", row.size)
            for row in typed_among(rows, scenario)
        ),
        ("Model", outcome.variant.label),
        ("Limits", outcome.variant.limits),
        ("Technology", technology_label(scenario.technology, scenario.sigma)),
        *own,
        ("Household elasticity", 1 - household_lambda(parameters, scenario)),
        ("Time preference, a year", scenario.time_preference),
        *notes,
        ("Command", command(view, scenario)),
        ("Model hash", view.model.hash),
        ("ccge version", __version__),
        ("Source", source_line(parameters).removeprefix("Source: ")),
    ]


def _headline(view: View, outcome: Outcome, beside: Beside, parts: Explanation) -> pd.DataFrame:
    yearly = f"{view.money.unit} a year"
    rows = [
        ("Answer", None, sentence(view, outcome)),
        *(
            (RELEASED_NAMES.get(h.key, h.label), h.value, f"{yearly}. {h.explanation}")
            if h.money
            else (h.label, 100 * h.value, f"% change. {h.explanation}")
            for h in headlines(outcome)
        ),
        *_beside(beside, yearly),
        *((f"Part of welfare: {name.replace('_', ' ')}", value, yearly) for name, value in part_steps(view, parts)),
        ("Base GDP", view.parameters.gdp, yearly),
        ("Iterations", outcome.iterations, ""),
        ("Price residual", outcome.price_residual, "log points"),
        ("Market residual", outcome.factor_residual, "share of GDP"),
        *((f"Warning: {warning_title(each.kind)}", None, each.message) for each in outcome.warnings),
    ]
    return pd.DataFrame(rows, columns=["Figure", "Value", "Unit or note"])


def _beside(beside: Beside, yearly: str) -> list[tuple[str, float | None, str]]:
    rows: list[tuple[str, float | None, str]] = []
    for name, (_, each) in beside.items():
        if not isinstance(each, Outcome):
            rows.append((f"Welfare {BESIDE[name]}", None, verdict(each)))
            continue
        rows.append((f"Welfare {BESIDE[name]}", each.welfare_gain, yearly))
        rows += [(f"Real GDP {BESIDE[name]}", 100 * (each.real_gdp - 1), "% change")] * each.variant.trades
    return rows


def _by_code(table: pd.DataFrame) -> pd.DataFrame:
    return table.rename(columns={"name": "Sector", "group": "Group"}).rename_axis("Code").reset_index()


def _groups(view: View, outcome: Outcome) -> pd.DataFrame:
    headers = [f"{name}, change at base prices, {view.money.unit}" for name in ("Output", "Labor", "Capital")]
    return group_changes(outcome).set_axis(headers, axis=1).rename_axis("Group").reset_index()


def _elasticities(view: View, outcome: Outcome) -> pd.DataFrame:
    headers = {
        "kind": "Kind",
        "guessed": "Kind was guessed",
        "supply": "Supply; blank where it has no limit",
        "armington": "Between home and imported goods",
        "export_demand": "Export demand",
    }
    return _by_code(elasticities_by_sector(view.model, outcome.scenario).rename(columns=headers))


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
