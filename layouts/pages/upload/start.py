"""Where files are dropped, and where a finished upload is opened or deleted."""

from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from ccge import Model, World
from ccge.common.text import listing
from ccge.reading.files.limits import WEB
from layouts.components.widgets import attributes, columns, heading, hint, notice, panel, table, technology_label
from layouts.view import query

DROP, REFUSAL, DELETE, TOKEN = "drop", "upload-refusal", "delete-upload", "upload-token"
FILES = [
    ("An office's download", "Unedited: an input-output table, supply and use tables, or a social accounting matrix."),
    ("flows_YEAR", "One table a year, in current prices. Rows sell and columns buy; labor and capital are rows."),
    ("prices", "A price index for each sector, labor and capital, a column a year. Not needed for a single year."),
    ("real_YEAR", "Constant-price tables, in place of sector prices. You can then type the wage and capital price."),
    ("sectors, about", "Optional: each sector's name and group; the title, currency, unit and source."),
    ("partners, households", "Optional: each good's imports by source, and its buyers by group of households."),
    ("jobs, regions", "Optional: the persons who work in each sector, and its shares by region."),
    ("mapping, concordance", "Optional: the choices that you downloaded last time; sectors to merge."),
]


def start(policy: str) -> list[Any]:
    lead = "Drop input-output tables, check what was understood, and estimate. Every page then works on your economy."
    zone = dcc.Upload(
        [
            html.P("Drop workbooks (.xlsx or .xls), CSV files, a zip or a ccge model file here"),
            html.Span("Choose files", className="button primary"),
        ],
        id=DROP,
        multiple=True,
        className="drop",
        className_active="over",
        style_active={},
    )
    limits = f"Up to {WEB.sectors:,} sectors. {policy} Only someone who has its link can reach it."
    template = html.A("Download a template", href="./download/template.xlsx", className="button", download="")
    what = table("Files to send", ("File or sheet", "What it holds"), FILES, numeric=False)
    marks = attributes(data_label="Files to upload", data_most_bytes=WEB.sent_bytes)
    body = columns(
        panel("Your files", html.Div(zone, **marks), html.Div(id=REFUSAL), hint(limits)),
        panel("What to send", what, html.Div(template, className="chips")),
    )
    return [heading("Bring your own economy", lead), body]


def refusal(message: str) -> Component:
    return notice(message, "error")


def onward(link: str, news: str = "") -> Component:
    """A link that assets/upload.js follows as soon as it is on the page, announcing any `news`."""
    return html.A("Continue", href=link, className="button", **attributes(data_whole="", data_onward=news))


def ready(name: str, model: Model | World) -> Component:
    address = query({"model": [name]})
    links = [
        html.A("Open the dashboard", href=f"./?{address}", className="button primary", **attributes(data_whole="")),
        html.A("Download the model file", href=f"./download/economy.ccge?{address}", className="button", download=""),
    ]
    countries = f"{len(model.countries):,} countries with " if isinstance(model, World) else ""
    summary = (
        f"{countries}{len(model.sectors):,} sectors, estimated on {', '.join(model.periods)}. Technologies: "
        f"{listing([technology_label(each) for each in model.technologies], 10)}."
    )
    keep = hint("Keep this page's link: it is the only way back. The model file opens on any ccge server.")
    return panel(f"{model.about.title} is ready", html.P(summary), html.Div(links, className="chips"), keep, wide=True)


def housekeeping(token: str, policy: str) -> Component:
    delete = dcc.ConfirmDialogProvider(
        html.Button("Delete this upload", className="button"),
        id=DELETE,
        message="Delete these files and their model? Links to them will stop working.",
    )
    another = html.A("Upload other files", href="./upload?", className="button", **attributes(data_whole=""))
    buttons = html.Div([another, delete], className="chips")
    return panel(
        "This upload", hint(policy), buttons, html.Div(id=f"{DELETE}-result"), dcc.Store(TOKEN, data=token), wide=True
    )
