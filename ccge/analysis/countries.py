"""One scenario in each of the 43 countries. Each is solved alone, with the rest of the world held still."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.blas import one_blas_thread
from ccge.common.errors import UNSOLVED, ScenarioError, verdict
from ccge.equilibrium import Levers
from ccge.levers import LEVERS
from ccge.model import Model, load
from ccge.outcome import parameters_of
from ccge.parameters.bundled import COUNTRIES
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario

EXPOSURES = {
    "world_prices": "Net imports",
    "foreign_tariffs": "Exports",
    "tariffs": "Imports",
    "shocks": "Output",
    "groups": "Output",
    "taxes": "Output",
}
ALONE = "Each country is solved alone, with the rest of the world held still."
_FIGURES = (
    "welfare_gain",
    "gain_percent_of_gdp",
    "pass_through_percent",
    "exposure_percent_of_gdp",
    "real_gdp_percent",
)
country = cache(load)  # All 43 are a few megabytes.


@one_blas_thread()
def countries(scenario: Scenario) -> pd.DataFrame:
    """A row a country, by bundled name, from the largest gain over GDP down.

    Columns: title, currency, welfare_gain (in millions of it), gain_percent_of_gdp, pass_through_percent,
    exposure_percent_of_gdp, real_gdp_percent, warnings (their kinds) and problem. Exposure is the net imports of the
    goods whose world price moves; or failing that the exports, imports or output that the levers touch. A country that
    lacks a sector or has no solution comes last, with missing figures and its problem. If all lack one, that is a
    ScenarioError.
    """
    rows, refusals = {}, []
    for name in COUNTRIES:
        model = country(name)
        rows[name] = row = dict[str, Any](
            title=model.about.title, currency=model.about.currency, warnings="", problem=""
        )
        try:
            row |= _figures(model, scenario)
        except UNSOLVED as error:
            row["problem"] = verdict(error)
        except ScenarioError as error:
            row["problem"] = str(error).partition(". ")[0].removesuffix(".")
            refusals.append(error)
    if len(refusals) == len(rows):
        raise ScenarioError(f"This scenario fits none of the {len(rows)} countries. {refusals[0]}")
    table = pd.DataFrame.from_dict(rows, "index").reindex(
        columns=["title", "currency", *_FIGURES, "warnings", "problem"]
    )
    table = table.astype(dict.fromkeys(_FIGURES, "Float64")).rename_axis("name")
    return table.sort_values("gain_percent_of_gdp", ascending=False, kind="stable")


def exposed_lever(scenario: Scenario) -> str:
    """The lever that exposure is measured for."""
    return next((name for name in EXPOSURES if any(getattr(scenario, name).values())), "shocks")


def _figures(model: Model, scenario: Scenario) -> dict[str, Any]:
    outcome, parameters = model.simulate(scenario), parameters_of(model)
    gain = parameters.tidy(outcome.welfare_gain)
    exposure = float(_exposure(parameters, Levers.of(parameters, scenario), exposed_lever(scenario)))
    figures = gain, 100 * gain / parameters.gdp, 100 * (outcome.pass_through - 1), 100 * exposure / parameters.gdp
    kinds = ", ".join(dict.fromkeys(each.kind for each in outcome.warnings if not each.minor))
    return dict(zip(_FIGURES, (*figures, 100 * (outcome.real_gdp - 1)), strict=True)) | {"warnings": kinds}


def _exposure(parameters: Parameters, levers: Levers, lever: str) -> Floats:
    """Each good counts in proportion to its lever, the largest in full."""
    base, exports = parameters.base, parameters.exports
    amounts = {
        "Net imports": base.imports - exports,
        "Exports": exports,
        "Imports": base.imports,
        "Output": base.output,
    }
    wedge = LEVERS[lever].wedge
    sizes = np.expm1(levers.log_productivity) if wedge == "productivity" else getattr(levers, wedge)
    sizes = (sizes * parameters.source_shares).sum(axis=0) if wedge == "tariffs" else sizes
    return amounts[EXPOSURES[lever]] @ sizes / (sizes[np.abs(sizes).argmax()] or 1)
