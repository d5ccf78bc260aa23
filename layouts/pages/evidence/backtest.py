"""One economy's backtests: how well each technology predicts a year that it has not seen."""

from typing import Any

import numpy as np
import pandas as pd
from dash.development.base_component import Component

from ccge.common.text import number, percent
from ccge.equilibrium import with_defaults
from ccge.parameters.backtests import Evidence, Split
from ccge.parameters.technology import TESTED_SIGMA
from layouts.charts.bars import bars, sector_targets
from layouts.charts.chart import Chart
from layouts.charts.plots import diagonal, sector_scatter
from layouts.charts.theme import TECHNOLOGY_COLOURS, axis, figure, wrapped
from layouts.components import inputs
from layouts.components.card import card, group_key
from layouts.components.grid import sector_grid
from layouts.components.widgets import columns, hint, notice, panel, section, table, technology_label
from layouts.view import View

CLOSURE_LABELS = {"paper": "The paper's model", "open": "Open economy"}
ERROR = "Costs put on the wrong input, %"
LEAD = (
    "Each technology is estimated on earlier years and given a later year's prices. Its cost shares are then compared "
    "with that year's table."
)


def side(view: View) -> list[Component]:
    if (evidence := view.parameters.description.evidence) is None:
        return []
    splits = {str(k): _name(split) for k, split in enumerate(evidence.splits)}
    at = _position(view, evidence)
    scored = {name: _label(name) for name in _scored(view, evidence.splits[at])}
    return [
        inputs.switch("This economy's backtest", "split", splits, str(at)),
        inputs.switch("Technology in detail", "technology", scored, _technology(view, evidence.splits[at])),
        hint("A test estimates afresh, so the year that it predicts never enters the estimate."),
    ]


def backtests(view: View) -> list[Any]:
    if (evidence := view.parameters.description.evidence) is None:
        return [
            notice(f"{view.parameters.about.title} has no backtest, which needs tables and prices for three years.")
        ]
    split = evidence.splits[_position(view, evidence)]
    scores, technology = split.misallocated_percent, _technology(view, split)
    best, worst = min(scores, key=scores.__getitem__), max(scores, key=scores.__getitem__)
    title = (
        f"{view.parameters.about.title}: predicting {split.target}, {_label(best)} misplaces "
        f"{number(scores[best])}% of costs, and "
        f"{_label(worst)} {number(scores[worst])}%."
    )
    errors = pd.DataFrame(split.by_sector, split.codes).filter(items=view.parameters.codes, axis=0)
    listed = view.parameters.sectors[["name"]].join(errors.rename(columns=lambda name: f"{_label(name)}, %"))
    body = columns(
        card(view, _scores(view, split)),
        _all_splits(evidence),
        card(view, _changes(view, split, technology)),
        card(view, _sectors(view, errors, technology)),
        group_key(view.parameters),
        sector_grid("errors", "The error in every sector", f"{ERROR}.", listed.dropna()),
    )
    return [section(title, LEAD), body]


def _position(view: View, evidence: Evidence) -> int:
    return min(view.options.split, len(evidence.splits) - 1)


def _scored(view: View, split: Split) -> list[str]:
    return [name for name in split.misallocated_percent if name in view.parameters.technologies]


def _technology(view: View, split: Split) -> str:
    chosen = str(with_defaults(view.parameters, view.scenario).technology)
    return chosen if chosen in _scored(view, split) else _scored(view, split)[0]


def _name(split: Split) -> str:
    return f"{split.target}, from {split.periods[0]} {'and' if len(split.periods) == 2 else 'to'} {split.periods[-1]}"


def _scores(view: View, split: Split) -> Chart:
    scores = dict(sorted(split.misallocated_percent.items(), key=lambda item: item[1]))
    labels, values = [_label(name) for name in scores], list(scores.values())
    drawn = bars(labels, values, [f"{number(v)}%" for v in values], ERROR, [TECHNOLOGY_COLOURS[n] for n in scores])
    data = pd.DataFrame({"Technology": labels, ERROR: values})
    return Chart("backtest", "Backtest error, by technology", f"{_name(split)}. Shorter is better.", drawn, data)


def _changes(view: View, split: Split, technology: str) -> Chart:
    parameters, cells = view.parameters, split.changes
    names = dict(zip(parameters.input_codes, parameters.input_names, strict=True))
    x, y = "Observed change, percentage points", "Predicted change, percentage points"
    sellers, buyers = ([names.get(code, code) for code in codes] for codes in (cells.sellers, cells.buyers))
    data = pd.DataFrame({"Input": sellers, "Buyer": buyers, x: cells.observed, y: cells.predicted[technology]})
    dots = {
        "type": "scatter",
        "mode": "markers",
        "x": list(cells.observed),
        "y": list(cells.predicted[technology]),
        "marker": {"color": TECHNOLOGY_COLOURS[technology], "size": 6, "opacity": 0.7},
        "hovertext": [f"{wrapped(a, 50)}<br>→ {wrapped(b, 50)}" for a, b in zip(sellers, buyers, strict=True)],
        "hoverinfo": "text+x+y",
        "customdata": sector_targets([code if code in names else "" for code in cells.buyers]),
    }
    return Chart(
        "predicted-against-observed",
        f"Changes in cost shares, {_label(technology)}",
        f"The {len(data)} largest flows, from {split.periods[-1]} to {split.target}. On the line, it was right.",
        figure([diagonal(data[x]), dots], 360, xaxis=axis(x), yaxis=axis(y)),
        data,
    )


def _sectors(view: View, errors: pd.DataFrame, technology: str) -> Chart:
    other, against = technology, "leontief" if technology == "cobb-douglas" else "cobb-douglas"
    better = int(np.sum(errors[other] < errors[against]))
    return sector_scatter(
        view.parameters,
        "error-by-sector",
        f"Error by sector, against {_label(against)}",
        f"Below the line, {_label(other)} does better: in {better} of {len(errors)} sectors.",
        errors[against].rename(f"Error of {_label(against)}, % of costs"),
        errors[other].rename(f"Error of {_label(other)}, % of costs"),
        guides=[diagonal(errors[against])],
    )


def _all_splits(evidence: Evidence) -> Component:
    scores = pd.DataFrame([split.misallocated_percent for split in evidence.splits]).T
    rows = [
        [_label(str(name)), *("–" if pd.isna(value) else f"{number(value)}%" for value in row)]
        for name, row in scores.iterrows()
    ]
    title = "Every test: costs put on the wrong input, and prices explained"
    prices = pd.DataFrame([split.prices_explained for split in evidence.splits]).T
    rows += [
        [
            f"Prices explained: {CLOSURE_LABELS[str(name)].lower()}",
            *("–" if pd.isna(value) else percent(value) for value in row),
        ]
        for name, row in prices.iterrows()
    ]
    return panel(title, table(title, ["Technology", *map(_name, evidence.splits)], rows))


def _label(technology: str) -> str:
    return technology_label(technology, TESTED_SIGMA)
