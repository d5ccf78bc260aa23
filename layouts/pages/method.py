"""The method page: the model in plain words, and where this economy's data came from."""

from importlib.resources import files
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from ccge import __version__
from ccge.common.text import listing, number
from layouts.components.repair import repair_report
from layouts.components.widgets import columns, heading, open_tab, panel, table, tabs
from layouts.pages.scenario.export import download_link
from layouts.view import View

TABS = {"model": "How the model works", "data": "This economy's data"}


def method_page(view: View) -> list[Any]:
    if open_tab(view, TABS) == "data":
        body = columns(_sources(view), repair_report(view.parameters.description.repair, dict(view.parameters.labels)))
    else:
        _, text = files(__package__).joinpath("method.md").read_text("utf-8").split("\n", 1)
        body = dcc.Markdown(text, mathjax=True, className="card prose")
    return [heading("Method"), tabs(view, TABS), body]


def _sources(view: View) -> Component:
    parameters, fit = view.parameters, view.parameters.description.least_squares
    rows = [
        ("Source", parameters.about.source or "Not given"),
        (
            "Years",
            f"{', '.join(parameters.periods)}" + ". Scenarios start from the last." * (len(parameters.periods) > 1),
        ),
        ("Sectors", f"{len(parameters.codes):,}"),
        ("GDP", f"{view.money(parameters.gdp)}, counted as the income of labor and capital"),
    ]
    if fit:
        names = dict(parameters.labels)
        failed = listing([names[code] for code in fit.unconverged])
        left = f"No minimum was found for {failed}, which keep the first fit." if failed else "Every sector converged."
        sums = (
            f"The squared errors add up to {number(fit.ols_objective, 5)} when nests are fitted one by one, and to "
            f"{number(fit.objective, 5)} when they are fitted together."
        )
        rows.append(("Least-squares CES", f"{sums} {left}"))
    rows.append(("Model hash", html.Code(view.model.hash)))  # type: ignore[arg-type]
    rows.append(("ccge version", __version__))
    download = html.Div(download_link(view, "Download the model file", "economy.ccge"), className="chips")
    return panel(parameters.about.title, table("Sources", ("Item", "Detail"), rows, numeric=False), download, wide=True)
