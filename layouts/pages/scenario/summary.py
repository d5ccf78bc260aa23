"""The answer: a sentence, the key figures, and the warnings that could change it."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from ccge import Outcome, Scenario
from ccge.analysis.headline import Headline, headlines, is_about_tariffs
from ccge.common.text import number, percent
from ccge.equilibrium import Caveat, with_defaults
from ccge.levers import LEVERS
from ccge.parameters.bundled import TITLES
from ccge.scenario import pulled, with_variant
from layouts.components.figures import figure_table
from layouts.components.widgets import attributes, heading, notice, technology_label
from layouts.view import View
from layouts.wording import capitalised, cause, in_words, verb, warning_title

KEY_FIGURES = 4
TERMS_OF_TRADE = "Welfare rises only because foreigners pay more for this country's exports."
TO_OWNERS = "The gain goes to profits and rents, while wages buy less."
TRADING_LOSS = "The loss comes from trading at worse prices, which real GDP does not count."
TINY = 0.0005
"""A change in GDP below this share is easier to grasp as an amount."""
CORRECTED = "Exports have been corrected to leave out inventories, so an older link may show other numbers than before."


def sentence(view: View, outcome: Outcome) -> str:
    if not pulled(outcome.scenario):
        return "Nothing changes yet. Start from an example, or search for a product to change."
    parameters, variant = view.parameters, outcome.variant
    lead, gain = cause(parameters, outcome.scenario), parameters.tidy(outcome.welfare_gain)
    prices = moves("consumer prices", outcome.pass_through, plural=True)
    if not variant.trades:
        prices = moves("the cost of living", outcome.price_index)
    if is_about_tariffs(outcome.scenario):
        output, amount = moves("real GDP", outcome.real_gdp), parameters.tidy((outcome.real_gdp - 1) * parameters.gdp)
        if 0 < abs(amount) < TINY * parameters.gdp:
            output = f"real GDP {verb(amount)} by {view.money(abs(amount))} a year"
        return f"{lead}, {output} and {prices} {variant.phrase}."
    welfare = "the country neither gains nor loses"
    if gain:
        welfare = f"the country {'gains' if gain > 0 else 'loses'} {view.money(abs(gain))} a year"
    return f"{lead}, {prices} and {welfare} {variant.phrase}."


def moves(subject: str, index: float, plural: bool = False) -> str:
    change = round(index - 1, 12)
    still = f"{'do' if plural else 'does'} not change"
    return f"{subject} {f'{verb(change, plural)} by {percent(abs(change))}' if change else still}"


def context(view: View, outcome: Outcome) -> str:
    """The economy, any assumption that is not the usual one, and the levers if the sentence had no room for them."""
    scenario, parameters = outcome.scenario, view.parameters
    usual = with_defaults(parameters, with_variant(Scenario(), outcome.variant.name))
    trade = (scenario.armington, scenario.export_demand)
    unusual = {
        f"{technology_label(scenario.technology, scenario.sigma)} technology": scenario.technology != usual.technology,
        "the paper's rule for investment": scenario.investment == "euler",
        "trade elasticities of {:g} and {:g}".format(*trade): outcome.variant.trades
        and trade != (usual.armington, usual.export_demand),
        "no sway over world prices": scenario.small_country and outcome.variant.trades,
        "a household elasticity of your own": scenario.household_elasticity is not None,
    }
    assumed = " and ".join(words for words, applies in unusual.items() if applies)
    title, year = parameters.about.title, parameters.periods[-1]
    text = title + f", from data for {year}" * (year not in title) + f", with {assumed}" * bool(assumed) + "."
    if pulled(scenario) and not cause(parameters, scenario).startswith("If "):
        text += f" {capitalised(in_words(parameters, scenario))}."
    return text


def key_figures(outcome: Outcome) -> list[Headline]:
    return headlines(outcome)[:KEY_FIGURES]


def source_of_gain(view: View, outcome: Outcome) -> str:
    """A sentence for the cases in which a reader would not expect the change in welfare, or would misread it."""
    rows = [(LEVERS[name].wedge, size) for name, _, size in pulled(outcome.scenario)]
    wedges, gain = {wedge for wedge, _ in rows}, view.parameters.tidy(outcome.welfare_gain)
    if wedges == {"taxes"} and (bill := -view.parameters.tidy(outcome.tax_revenue)) > 0:
        return f"That is after paying for the subsidy, which costs {view.money(bill)} a year."
    if wedges == {"world_prices"} and gain < 0 and outcome.real_gdp - 1 > gain / view.parameters.gdp / 2:
        return TRADING_LOSS
    if gain > 0 and wedges <= {"tariffs", "foreign_tariffs"} and all(size > 0 for _, size in rows):
        return TERMS_OF_TRADE
    handed_back = outcome.tariff_revenue or outcome.tax_revenue
    return TO_OWNERS if gain > 0 and not handed_back and 1 < outcome.price_index < outcome.capital_income else ""


def answer(view: View, outcome: Outcome, beside: Any, cases: int = 1) -> Component:
    """`beside` holds the rows of so many other `cases` in the table of key figures."""
    table = figure_table(capitalised(outcome.variant.phrase), key_figures(outcome), beside, cases)
    children = [
        heading(sentence(view, outcome), f"{context(view, outcome)} {source_of_gain(view, outcome)}".strip()),
        table,
        notice(CORRECTED) if _was_corrected(view) else None,
        *(notice(warning_line(each), "warning") for each in outcome.warnings if not _is_minor(each, outcome)),
    ]
    return html.Div(children, id="answer", **attributes(aria_live="polite"))


def _was_corrected(view: View) -> bool:
    """Only a released link has trade without a horizon, or quotes the hash of a released economy."""
    released = view.model_name in TITLES and bool(view.parameters.description.supersedes)
    is_old = view.scenario.horizon is None or not (view.model.hash.startswith(view.hash) or view.other_parameters)
    return released and view.variant.trades and is_old


def _is_minor(caveat: Caveat, outcome: Outcome) -> bool:
    """That a good is mostly imported adds little to the warning that trade matters."""
    return caveat.minor or (caveat.kind == "import-heavy" and any(w.kind == "trade-matters" for w in outcome.warnings))


def warning_line(caveat: Caveat) -> list[Any]:
    return [html.B(f"{warning_title(caveat.kind)}. "), caveat.message]


def notes(view: View, outcome: Outcome) -> Component:
    """What the model assumes, and the warnings that can hardly change this answer."""
    minor = [html.P(warning_line(each)) for each in outcome.warnings if _is_minor(each, outcome)]
    title = "What this answer assumes" + (f", and {len(minor)} minor warning{'s' * (len(minor) > 1)}" if minor else "")
    return html.Details([html.Summary(title), *minor, html.P(footnote(view, outcome))], id="notes")


def footnote(view: View, outcome: Outcome) -> str:
    scenario = outcome.scenario
    unknown = view.parameters.description.household is None and scenario.household_elasticity is None
    household = " These tables can't tell how readily households switch goods, so that elasticity is taken as 1."
    return (
        f"{outcome.variant.about} {outcome.variant.limits} The technology is "
        f"{technology_label(scenario.technology, scenario.sigma)}.{household * unknown} It was solved in "
        f"{outcome.iterations} steps. Prices match costs to within {number(outcome.price_residual, 1)}, and markets "
        f"clear to within {number(outcome.factor_residual, 1)} of GDP."
    )
