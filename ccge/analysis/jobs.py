"""Jobs that move between sectors, and the regions that are exposed to those moves.

The total is fixed, so the jobs gained equal the jobs lost. A region has a fixed share of each sector.
"""

import numpy as np
import pandas as pd

from ccge.outcome import Outcome, parameters_of

FIXED_TOTAL = "The total is fixed by assumption: no one is out of work here, so each job lost is gained elsewhere."
EXPOSURE = "This shows exposure: a {region} gets its share of each industry's change, and has no prices of its own."


def jobs_by_sector(outcome: Outcome) -> pd.DataFrame:
    """By code, in persons: `base` and `change`; and the `percent` that the change is. Empty without jobs."""
    parameters, change = parameters_of(outcome), outcome.jobs
    base = parameters.base.jobs if parameters.base.jobs is not None and len(change) else np.zeros(0)
    return _table(base, change.to_numpy(), change.index)


def jobs_by_region(outcome: Outcome) -> pd.DataFrame:
    """The same by region, with the jobs `gained` in its growing sectors and `lost` in its shrinking ones."""
    parameters, sectors = parameters_of(outcome), jobs_by_sector(outcome)
    regions = pd.Index(parameters.description.regions if len(sectors) else [], name="region")
    shares = parameters.region_shares[: len(regions), : len(sectors)]
    base, change = sectors["base"].to_numpy(), sectors["change"].to_numpy()
    table = _table(shares @ base, shares @ change, regions)
    return table.assign(gained=shares @ change.clip(min=0), lost=shares @ (-change).clip(min=0))


def jobs_in_region(outcome: Outcome, region: str) -> pd.DataFrame:
    """One region's part of `jobs_by_sector`. The changes add up to the region's."""
    parameters, sectors = parameters_of(outcome), jobs_by_sector(outcome)
    shares = parameters.region_shares[parameters.description.regions.index(region)]
    return _table(shares * sectors["base"].to_numpy(), shares * sectors["change"].to_numpy(), sectors.index)


def _table(base: np.ndarray, change: np.ndarray, index: pd.Index) -> pd.DataFrame:
    percent = 100 * np.divide(change, base, out=np.zeros(len(base)), where=base > 0)
    return pd.DataFrame({"base": base, "change": change, "percent": percent}, index)
