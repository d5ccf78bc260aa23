"""Controls that edit one parameter of the link. assets/controls.js does the editing; the server checks the result."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from ccge.common.text import exact
from layouts.components.widgets import attributes, hint


def control_id(name: str, key: str = "", kind: str = "value") -> dict[str, str]:
    """`key` picks one of a repeated parameter's KEY:VALUE pairs; `kind` says how to read the control's value."""
    return {"type": "control", "name": name, "key": key, "kind": kind}


def field(label: str, control: Any, help: Any = None, hidden_label: bool = False) -> Component:
    """A control under its label. assets/accessibility.js passes `data-label` on to the parts that take the focus."""
    children = [None if hidden_label else html.Span(label, className="label"), control, hint(help) if help else None]
    return html.Div([each for each in children if each is not None], className="field", **attributes(data_label=label))


def dropdown(
    label: str,
    name: str,
    options: Mapping[str, str],
    value: Any,
    help: Any = None,
    key: str = "",
    kind: str = "value",
    **props: Any,
) -> Component:
    """Two that edit the same parameter need different `kind`s."""
    listed: Any = [{"value": each, "label": text} for each, text in options.items()]
    settings = {"clearable": False, "searchable": len(options) > 12, "maxHeight": 360} | props
    return field(label, dcc.Dropdown(listed, value, id=control_id(name, key, kind), **settings), help)


def choice(
    label: str, name: str, options: Sequence[tuple[str, str, str, bool]], value: str | None, **props: Any
) -> Component:
    """Radio buttons from (value, label, sentence, disabled)."""
    listed: Any = [
        # Text, not components: Dash keeps those where they were when the options change places.
        {"value": each, "label": f"{text}\n{note}" if note else text, "disabled": disabled}
        for each, text, note, disabled in options
    ]
    style = "choice explained" if any(note for _, _, note, _ in options) else "choice"
    return field(label, dcc.RadioItems(listed, value, id=control_id(name), className=style), **props)


def segments(
    label: str, name: str, options: Sequence[tuple[str, str, bool]], value: str, help: Any, hidden_label: bool = False
) -> Component:
    """Radio buttons from (value, label, disabled), drawn as a block of buttons, two abreast."""
    listed: Any = [{"value": each, "label": text, "disabled": disabled} for each, text, disabled in options]
    return field(label, dcc.RadioItems(listed, value, id=control_id(name), className="segments"), help, hidden_label)


def switch(label: str, name: str, options: Mapping[str, str], value: str, **props: Any) -> Component:
    """Radio buttons that need no explanation."""
    return choice(label, name, [(each, text, "", False) for each, text in options.items()], value, **props)


def number_input(name: str, value: float | str | None, key: str = "", kind: str = "number", **props: Any) -> Component:
    """A box for text, as a browser's box for numbers silently reads 2,5 as 25, and −2 as 2."""
    text = "" if value is None else value if isinstance(value, str) else exact(value)
    return dcc.Input(text, "text", id=control_id(name, key, kind), **props)


def number_box(label: str, name: str, value: float | None, help: Any = None, **props: Any) -> Component:
    return field(label, number_input(name, value, debounce=True, **props), help)


def slider(label: str, name: str, value: float, step: float, marks: Mapping[float, str], help: Any = None) -> Component:
    """From the first mark to the last."""
    listed: Any = dict(marks)
    return field(label, dcc.Slider(min(marks), max(marks), step, listed, value, id=control_id(name)), help)


def patch_button(label: Any, patch: Mapping[str, Sequence[str]], **props: Any) -> Component:
    return html.Button(label, **attributes(data_patch=json.dumps(patch)), **props)


def inline(*fields: Any) -> Component:
    """Controls in a row, above the chart that they steer."""
    return html.Div(list(fields), className="inline")
