"""The tab that sends a result on: files, and the command and code that reproduce it."""

import re
import shlex

from dash import html
from dash.development.base_component import Component

from ccge import Scenario
from ccge.common.text import exact
from ccge.levers import LEVERS
from ccge.parameters.bundled import TITLES
from ccge.scenario import changed_settings, flag
from layouts.components.widgets import attributes, columns, hint, panel
from layouts.view import View

_BARE = re.compile(r"[\w.=+/-]+", re.ASCII)
_UNPORTABLE = re.compile(r'["“”„$`\\%!\n\r]')  # Some shell acts on these even between double quotes.


def model_argument(view: View) -> str:
    """A bundled name, or the name that the model file downloads under."""
    return view.model_name if view.model_name in TITLES else "economy.ccge"


def arguments(view: View, scenario: Scenario) -> list[str]:
    words = ["ccge", "simulate", model_argument(view)]
    for name, value in changed_settings(scenario).items():
        if name in LEVERS:
            words += [word for key, size in value.items() for word in (flag(name), f"{key}={exact(size)}")]
        elif value is True:
            words.append(flag(name))
        else:
            words += [flag(name), value if isinstance(value, str) else exact(value)]
    return words


def command(view: View, scenario: Scenario) -> str:
    """In double quotes where it needs any, as those mean the same in sh, cmd.exe and PowerShell."""
    return " ".join(
        word if _BARE.fullmatch(word) else shlex.quote(word) if _UNPORTABLE.search(word) else f'"{word}"'
        for word in arguments(view, scenario)
    )


def python_lines(view: View, scenario: Scenario) -> str:
    arguments = "".join(f"    {name}={value!r},\n" for name, value in changed_settings(scenario).items())
    return (
        f"import ccge\n\nmodel = ccge.load({model_argument(view)!r})\nscenario = ccge.Scenario(\n{arguments})\n"
        "outcome = model.simulate(scenario)\nprint(outcome.welfare_gain)"
    )


def download_link(view: View, label: str, file: str) -> Component:
    return html.A(label, href=view.link(f"download/{file}", {"pin": []}), className="button", download="")


def export(view: View, scenario: Scenario) -> Component:
    files = [
        download_link(view, "Excel workbook", "scenario.xlsx"),
        download_link(view, "HTML report", "report.html"),
        download_link(view, "Model file", "economy.ccge"),
    ]
    needs = "" if view.model_name in TITLES else " Download the model file first."
    odd = any(_UNPORTABLE.search(word) for word in arguments(view, scenario))
    shells = " A name here is quoted for sh or bash; on Windows, use the Python lines." * odd
    return columns(
        panel(
            "Download this scenario",
            hint(
                "The workbook has the assumptions, the headline figures, who pays, every sector and the cost "
                "shares. The report is one file that opens offline. Each chart has downloads of its own."
            ),
            html.Div(files, className="chips"),
            wide=True,
        ),
        _code(
            "command",
            "Reproduce it on the command line",
            f"Add --json for every digit.{needs}{shells}",
            command(view, scenario),
        ),
        _code(
            "python", "Reproduce it in Python", f"Money is in {view.money.unit}.{needs}", python_lines(view, scenario)
        ),
    )


def _code(name: str, title: str, note: str, code: str) -> Component:
    copy = html.Button("Copy", className="button", **attributes(data_copy=code, aria_label=f"Copy: {title}"))
    return panel(title, hint(note), html.Pre(code, id=name), copy)
