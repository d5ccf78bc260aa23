"""The evidence page: how well each technology predicts a year that it has not seen."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from ccge.common.text import number
from ccge.equilibrium import with_defaults
from ccge.parameters.backtests import Evidence, Split
from layouts.charts.bars import bars, sector_targets
from layouts.charts.chart import Chart
from layouts.charts.plots import diagonal, sector_scatter
from layouts.charts.theme import TECHNOLOGY_COLOURS, axis, figure, wrapped
from layouts.components import inputs
from layouts.components.card import card, group_key
from layouts.components.grid import sector_grid
from layouts.components.widgets import attributes, columns, heading, hint, notice, panel, table, technology_label
from layouts.view import View, query

ERROR = "Costs put on the wrong input, %"
LEAD = (
    "Each technology is estimated on earlier years and given a later year's prices. Its cost shares are then compared "
    "with that year's table."
)
ADVICE = (
    "For a policy-sized shock, use Regularized CES, and read Cobb-Douglas and Leontief beside it as the range of "
    "reasonable answers. No technology predicts much better than leaving cost shares as they were. Use Restoring CES "
    "to reproduce the two tables or the paper's tiny injections, and Least-squares CES to study the paper's "
    "estimator; neither is fit for extrapolation. Use Uniform CES to see how much an answer depends on substitution."
)


def side(view: View) -> list[Component]:
    if (evidence := view.parameters.description.evidence) is None:
        return []
    splits = {str(k): _name(split) for k, split in enumerate(evidence.splits)}
    at = _position(view, evidence)
    scored = {name: technology_label(name) for name in _scored(view, evidence.splits[at])}
    return [
        inputs.switch("Test", "split", splits, str(at)),
        inputs.switch("Technology in detail", "technology", scored, _technology(view, evidence.splits[at])),
        hint("A test estimates afresh, so the year that it predicts never enters the estimate."),
    ]


def evidence_page(view: View, evidence: Evidence) -> list[Any]:
    split = evidence.splits[_position(view, evidence)]
    scores, technology = split.misallocated_percent, _technology(view, split)
    best, worst = min(scores, key=scores.__getitem__), max(scores, key=scores.__getitem__)
    title = (
        f"Predicting {split.target}, {technology_label(best)} misplaces {number(scores[best])}% of costs, and "
        f"{technology_label(worst)} {number(scores[worst])}%."
    )
    errors = pd.DataFrame(split.by_sector, split.codes).filter(items=view.parameters.codes, axis=0)
    listed = view.parameters.sectors[["name"]].join(errors.rename(columns=lambda name: f"{technology_label(name)}, %"))
    body = columns(
        card(view, _scores(view, split)),
        _advice(wide=False),
        card(view, _changes(view, split, technology)),
        card(view, _sectors(view, errors, technology)),
        group_key(view.parameters),
        _all_splits(evidence),
        sector_grid("errors", "The error in every sector", f"{ERROR}.", listed.dropna()),
    )
    return [heading(title, LEAD), body]


def borrowed_evidence(view: View, others: Sequence[View]) -> list[Any]:
    """For an economy that has no backtest: those of `others`, which do."""
    why = (
        f"{view.parameters.about.title} has no backtest, which needs tables and prices for a third year. These two "
        "economies have one."
    )
    cards = []
    for other in others:
        assert other.parameters.description.evidence
        chart = _scores(other, other.parameters.description.evidence.splits[0])
        link = f"./evidence?{query({'parameters': [other.model_name]})}"
        more = hint(html.A("See it by sector and by year", href=link, **attributes(data_whole="")))
        cards.append(
            card(other, replace(chart, name=f"backtest-{other.model_name}", title=other.parameters.about.title), more)
        )
    return [heading("Which technology predicts best?", LEAD), notice(why), columns(*cards, _advice(wide=True))]


def _position(view: View, evidence: Evidence) -> int:
    return min(view.options.split, len(evidence.splits) - 1)


def _scored(view: View, split: Split) -> list[str]:
    return [name for name in split.misallocated_percent if name in view.parameters.technologies]


def _technology(view: View, split: Split) -> str:
    chosen = str(with_defaults(view.parameters, view.scenario).technology)
    return chosen if chosen in _scored(view, split) else _scored(view, split)[0]


def _name(split: Split) -> str:
    return f"{split.target}, from {split.periods[0]} {'and' if len(split.periods) == 2 else 'to'} {split.periods[-1]}"


def _advice(wide: bool) -> Component:
    return panel("Which technology suits which question", html.P(ADVICE), wide=wide)


def _scores(view: View, split: Split) -> Chart:
    scores = dict(sorted(split.misallocated_percent.items(), key=lambda item: item[1]))
    labels, values = [technology_label(name) for name in scores], list(scores.values())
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
        f"Changes in cost shares, {technology_label(technology)}",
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
        f"Error by sector, against {technology_label(against)}",
        f"Below the line, {technology_label(other)} does better: in {better} of {len(errors)} sectors.",
        errors[against].rename(f"Error of {technology_label(against)}, % of costs"),
        errors[other].rename(f"Error of {technology_label(other)}, % of costs"),
        guides=[diagonal(errors[against])],
    )


def _all_splits(evidence: Evidence) -> Component:
    scores = pd.DataFrame([split.misallocated_percent for split in evidence.splits]).T
    rows = [
        [technology_label(str(name)), *("–" if pd.isna(value) else f"{number(value)}%" for value in row)]
        for name, row in scores.iterrows()
    ]
    title = "Costs put on the wrong input, in every test"
    return panel(title, table(title, ["Technology", *map(_name, evidence.splits)], rows), wide=True)
