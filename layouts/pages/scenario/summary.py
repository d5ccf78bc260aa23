"""The answer: a sentence, the key figures and their warnings, under the row of pins."""

from dash import html
from dash.development.base_component import Component

from ccge import Outcome, Scenario
from ccge.common.text import MINUS, excerpt, listing, number, percent
from ccge.equilibrium import with_defaults
from ccge.parameters.estimated import Parameters
from layouts.components.widgets import attributes, go, heading, key_figure, key_figures, notice, technology_label
from layouts.view import MOST_NAME, MOST_PINS, Pin, View, scenario_params

WARNING_TITLES = {
    "fragile": "Fragile",
    "negative-output": "Negative output",
    "import-heavy": "Import-heavy",
    "unconverged": "Not converged",
    "trade-matters": "Trade matters",
    "table-jump": "A jump in the tables",
    "wild-euler": "Wild investment",
    "no-effect": "No effect",
    "estimated-imports": "Estimated imports",
    "assumed-labor": "Labor is assumed",
    "suspect-tables": "Check the tables",
}


def named_shocks(parameters: Parameters, scenario: Scenario) -> list[tuple[str, float]]:
    """The shocks that are not 0, by name."""
    sectors = [(parameters.labels[parameters.position(code)][1], size) for code, size in scenario.shocks.items()]
    return [each for each in sectors + [(f"all of {g}", size) for g, size in scenario.groups.items()] if each[1]]


def shock_list(parameters: Parameters, scenario: Scenario, most: int = 5) -> str:
    parts = [f"{name} {f'{size:+g}'.replace('-', MINUS)}%" for name, size in named_shocks(parameters, scenario)]
    return listing(parts, most) or "No shock"


def sentence(view: View, outcome: Outcome) -> str:
    parameters, shocks = view.parameters, named_shocks(view.parameters, outcome.scenario)
    if not shocks:
        return "With no shock, nothing changes. Add a sector, move its slider, or pick a preset."
    moves = [f"{_verb(size)} by {abs(size):g}% in {name}" for name, size in shocks]
    cause = " and ".join(moves) if len(moves) <= 2 else f"changes in these {len(moves)} parts of the economy"
    gain = parameters.tidy(outcome.welfare_gain)
    if not gain:
        return f"If productivity {cause}, welfare does not change."
    size = f"{view.money(abs(gain))} a year, or {percent(abs(gain) / parameters.gdp)} of GDP"
    return f"If productivity {cause}, welfare {_verb(gain)} by {size}."


def assumptions_line(view: View, outcome: Outcome) -> str:
    scenario, parameters = outcome.scenario, view.parameters
    closure = "fixed investment" if scenario.investment == "fixed" else "investment by the Euler equation"
    unknown = parameters.description.household is None and scenario.household_elasticity is None
    household = " · household elasticity taken as 1, as it can't be estimated" if unknown else ""
    technology = technology_label(scenario.technology, scenario.sigma)
    return f"{parameters.about.title}, {parameters.periods[-1]} · {technology} · {closure}{household}"


def headline_figures(view: View, outcome: Outcome) -> list[tuple[str, str, str, float]]:
    """Label, value as shown, the line under it, and the exact value."""
    parameters = view.parameters

    def amount(label: str, value: float, meaning: str) -> tuple[str, str, str, float]:
        tidy = parameters.tidy(value)
        return (
            label,
            view.money(tidy, signed=True),
            f"{percent(tidy / parameters.gdp, signed=True)} of GDP; {meaning}",
            value,
        )

    living = outcome.price_index - 1
    return [
        amount("Welfare gain", outcome.welfare_gain, "benefit less cost"),
        amount("Benefit", outcome.benefit, "real consumption"),
        amount("Labor cost", outcome.cost, "extra work"),
        ("Cost of living", percent(living, 3, signed=True), "Households' price index", living),
    ]


def answer(view: View, outcome: Outcome) -> Component:
    kinds = [warning.kind for warning in outcome.warnings]
    qualifies = (("fragile", "import-heavy"), ("fragile",), ("negative-output",), ("import-heavy",))
    figures = [
        key_figure(
            label,
            shown,
            detail,
            next((WARNING_TITLES[kind] for kind in flags if kind in kinds), ""),
            id=label.lower().replace(" ", "-"),
            **attributes(data_value=repr(value)),
        )
        for (label, shown, detail, value), flags in zip(headline_figures(view, outcome), qualifies, strict=True)
    ]
    warnings = [notice([html.B(f"{WARNING_TITLES[w.kind]}. "), w.message], "warning") for w in outcome.warnings]
    title = heading(sentence(view, outcome), assumptions_line(view, outcome))
    return html.Div([title, key_figures(*figures), *warnings], id="answer", **attributes(aria_live="polite"))


def same_scenario(parameters: Parameters, one: Scenario, other: Scenario) -> bool:
    return with_defaults(parameters, one) == with_defaults(parameters, other)


def pin_row(view: View) -> Component | None:
    """A chip a pin, which the arrow keys step through in presenter mode."""
    chips = [
        go(
            view,
            pin.name,
            scenario_params(pin.scenario),
            className="chip pin",
            **attributes(aria_current=str(same_scenario(view.parameters, pin.scenario, view.scenario)).lower()),
        )
        for pin in view.pins
    ]
    return html.Nav(chips, className="chips", id="pins", **attributes(aria_label="Pinned scenarios")) if chips else None


def pin_button(view: View) -> Component:
    if any(same_scenario(view.parameters, pin.scenario, view.scenario) for pin in view.pins):
        return html.Span("Pinned", className="hint")
    if len(view.pins) >= MOST_PINS:
        return html.Span(f"{MOST_PINS} pins is the most", className="hint")
    scenario = with_defaults(view.parameters, view.scenario)
    technology = technology_label(scenario.technology, scenario.sigma)
    name = f"{excerpt(shock_list(view.parameters, scenario, 1), MOST_NAME - 26)}, {technology}"
    pins = [*view.pins, Pin(name, view.scenario)]
    return go(view, "Pin this scenario", {"pin": [pin.param for pin in pins]}, className="button", id="pin")


def solver_line(outcome: Outcome) -> str:
    return (
        f"Solved in {outcome.iterations} iterations. Price residual {number(outcome.price_residual, 1)}; "
        f"factor-market residual {number(outcome.factor_residual, 1)} of GDP."
    )


def _verb(change: float) -> str:
    return "rises" if change > 0 else "falls"
