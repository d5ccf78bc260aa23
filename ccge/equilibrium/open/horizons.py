"""The elasticities that each horizon assumes, by kind of sector. They are round numbers, and no estimates.

The long run's ε is near the estimates of Fontagné, Guimbard and Orefice (2022) for manufactures, and σ is half of ε,
as is usual. The short run's are about half of those, after Boehm, Levchenko and Pandalai-Nayar (2023).
"""

from dataclasses import dataclass
from math import inf

import numpy as np

from ccge.common.aliases import Floats
from ccge.parameters.sectors import Sectors
from ccge.scenario import EXPORT_DEMAND, Scenario
from ccge.tables.data import KINDS

ASSUMED: dict[str, dict[str, tuple[float, float, float]]] = {
    "short": {
        "resource": (0.2, 10, 20),
        "farm": (0.5, 4, 8),
        "material": (1, 3, 6),
        "product": (2, 1.5, 3),
        "service": (5, 1, 2),
    },
    "long": {
        "resource": (1, 10, 20),
        "farm": (2, 4, 8),
        "material": (inf, 4, 8),
        "product": (inf, 3, 6),
        "service": (inf, 2, 4),
    },
    "textbook": dict.fromkeys(KINDS, (inf, Scenario.armington, Scenario.export_demand)),
}
"""The elasticity of supply η, that between home and imported goods σ, and that of the demand for exports ε."""
CAPITAL_SUPPLY = {"short": 0.0, "long": 2.0, "textbook": 0.0}
MOST_ARMINGTON = 100.0


@dataclass(frozen=True, eq=False)
class Elasticities:
    """By sector (n,): κ = 1/η, σ, ε abroad for our exports and ε between our sources of imports. And capital's ψ."""

    slope: Floats
    armington: Floats
    export_demand: Floats
    between_sources: Floats
    capital_supply: float

    @classmethod
    def of(cls, sectors: Sectors, scenario: Scenario, horizon: str) -> "Elasticities":
        table = np.array([ASSUMED[horizon][kind] for kind in sectors.kinds.tolist()], np.float64)
        table[:, 0] = 1 / table[:, 0]
        for code, own in sectors.elasticities.items():
            for column, value in enumerate((own.slope, own.armington, own.export_demand)):
                if value is not None:
                    table[sectors.codes.get_loc(code), column] = value
        slope, armington, demand = table.T.copy()
        armington = np.minimum(armington * scenario.armington / Scenario.armington, MOST_ARMINGTON)
        demand = np.clip(demand * scenario.export_demand / Scenario.export_demand, *EXPORT_DEMAND)
        abroad = np.full_like(demand, EXPORT_DEMAND[1]) if scenario.small_country else demand
        return cls(slope, armington, abroad, demand, CAPITAL_SUPPLY[horizon])
