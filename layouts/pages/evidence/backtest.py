"""One economy's backtests: how well each technology predicts a year that it has not seen."""

from typing import Any

import numpy as np
import pandas as pd

from ccge.equilibrium import with_defaults
from ccge.parameters.backtests import Split
from ccge.parameters.technology import TESTED_SIGMA
from layouts.charts.bars import bars, sector_targets
from layouts.charts.chart import Chart
from layouts.charts.plots import diagonal, sector_scatter
from layouts.charts.theme import TECHNOLOGY_COLOURS, axis, figure, wrapped
from layouts.components import inputs
from layouts.components.card import card, group_key
from layouts.components.grid import keywords, sector_grid
from layouts.components.widgets import columns, notice, section, technology_label
from layouts.view import View

ERROR = "Costs put on the wrong input, %"
LEAD = (
    "This is a backtest. Each technology is estimated on earlier years and given a later year's prices. It must then "
    "say how much of each sector's costs went to each input."
)


def backtests(view: View) -> list[Any]:
    if (evidence := view.parameters.description.evidence) is None:
        why = "can't be tested against its own past, as that needs tables and prices for three years."
        return [notice(f"{view.parameters.about.title} {why}")]
    at = min(view.options.split, len(evidence.splits) - 1)
    split = evidence.splits[at]
    scores, technology = split.misallocated_percent, _technology(view, split)
    best, worst = min(scores, key=scores.__getitem__), max(scores, key=scores.__getitem__)
    title = (
        f"For {split.target}, {_label(best)} does best, and puts {scores[best]:.1f}% of costs on the wrong input. "
        f"{_label(worst)} does worst, with {scores[worst]:.1f}%."
    )
    years = {str(k): _name(each) for k, each in enumerate(evidence.splits)}
    scored = {name: _label(name) for name in _scored(view, split)}
    choices = inputs.inline(
        inputs.dropdown("Year to predict", "split", years, str(at)),
        inputs.dropdown("Technology to look at closely", "technology", scored, technology),
    )
    errors = pd.DataFrame(split.by_sector, split.codes).filter(items=view.parameters.codes, axis=0)
    listed = view.parameters.sectors[["name"]].join(errors.rename(columns=lambda name: f"{_label(name)}, %"))
    how = "Each figure is the percent of that sector's costs that the technology puts on the wrong input."
    body = columns(
        card(view, _scores(split)),
        card(view, _changes(view, split, technology)),
        card(view, _sectors(view, errors, technology)),
        group_key(view.parameters),
        sector_grid("errors", "The error in every sector", how, listed.dropna(), keywords(view.parameters)),
    )
    return [section(title, LEAD), choices, body]


def _scored(view: View, split: Split) -> list[str]:
    return [name for name in split.misallocated_percent if name in view.parameters.technologies]


def _technology(view: View, split: Split) -> str:
    chosen = str(with_defaults(view.parameters, view.scenario).technology)
    return chosen if chosen in _scored(view, split) else _scored(view, split)[0]


def _name(split: Split) -> str:
    return f"{split.target}, from {split.periods[0]} {'and' if len(split.periods) == 2 else 'to'} {split.periods[-1]}"


def _scores(split: Split) -> Chart:
    scores = dict(sorted(split.misallocated_percent.items(), key=lambda item: item[1]))
    labels, values = [_label(name) for name in scores], list(scores.values())
    drawn = bars(labels, values, [f"{each:.2f}%" for each in values], ERROR, [TECHNOLOGY_COLOURS[n] for n in scores])
    data = pd.DataFrame({"Technology": labels, ERROR: values})
    caption = "Shorter is better. Cobb-Douglas simply assumes that cost shares never change."
    return Chart("backtest", f"How far each technology misses {split.target}", caption, drawn, data, True, fluid=True)


def _changes(view: View, split: Split, technology: str) -> Chart:
    parameters, cells = view.parameters, split.changes
    names = dict(zip(parameters.input_codes, parameters.input_names, strict=True))
    x, y = "Observed, percentage points", "Predicted, percentage points"
    sellers, buyers = ([names.get(code, code) for code in codes] for codes in (cells.sellers, cells.buyers))
    data = pd.DataFrame({"Input": sellers, "Buyer": buyers, x: cells.observed, y: cells.predicted[technology]})
    dots = {
        "type": "scatter",
        "mode": "markers",
        "x": list(cells.observed),
        "y": list(cells.predicted[technology]),
        "marker": {"color": TECHNOLOGY_COLOURS[technology], "size": 6, "opacity": 0.7},
        "hovertext": [f"{wrapped(a, 50)}<br>bought by {wrapped(b, 50)}" for a, b in zip(sellers, buyers, strict=True)],
        "hoverinfo": "text+x+y",
        "customdata": sector_targets([code if code in names else "" for code in cells.buyers]),
    }
    return Chart(
        "predicted-against-observed",
        f"Changes in cost shares under {_label(technology)}",
        f"Each dot is one of the {len(data)} largest purchases, from {split.periods[-1]} to {split.target}. On the "
        "dotted line, the prediction was right.",
        figure([diagonal(data[x]), dots], 360, xaxis=axis(x, hoverformat=".2f"), yaxis=axis(y, hoverformat=".2f")),
        data,
    )


def _sectors(view: View, errors: pd.DataFrame, technology: str) -> Chart:
    other, against = technology, "leontief" if technology == "cobb-douglas" else "cobb-douglas"
    better = int(np.sum(errors[other] < errors[against]))
    return sector_scatter(
        view.parameters,
        "error-by-sector",
        f"{_label(other)} against {_label(against)}",
        f"Each dot is a sector. {_label(other)} does better in those below the line, {better} of {len(errors)}.",
        errors[against].rename(f"Error of {_label(against)}, % of costs"),
        errors[other].rename(f"Error of {_label(other)}, % of costs"),
        guides=[diagonal(errors[against])],
    )


def _label(technology: str) -> str:
    return technology_label(technology, TESTED_SIGMA)
