"""ccge against cgelab, set up as the same model: its answers close in on ours, and both are timed.

    pip install cgelab==0.7.0
    python -m benchmarks.peer

That model has Leontief intermediates, CES value added and a Cobb-Douglas household. cgelab splits output between home
and exports with an elasticity of transformation, and ours is its limit as that grows. Everything runs on one thread,
and ratios are of processor time. Neither's set-up is timed.
"""

import warnings
from dataclasses import replace
from typing import Any

import cgelab
import numpy as np
import pandas as pd

import ccge
from benchmarks.timing import Seconds, machine, median, prepare, timed
from ccge import Model, Scenario
from ccge.analysis.effectiveness import default_injection
from ccge.outcome import parameters_of
from ccge.parameters.estimated import Parameters

SIGMA_VALUE_ADDED, TARIFF, SAMPLE = 0.5, 10, 5
TRANSFORMATIONS = (10, 20, 40)
CLOSURE: dict[str, Any] = {"investment": "fixed_real", "foreign_saving_unit": "foreign_currency"}
SAME = Scenario(closure="open", technology="regularized", household_elasticity=1)


def as_the_peer(model: Model) -> Model:
    """With the peer's technology in place of `regularized`: only the nest of labor and capital substitutes."""
    parameters = parameters_of(model)
    cascade = parameters.cascade
    gamma = np.where(cascade.sellers == cascade.sectors + 1, 1 - SIGMA_VALUE_ADDED, 1) * cascade.is_nest
    return Model(replace(parameters, gammas={**parameters.gammas, "regularized": gamma}))


def social_accounts(parameters: Parameters) -> pd.DataFrame:
    """The open economy's base accounts as a balanced matrix, in which columns pay rows.

    cgelab needs a government. It gets a fifth of the demand that is fixed in quantity, and a lump-sum tax.
    """
    base, factors = parameters.base, ["f_lab", "f_cap"]
    activities, goods = ([f"{kind}_{code}" for code in parameters.codes] for kind in "ac")
    accounts = [*activities, *goods, *factors, "hh_1", "gov", "s_i", "row"]
    fixed = base.investment + parameters.net_exports + base.imports - parameters.exports
    public = fixed.clip(min=0) / 5
    table = pd.DataFrame(0.0, accounts, accounts)
    table.loc[[*goods, *factors], activities] = parameters.cascade.matrix(parameters.cascade.shares) * base.output
    table.loc[activities, goods] = np.diag(base.output)
    final = base.consumption, public, fixed - public, parameters.exports
    table.loc[goods, ["hh_1", "gov", "s_i", "row"]] = np.column_stack(final)
    table.loc["row", goods] = base.imports
    table.loc["hh_1", factors] = parameters.factor_incomes
    table.loc[["gov", "s_i"], "hh_1"] = [public.sum(), parameters.gdp - base.consumption.sum() - public.sum()]
    table.loc["s_i", "row"] = base.imports.sum() - parameters.exports.sum()
    return table


class Peer:
    """cgelab on one economy. Without an elasticity of `transformation`, it is at its own defaults, its quickest."""

    def __init__(self, parameters: Parameters, transformation: float | None) -> None:
        same: dict[str, Any] = {"export_rule": "cet", "sigma_cet": transformation, "export_demand": SAME.export_demand}
        spec = cgelab.ModelSpec(
            sigma_va=SIGMA_VALUE_ADDED, sigma_armington=SAME.armington, **same if transformation else {}
        )
        accounts = cgelab.SAM.from_square(social_accounts(parameters))
        self.parameters, self.closure = parameters, cgelab.Closure(**CLOSURE if transformation else {})
        self.economy = cgelab.calibrate(accounts, spec, tariffs=np.zeros(len(parameters.codes)))

    def gain(self, **levers: Any) -> tuple[float, Seconds]:
        result, seconds = timed(cgelab.solve_period, self.economy, self.closure, cgelab.Scenario(**levers))
        consumption = self.parameters.base.consumption
        quantities = result.hh_quantity[0][[self.economy.commodity(f"c_{code}") for code in self.parameters.codes]]
        bought = consumption > 0
        growth = self.parameters.budget_shares[bought] @ np.log(quantities[bought] / consumption[bought])
        return float(consumption.sum() * np.expm1(growth)), seconds

    def shocked(self, code: str, percent: float) -> tuple[float, Seconds]:
        productivity = np.ones(len(self.parameters.codes))
        productivity[self.economy.activity(f"a_{code}")] += percent / 100
        return self.gain(productivity=productivity)


def closing_in() -> None:
    model = as_the_peer(ccge.load("us-summary"))
    parameters, scenario = parameters_of(model), replace(SAME, tariffs={"all": TARIFF})
    model.simulate(scenario)
    print(f"A {TARIFF}% tariff on us-summary, in $ million")
    gains, times = [], []
    for transformation in TRANSFORMATIONS:
        gain, seconds = Peer(parameters, transformation).gain(tariff=np.full(len(parameters.codes), TARIFF / 100))
        gains.append(gain)
        times.append(seconds.cpu)
        print(f"  cgelab, transformation {transformation}: {gain:,.0f} in {seconds}")
    limit = np.polyfit(1 / np.array(TRANSFORMATIONS), gains, 2)[-1]
    outcome, seconds = model.simulate(scenario), median(timed(model.simulate, scenario)[1] for _ in range(SAMPLE))
    print(
        f"  its limit, by a parabola in 1 / transformation: {limit:,.0f}\n  ccge: {outcome.welfare_gain:,.0f} in "
        f"{seconds}"
    )
    print(f"  which is {min(times) / seconds.cpu:.0f} times as fast as cgelab's quickest")


def ranking() -> None:
    """The same model is far slower for cgelab at this size, so it is at its defaults, and solves a sample."""
    model = ccge.load("us-detail")
    parameters, n = parameters_of(model), len(model.sectors)
    codes = parameters.codes[np.linspace(0, n - 1, SAMPLE + 2).astype(int)[1:-1]]
    peer, sizes = Peer(parameters, None), 100 * default_injection(parameters) / model.sectors["output"]
    ccge.rank(model)
    pairs = [(timed(ccge.rank, ccge.load("us-detail"))[1], peer.shocked(code, sizes[code])[1]) for code in codes]
    ours, one = (median(times) for times in zip(*pairs, strict=True))
    print(f"Ranking us-detail under regularized: ccge {ours}, cgelab {n} x {one}: {n * one.cpu / ours.cpu:.0f} times")


def main() -> None:
    prepare()
    warnings.simplefilter("ignore", RuntimeWarning)  # cgelab's, on its way to a solution.
    print(f"{machine()}; cgelab {cgelab.__version__}")
    closing_in()
    ranking()


if __name__ == "__main__":
    main()
