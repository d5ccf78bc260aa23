"""Which row counts for each flow of a world, and the levers that follow."""

from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats, Mask
from ccge.common.errors import ScenarioError
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.world.targets import WorldRow
from ccge.levers import LEVERS
from ccge.parameters.world import WorldParameters

Flows = tuple[np.ndarray, ...]
"""The importer, the exporter and the good of each of some flows."""


@dataclass(frozen=True, eq=False)
class WorldLevers:
    """`levers` have a row a country, but for their tariffs: those are (1 + τ)/(1 + τ⁰) − 1 on each of `flows`.

    `counting` tells for each row whether it counts for any flow or output that the base has.
    """

    levers: Levers
    flows: Flows
    counting: Mask

    @classmethod
    def of(cls, world: WorldParameters, rows: list[WorldRow]) -> "WorldLevers":
        fractions, counting, owners = _fractions(rows), np.zeros(len(rows) + 1, bool), _owners(world, rows)
        places = np.flatnonzero((owners["tariffs"] >= 0) & world.has_flow)
        flows, tariffs = np.unravel_index(places, world.has_flow.shape), owners["tariffs"].take(places)
        shocks, taxes = (np.where(world.output > 0, owners[wedge], -1) for wedge in ("productivity", "taxes"))
        counting[tariffs] = counting[shocks] = counting[taxes] = True
        rises = fractions[tariffs] / (1 + world.base_rates(flows))
        none = np.zeros_like(world.output)
        levers = Levers(np.log1p(fractions[shocks]), none, rises, none, fractions[taxes], none > 0)
        if not levers.possible():
            raise ScenarioError("A base tariff and its change add up to -100% or less, which would make imports free.")
        return cls(levers, flows, counting[:-1])


def tariff_rises(world: WorldParameters, rows: list[WorldRow]) -> Floats:
    """(importer, exporter, good) what the rows add to each rate, as a fraction."""
    return _fractions(rows).take(_owners(world, rows)["tariffs"])


def _fractions(rows: list[WorldRow]) -> Floats:
    """Each row's size, and last a 0 for what no row names."""
    return np.array([*(row.size for row in rows), 0.0]) / 100


def _owners(world: WorldParameters, rows: list[WorldRow]) -> dict[str, np.ndarray]:
    """By wedge, the position of the row that counts for each (country, good) or (importer, exporter, good).

    That is the row with the narrowest goods, then exporter, then importer; or −1 where none does. One that names a bloc
    or all leaves trade within a bloc alone.
    """
    c, n = world.output.shape
    shapes = {"tariffs": (c, c, n), "productivity": (c, n), "taxes": (c, n)}
    owners, single, wider = {wedge: np.full(shape, -1, np.int32) for wedge, shape in shapes.items()}, {}, []
    for place, (_, _, _, (country, exporter, goods)) in enumerate(rows):
        if exporter and country.kind == exporter.kind == goods.kind == "one":
            single[(country.first * c + exporter.first) * n + goods.first] = place
        else:
            wider.append(place)
    for place in sorted(wider, key=lambda place: rows[place].target.narrowness):
        owner, (country, exporter, goods) = owners[LEVERS[rows[place].lever].wedge], rows[place].target
        if exporter is None:
            owner[np.ix_(country.members, goods.members)] = place
        elif country.kind == exporter.kind == "one":
            owner[country.first, exporter.first, goods.members] = place
        else:
            buyers, sellers = np.nonzero(~world.within_a_bloc[np.ix_(country.members, exporter.members)])
            owner[country.members[buyers, None], exporter.members[sellers, None], goods.members] = place
    owners["tariffs"].put(list(single), list(single.values()))  # Most rows of a schedule, and the narrowest there are.
    return owners
