"""The history page."""

from typing import Any

import ccge
from callbacks.results import Results
from ccge import CcgeError
from ccge.analysis.history import Miss, solve_between
from ccge.outcome import parameters_of
from layouts.components import errors
from layouts.components.widgets import heading, needs_two_periods, open_tab, tabs
from layouts.pages.history import path
from layouts.pages.history.growth import growth
from layouts.pages.history.path import TABS
from layouts.pages.history.restoration import restoration
from layouts.view import View


def content(view: View, results: Results) -> list[Any]:
    model, options, sigma = view.model, view.options, view.scenario.sigma
    if parameters_of(model).past is None:
        return [heading("History"), needs_two_periods(view, "Showing how an economy changed")]
    tab, span = open_tab(view, TABS), f"{model.periods[0]} to {model.periods[-1]}"
    averaged = " Years joined by a plus sign are averaged." * ("+" in span)
    if tab == "growth":
        table = results.cached(results.key("growth"), lambda: ccge.growth(model))
        lead = "A sector's productivity grew if its price rose less than the prices of its inputs."
        title = f"How productivity and labor's share changed from {span}"
        return [heading(title, lead + averaged), tabs(view, TABS), growth(view, table)]
    if tab == "restoration":
        lead = (
            "Each technology is given a year's productivity, wage and price of capital. The economy is then solved, "
            "and compared with that year's table. The paper calls this restoration."
        )
        misses = {name: _ends(results, name) for name in model.technologies}
        title = "Which technology reproduces both years' tables?"
        return [heading(title, lead + averaged), tabs(view, TABS), restoration(view, misses)]

    shares = results.attempt(
        results.key("between", options.fraction, options.through, sigma),
        lambda: solve_between(parameters_of(model), options.fraction, options.through, sigma).shares,
    )
    lead = (
        "Productivity, the wage and the price of capital move steadily from one year to the other, and the model works "
        f"out what firms buy along the way.{averaged}"
    )
    top = [heading(path.title(view), lead), errors.standing_note(view, options.through), tabs(view, TABS)]
    if isinstance(shares, CcgeError):
        return [
            *top,
            errors.failure("This point can't be solved", [str(shares), "Try another point, or another technology."]),
        ]
    return [*top, *path.path(view, parameters_of(model).first_shares, shares)]


def _ends(results: Results, technology: str) -> tuple[Miss | CcgeError, Miss | CcgeError]:
    model, sigma = results.view.model, results.view.scenario.sigma

    def miss(base: bool) -> Miss | CcgeError:
        key = results.key("restoration", technology, base, sigma)
        return results.attempt(key, lambda: ccge.restoration_error(model, technology, base=base, sigma=sigma))

    return miss(False), miss(True)
