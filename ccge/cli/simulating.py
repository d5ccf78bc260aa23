"""The command that solves one scenario, in one economy or in a world: `simulate`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import ccge
from ccge.cli import one_economy, whole_world
from ccge.cli.options import Json, ModelName
from ccge.cli.scenario_options import takes_scenario
from ccge.cli.words import with_schedule, with_words
from ccge.common.errors import ScenarioError
from ccge.parameters.bundled import SHARES
from ccge.scenario import Scenario
from ccge.world import World, load_either


@takes_scenario(levers=True)
def simulate(
    model: ModelName,
    scenario: Scenario,
    schedule: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A sheet of tariffs: sector, percent, exporter and importer.")
    ] = None,
    rates: Annotated[str | None, typer.Option(help="What the schedule's rates are: percent or fractions.")] = None,
    as_json: Json = False,
) -> Scenario:
    """Change productivity, world prices, tariffs or taxes, and solve for prices, output and welfare.

    In a world, a tariff's key is IMPORTER/EXPORTER/GOODS, and any other is COUNTRY/GOODS.
    """
    economy = load_either(model)
    scenario = with_words(economy, scenario)
    if schedule:
        scenario = with_schedule(economy, scenario, _read(schedule, rates))
    if isinstance(economy, World):
        whole_world.report(economy, scenario, as_json)
        return replace(scenario, closure="open")
    one_economy.report(economy, scenario, SHARES.get(model, {}), as_json)
    return scenario


def _read(schedule: Path, rates: str | None) -> dict[str, float]:
    try:
        return ccge.read_schedule(schedule, rates=rates)
    except ScenarioError as question:
        raise ScenarioError(f"{question} Answer with --rates percent or --rates fractions.") from None
