"""The verdicts, then the tests behind them. The chosen economy's own backtests have a tab to themselves."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from ccge.analysis.outside import comparisons
from ccge.analysis.verdicts import ADVICE, IN_VIEW, NO, SCORE, YES, verdicts
from ccge.parameters.findings import Findings, stored_findings
from layouts.components.card import card
from layouts.components.widgets import columns, heading, hint, open_tab, section, table, tabs
from layouts.pages.evidence import charts
from layouts.pages.evidence.backtest import backtests
from layouts.view import View

TABS = {"tests": "The tests", "backtest": "This economy's own past"}


def evidence_page(view: View) -> list[Any]:
    """A link that names a backtest and no tab opens on that backtest."""
    names_one = "split" in view.options.model_fields_set and view.options.tab not in TABS
    tab = "backtest" if names_one else open_tab(view, TABS)
    body = backtests(view) if tab == "backtest" else _tests(view, stored_findings())
    return [heading("How far can I trust this?", ADVICE), tabs(view, TABS, tab), *body]


def _tests(view: View, findings: Findings) -> list[Component]:
    rows = [(each.question, _mark(each.verdict), each.result) for each in verdicts(findings)]
    tested = table("What has been tested", ("Question", "Answer", "What was found"), rows, numeric=False)
    spans = " and ".join(dict.fromkeys(f"from {each.start} to {each.end}" for each in findings.trials))
    return [
        html.Section([tested, hint(SCORE), hint(IN_VIEW)], className="card", id="verdicts"),
        section(
            "Oil shocks in the United States",
            "The model gets the change in the world price of oil and gas, and nothing else. All changes are measured "
            "against the average industry. Data: Bureau of Economic Analysis.",
        ),
        columns(card(view, charts.oil_prices(findings.episodes)), card(view, charts.oil_output(findings.episodes))),
        section(
            "The US tariffs of 2025",
            "The model gets the rise in the duty paid on each good, from the Census Bureau. Its prices are set against "
            "manufacturers' prices from December 2024 to September 2025, from the Bureau of Labor Statistics.",
        ),
        columns(
            card(view, charts.tariff_prices(findings.tariffs)), card(view, charts.tariff_placebo(findings.tariffs))
        ),
        section(
            "Other countries",
            f"First the model gets the change in all world prices, {spans}. Then each technology gets a later year's "
            "prices, and must say what firms bought. Data: World Input-Output Database.",
        ),
        columns(card(view, charts.country_scores(findings)), card(view, charts.country_errors(findings))),
        section("Other studies", "These are other people's estimates, and not observations."),
        html.Section(_studies(findings), className="card", id="studies"),
    ]


def _mark(verdict: str) -> Component:
    return html.Span(verdict, className=f"flag {'held' if verdict == YES else 'failed' if verdict == NO else ''}")


def _studies(findings: Findings) -> Component:
    rows = [
        (
            [f"{each.subject}.", hint(f"{each.source}. {each.difference}")],
            *(list(map(html.Div, column)) for column in zip(*each.figures, strict=True)),
        )
        for each in comparisons(findings.outside)
    ]
    return table("Other studies", ("Study", "Figure", "Theirs", "Ours"), rows)
