"""The world's speed: against one economy, and on Caliendo and Parro's data against the usual method.

    python -m benchmarks.world [FOLDER SCHEDULE]

FOLDER is their world of 1993 as a folder of tables, and SCHEDULE is NAFTA's cuts. Everything runs on one thread, and
ratios are of processor time. A first solve includes the inverses at the base, which later ones share.
"""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

import ccge
from benchmarks.timing import in_new_process, machine, median, peak_megabytes, prepare, timed
from ccge import Scenario, World
from ccge.common.aliases import Floats
from ccge.equilibrium import Keys
from ccge.equilibrium.world.levers import WorldLevers, tariff_rises
from ccge.equilibrium.world.solver import WorldSolver
from ccge.estimation.build import world_from
from ccge.world_outcome import world_of

TURNS, TOLERANCE, MOST_ROUNDS = 21, 1e-10, 3_000
QUARTILES = (25, 50, 75)
DAMPINGS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 1.0)
SCENARIOS = {
    "60% on China, 10% on the rest": Scenario(tariffs={"USA/CHN/goods": 60, "USA/all/goods": 10}),
    "145% and 125%, short run": Scenario(tariffs={"USA/CHN/goods": 145, "CHN/USA/goods": 125}, horizon="short"),
    "A third less Saudi oil, short run": Scenario({"SAU/B06": -33}, horizon="short", technology="uniform", sigma=0.7),
}


def unused(scenario: Scenario, turn: int) -> Scenario:
    """The same to twelve digits, but with assumptions whose Jacobian no earlier solve has kept."""
    return replace(scenario, armington=scenario.armington + 1e-12 * (turn + 1))


def against_one_economy() -> None:
    world, model, tariff = ccge.load("world"), ccge.load("us-detail"), Scenario(tariffs={"331110": 25})
    model.simulate(tariff)
    for name, scenario in SCENARIOS.items():
        world.simulate(scenario)
        later = [[timed(model.simulate, tariff)[1], timed(world.simulate, scenario)[1]] for _ in range(TURNS)]
        one, whole = (median(times) for times in zip(*later, strict=True))
        first = median(timed(world.simulate, unused(scenario, turn))[1] for turn in range(TURNS))
        print(f"{name}: first {first}, {first.cpu / one.cpu:.1f} times; later {whole}, {whole.cpu / one.cpu:.1f} times")
    print(f"A textbook steel tariff on us-detail: {one}")


def memory() -> float:
    world = ccge.load("world")
    for scenario in SCENARIOS.values():
        world.simulate(scenario)
    return peak_megabytes()


class UsualMethod:
    """A damped iteration on wages, around a loop for prices and one for spending, as Caliendo and Parro describe it.

    It is for their model alone: Cobb-Douglas, labor as the only factor, and one trade elasticity a good, with the home
    country as a source like any other. Each loop starts where it last ended. Flows are (good, importer, exporter).
    """

    def __init__(self, world: World, scenario: Scenario) -> None:
        self.world = base = world_of(world)
        assert base.base_tariffs is not None
        self.power = 1 - np.array([base.listed.elasticities[code].export_demand for code in base.listed.codes], float)
        home, used = np.arange(len(base.output)), base.output - base.exports + base.imports
        shares = base.source_shares * (base.imports / used)[:, None]
        shares[home, home] = 1 - base.imports / used
        paid = 1 + base.base_tariffs + tariff_rises(base, Keys(base).rows(scenario))
        appeal = shares * (paid / (1 + base.base_tariffs)) ** self.power
        self.appeal, self.net = (np.ascontiguousarray(np.moveaxis(each, -1, 0)) for each in (appeal, appeal / paid))
        self.used, self.fixed = used, used - base.uses[:, :-2] - base.consumption
        self.deficit = base.imports.sum(axis=1) - base.duties - base.exports.sum(axis=1)

    def solve(self, damping: float) -> tuple[Floats | None, int]:
        """Real wages, or None if it doesn't settle; and the rounds on wages."""
        base, power = self.world, self.power[:, None]
        inputs, labor_shares, labor = base.cost_shares[:, :-2].copy(), base.cost_shares[:, -2], base.uses[:, -2]
        baskets = base.consumption / base.consumption.sum(axis=1, keepdims=True)
        wages, log_prices, spending = np.ones(len(labor)), np.zeros_like(base.output), self.used
        for rounds in range(1, MOST_ROUNDS):
            wage_costs = labor_shares * np.log(wages)[:, None]
            while True:
                weights = np.exp(power * (wage_costs + np.vecmat(log_prices, inputs)).T, order="C")
                index = np.matvec(self.appeal, weights)
                log_prices, before = (np.log(index) / power).T, log_prices
                if not np.abs(log_prices - before).max() > TOLERANCE:
                    break
            sold = self.net * weights[:, None] / index[..., None]
            duty, fixed = 1 - sold.sum(axis=2).T, self.fixed * np.exp(log_prices)
            income = wages * labor + self.deficit - fixed.sum(axis=1)
            while True:
                output = np.vecmat(np.ascontiguousarray(spending.T), sold).T
                budgets = income + np.vecdot(duty, spending)
                spending, before = np.matvec(inputs, output) + baskets * budgets[:, None] + fixed, spending
                if not (np.abs(spending - before).max(axis=1) / labor).max() > TOLERANCE:
                    break
            excess = np.vecdot(labor_shares, output) / (wages * labor) - 1
            if not np.abs(excess).max() < 1:
                break
            if np.abs(excess).max() < TOLERANCE:
                return wages / np.exp(np.vecdot(baskets, log_prices)), rounds
            wages *= 1 + damping * excess
            wages /= np.average(wages, weights=labor)
        return None, rounds


def against_the_usual_method(folder: Path, schedule: Path) -> None:
    """The usual method gets the best of several dampings. It is timed from tariffs in arrays to real wages.

    So is ccge, and then again from a scenario's keys to all its results and warnings.
    """
    world, scenario = world_from(folder), Scenario(tariffs=ccge.read_schedule(schedule), horizon="textbook")
    usual, outcome, tried = UsualMethod(world, scenario), world.simulate(scenario), {}
    for damping in DAMPINGS:
        with np.errstate(all="ignore"):
            (found, rounds), seconds = timed(usual.solve, damping)
        if found is None:
            print(f"  damping {damping}: does not settle")
            break
        ours = median(timed(world.simulate, scenario)[1] for _ in range(3))
        print(f"  damping {damping}: {rounds} rounds in {seconds}, {seconds.cpu / ours.cpu:.1f} times a later solve")
        np.testing.assert_allclose(found, outcome.countries["real_wage"], rtol=1e-8)
        tried[damping] = seconds.cpu
    pulled = WorldLevers.of(usual.world, Keys(usual.world).rows(scenario))
    solver = WorldSolver(usual.world, outcome.scenario, pulled.flows)
    work: dict[str, Callable[[int], object]] = {
        "The usual method at its best damping": lambda _: usual.solve(min(tried, key=tried.__getitem__)),
        "ccge, for the same work": lambda _: np.exp(-solver.solve(pulled.levers).totals.log_index),
        "ccge, from keys to warnings, a first solve": lambda turn: world.simulate(unused(scenario, turn)),
        "ccge, from keys to warnings, a later one": lambda _: world.simulate(scenario),
    }
    turns = [[timed(each, turn)[1] for each in work.values()] for turn in range(TURNS)]
    for name, times in zip(work, zip(*turns, strict=True), strict=True):
        low, middle, high = np.percentile(
            [turn[0].cpu / own.cpu for turn, own in zip(turns, times, strict=True)], QUARTILES
        )
        print(f"{name}: {median(times)}, {middle:.1f} times as fast (half of the turns from {low:.1f} to {high:.1f})")


def main(
    folder: Annotated[Path | None, typer.Argument()] = None, schedule: Annotated[Path | None, typer.Argument()] = None
) -> None:
    prepare()
    print(machine())
    against_one_economy()
    print(f"Peak memory of a process that solves those three: {in_new_process(memory):,.0f} MB")
    if folder and schedule:
        against_the_usual_method(folder, schedule)


if __name__ == "__main__":
    typer.run(main)
