"""The questions about an upload: the table, its money, roles, prices and periods. The answers go into the link."""

from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from ccge.common.text import listing
from ccge.reading.vocabulary.roles import ROLES_ON
from ccge.tables.data import UNDATED
from ccge.tables.provenance import Axis
from ccge.tables.summary import titled
from layouts.components import inputs
from layouts.components.widgets import attributes, hint, panel, table
from layouts.pages.upload.preview import Preview
from layouts.view import View

FACTOR_LABELS = {"labor": "Wage", "capital": "Price of capital"}
SHOWN_ROLES = 8


def answer(view: View, name: str) -> str:
    return view.form.get(name, [""])[-1].strip()


def answers(view: View, name: str) -> dict[str, str]:
    """A repeated parameter's KEY:VALUE pairs."""
    return {key: value for key, _, value in (pair.rpartition(":") for pair in view.form.get(name, [])) if key}


def economy(view: View, preview: Preview) -> Component | None:
    """What the files leave open: which table, labor's share, and what the economy and its money are called."""

    def text(label: str, name: str, value: str, example: str) -> Component:
        box = dcc.Input(value, "text", id=inputs.control_id(name), debounce=True, placeholder=example)
        return inputs.field(label, box)

    fields: list[Any] = []
    if choices := list(dict.fromkeys(filter(None, (*preview.choices, answer(view, "sheet"))))):
        taken = answer(view, "sheet") or (choices[0] if preview.years else None)
        options = dict(zip(choices, choices, strict=True))
        fields.append(inputs.dropdown("Table of flows", "sheet", options, taken, clearable=bool(answer(view, "sheet"))))
    if answer(view, "labor_share") or any(doubt.kind == "assumed-labor" for doubt in preview.doubts):
        share = text("Labor's share of value added", "labor_share", answer(view, "labor_share"), "Such as 0.55")
        fields.append(share)
    if answer(view, "year") or UNDATED in preview.years:
        fields.append(text("Year of the table", "year", answer(view, "year"), "Such as 2017"))
    if preview.years:
        about = preview.about
        fields.append(text("Title", "title", about.title if "title" in about.model_fields_set else "", "Not stated"))
        fields.append(text("Currency", "currency", about.currency, "Such as EUR"))
        fields.append(text("Unit", "unit", about.unit, "Such as million"))
    return panel("The economy", *fields) if fields else None


def guesses(preview: Preview) -> Component | None:
    if not preview.guesses or not preview.years:
        return None
    rows = [
        (html.Div([_line(x.axis, x.label, x.name), hint(x.reason)]), _role(x.axis, x.label, x.role))
        for x in preview.guesses
    ]
    lead = hint("These labels are not known, so their roles were guessed. Correct any that is wrong.")
    guessed = table("Guesses", ("Row or column", "Taken as"), rows, numeric=False)
    return panel("Check these guesses", lead, html.Div(guessed, className="guesses"), wide=True)


def _line(axis: Axis, label: str, name: str) -> str:
    """A label that ends in * stands for many lines, whose name begins with their count."""
    if label.endswith("*"):
        many, opening = name.partition(",")[0] or f"All {axis}s", label.rstrip("*,:- ")
        return f'{many} that begin "{opening}"'
    return f"{axis.capitalize()}: {titled(label, name)}"


def roles(view: View, preview: Preview) -> Component | None:
    """A user's own choices stay on offer even when they made reading fail."""
    labels = [each for each in preview.reading.labels if not (each.reason and preview.years)]
    found: dict[tuple[Axis, str], tuple[str, str | None]] = {(x.axis, x.label): (x.name, x.role) for x in labels}
    for axis in ROLES_ON:
        for label, role in answers(view, axis).items():
            found[axis, label] = found.get((axis, label), ("", None))[0], role
    rows = [(_line(axis, label, name), _role(axis, label, role)) for (axis, label), (name, role) in found.items()]
    title = "Value added and final demand"
    how = hint("Rows and columns that share a role are added up. Change any that was misread.")
    listed = table(title, ("Row or column", "Taken as"), rows, numeric=False)
    if len(rows) <= SHOWN_ROLES:
        return panel(title, how, listed) if rows else None
    by_role: dict[str, list[str]] = {}
    for (_, label), (name, given) in found.items():
        by_role.setdefault(str(given), []).append(name or label)
    for guess in preview.guesses:
        if (guess.axis, guess.label) not in found:
            name = guess.label.rstrip("*,:- ") if guess.label.endswith("*") else guess.name or guess.label
            by_role.setdefault(guess.role, []).append(name)
    brief = [(role.capitalize(), listing(names, 3)) for role, names in by_role.items()]
    changed = any(answers(view, axis) for axis in ROLES_ON)
    return panel(
        title,
        table("Roles in brief", ("Role", "Rows or columns"), brief, numeric=False),
        html.Details([html.Summary("Change a role"), how, listed], open=changed),
    )


def _role(axis: Axis, label: str, role: str | None) -> Component:
    options: Any = list(ROLES_ON[axis])
    box = dcc.Dropdown(
        options, role, id=inputs.control_id(axis, label), clearable=False, searchable=False, placeholder="Choose…"
    )
    return inputs.field(f"Role of the {axis} {label}", box, hidden_label=True)


def factor_prices(view: View, preview: Preview) -> Component | None:
    typed = {factor: answers(view, factor) for factor in FACTOR_LABELS}
    known: Any = preview.factor_prices or typed
    years = sorted({year for values in known.values() for year in values})
    if not years:
        return None

    def box(factor: str, year: str) -> Component:
        value = typed[factor].get(year, known[factor].get(year))
        control = inputs.number_input(factor, value, year)
        return inputs.field(f"{FACTOR_LABELS[factor]} in {year}", control, hidden_label=True)

    title, rows = "Wage and price of capital", [(year, *(box(f, year) for f in FACTOR_LABELS)) for year in years]
    return panel(
        title,
        hint("An index for each year, on any base."),
        table(title, ("Year", *FACTOR_LABELS.values()), rows, numeric=False),
        html.Div(html.Button("Use these prices", className="button", **attributes(data_reread="")), className="chips"),
    )


def estimation(view: View, preview: Preview, again: bool) -> Component | None:
    if not preview.years:
        return None
    years: Any = list(preview.years)
    chosen = [period for period in preview.periods if period in years]
    ticks = dcc.Checklist(years, chosen, id=inputs.control_id("periods"), inline=True, className="years")
    typed = dcc.Input(", ".join(preview.periods), "text", id=inputs.control_id("periods", kind="text"), debounce=True)
    gap = inputs.number_input("years", answer(view, "years"))
    more = [
        html.Summary("Average several years into a period"),
        inputs.field("Periods", typed, "Join years with +, as in 2000+2005, 2005+2011."),
        inputs.field("Years between the first period and the base", gap, "Blank means the gap between their means."),
    ]
    label = "Accept the guesses and estimate" if preview.guesses else "Estimate again" if again else "Estimate"
    patch = {"estimate": ["1"], "accept": ["1"] * bool(preview.guesses)}
    several = len(years) > 1 or bool(answer(view, "periods"))
    return panel(
        "Periods" if several else "Make the model",
        inputs.field("Years to use", ticks, "Scenarios start from the latest. The others show how inputs are switched.")
        if several
        else hint("One year is enough for scenarios. Two, with prices, also show how industries switch inputs."),
        inputs.switch("Sectors", "merge", preview.merges, answer(view, "merge") or "none") if preview.merges else None,
        html.Details(more, open=len(chosen) < len(preview.periods) or bool(answer(view, "years"))) if several else None,
        inputs.patch_button(label, patch, className="button primary", disabled=bool(preview.problem)),
    )
