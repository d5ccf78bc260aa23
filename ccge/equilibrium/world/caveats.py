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
from ccge.equilibrium.world.markets import WorldPoint
from ccge.equilibrium.world.solution import WorldSolution
from ccge.equilibrium.world.targets import WorldRow, owners
from ccge.levers import LEVERS, LONG_SCHEDULE
from ccge.parameters.world import WorldParameters

IMPORT_SUBSIDY = (
    "The cut is larger than the base tariff on imports of {}. Beyond that tariff, it is solved as a subsidy to imports."
)
ROUNDED_RATE = 1e-6  # A schedule that removes a base tariff may give it with fewer digits.


def caveats_of(
    world: WorldParameters, rows: list[WorldRow], point: WorldPoint, solution: WorldSolution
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
        _idle_levers(world, rows),
        _subsidies(world, point),
        Caveat("guessed-kinds", GUESSED_KINDS.format(listing(guessed, 3))) if guessed else None,
        *(Caveat(doubt.kind, doubt.message) for doubt in doubts),
    ]


def _about(world: WorldParameters, kind: str, applies: Mask, weight: Floats, message: str) -> Caveat | None:
    """Those that weigh most in their own country's GDP come first. It is minor if none of them weighs much."""
    places = np.argwhere(applies)[np.argsort(-weight[applies], kind="stable")]
    if not len(places):
        return None
    names = [f"{world.listed.names[sector]} ({world.country_names[country]})" for country, sector in places]
    keys = tuple(f"{world.countries[country]}/{world.listed.codes[sector]}" for country, sector in places)
    return Caveat(kind, message.format(listing(names, 3)), keys, bool(weight[applies].max() < LARGE_BOOM))


def _much_capital(world: WorldParameters, point: WorldPoint) -> Caveat | None:
    """It is minor for the world as a whole. Its keys are those of whole countries, the most moved first."""
    moves = np.abs(point.log_k) * (world.uses[:, -1] > MOST_CAPITAL * world.gdp)
    places = [place for place in np.argsort(-moves, kind="stable") if moves[place] > STOCK_MOVED]
    if not places:
        return None
    names = listing([world.country_names[place] for place in places], 4)
    message = MUCH_CAPITAL.format(f"The tables of {names} give capital over two thirds of all income")
    return Caveat("much-capital", message, tuple(f"{world.countries[place]}/all" for place in places), minor=True)


def _subsidies(world: WorldParameters, point: WorldPoint) -> Caveat | None:
    rises = point.levers.tariffs
    if rises.min() >= 0:
        return None
    paid = rises if world.base_tariffs is None else (1 + rises) * (1 + world.base_tariffs) - 1
    subsidised = np.where(rises < 0, paid, 0).min(axis=1) < -ROUNDED_RATE
    found = _about(world, "import-subsidy", subsidised, world.imports / world.gdp[:, None], IMPORT_SUBSIDY)
    return found and Caveat(found.kind, found.message, found.sectors)


def _idle_levers(world: WorldParameters, rows: list[WorldRow]) -> Caveat | None:
    """Rows that count for no flow and no output of the base."""
    used = np.zeros(len(rows) + 1, bool)
    for wedge in {LEVERS[row.lever].wedge for row in rows}:
        used[owners(world, rows, wedge)[(world.trade if wedge == "tariffs" else world.output) > 0]] = True
    idle = [row for row, counts in zip(rows, used, strict=False) if row.size and not counts]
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
