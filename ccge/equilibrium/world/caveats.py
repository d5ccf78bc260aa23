"""The warnings that go beside a world's result. Their `sectors` are keys such as `VNM/C26`."""

import numpy as np

from ccge.common.aliases import Floats, Mask
from ccge.common.text import listing
from ccge.equilibrium.open.caveats import (
    FAR_FROM_BASE,
    FIXED_DEMAND,
    GUESSED_KINDS,
    LARGE_BOOM,
    MOST_CAPITAL,
    MUCH_CAPITAL,
    STOCK_MOVED,
    doubled_or_halved,
)
from ccge.equilibrium.solution import Caveat
from ccge.equilibrium.world.levers import WorldLevers
from ccge.equilibrium.world.markets import WorldPoint
from ccge.equilibrium.world.solution import WorldSolution
from ccge.equilibrium.world.targets import WorldRow
from ccge.levers import LEVERS, LONG_SCHEDULE
from ccge.parameters.world import WorldParameters

IMPORT_SUBSIDY = (
    "The cut is larger than the base tariff on imports of {}. Beyond that tariff, it is solved as a subsidy to imports."
)
ROUNDED_RATE = 1e-6  # A schedule that removes a base tariff may give it with fewer digits.


def caveats_of(
    world: WorldParameters, rows: list[WorldRow], pulled: WorldLevers, point: WorldPoint, solution: WorldSolution
) -> list[Caveat | None]:
    quantity = solution.output / np.exp(solution.log_prices)
    weight, far = np.abs(quantity - world.output) / world.gdp[:, None], doubled_or_halved(quantity, world.output)
    below = solution.output < -1e-12 * world.gdp[:, None]
    guessed = [name for name, kind in zip(world.listed.names, world.listed.known_kinds, strict=True) if not kind]
    doubts = {doubt: None for country in world.description.countries for doubt in country.doubts}
    return [
        _about(world, "far-from-base", far, weight, FAR_FROM_BASE),
        _about(world, "negative-output", below, weight, f"Output falls below zero in {{}}. {FIXED_DEMAND}"),
        _much_capital(world, point),
        _idle_levers(rows, pulled.counting),
        _subsidies(world, pulled),
        Caveat("guessed-kinds", GUESSED_KINDS.format(listing(guessed, 3))) if guessed else None,
        *(Caveat(doubt.kind, doubt.message) for doubt in doubts),
    ]


def _about(world: WorldParameters, kind: str, applies: Mask, weight: Floats, message: str) -> Caveat | None:
    """Those that weigh most in their own country's GDP come first. It is minor if none of them weighs much."""
    if not applies.any():
        return None
    places = np.argwhere(applies)[np.argsort(-weight[applies], kind="stable")].tolist()
    names = [f"{world.listed.names[sector]} ({world.country_names[country]})" for country, sector in places]
    countries, codes = world.description.countries, world.description.codes
    keys = tuple(f"{countries[country].code}/{codes[sector]}" for country, sector in places)
    return Caveat(kind, message.format(listing(names, 3)), keys, bool(weight[applies].max() < LARGE_BOOM))


def _much_capital(world: WorldParameters, point: WorldPoint) -> Caveat | None:
    """It is minor for the world as a whole. Its keys are those of whole countries, the most moved first."""
    moves = np.abs(point.log_k) * (world.uses[:, -1] > MOST_CAPITAL * world.gdp)
    places = np.argsort(-moves, kind="stable")[: np.count_nonzero(moves > STOCK_MOVED)].tolist()
    if not places:
        return None
    names = listing([world.country_names[place] for place in places], 4)
    message = MUCH_CAPITAL.format(f"The tables of {names} give capital over two thirds of all income")
    return Caveat("much-capital", message, tuple(f"{world.countries[place]}/all" for place in places), minor=True)


def _subsidies(world: WorldParameters, pulled: WorldLevers) -> Caveat | None:
    (importers, _, goods), rises = pulled.flows, pulled.levers.tariffs
    paid, subsidised = (1 + rises) * (1 + world.base_rates(pulled.flows)) - 1, np.zeros(world.imports.shape, bool)
    below = (rises < 0) & (paid < -ROUNDED_RATE)
    subsidised[importers[below], goods[below]] = True
    found = _about(world, "import-subsidy", subsidised, world.imports / world.gdp[:, None], IMPORT_SUBSIDY)
    return found and Caveat(found.kind, found.message, found.sectors)


def _idle_levers(rows: list[WorldRow], counting: Mask) -> Caveat | None:
    """Rows that count for no flow and no output of the base."""
    idle = [rows[place] for place in np.flatnonzero(~counting) if rows[place].size]
    if not idle:
        return None
    # A long schedule is bound to hold single goods that a pair doesn't trade. A wider row that is idle is a mistake.
    wide = [row for row in idle if row.target.goods.kind != "one"]
    minor, idle = len(rows) > LONG_SCHEDULE and len(idle) < len(rows) / 2 and not wide, wide or idle
    said = listing([f"the {LEVERS[row.lever].noun} {row.target.key}" for row in idle], 3)
    return Caveat(
        "no-effect",
        f"Nothing comes of {said}: the tables show no such trade or output, or a narrower row counts in its place.",
        tuple(row.target.key for row in idle),
        minor,
    )
