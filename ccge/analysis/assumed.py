"""The elasticities that the open economy assumes for each sector."""

import numpy as np
import pandas as pd

from ccge.equilibrium.open.horizons import Elasticities
from ccge.model import Model
from ccge.outcome import parameters_of
from ccge.scenario import Scenario


def elasticities_by_sector(model: Model, scenario: Scenario) -> pd.DataFrame:
    """By code: name, kind, whether that was guessed, and the elasticities supply, armington and export_demand.

    supply is missing where there is no limit to it. The paper's model gets the textbook horizon's.
    """
    sectors = parameters_of(model).listed
    assumed = Elasticities.of(sectors, scenario, scenario.horizon or "textbook")
    columns = {
        "name": sectors.names,
        "kind": sectors.kinds.tolist(),
        "guessed": sectors.guessed,
        "supply": pd.array(1 / np.where(assumed.slope > 0, assumed.slope, np.nan), "Float64"),
        "armington": assumed.armington,
        "export_demand": assumed.export_demand,
    }
    return pd.DataFrame(columns, sectors.codes)
