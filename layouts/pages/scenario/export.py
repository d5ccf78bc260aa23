"""The tab that sends a result on: files, and the command and code that reproduce it."""

import shlex

from dash import html
from dash.development.base_component import Component

from ccge import Outcome
from ccge.common.text import exact
from ccge.parameters.bundled import TITLES
from ccge.scenario import changed_settings
from layouts.components.widgets import attributes, columns, hint, panel
from layouts.view import SETTINGS, View


def model_argument(view: View) -> str:
    """A bundled name, or the name that the model file downloads under."""
    return view.model_name if view.model_name in TITLES else "economy.ccge"


def command(view: View, outcome: Outcome) -> str:
    scenario, settings = outcome.scenario, changed_settings(outcome.scenario)
    words = ["ccge", "simulate", model_argument(view)]
    for flag, shocks in (("--shock", scenario.shocks), ("--group", scenario.groups)):
        words += [word for key, size in shocks.items() for word in (flag, f"{key}={exact(size)}")]
    for name in filter(settings.__contains__, SETTINGS):
        value = settings[name]
        words += [f"--{name.replace('_', '-')}", value if isinstance(value, str) else exact(value)]
    return shlex.join(words)


def python_lines(view: View, outcome: Outcome) -> str:
    arguments = "".join(f"    {name}={value!r},\n" for name, value in changed_settings(outcome.scenario).items())
    return (
        f"import ccge\n\nmodel = ccge.load({model_argument(view)!r})\nscenario = ccge.Scenario(\n{arguments})\n"
        "outcome = model.simulate(scenario)\nprint(outcome.welfare_gain)"
    )


def download_link(view: View, label: str, file: str) -> Component:
    return html.A(label, href=view.link(f"download/{file}", {"pin": []}), className="button", download="")


def export(view: View, outcome: Outcome) -> Component:
    files = [
        download_link(view, "Excel workbook", "scenario.xlsx"),
        download_link(view, "HTML report", "report.html"),
        download_link(view, "Model file", "economy.ccge"),
    ]
    needs = "" if view.model_name in TITLES else " Download the model file first."
    return columns(
        panel(
            "Download this scenario",
            hint(
                "The workbook has the assumptions, the headline figures, every sector and the cost share changes. The "
                "report is one file that opens offline. Each chart has its own SVG, PNG and CSV buttons."
            ),
            html.Div(files, className="chips"),
            wide=True,
        ),
        _code(
            "command", "Reproduce it on the command line", f"Add --json for every digit.{needs}", command(view, outcome)
        ),
        _code(
            "python", "Reproduce it in Python", f"Money is in {view.money.unit}.{needs}", python_lines(view, outcome)
        ),
    )


def _code(name: str, title: str, note: str, code: str) -> Component:
    copy = html.Button("Copy", className="button", **attributes(data_copy=code, aria_label=f"Copy: {title}"))
    return panel(title, hint(note), html.Pre(code, id=name), copy)
