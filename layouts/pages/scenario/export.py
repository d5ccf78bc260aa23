"""The tab that sends a result on: files, and the command and code that reproduce it."""

import re
import shlex
from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from ccge import Scenario
from ccge.common.text import exact
from ccge.levers import LEVERS
from ccge.parameters.bundled import TITLES, WORLD
from ccge.scenario import changed_settings, flag
from layouts.components import schedule
from layouts.components.widgets import attributes, columns, hint, panel
from layouts.shorthand import schedule_of
from layouts.view import View

_BARE = re.compile(r"[\w.=+/-]+", re.ASCII)
_UNPORTABLE = re.compile(r'["“”„$`\\%!\n\r]')  # Some shell acts on these even between double quotes.


def model_argument(view: View) -> str:
    """A bundled name, or the name that the model file downloads under."""
    return view.model_name if view.model_name in (*TITLES, WORLD) else "economy.ccge"


def _spelled_out(scenario: Scenario) -> dict[str, Any]:
    """Its settings, less the tariffs that the downloaded schedule holds, and less what a horizon implies."""
    if scenario.horizon:
        scenario = replace(scenario, closure=None, investment=None)
    filed = schedule_of(scenario)
    rest = {key: rate for key, rate in scenario.tariffs.items() if not filed or key not in filed.rates}
    return changed_settings(replace(scenario, tariffs=rest))


def arguments(view: View, scenario: Scenario) -> list[str]:
    words = ["ccge", "simulate", model_argument(view)]
    words += ["--schedule", schedule.FILE, "--rates", "percent"] if schedule_of(scenario) else []
    for name, value in _spelled_out(scenario).items():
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
    values = {name: repr(value) for name, value in _spelled_out(scenario).items()}
    if schedule_of(scenario):
        read = f"ccge.read_schedule({schedule.FILE!r}, rates='percent')"
        values["tariffs"] = f"{read} | {values['tariffs']}" if "tariffs" in values else read
    arguments = "".join(f"    {name}={value},\n" for name, value in values.items())
    result = "countries" if view.world else "welfare_gain"
    return (
        f"import ccge\n\nmodel = ccge.load({model_argument(view)!r})\nscenario = ccge.Scenario(\n{arguments})\n"
        f"outcome = model.simulate(scenario)\nprint(outcome.{result})"
    )


def download_link(view: View, label: str, file: str) -> Component:
    return html.A(label, href=view.link(f"download/{file}", {"pin": []}), className="button", download="")


def export(view: View, scenario: Scenario) -> Component:
    files = [
        download_link(view, "Excel workbook", "scenario.xlsx"),
        download_link(view, "HTML report", "report.html"),
        download_link(view, "Model file", "economy.ccge"),
    ]
    needs = "" if model_argument(view) == view.model_name else " Download the model file first."
    if schedule_of(scenario):
        files.append(download_link(view, "Schedule file", schedule.FILE))
        needs += " It needs the downloaded schedule."
    contents = (
        "every country and its sectors, and trade" if view.world else "who pays, every sector and the cost shares"
    )
    odd = any(_UNPORTABLE.search(word) for word in arguments(view, scenario))
    shells = " A name here is quoted for sh or bash; on Windows, use the Python lines." * odd
    return columns(
        panel(
            "Download this scenario",
            hint(
                f"The workbook has the assumptions, the headline figures, the tariffs that are paid, {contents}. "
                "The report is one file that opens offline. Each chart has downloads of its own."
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
