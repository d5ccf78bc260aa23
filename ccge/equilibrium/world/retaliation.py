"""Retaliation in kind: each country or bloc answers on all of the importer's goods.

Its rate is the mean rise that its own goods face there, weighted by base trade.
"""

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.world.levers import tariff_rises
from ccge.equilibrium.world.targets import Keys
from ccge.levers import GOODS, MOST_ANSWERED
from ccge.parameters.world import WorldParameters
from ccge.scenario import Scenario

Party = tuple[str, np.ndarray]


def answers(world: WorldParameters, scenario: Scenario) -> dict[str, float]:
    """The rows that retaliation adds. One that already has a row of its own against that importer adds none."""
    rows, goods = Keys(world).rows(scenario), world.listed.goods
    rises = np.minimum(100 * tariff_rises(world, rows), MOST_ANSWERED)
    trade, levied = world.trade @ goods, (world.trade * rises) @ goods
    given, found = {row.target.key for row in rows}, {}
    for importer, buyers in _importers(world, rises):
        for exporter, sellers in _exporters(world, buyers):
            pair, key = np.ix_(buyers, sellers), f"{exporter}/{importer}/{GOODS}"
            if levied[pair].sum() > 0 and key not in given and not (rises[np.ix_(sellers, buyers)] > 0).any():
                found[key] = float(f"{levied[pair].sum() / trade[pair].sum():.6g}")
    return found


def _importers(world: WorldParameters, rises: Floats) -> list[Party]:
    """Those that raise a tariff. A bloc is one importer if all of its members charge the same."""
    united = {bloc: members for bloc, members in world.blocs.items() if (rises[members] == rises[members[0]]).all()}
    return [party for party in _parties(world, united) if (rises[party[1]] > 0).any()]


def _exporters(world: WorldParameters, buyers: np.ndarray) -> list[Party]:
    """A bloc answers as one, unless the importer is among its members."""
    return _parties(world, {bloc: members for bloc, members in world.blocs.items() if buyers[0] not in members})


def _parties(world: WorldParameters, blocs: dict[str, np.ndarray]) -> list[Party]:
    taken = {place for members in blocs.values() for place in members}
    return [*blocs.items(), *((code, np.array([k])) for k, code in enumerate(world.countries) if k not in taken)]
