"""The scenarios whose answers a result should not be read without."""

from dataclasses import replace

import numpy as np

from ccge.equilibrium import Levers, world_defaults
from ccge.equilibrium.world.retaliation import answers
from ccge.levers import EVERYTHING, GOODS, MOST_ANSWERED, OPEN_LEVERS
from ccge.model import Model
from ccge.outcome import parameters_of
from ccge.parameters.estimated import Parameters
from ccge.parameters.world import WorldParameters
from ccge.scenario import Scenario, pulled, variant_of, with_variant
from ccge.variants import VARIANTS
from ccge.world import World
from ccge.world_outcome import world_of

BESIDE = {name: variant.phrase for name, variant in VARIANTS.items()} | {
    "retaliation": "if other countries retaliate",
    "unanswered": "if no other country retaliates",
    "small_country": "if too small to move world prices",
}
"""What each case is called, as the end of a sentence."""
OTHER_HORIZONS = {"paper": ("short", "long"), "short": ("long",), "long": ("short",), "textbook": ("short", "long")}


def cases_beside(model: Model | World, scenario: Scenario) -> dict[str, Scenario]:
    """By their names in BESIDE: the other horizons; a tariff's `companions`; the paper's model if it has the levers.

    If the scenario is itself a tariff that is answered in kind, the same `unanswered` takes retaliation's place.
    """
    if not pulled(scenario):
        return {}
    if isinstance(model, World):
        return _beside_a_world(world_of(model), scenario)
    parameters, variant = parameters_of(model), variant_of(scenario)
    can_trade = parameters.exports.any() or not parameters.trades
    cases = {name: with_variant(scenario, name) for name in OTHER_HORIZONS[variant.name] if can_trade}
    for name, case in companions(model, scenario).items():
        if case != scenario:
            cases[name] = case
        elif name == "retaliation":
            cases["unanswered"] = replace(scenario, foreign_tariffs={})
    if variant.trades and not any(getattr(scenario, name) for name in OPEN_LEVERS):
        cases["paper"] = with_variant(scenario, "paper")
    return cases


def _beside_a_world(world: WorldParameters, scenario: Scenario) -> dict[str, Scenario]:
    horizon = str(world_defaults(world, scenario).horizon)
    cases = {name: replace(scenario, horizon=name) for name in OTHER_HORIZONS[horizon]}
    if added := answers(world, scenario):
        cases["retaliation"] = replace(scenario, tariffs={**scenario.tariffs, **added})
    return cases


def companions(model: Model, scenario: Scenario) -> dict[str, Scenario]:
    """The two scenarios that a tariff should be read beside. Empty if there is no tariff.

    retaliation: the world charges the tariffs' import-weighted mean, in which no rate counts for more than 200%.
    small_country: the demand for exports is so elastic that the country can't move its prices abroad.
    """
    parameters = parameters_of(model)
    rates = Levers.of(parameters, scenario).tariffs
    flows = parameters.source_shares * parameters.base.imports
    if not (rates * flows).any():
        return {}
    key = _answered_on(parameters, scenario, np.abs(rates * flows).sum(axis=0) > 0)
    weights = flows if key == EVERYTHING else flows * parameters.listed.goods
    mean = float(f"{100 * np.average(np.minimum(rates, MOST_ANSWERED / 100), weights=weights):.8g}")
    return {
        "retaliation": replace(scenario, foreign_tariffs={key: mean}),
        "small_country": replace(scenario, small_country=True),
    }


def _answered_on(parameters: Parameters, scenario: Scenario, taxed: np.ndarray) -> str:
    """A tariff on goods is answered on goods. The textbook model, which has no kinds of sector, answers on everything.

    The sources of a few services are known, so a tariff on a partner touches those too.
    """
    goods, imports = parameters.listed.goods, parameters.base.imports
    on_goods = imports @ (taxed & ~goods) <= 0.02 * (imports @ taxed)
    by_kind = variant_of(scenario).supply_slopes or GOODS in scenario.tariffs
    return GOODS if on_goods and by_kind and GOODS not in parameters.members else EVERYTHING
