"""A tariff schedule on the page: the button that adds one, its row in the side panel, and its rates."""

from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from ccge.equilibrium import Keys, target_of
from ccge.world_outcome import world_of
from layouts.components.grid import plain_grid
from layouts.components.levers import slider_parts
from layouts.components.widgets import attributes, go, hint, notice
from layouts.shorthand import SCHEDULE, schedule_of
from layouts.view import View

FILE = "schedule.csv"
MOST_BYTES = 10_000_000
SCALES = [float(scale) for scale in range(0, 201, 5)]


def schedule_loader(view: View) -> Component:
    """assets/schedule.js acts on its button, and on a drop anywhere."""
    words = "Load another schedule" if schedule_of(view.scenario) else "Load a tariff schedule"
    button = html.Button(words, id="add-schedule", className="plain-button", **attributes(data_largest=MOST_BYTES))
    return html.P([button, ", or drop one here."], className="hint loader")


def schedule_row(view: View) -> Component | None:
    if (schedule := schedule_of(view.scenario)) is None:
        return None
    row, count = f"{SCHEDULE}:{schedule.token}", len(schedule.rates)
    uses: list[Any] = [
        go(view, "View", {"tab": [SCHEDULE]}),
        " or ",
        _download(view, "download"),
        ". Scale its rates to:",
    ]
    return html.Div(
        [
            html.Div(
                [schedule.name, html.Small(f"A schedule of {count:,} tariff{'s' * (count > 1)}")], className="name"
            ),
            html.Button("×", className="remove", **attributes(aria_label=f"Remove {schedule.name}")),
            html.Div(uses, className="uses"),
            *slider_parts(SCALES),
        ],
        className="shock",
        id={"type": "row", "name": row},
        **attributes(data_label="Scale of the schedule, percent", data_row=row, data_size=schedule.scale),
    )


def schedule_card(view: View, policy: str, rates_tab: str) -> Component:
    """`policy` says how long the server keeps it, and `rates_tab` is the tab with the rates that result."""
    if (schedule := schedule_of(view.scenario)) is None:
        return notice("This scenario has no tariff schedule. Drop a file on the page to give it one.")
    caption = [
        "Where two rows overlap, the narrower one counts. A row in the side panel wins over the same row here. ",
        go(view, "See the rates that result", {"tab": [rates_tab]}),
        ".",
    ]
    forget = html.Button("Delete it from the server", className="button", **attributes(data_forget=schedule.token))
    return html.Div(
        [
            plain_grid(SCHEDULE, f"The schedule {schedule.name}", caption, schedule_table(view)),
            html.Div([_download(view, "Download the schedule", className="button"), forget], className="chips"),
            hint(f"Anyone who has this page's link can read it. {policy}"),
        ]
    )


def schedule_table(view: View, by_key: bool = False) -> pd.DataFrame:
    """Its rows by name, with their rates in the file and in force. `by_key` gives a schedule to read again."""
    if (schedule := schedule_of(view.scenario)) is None:
        return pd.DataFrame()
    if view.world:
        found = map(Keys(world_of(view.world)).target, ["tariffs"] * len(schedule.rates), schedule.rates)
        parts = [{"importer": each.country, "exporter": each.exporter, "sector": each.goods} for each in found]
    else:
        targets = [target_of(view.parameters, "tariffs", key) for key in schedule.rates]
        parts = [{"partner": each.partner, "sector": each.goods} for each in targets]
    table = pd.DataFrame([{side: it.key if by_key else it.name for side, it in row.items() if it} for row in parts])
    in_force = [view.scenario.tariffs[key] for key in schedule.rates]
    if by_key:
        return table.assign(percent=in_force)
    rates = {"In the file, %": list(schedule.rates.values()), "In this scenario, %": in_force}
    return table.rename(columns=str.capitalize).assign(**rates)


def _download(view: View, label: str, **props: Any) -> Component:
    """The side panel is not drawn again as a slider moves, so assets/schedule.js brings the address up to date."""
    return html.A(label, href=view.link(f"download/{FILE}"), download="", **attributes(data_current=""), **props)
