"""The command that solves one scenario: `simulate`."""

from typing import Any

import typer

from ccge.analysis.beside import BESIDE, companions
from ccge.analysis.headline import headlines
from ccge.analysis.households import gap_by_good, living_costs
from ccge.cli.options import Json, ModelName, print_json, print_table
from ccge.cli.scenario_options import takes_scenario
from ccge.common.errors import UNSOLVED, verdict
from ccge.common.text import Money, percent
from ccge.equilibrium import euler_calibration
from ccge.model import Model, load
from ccge.outcome import Outcome, parameters_of
from ccge.parameters.bundled import SHARES
from ccge.scenario import Scenario, assumptions_in_brief


@takes_scenario(levers=True)
def simulate(model: ModelName, scenario: Scenario, as_json: Json = False) -> None:
    """Change productivity, world prices, tariffs or taxes, and solve for prices, output and welfare."""
    economy = load(model)
    outcome = economy.simulate(scenario)
    beside = {name: _gain(economy, each) for name, each in companions(economy, outcome.scenario).items()}
    if as_json:
        gains = {name: None if isinstance(gain, str) else gain for name, gain in beside.items()}
        print_json(outcome.to_dict() | {"companions": gains, "who_pays": _who_pays(outcome, SHARES.get(model, {}))})
        return
    _print_assumptions(outcome)
    money = Money.of(economy.about)
    rows = [(each.label, each.shown, each.meaning) for each in headlines(outcome)]
    rows += [(f"Welfare {BESIDE[name]}", g if isinstance(g, str) else money(g, True), "") for name, g in beside.items()]
    _section(("", "Change", ""), rows)
    _print_movers(outcome)
    _print_who_pays(outcome, SHARES.get(model, {}))
    typer.echo(
        f"\nSolved in {outcome.iterations} iterations. Price residual {outcome.price_residual:.0e}; "
        f"market residual {outcome.factor_residual:.0e}."
    )
    for warning in outcome.warnings:
        typer.echo(f"Warning ({warning.kind}): {warning.message}")


def _gain(model: Model, scenario: Scenario) -> float | str:
    try:
        return parameters_of(model).tidy(model.simulate(scenario).welfare_gain)
    except UNSOLVED as error:
        return verdict(error)


def _who_pays(outcome: Outcome, notes: dict[str, str]) -> dict[str, Any]:
    costs = living_costs(outcome)
    return {
        "cost_of_living_percent": costs.to_dict("index"),
        "gap_by_good": gap_by_good(outcome).to_dict() if len(costs) > 1 else {},
        "real_wage": 1 / outcome.price_index,
        "real_capital_income": outcome.capital_price / outcome.price_index,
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
    if scenario.closure == "paper" and scenario.investment == "fixed" and euler.objection:
        typer.echo(f"The euler closure is {'not available' if euler.failure else 'not the default'}. {euler.objection}")
    if parameters.description.household is None and scenario.household_elasticity is None:
        typer.echo("The household elasticity can't be estimated from these tables, and is taken as 1.")


def _print_movers(outcome: Outcome) -> None:
    table = outcome.sectors.round(9)
    price = "buyer_price_change_percent" if outcome.scenario.closure == "open" else "price_change_percent"
    changes = table.loc[table[price].abs().nlargest(10).index, ["name", price, "quantity_change_percent"]].itertuples()
    rows = [(code, name, *(percent(each / 100, 3, True) for each in sizes)) for code, name, *sizes in changes]
    _section(("Code", "Largest price changes", "Price", "Quantity"), rows, 2)


def _print_who_pays(outcome: Outcome, notes: dict[str, str]) -> None:
    parameters = parameters_of(outcome)
    money, groups = Money.of(parameters.about), outcome.household_price_index
    if len(groups):
        rows = [(str(name), percent(round(index - 1, 12), 3, True)) for name, index in groups.items()]
        _section(("Households", "Cost of living, against the wage"), rows)
        typer.echo(f"It shows prices, not incomes, by group. {notes.get('households', '')}".strip())
    if outcome.scenario.partner_tariffs:
        flows = [
            (name, money(before), money(parameters.tidy(after - before), True), money(revenue))
            for name, before, after, revenue in outcome.partners.itertuples()
        ]
        _section(("Partner", "Imports before", "Change", "Tariff revenue"), flows)
        typer.echo(f"A foreign tariff is the whole world's. {notes.get('partners', '')}".strip())
