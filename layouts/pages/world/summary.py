"""The answer for the chosen country: a sentence, its key figures, the cases beside them, and what to beware of."""

from collections.abc import Mapping, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from ccge import CcgeError, Scenario
from ccge.analysis.beside import BESIDE
from ccge.analysis.headline import Headline, is_about_tariffs
from ccge.analysis.world_headline import SHOWN_DECIMALS, changes, country_headlines, mean_tariffs
from ccge.common.errors import verdict
from ccge.common.text import listing, number, percent
from ccge.equilibrium import Caveat, Keys, much_capital
from ccge.levers import LEVERS
from ccge.parameters.bundled import WORLD
from ccge.scenario import pulled
from ccge.variants import WORLD_LIMITS
from ccge.world_outcome import WorldOutcome, world_of
from layouts.components.figures import figure_row, figure_table
from layouts.components.widgets import attributes, go, heading, hint, notice, technology_label
from layouts.pages.scenario.summary import KEY_FIGURES, TINY, moves, warning_line
from layouts.pages.world.wording import acts_alone, cause, in_words, the
from layouts.shorthand import schedule_of, typed_rows
from layouts.view import View, query, scenario_params
from layouts.wording import capitalised, everyday_names, verb, within_a_sentence

Beside = Mapping[str, tuple[Scenario, WorldOutcome | CcgeError]]

BUNDLED_LIMITS = "The tables have no tariffs to start from, and their rest of the world is imputed."
TERMS_OF_TRADE = "Welfare rises only because the tariffs make imports cheaper at the border, compared with exports."


def country_name(view: View) -> str:
    return the(view.parameters.about.title)


def sentence(view: View, outcome: WorldOutcome) -> str:
    if not pulled(outcome.scenario):
        return "Nothing changes yet. Start from an example, or add a tariff."
    own, gdp = changes(outcome).loc[view.country], outcome.countries["gdp"][view.country]
    lead, name, when = cause(world_of(outcome), outcome.scenario), country_name(view), outcome.variant.phrase
    buys = round(own["real_wage"], SHOWN_DECIMALS)
    wages = (
        f"wages buy {percent(abs(buys))} {'more' if buys > 0 else 'less'}" if buys else "wages buy as much as before"
    )
    if is_about_tariffs(outcome.scenario):
        is_named = lead.startswith("If ") and acts_alone(world_of(outcome), outcome.scenario, view.country)
        subject = "its real GDP" if is_named else f"real GDP in {name}"
        output = moves(subject, 1 + own["real_gdp"])
        if 0 < abs(own["real_gdp"]) < TINY:
            output = f"{subject} {verb(own['real_gdp'])} by {view.money(abs(own['real_gdp']) * gdp)} a year"
        return f"{lead}, {output} and {wages} {when}."
    gain = f"{'gains' if own['welfare'] > 0 else 'loses'} {view.money(abs(own['welfare']) * gdp)} a year"
    return f"{lead}, {name} {gain if own['welfare'] else 'neither gains nor loses'} and its {wages} {when}."


def context(view: View, outcome: WorldOutcome) -> str:
    """The data, the levers if the sentence had no room for them, and the tariffs that the country really pays."""
    world, scenario = world_of(outcome), outcome.scenario
    usual = scenario.technology == "cobb-douglas"
    technology = f", with {technology_label(scenario.technology, scenario.sigma)} technology" * (not usual)
    said = [f"{len(world.countries)} economies, from data for {world.description.year}{technology}."]
    if pulled(scenario) and not cause(world, scenario).startswith("If "):
        said.append(f"{capitalised(in_words(world, scenario))}.")
    return " ".join(filter(None, [*said, rates_paid(view, outcome), _price_paid(view, outcome)]))


def _price_paid(view: View, outcome: WorldOutcome) -> str:
    """What becomes of the price of the one product that a scenario is about, if it is about one."""
    world = world_of(outcome)
    goods = {row.target.goods.key for row in Keys(world).rows(typed_rows(outcome.scenario))}
    if schedule_of(outcome.scenario) or len(goods) != 1 or (code := goods.pop()) not in world.listed.codes:
        return ""
    wage = outcome.countries["wage"][view.country]
    change = round(
        (1 + outcome.sectors(view.country)["buyer_price_change_percent"][code] / 100) / wage - 1, SHOWN_DECIMALS
    )
    name = within_a_sentence(everyday_names(world)[code])
    return (
        f"In {country_name(view)}, the price of {name} {verb(change)} by {percent(abs(change))} against wages."
        * bool(change)
    )


def rates_paid(view: View, outcome: WorldOutcome) -> str:
    if not outcome.scenario.tariffs:
        return ""
    means, name = mean_tariffs(outcome).loc[view.country], country_name(view)
    said = {"imports": f"Goods that enter {name} pay", "exports": f"Abroad, goods from {name} pay"}
    return " ".join(
        f"{words} {percent(means[side], 3)} on average" + f", where they paid {percent(before, 3)}" * bool(before) + "."
        for side, words in said.items()
        if means[side] != (before := means[f"{side}_before"])
    )


def source_of_gain(view: View, outcome: WorldOutcome) -> str:
    """Where a gain comes from, if the country's own tariffs lower what it produces."""
    own = changes(outcome).loc[view.country]
    only_tariffs = all(LEVERS[name].wedge == "tariffs" and size > 0 for name, _, size in pulled(outcome.scenario))
    return TERMS_OF_TRADE if only_tariffs and min(own["welfare"], own["revenue"], -own["real_gdp"]) > 0 else ""


def key_figures(view: View, outcome: WorldOutcome) -> list[Headline]:
    return country_headlines(outcome, view.country)[:KEY_FIGURES]


def answer(view: View, outcome: WorldOutcome, beside: Any) -> Component:
    """`beside` holds the other cases' rows in the table of key figures."""
    case = f"{view.parameters.about.title}, {outcome.variant.label.lower()}"
    children = [
        heading(sentence(view, outcome), f"{context(view, outcome)} {source_of_gain(view, outcome)}"),
        figure_table(case, key_figures(view, outcome), beside),
        *(notice(warning_line(each), "warning") for each in _warnings(view, outcome) if not each.minor),
    ]
    return html.Div(children, id="answer", **attributes(aria_live="polite"))


def beside_table(view: View, figures: Sequence[Headline], beside: Beside) -> list[tuple[str, list[str]]]:
    """Each case's words, and its values of the same figures or else why it has none."""

    def cells(other: WorldOutcome | CcgeError) -> list[str]:
        if isinstance(other, CcgeError):
            return [capitalised(verdict(other))]
        shown = {each.key: each.shown for each in country_headlines(other, view.country)}
        return [shown[each.key] for each in figures]

    return [(capitalised(BESIDE[name]), cells(other)) for name, (_, other) in beside.items()]


def beside_rows(view: View, outcome: WorldOutcome, beside: Beside) -> list[Component]:
    rows = zip(beside.values(), beside_table(view, key_figures(view, outcome), beside), strict=True)
    return [
        figure_row(go(view, words, scenario_params(case)), shown, className="verdict" * (len(shown) == 1))
        for (case, _), (words, shown) in rows
    ]


def _warnings(view: View, outcome: WorldOutcome) -> list[Caveat]:
    """What concerns the chosen country is told. The same for the others is folded away."""
    told, names = [], everyday_names(world_of(outcome))
    for each in outcome.warnings:
        if each.kind == "much-capital" and f"{view.country}/all" in each.sectors:
            told.append(much_capital(world_of(outcome).alone(view.country)) or each)
            continue
        if each.kind != "far-from-base":
            told.append(each)
            continue
        own = [key.removeprefix(f"{view.country}/") for key in each.sectors if key.startswith(f"{view.country}/")]
        if own:
            message = (
                f"In {country_name(view)}, output more than doubles or halves in "
                f"{listing([within_a_sentence(names[code]) for code in own], 3)}. That rests on assumed elasticities."
            )
            told.append(Caveat(each.kind, message, minor=each.minor))
        if len(own) < len(each.sectors):
            told.append(Caveat(each.kind, each.message, minor=True))
    return told


def limits(view: View) -> str:
    return f"{WORLD_LIMITS} {BUNDLED_LIMITS}" if view.model_name == WORLD else WORLD_LIMITS


def footnote(outcome: WorldOutcome) -> str:
    scenario = outcome.scenario
    return (
        f"{outcome.variant.about} The technology is {technology_label(scenario.technology, scenario.sigma)}. "
        "A mean tariff weighs each flow by its value before the change. "
        "Retaliation means that each country or bloc taxes all of the importer's goods at the mean rise that its own "
        f"goods face there. It was solved in {outcome.iterations} steps, and in each country markets clear to within "
        f"{number(max(outcome.residuals.values()), 1)} of GDP."
    )


def notes(view: View, outcome: WorldOutcome) -> Component:
    """The limits stay in sight. The rest is folded away."""
    minor = [html.P(warning_line(each)) for each in _warnings(view, outcome) if each.minor]
    title = "What this answer assumes" + (f", and {len(minor)} more warning{'s' * (len(minor) > 1)}" if minor else "")
    elsewhere = [
        "You can also see ",
        html.A("one scenario in each of 43 countries alone", href="./countries?", **attributes(data_whole="")),
        ".",
    ]
    if view.model_name == WORLD and view.country != "ROW":
        address = f"./?{query({'model': [f'oecd-{view.country.lower()}']})}"
        elsewhere[1:1] = [html.A(f"{country_name(view)} by itself", href=address, **attributes(data_whole="")), ", or "]
    return html.Div(
        [
            hint([html.B("Limits. "), limits(view), " ", *elsewhere]),
            html.Details([html.Summary(title), *minor, html.P(footnote(outcome))], id="notes"),
        ]
    )
