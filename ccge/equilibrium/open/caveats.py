"""The warnings that only the open economy needs."""

import numpy as np

from ccge.common.text import listing
from ccge.equilibrium.levers import reaches
from ccge.equilibrium.solution import Caveat, Solution
from ccge.levers import EVERYTHING, LEVERS
from ccge.parameters.estimated import Parameters

NOT_UNIQUE = Caveat(
    "fragile",
    "This technology has negative elasticities, so the open economy may have other equilibria than this one, and this "
    "one may be unstable. Don't rely on it.",
)
FIXED_DEMAND = (
    "Its tables show a fall in inventories, or negative investment, which stays fixed in quantity while other demand "
    "shrinks."
)


def idle_levers(parameters: Parameters, solution: Solution) -> Caveat | None:
    """Levers that have nothing to act on."""
    scenario, imported, exported = solution.scenario, parameters.base.imports > 0, parameters.exports > 0
    needs = {
        "world_prices": (imported | exported, "imports or exports"),
        "tariffs": (imported, "imports"),
        "foreign_tariffs": (exported, "exports"),
        "taxes": (parameters.produced, "home output"),
        "partner_tariffs": (parameters.partner_shares @ imported > 0, "imports"),
    }
    said, codes = [], list[str]()
    for name, key, reach in reaches(parameters, scenario):
        if name in needs and getattr(scenario, name)[key] and reach.any() and not (reach & needs[name][0]).any():
            sector = name != "partner_tariffs" and key in parameters.codes
            target = parameters.name_of(key) if sector else "everything" if key == EVERYTHING else key
            said.append(f"the {LEVERS[name].noun} {target}, as the tables show no {needs[name][1]} there")
            codes += [] if name == "partner_tariffs" else list(parameters.codes[np.flatnonzero(reach)])
    return Caveat("no-effect", f"Nothing comes of {listing(said, 3)}.", tuple(dict.fromkeys(codes))) if said else None
