"""A world's scenario as an Excel workbook, and as a report that opens offline."""

import pandas as pd

from ccge import __version__
from ccge.analysis.beside import BESIDE
from ccge.analysis.world_headline import changes, country_headlines
from ccge.common.errors import verdict
from ccge.equilibrium import Keys
from ccge.levers import LEVERS
from ccge.scenario import pulled
from ccge.world_outcome import WorldOutcome, world_of
from layouts.components.schedule import schedule_table
from layouts.components.spreadsheet import to_workbook
from layouts.components.widgets import technology_label
from layouts.pages.scenario.export import command
from layouts.pages.scenario.report import filled_in
from layouts.pages.world import charts, summary, tables
from layouts.pages.world.summary import Beside
from layouts.pages.world.wording import in_words, target_name
from layouts.shorthand import answers_of, typed_rows
from layouts.view import View
from layouts.wording import capitalised, warning_title


def workbook(view: View, outcome: WorldOutcome, beside: Beside) -> bytes:
    world, unit = world_of(outcome), view.money.unit
    before = pd.DataFrame(world.trade.sum(axis=2), outcome.exports_to.index, outcome.exports_to.columns)
    sectors = pd.concat(
        {code: tables.sector_table(view, outcome, code) for code in world.countries}, names=["Country", "Code"]
    )
    answers = pd.DataFrame(
        (answers_of(outcome.scenario) or {}).items(), columns=["Importer/exporter/goods", "Tariff, %"]
    )
    sheets = {
        "Assumptions": pd.DataFrame(_assumptions(view, outcome), columns=["Assumption", "Value"]),
        "Headline figures": _headline(view, outcome, beside),
        "Countries": _countries(view, outcome, beside),
        "Sectors": sectors.reset_index(),
        "Trade before": before.rename_axis(f"Importer (down) and exporter (across), {unit}").reset_index(),
        "Trade after": outcome.exports_to.rename_axis(f"Importer (down) and exporter (across), {unit}").reset_index(),
        "Tariffs paid": _rates(outcome),
        "Mean tariffs": tables.mean_table(outcome) if outcome.scenario.tariffs else pd.DataFrame(),
        "Schedule": schedule_table(view),
        "Retaliation": answers,
    }
    return to_workbook({name: sheet for name, sheet in sheets.items() if len(sheet)})


def report(view: View, outcome: WorldOutcome, beside: Beside) -> str:
    figures, drawn = country_headlines(outcome, view.country), []
    if pulled(outcome.scenario):
        drawn = [charts.world_map(view, outcome), *charts.country_charts(view, outcome)]
    countries = tables.country_table(outcome).sort_values(tables.CHANGES[charts.measure_of(view)], ascending=False)
    return filled_in(
        drawn,
        countries.rename_axis("Code").reset_index(),
        table_title="All economies",
        sentence=summary.sentence(view, outcome),
        lead=summary.context(view, outcome),
        case=f"{view.parameters.about.title}, {outcome.variant.label.lower()}",
        figures=figures,
        beside=summary.beside_table(view, figures, beside),
        reason=summary.source_of_gain(view, outcome),
        warnings=[(warning_title(each.kind), each.message) for each in outcome.warnings],
        assumptions=_assumptions(view, outcome),
        footer=f"{summary.footnote(outcome)} {charts.source_line(view)}",
    )


def _assumptions(view: View, outcome: WorldOutcome) -> list[tuple[str, str | float]]:
    world, scenario = world_of(outcome), outcome.scenario
    rows = Keys(world).rows(typed_rows(scenario))
    return [
        ("World", f"{world.about.title}, {world.description.year}"),
        ("What changes", f"{capitalised(in_words(world, scenario))}."),
        *((f"{LEVERS[row.lever].name(target_name(world, row))}, change in %", row.size) for row in rows),
        *([("Tariffs paid", paid)] if (paid := summary.rates_paid(view, outcome)) else []),
        ("Model", outcome.variant.label),
        ("Limits", summary.limits(view)),
        ("Technology", technology_label(scenario.technology, scenario.sigma)),
        ("Elasticity between home and imported goods, assumed", scenario.armington),
        ("Elasticity between the sources of imports, assumed", scenario.export_demand),
        ("Household elasticity", 1.0 if scenario.household_elasticity is None else scenario.household_elasticity),
        ("Command", command(view, scenario)),
        ("Model hash", view.source.hash),
        ("ccge version", __version__),
        ("Source", charts.source_line(view).removeprefix("Source: ")),
    ]


def _headline(view: View, outcome: WorldOutcome, beside: Beside) -> pd.DataFrame:
    rows = [
        ("Answer", None, summary.sentence(view, outcome)),
        *(
            (
                f"{each.label} in {summary.country_name(view)}",
                each.value * (1 if each.money else 100),
                f"{view.money.unit + ' a year' if each.money else '% change'}. {each.explanation}",
            )
            for each in country_headlines(outcome, view.country)
        ),
        *(
            (capitalised(BESIDE[name]), None, verdict(other))
            for name, (_, other) in beside.items()
            if not isinstance(other, WorldOutcome)
        ),
        ("Iterations", outcome.iterations, ""),
        ("Market residual", max(outcome.residuals.values()), "share of a country's GDP"),
        *((f"Warning: {warning_title(each.kind)}", None, each.message) for each in outcome.warnings),
    ]
    return pd.DataFrame(rows, columns=["Figure", "Value", "Unit or note"])


def _countries(view: View, outcome: WorldOutcome, beside: Beside) -> pd.DataFrame:
    amounts = {"gdp": "GDP before", "welfare_gain": "Welfare", "tariff_revenue": "Change in tariff revenue"}
    more = {f"{label}, {view.money.unit}": outcome.countries[name] for name, label in amounts.items()}
    for name, (_, other) in beside.items():
        if isinstance(other, WorldOutcome):
            more |= {f"{tables.CHANGES[each]}, {BESIDE[name]}": 100 * changes(other)[each] for each in charts.MEASURES}
    return tables.country_table(outcome).assign(**more).rename_axis("Code").reset_index()


def _rates(outcome: WorldOutcome) -> pd.DataFrame:
    """A row a pair of countries whose tariffs change, and a column a sector. Blank where nothing is bought."""
    world, moved = world_of(outcome), outcome.tariff_rates
    paid = moved.pivot(index=["importer", "exporter"], columns="sector", values="percent_paid").reindex(
        columns=world.listed.codes
    )
    pairs = tuple(world.countries.get_indexer(paid.index.get_level_values(side)) for side in (0, 1))
    base = 0 * world.trade[pairs] if world.base_tariffs is None else 100 * world.base_tariffs[pairs]
    paid = paid.where(paid.notna(), base).where(world.trade[pairs] > 0)
    headers = [f"{name}, %" for name in world.listed.names]
    return paid.set_axis(headers, axis=1).rename_axis(["Importer", "Exporter"]).reset_index()
