"""What `simulate` prints for one economy."""

from typing import Any

import typer

from ccge.analysis.beside import BESIDE, cases_beside, companions
from ccge.analysis.headline import headlines
from ccge.analysis.households import gap_by_good, living_costs
from ccge.cli.options import print_json, print_table
from ccge.cli.solved import print_warnings
from ccge.common.errors import UNSOLVED, verdict
from ccge.common.text import Money, number, percent, percents
from ccge.equilibrium import euler_calibration
from ccge.model import Model
from ccge.outcome import Outcome, parameters_of
from ccge.scenario import Scenario, assumptions_in_brief


def report(model: Model, scenario: Scenario, notes: dict[str, str], as_json: bool) -> None:
    """`notes` say what a reader must know of this economy's partners and household groups."""
    outcome = model.simulate(scenario)
    beside = {name: _solved(model, case) for name, case in cases_beside(model, outcome.scenario).items()}
    if as_json:
        print_json(
            outcome.to_dict() | _beside_as_json(model, outcome, beside) | {"who_pays": _who_pays(outcome, notes)}
        )
        return
    _print_assumptions(outcome)
    _section(("", "Change", ""), [(each.label, each.shown, each.meaning) for each in headlines(outcome)])
    if beside:
        _section(("The same", "Real GDP", "Welfare"), [(BESIDE[name], *_shown(each)) for name, each in beside.items()])
    _print_movers(outcome)
    _print_jobs(outcome)
    _print_who_pays(outcome, notes)
    typer.echo(f"\n{outcome.variant.limits}")
    print_warnings(outcome.iterations, outcome.price_residual, outcome.residuals, outcome.warnings)


def _solved(model: Model, scenario: Scenario) -> Outcome | str:
    try:
        return model.simulate(scenario)
    except UNSOLVED as error:
        return verdict(error)


def _shown(outcome: Outcome | str) -> tuple[str, str]:
    if isinstance(outcome, str):
        return outcome, ""
    gain = parameters_of(outcome).tidy(outcome.welfare_gain)
    return percent(round(outcome.real_gdp - 1, 12), 3, True), Money.of(outcome.model.about)(gain, True)


def _beside_as_json(model: Model, outcome: Outcome, beside: dict[str, Outcome | str]) -> dict[str, Any]:
    """A scenario that is its own companion, as one that is answered in kind is, gives its own gain there."""
    solved = {name: each for name, each in beside.items() if isinstance(each, Outcome)}
    figures = {name: {"welfare_gain": each.welfare_gain, "real_gdp": each.real_gdp} for name, each in solved.items()}
    gains = {name: figures[name]["welfare_gain"] if name in figures else None for name in beside}
    return {
        "companions": {name: gains.get(name, outcome.welfare_gain) for name in companions(model, outcome.scenario)},
        "beside": {name: figures.get(name) for name in beside},
    }


def _who_pays(outcome: Outcome, notes: dict[str, str]) -> dict[str, Any]:
    costs = living_costs(outcome)
    return {
        "cost_of_living_percent": costs.to_dict("index"),
        "gap_by_good": gap_by_good(outcome).to_dict() if len(costs) > 1 else {},
        "real_wage": 1 / outcome.price_index,
        "real_capital_income": outcome.capital_income / outcome.price_index,
        "labor_change": outcome.sectors["labor_change"].to_dict(),
        "notes": notes,
    }


def _section(header: tuple[str, ...], rows: list[Any], text_columns: int = 1) -> None:
    typer.echo()
    print_table(header, rows, text_columns)


def _print_assumptions(outcome: Outcome) -> None:
    parameters, scenario = parameters_of(outcome), outcome.scenario
    typer.echo(f"{parameters.about.title}: {assumptions_in_brief(scenario)}")
    euler = euler_calibration(parameters, scenario)
    if "investment" in outcome.variant.settings and scenario.investment == "fixed" and euler.objection:
        typer.echo(f"The euler closure is {'not available' if euler.failure else 'not the default'}. {euler.objection}")
    if parameters.description.household is None and scenario.household_elasticity is None:
        typer.echo("The household elasticity can't be estimated from these tables, and is taken as 1.")


def _print_movers(outcome: Outcome) -> None:
    table = outcome.sectors.round(9)
    price = "buyer_price_change_percent" if outcome.variant.trades else "price_change_percent"
    top = table.loc[table[price].abs().nlargest(10).index]
    columns = (percents(top[name] / 100) for name in (price, "quantity_change_percent"))
    _section(
        ("Code", "Largest price changes", "Price", "Output"),
        list(zip(top.index, top["name"], *columns, strict=True)),
        2,
    )


def _print_jobs(outcome: Outcome) -> None:
    jobs, names = outcome.jobs.round().sort_values(), outcome.sectors["name"]
    if not jobs.any():
        return
    ends = [*jobs[jobs > 0].iloc[::-1].iloc[:5].items(), *jobs[jobs < 0].iloc[:5].items()]
    rows = [(code, names[code], number(persons, 3, True)) for code, persons in ends]
    _section(("Code", "Most jobs gained and lost", "Persons"), rows, 2)
    typer.echo(f"In all, {number(jobs[jobs > 0].sum())} jobs move between sectors. The total is fixed by assumption.")


def _print_who_pays(outcome: Outcome, notes: dict[str, str]) -> None:
    parameters = parameters_of(outcome)
    money, groups = Money.of(parameters.about), outcome.household_price_index
    if len(groups):
        rows = list(zip(groups.index, percents((groups - 1).round(12)), strict=True))
        _section(("Households", "Cost of living, against the wage"), rows)
        typer.echo(f"It shows prices, not incomes, by group. {notes.get('households', '')}".strip())
    if outcome.scenario.partner_tariffs or (outcome.tariff_rates.nunique(axis=1) > 1).any():
        flows = [
            (name, money(before), money(parameters.tidy(after - before), True), money(revenue))
            for name, before, after, revenue in outcome.partners.itertuples()
        ]
        _section(("Partner", "Imports before", "Change", "Tariff revenue"), flows)
        typer.echo(f"A foreign tariff is the whole world's. {notes.get('partners', '')}".strip())
