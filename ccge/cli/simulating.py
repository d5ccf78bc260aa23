"""The commands that use a model: `simulate`, `rank` and `sectors`."""

from typing import Annotated

import typer

from ccge.analysis import effectiveness
from ccge.cli.options import Json, print_json, print_table, progress_bar
from ccge.common.checks import percentage
from ccge.common.errors import ScenarioError
from ccge.common.text import Money, excerpt, listing, number, percent
from ccge.equilibrium import euler_calibration, unconverged, with_defaults
from ccge.model import load
from ccge.outcome import Outcome, parameters_of
from ccge.parameters.technology import TECHNOLOGIES
from ccge.scenario import Scenario

ModelName = Annotated[str, typer.Argument(metavar="MODEL", help="A bundled name, such as us-detail, or a model file.")]
Technology = Annotated[
    str | None, typer.Option(help=f"{', '.join(TECHNOLOGIES)}. Default: regularized; cobb-douglas for one year.")
]
Sigma = Annotated[float, typer.Option(help="The elasticity of the technology uniform, from 0 to 5.")]
Investment = Annotated[str | None, typer.Option(help="euler or fixed. Default: euler where its calibration holds.")]
Elasticity = Annotated[float | None, typer.Option(help="1 - lambda, in place of the estimate.")]
Rate = Annotated[float, typer.Option(help="An annual rate, as a fraction.")]


def simulate(
    model: ModelName,
    shock: Annotated[list[str] | None, typer.Option(metavar="CODE=PERCENT", help="Repeat for more sectors.")] = None,
    group: Annotated[list[str] | None, typer.Option(metavar="NAME=PERCENT", help="Shock a whole group.")] = None,
    technology: Technology = None,
    sigma: Sigma = Scenario.sigma,
    investment: Investment = None,
    household_elasticity: Elasticity = None,
    time_preference: Rate = Scenario.time_preference,
    depreciation: Rate = Scenario.depreciation,
    as_json: Json = False,
) -> None:
    """Change sectors' productivity, and solve for prices, output and welfare."""
    scenario = Scenario(
        _shocks(shock, "--shock"),
        groups=_shocks(group, "--group"),
        technology=technology,
        sigma=sigma,
        investment=investment,
        household_elasticity=household_elasticity,
        time_preference=time_preference,
        depreciation=depreciation,
    )
    outcome = load(model).simulate(scenario)
    _note_unused_sigma(outcome.scenario)
    if as_json:
        print_json(outcome.to_dict())
    else:
        _print_outcome(outcome)


def rank(
    model: ModelName,
    technology: Technology = None,
    injection: Annotated[float | None, typer.Option(help="In the tables' unit. Default: 2e-6 of GDP.")] = None,
    sigma: Sigma = Scenario.sigma,
    investment: Investment = None,
    household_elasticity: Elasticity = None,
    time_preference: Rate = Scenario.time_preference,
    depreciation: Rate = Scenario.depreciation,
    as_json: Json = False,
) -> None:
    """Inject the same amount of productivity into each sector in turn, and rank the welfare gains."""
    economy = load(model)
    scenario = Scenario(
        technology=technology,
        sigma=sigma,
        investment=investment,
        household_elasticity=household_elasticity,
        time_preference=time_preference,
        depreciation=depreciation,
    )
    scenario, amount = (
        with_defaults(parameters_of(economy), scenario),
        effectiveness.checked_injection(parameters_of(economy), injection),
    )
    with progress_bar("Solving each sector") as progress:
        ranking = effectiveness.rank(economy, scenario, injection=amount, progress=progress)
    _note_unused_sigma(scenario)
    if doubt := unconverged(parameters_of(economy), scenario.technology):
        typer.echo(f"Warning: {doubt.message}", err=True)
    if as_json:
        print_json(ranking.reset_index().to_dict("records"))
        return
    injected = Money.of(economy.about)(amount)
    typer.echo(f"{economy.about.title}: {injected} a sector, {scenario.technology}, {scenario.investment} investment\n")
    rows = [
        (str(place), str(row.Index), row.name + " *" * row.import_heavy, row.problem or number(row.effectiveness, 5))
        for place, row in enumerate(ranking.itertuples(), 1)
    ]
    print_table(("Rank", "Code", "Sector", "Effectiveness"), rows, text_columns=3)
    if ranking["import_heavy"].any():
        typer.echo("\n* Imports exceed output. The injection cheapens imports too, which flatters these sectors.")
    if fragile := ranking["name"][ranking["fragile"]].tolist():
        typer.echo(f"\nWarning (fragile): extreme elasticities drive {listing(fragile)}. Try a smaller injection.")


def sectors(model: ModelName) -> None:
    """List an economy's sector codes, names and groups."""
    economy = load(model)
    money = Money.of(economy.about)
    rows = [(code, name, group, money(output)) for code, name, group, output in economy.sectors.itertuples()]
    print_table(("Code", "Sector", "Group", "Output"), rows, text_columns=3)


def _shocks(given: list[str] | None, option: str) -> dict[str, float]:
    shocks: dict[str, float] = {}
    for text in given or []:
        key, _, size = (part.strip() for part in text.rpartition("="))
        if not key:
            raise ScenarioError(f"{option} '{excerpt(text)}' needs a target and a percentage, such as 211000=-20.")
        if key in shocks:
            raise ScenarioError(f"{option} names '{excerpt(key)}' twice. Give it one size.")
        shocks[key] = percentage(size, f"The shock to '{excerpt(key)}'")
    return shocks


def _note_unused_sigma(scenario: Scenario) -> None:
    if scenario.sigma != Scenario.sigma and scenario.technology != "uniform":
        typer.echo(f"Note: --sigma applies to --technology uniform only, not to {scenario.technology}.", err=True)


def _print_outcome(outcome: Outcome) -> None:
    model, scenario, money = parameters_of(outcome), outcome.scenario, Money.of(parameters_of(outcome).about)
    typer.echo(f"{model.about.title}: {scenario.technology}, {scenario.investment} investment")
    if failure := euler_calibration(model, scenario).failure:
        typer.echo(f"The euler closure is not available. {failure}")
    if model.description.household is None and scenario.household_elasticity is None:
        typer.echo("The household elasticity can't be estimated from these tables, and is taken as 1.")
    amounts = {"Welfare gain": outcome.welfare_gain, "Benefit": outcome.benefit, "Labor cost": outcome.cost}
    amounts = {name: model.tidy(amount) for name, amount in amounts.items()}
    rows = [(name, money(value, True), percent(value / model.gdp, signed=True)) for name, value in amounts.items()]
    typer.echo()
    print_table(("", "Change", "Of GDP"), [*rows, ("Cost of living", percent(outcome.price_index - 1, 3, True), "")])

    table = outcome.sectors.round(9)
    movers = table.loc[table["price_change_percent"].abs().nlargest(10).index]
    changes = movers[["name", "price_change_percent", "quantity_change_percent"]].itertuples()
    typer.echo()
    print_table(
        ("Code", "Largest price changes", "Price", "Quantity"),
        [(code, name, *(percent(each / 100, 3, True) for each in sizes)) for code, name, *sizes in changes],
        text_columns=2,
    )
    typer.echo(
        f"\nSolved in {outcome.iterations} iterations. Price residual {outcome.price_residual:.0e}; "
        f"factor-market residual {outcome.factor_residual:.0e}."
    )
    for warning in outcome.warnings:
        typer.echo(f"Warning ({warning.kind}): {warning.message}")
