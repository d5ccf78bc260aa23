"""The tab that varies a scenario: its size, the elasticities and the rule for investment."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from dash.development.base_component import Component

from ccge import CcgeError, Outcome
from ccge.analysis.headline import is_about_tariffs
from ccge.analysis.what_if import Sensitivity
from ccge.common.errors import verdict
from ccge.common.text import MINUS
from ccge.equilibrium import euler_calibration, household_lambda
from ccge.parameters.technology import ERRATIC
from layouts.charts.bars import bars, mark_row
from layouts.charts.chart import Chart
from layouts.charts.plots import line, lines, marker
from layouts.charts.theme import GREY, TECHNOLOGY_COLOURS, axis
from layouts.components.card import card
from layouts.components.widgets import columns, panel, table, technology_label
from layouts.view import View

SWEEP_HEIGHT = 260
HARDLY = 0.02


def what_if(
    view: View, outcome: Outcome, curve: pd.DataFrame, varied: Sensitivity, results: Mapping[str, Outcome | CcgeError]
) -> Component:
    """`results` holds the scenario under each technology."""
    charts = [
        _response(view, outcome, curve),
        *_trade(view, outcome, varied),
        technologies(view, outcome, results),
        _sigma(view, outcome, varied.sigma),
        *_household(view, outcome, varied.household_elasticity),
    ]
    cards = [card(view, chart) for chart in charts]
    if "investment" in outcome.variant.settings:
        cards.append(_investment(view, outcome, varied.investment))
    return columns(*cards)


def gain_bars(
    view: View, results: list[tuple[str, Outcome | CcgeError]], colours: list[str]
) -> tuple[dict, pd.DataFrame]:
    """A bar for each labelled result. One that would dwarf the others is cut short, and marked so."""
    gains = pd.Series(
        [view.parameters.tidy(r.welfare_gain) if isinstance(r, Outcome) else None for _, r in results], dtype=float
    )
    notes = [
        verdict(r) if isinstance(r, CcgeError) else "fragile" if any(w.kind == "fragile" for w in r.warnings) else ""
        for _, r in results
    ]
    sound = gains[[not note for note in notes]].abs()
    limit = 3 * sound.max() if len(sound) and sound.max() else np.inf
    drawn = gains.fillna(0).clip(-limit, limit)
    cuts = np.where(gains.abs() > limit, "bar cut short", "")
    shown = [
        note if pd.isna(gain) else ", ".join(filter(None, [amount, note, cut]))
        for gain, amount, note, cut in zip(gains, view.money.column(gains.fillna(0)), notes, cuts, strict=True)
    ]
    divisor, unit = view.money.axis(drawn.abs().max())
    labels = [label for label, _ in results]
    data = pd.DataFrame({"Case": labels, f"Change in welfare, {view.money.unit}": gains, "Note": notes})
    return bars(labels, (drawn / divisor).tolist(), shown, f"Change in welfare, {unit} a year", colours), data


def technologies(view: View, outcome: Outcome, results: Mapping[str, Outcome | CcgeError]) -> Chart:
    labelled = [(technology_label(name, outcome.scenario.sigma), result) for name, result in results.items()]
    drawn, data = gain_bars(view, labelled, [TECHNOLOGY_COLOURS[name] for name in results])
    drawn["data"][0]["customdata"] = [{"patch": {"technology": [name]}} for name in results]
    mark_row(drawn, list(results).index(str(outcome.scenario.technology)))
    drawn["layout"] |= {"height": SWEEP_HEIGHT, "bargap": 0.5}
    caption = "They differ in how readily firms switch inputs. Click a bar to use it."
    return Chart("gain-by-technology", "What if firms had another technology?", caption, drawn, data)


def _sigma(view: View, outcome: Outcome, gains: pd.Series) -> Chart:
    caption = "At 0 recipes are fixed, as under Leontief. At 1 it is Cobb-Douglas."
    words = ("sigma-sensitivity", "What if all firms switched inputs equally readily?", caption)
    now = (outcome.scenario.sigma, outcome.welfare_gain) if outcome.scenario.technology == "uniform" else None
    return _sweep(view, gains, "uniform", words, "Elasticity of substitution σ", now)


def _household(view: View, outcome: Outcome, gains: pd.Series | None) -> list[Chart]:
    """Nothing where the elasticity has no estimate, and so no interval, or where it hardly matters."""
    if gains is None or np.ptp(gains.fillna(0).to_numpy(float)) <= HARDLY * abs(outcome.welfare_gain):
        return []
    caption = "The line spans the values that the data can't rule out: the 95% interval."
    words = ("household-sensitivity", "What if households switched goods more readily?", caption)
    now = (1 - household_lambda(view.parameters, outcome.scenario), outcome.welfare_gain)
    return [_sweep(view, gains, str(outcome.scenario.technology), words, "Household elasticity", now)]


def _trade(view: View, outcome: Outcome, varied: Sensitivity) -> list[Chart]:
    if varied.armington is None or varied.export_demand is None:
        return []
    scenario, gain, technology = outcome.scenario, outcome.welfare_gain, str(outcome.scenario.technology)
    scaled = " Each kind of industry has its own value, which moves in proportion." * outcome.variant.supply_slopes
    caption = f"This is assumed, not estimated.{scaled}"
    words = ("armington-sensitivity", "What if buyers switched to imports more readily?", caption)
    label = "Elasticity, home against imports"
    imports = _sweep(view, varied.armington, technology, words, label, (scenario.armington, gain))
    caption = "This is assumed too. At the right, the country is too small to move world prices."
    words = ("export-sensitivity", "What if foreigners turned away more readily?", caption)
    label = "Export elasticity, log scale"
    exports = _sweep(view, varied.export_demand, technology, words, label, (scenario.export_demand, gain))
    exports.figure["layout"]["xaxis"] |= {"type": "log", "tickvals": [2, 4, 10, 20, 50, 100]}
    return [imports, exports]


def _response(view: View, outcome: Outcome, curve: pd.DataFrame) -> Chart:
    """The opposite of a tariff is a subsidy to imports, which no one means, and which would fill the scale."""
    curve = curve.loc[0:] if is_about_tariffs(outcome.scenario) else curve
    steady = curve.drop(columns=[name for name in ERRATIC if name in curve])
    low, high = (float(each) for each in (steady.min(axis=None), steady.max(axis=None)))
    low, high = min(low, outcome.welfare_gain), max(high, outcome.welfare_gain)
    floor, ceiling = low - (high - low) / 2, high + (high - low) / 2
    divisor, unit = view.money.axis(max(-low, high))
    y, caption = (
        axis(f"Change in welfare, {unit} a year"),
        "On this tab a ring marks the scenario as it is."
        + " A gap in a line means that there is no equilibrium." * bool(curve.isna().any(axis=None)),
    )
    least, most = float(curve.min(axis=None)), float(curve.max(axis=None))
    if least < floor or most > ceiling:
        margin = (high - low) / 20
        y["range"] = [(max(least, floor) - margin) / divisor, (min(most, ceiling) + margin) / divisor]
        caption += " The scale is cut where an erratic technology leaves it."
    names = {name: technology_label(name, outcome.scenario.sigma) for name in curve.columns[:-1]}
    traces = [
        line(curve.index, curve[name] / divisor, label, TECHNOLOGY_COLOURS[name]) for name, label in names.items()
    ]
    traces.append(line(curve.index, curve["first-order"] / divisor, "Straight-line estimate", GREY, "dash"))
    colour = TECHNOLOGY_COLOURS[str(outcome.scenario.technology)]
    traces.append(marker(1, outcome.welfare_gain / divisor, "This scenario", colour))
    ticks = [scale / 2 for scale in range(-2, 5)]
    labels = [f"{tick:g}×".replace("-", MINUS) for tick in ticks]
    x = axis("Size, as a multiple of this change", tickvals=ticks, ticktext=labels)
    data = curve.rename(columns=names | {"first-order": "First order"}).add_suffix(f", {view.money.unit}")
    title = "What if the change were larger or smaller?"
    return Chart(
        "response-curve", title, caption, lines(traces, x, y, 340), data.reset_index(names="Scale"), True, fluid=True
    )


def _sweep(
    view: View, gains: pd.Series, technology: str, words: tuple[str, str, str], x: str, now: tuple[float, float] | None
) -> Chart:
    divisor, unit = view.money.axis(float(gains.fillna(0).abs().max()))
    colour = TECHNOLOGY_COLOURS[technology]
    traces = [line(gains.index, gains / divisor, technology_label(technology), colour)]
    traces += [marker(now[0], now[1] / divisor, "This scenario", colour)] if now else []
    name, title, caption = words
    caption += " A gap means that there is no solution." if gains.isna().any() else ""
    data = gains.rename(f"Change in welfare, {view.money.unit}").rename_axis(x).reset_index()
    drawn = lines(traces, axis(x), axis(f"Welfare, {unit} a year"), SWEEP_HEIGHT)
    drawn["layout"]["showlegend"] = False
    return Chart(name, title, caption, drawn, data)


def _investment(view: View, outcome: Outcome, gains: pd.Series) -> Component:
    euler = euler_calibration(view.parameters, outcome.scenario)
    failure = euler.failure

    def shown(closure: str) -> str:
        if closure == "euler" and failure:
            return f"Not available. {failure}"
        gain = "No equilibrium" if pd.isna(gains[closure]) else view.money(view.parameters.tidy(gains[closure]), True)
        return f"{gain}, but don't trust it. {euler.objection}" if closure == "euler" and euler.objection else gain

    rows = [("Fixed quantities", shown("fixed")), ("Euler equation, the paper's", shown("euler"))]
    title = "What if investment followed the other rule?"
    return panel(title, table(title, ("Investment", "Change in welfare"), rows, numeric=False))
