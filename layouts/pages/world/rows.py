"""The World page's side panel. Each row reads as a sentence, whose menus assets/world.js makes."""

import json
from typing import Any

from dash import html
from dash.development.base_component import Component

from ccge import World
from ccge.equilibrium import Keys, WorldRow
from ccge.levers import EVERYTHING, GOODS, LEVERS, SERVICES
from ccge.parameters.world import REST_OF_THE_WORLD, WorldParameters
from ccge.world_outcome import world_of
from layouts.components import controls, inputs
from layouts.components.examples import examples_menu
from layouts.components.levers import OVERLAP, first_size, slider_parts, stops_of
from layouts.components.schedule import schedule_loader, schedule_row
from layouts.components.widgets import attributes, hint
from layouts.pages.world.examples import examples
from layouts.pages.world.wording import overrides, target_name
from layouts.shorthand import RETALIATION, answers_of, schedule_of, typed_rows
from layouts.view import MOST_SHOCKS, View
from layouts.wording import everyday_names

NEW_ROWS = {"tariffs": "Tariff", "shocks": "Productivity", "taxes": "Tax or subsidy"}


def _menu(choices: str, part: int, label: str) -> dict[str, Any]:
    return {"list": choices, "part": part, "label": label}


SENTENCES = {
    "tariffs": [
        *(_menu("importers", 0, "Who levies the tariff"), "taxes", _menu("goods", 2, "What is taxed")),
        *("from", _menu("countries", 1, "Whose goods are taxed"), "by"),
    ],
    "productivity": [
        *("Productivity in", _menu("goods", 1, "Which industry")),
        *("in", _menu("countries", 0, "Which country"), "changes by"),
    ],
    "taxes": [
        *(_menu("importers", 0, "Who levies the tax"), "taxes its own output of"),
        *(_menu("goods", 1, "What is taxed"), "by"),
    ],
}


def rows_panel(view: View, world: World) -> list[Component]:
    parameters = world_of(world)
    rows = Keys(parameters).rows(typed_rows(view.scenario))
    listed = [schedule_row(view), *(_row(parameters, row) for row in rows)]
    adders: list[Any] = ["Add:", *(_adder(view, parameters, name, rows) for name in NEW_ROWS)]
    notes = [OVERLAP] * any(schedule_of(view.scenario) or overrides(row, other) for row in rows for other in rows)
    notes += ["A tax below 0 is a subsidy."] * bool(view.scenario.taxes)
    notes += ["A tariff is added to the one in the tables."] * (parameters.base_tariffs is not None)
    levers = [
        examples_menu(examples(view.model_name, world), also=("technology", "sigma", RETALIATION)),
        html.Div(
            [each for each in listed if each], id="shocks", **attributes(data_lists=json.dumps(_lists(parameters)))
        ),
        hint(" ".join(notes)) if notes else None,
        html.Div(adders, className="chips adders") if len(rows) < MOST_SHOCKS else None,
        schedule_loader(view),
    ]
    return [
        html.Div(levers, className="field"),
        controls.horizon(view, ("short", "long")),
        controls.assumptions(view, first=html.Div([_retaliation(view), controls.technology(view)])),
    ]


def _retaliation(view: View) -> Component:
    options = {"0": "They don't retaliate", "1": "They retaliate"}
    chosen = str(int(answers_of(view.scenario) is not None))
    return inputs.switch("Countries whose goods are taxed", RETALIATION, options, chosen)


def _lists(world: WorldParameters) -> dict[str, Any]:
    """Each menu's choices, under their headings. `single` holds the keys that name one country."""
    blocs = [(bloc, bloc) for bloc in world.blocs]
    countries = ["Countries", sorted(zip(world.countries, world.country_names, strict=True), key=lambda pair: pair[1])]
    names = everyday_names(world)
    groups = [
        [group, [(group, f"All of {group}")] * (len(at) > 1) + [(code, names[code]) for code in world.listed.codes[at]]]
        for group, at in world.listed.members.items()
    ]
    return {
        "importers": [["", [(EVERYTHING, "Every country"), *blocs]], countries],
        "countries": [["", [(EVERYTHING, "all countries"), *blocs]], countries],
        "goods": [["", [(GOODS, "all goods"), (SERVICES, "all services"), (EVERYTHING, "everything")]], *groups],
        "single": list(world.countries),
    }


def _row(world: WorldParameters, row: WorldRow) -> Component:
    lever, target, named = LEVERS[row.lever], row.target, target_name(world, row)
    parts = [part.key for part in (target.country, target.exporter, target.goods) if part]
    sentence = json.dumps({"lever": lever.key, "parts": parts, "words": SENTENCES[lever.wedge]})
    name = f"{lever.key}:{row.key}"
    return html.Div(
        [
            html.Div(className="sentence", **attributes(data_sentence=sentence)),
            html.Button("×", className="remove", **attributes(aria_label=f"Remove {lever.name(named).lower()}")),
            *slider_parts(stops_of(lever)),
        ],
        className="shock",
        id={"type": "row", "name": name},
        **attributes(data_label=f"{lever.name(named)}, percent", data_row=name, data_size=row.size),
    )


def _adder(view: View, world: WorldParameters, name: str, rows: list[WorldRow]) -> Component:
    """A new row starts from the chosen country: a tariff on its largest supplier, or its largest export."""
    place, lever = world.countries.get_loc(view.country), LEVERS[name]
    if lever.wedge == "tariffs":
        suppliers = world.countries[(-world.trade[place].sum(axis=1)).argsort()]
        ends = [f"{code}/{GOODS}" for code in suppliers if code not in (view.country, REST_OF_THE_WORLD)]
        ends.append(f"{EVERYTHING}/{GOODS}")
    else:
        ends = list(world.listed.codes[(-world.exports[place]).argsort()])
    offer = {"lever": lever.key, "keys": [f"{view.country}/{end}" for end in ends[: len(rows) + 3]]}
    marks = attributes(data_new_rows=json.dumps(offer | {"size": first_size(lever)}))
    return html.Button(NEW_ROWS[name], className="chip", **marks, **attributes(aria_label=f"Add: {NEW_ROWS[name]}"))
