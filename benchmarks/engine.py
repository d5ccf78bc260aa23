"""The engine's speed on the bundled economies, against itself, the paper's recursion and NumPy.

    python -m benchmarks.engine [PART ...]

The parts are horizons, recursion, kernel, together and restoring; the default is all. Everything runs on one thread,
and ratios are of processor time.
"""

import contextlib
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Annotated, Any

import numpy as np
import typer

import ccge
from benchmarks.timing import Seconds, machine, median, prepare, timed
from ccge import Model, Scenario
from ccge.analysis.effectiveness import default_injection
from ccge.analysis.what_if import SCALES
from ccge.common.aliases import Floats
from ccge.common.errors import UNSOLVED, verdict
from ccge.equilibrium import Levers, economy_of
from ccge.equilibrium.economy import Economy
from ccge.equilibrium.paper.economy import PaperEconomy
from ccge.equilibrium.prices import RUNAWAY, TOLERANCE
from ccge.outcome import parameters_of, solution_of
from ccge.parameters.cascade import Cascade
from ccge.scenario import CLOSURES
from ccge.variants import HORIZONS

OIL = {"211000": -20.0}
SAMPLE = 15
MOST_PLAIN_STEPS = 20_000
SOLVED, RAN_AWAY, UNDECIDED = "solved", "no equilibrium", "not solved"


def between_horizons(model: Model) -> None:
    """Whole scenarios, turn about. A first one includes the Jacobian of the base, which later ones share.

    A textbook result also solves the other horizons roughly, for its warning. `solved` times all three without any
    warning, so that this doesn't flatter the other two.
    """
    shocks = [Scenario({code: size}) for code, size in sampled_shocks(model)]
    print(f"The paper's closure, a shock: {median(timed(model.simulate, each)[1] for each in shocks)}")
    work = {
        "a shock": shocks,
        "a steel tariff": [Scenario(tariffs={"331110": 18 + turn}) for turn in range(SAMPLE)],
        "tariffs by partner": [Scenario(partner_tariffs={"China": 53 + turn, "all": 10}) for turn in range(SAMPLE)],
        "dearer oil": [Scenario(world_prices={"211000": 43 + turn}) for turn in range(SAMPLE)],
    }

    def solved(scenario: Scenario) -> None:
        economy_of(parameters_of(model), scenario).solve(Levers.of(parameters_of(model), scenario))

    def compare(name: str, task: Callable[[Scenario], Any], cases: list[Scenario]) -> None:
        turns = [[timed(task, replace(case, horizon=each))[1] for each in HORIZONS] for case in cases]
        times = dict(zip(HORIZONS, (median(each) for each in zip(*turns, strict=True)), strict=True))
        shown = (f"{each} {seconds}, {seconds.cpu / times['textbook'].cpu:.2f}" for each, seconds in times.items())
        print(f"{name}: {'; '.join(shown)}")

    for name, cases in work.items():
        compare(f"With warnings, {name}", model.simulate, cases)
        compare(f"Without, {name}", solved, cases)
    compare(
        "A first steel tariff, without",
        solved,
        [Scenario(tariffs={"331110": 25}, armington=2.01 + k / 100) for k in range(5)],
    )
    compare("The ranking", partial(ccge.rank, model), [Scenario()] * 5)


def together(model: Model) -> None:
    """Cases stepped together, against the solver for one case on a sample of them."""
    parameters, n = parameters_of(model), len(model.sectors)
    injections = np.diag(np.log1p(default_injection(parameters) / parameters.base.output))
    draws = np.random.default_rng(0).normal(0, 0.02, (200, n))
    oil = Levers.of(parameters, Scenario(OIL))
    work = {
        "the ranking": Levers.productivity(injections),
        "200 draws of Risk": Levers.productivity(draws),
        "a response curve": Levers.stack([oil.scaled(scale) for scale in SCALES]),
    }
    for closure in CLOSURES:
        for name, cases in work.items():
            economy = economy_of(parameters, Scenario(closure=closure))
            economy.gains(cases[:4])
            sample = np.linspace(0, len(cases) - 1, min(SAMPLE, len(cases))).astype(int)
            alone = len(cases) * np.mean([timed(economy.gain, cases[k])[1].cpu for k in sample])
            ours = timed(economy_of(parameters, Scenario(closure=closure)).gains, cases)[1]
            print(f"{closure}, {name}: {ours}; one by one {alone:.2f} s: {alone / ours.cpu:.1f} times")
    print(f"43 countries, loading included: {timed(ccge.countries, Scenario(world_prices={'B': 50}))[1]}")


def sampled_shocks(model: Model) -> list[tuple[str, float]]:
    """Sectors spread evenly through the table, with −10% and +10% in turn."""
    places = np.linspace(0, len(parameters_of(model).codes) - 1, SAMPLE).astype(int)
    return [(parameters_of(model).codes[place], (-10.0, 10.0)[turn % 2]) for turn, place in enumerate(places)]


def plain_recursion(economy: Economy, levers: Levers) -> tuple[str, Floats, int]:
    """The paper's method, on the compiled kernel and to the same tolerance: its verdict, log prices and steps."""
    shocks = levers.log_productivity
    x = np.zeros(len(shocks))
    for step in range(1, MOST_PLAIN_STEPS + 1):
        x, previous = economy.parameters.cascade.evaluate(economy.gamma, np.append(x, [0, 0]))[0] - shocks, x
        if np.abs(x).max() > RUNAWAY:
            return RAN_AWAY, x, step
        if np.abs(x - previous).max() < TOLERANCE:
            return SOLVED, x, step
    return UNDECIDED, x, MOST_PLAIN_STEPS


def paper_economy(model: Model, technology: str) -> PaperEconomy:
    economy = economy_of(parameters_of(model), Scenario(technology=technology))
    assert isinstance(economy, PaperEconomy)
    return economy


def against_recursion(model: Model) -> None:
    """Prices alone, as the recursion gives nothing else."""
    for technology in ("regularized", "restoring"):
        economy, rows = paper_economy(model, technology), []
        for code, size in sampled_shocks(model):
            shocks = Levers.of(parameters_of(model), Scenario({code: size}))
            with contextlib.suppress(*UNSOLVED):
                solved, ours = timed(economy.prices, shocks)
                (_, _, steps), plain = timed(plain_recursion, economy, shocks)
                rows.append((ours, plain, solved.iterations, steps))
        ours, plain = median(row[0] for row in rows), median(row[1] for row in rows)
        passes, steps = np.median([row[2:] for row in rows], axis=0)
        print(
            f"{technology}, median of {len(rows)}: ccge {ours} in {passes:g} passes, "
            f"recursion {plain} in {steps:g}: {plain.cpu / ours.cpu:.1f} times"
        )


def restoring_everywhere(model: Model) -> None:
    """Whole scenarios at ±10% on each sector, each checked against the paper's recursion."""
    economy = paper_economy(model, "restoring")
    ours, plain, verdicts, gap, most_steps = {}, [], Counter[tuple[str, str]](), 0.0, 0
    for code in parameters_of(model).codes:
        for size in (-10, 10):
            scenario = Scenario({code: size}, technology="restoring")
            (ending, log_prices), ours[f"{code} at {size:+}%"] = timed(attempt, model, scenario)
            (expected, x, steps), seconds = timed(plain_recursion, economy, Levers.of(parameters_of(model), scenario))
            verdicts[ending, expected] += 1
            plain.append(seconds)
            if expected == SOLVED:
                # A shock can have prices and still be refused for its budget. Those prices must be found too.
                found = (
                    economy.prices(Levers.of(parameters_of(model), scenario)).log_prices
                    if log_prices is None
                    else log_prices
                )
                gap, most_steps = max(gap, np.abs(found - x).max()), max(most_steps, steps)
    worst = max(ours, key=lambda case: ours[case].cpu)
    print(f"ccge, {len(ours)} scenarios: median {median(ours.values())}, worst {ours[worst]} for {worst}")
    print(f"Recursion, prices alone: median {median(plain)}, worst {max(plain, key=lambda each: each.cpu)}")
    for (ending, expected), count in verdicts.most_common():
        print(f"{count:4}  ccge: {ending}; recursion: {expected}")
    print(f"Where the recursion settles, in up to {most_steps:,} steps, log prices agree to {gap:.0e}")


def attempt(model: Model, scenario: Scenario) -> tuple[str, Floats | None]:
    try:
        return SOLVED, solution_of(model.simulate(scenario)).log_prices
    except UNSOLVED as error:
        return verdict(error) + ("" if getattr(error, "sectors", ()) else f" ({str(error)[:70]}...)"), None


def numpy_kernel(cascade: Cascade, gamma: Floats, batched: bool) -> Callable[[Floats], tuple[Floats, Floats]]:
    """`Cascade.evaluate` an input at a time, for (n + 2,) prices or a batch (n + 2, k), with no guard on overflow."""
    nests = np.array([*cascade.weights, np.where(gamma == 0, 1e-100, gamma)])
    nests = nests[..., None] if batched else nests
    rows = [(seller, span, cascade.buyers[span].astype(np.intp), *nests[:, span]) for seller, span in cascade.rows()]

    def evaluate(log_prices: Floats) -> tuple[Floats, Floats]:
        log_costs, shares = np.zeros_like(log_prices[:-2]), np.empty((len(gamma), *log_prices.shape[1:]))
        inner, outside = np.empty_like(shares), np.ones_like(log_costs)
        for seller, span, buyers, alpha, beta, g in rows:
            inside = log_costs[buyers]
            growth = alpha * np.expm1(g * (log_prices[seller] - inside))
            log_costs[buyers] = inside + np.log1p(growth) / g
            scale = 1 / (1 + growth)
            shares[span], inner[span] = (alpha + growth) * scale, beta * scale
        for _, span, buyers, *_ in reversed(rows):
            rest = outside[buyers]
            shares[span] *= rest
            outside[buyers] = rest * inner[span]
        return log_costs, shares

    return evaluate


def against_numpy(model: Model) -> None:
    """One pass through all nests, for costs and shares, at the oil shock's prices."""
    cascade, gamma = parameters_of(model).cascade, parameters_of(model).gamma("regularized")
    x = np.append(solution_of(model.simulate(Scenario(OIL))).log_prices, [0, 0])
    expected = np.concatenate(cascade.evaluate(gamma, x))
    compiled = median(timed(cascade.evaluate, gamma, x)[1] for _ in range(101))
    print(f"Compiled: {compiled}")
    for width, repeats in ((1, 101), (32, 11), (cascade.sectors, 3)):
        evaluate, prices = numpy_kernel(cascade, gamma, width > 1), np.tile(x[:, None], width).squeeze()
        found = np.concatenate(evaluate(prices)).reshape(-1, width)[:, -1]
        np.testing.assert_allclose(found, expected, rtol=1e-11, atol=1e-15)
        each = Seconds(*(clock / width for clock in median(timed(evaluate, prices)[1] for _ in range(repeats))))
        print(f"NumPy, {width} at once: {each} each: {each.cpu / compiled.cpu:.1f} times")


PARTS: dict[str, Callable[[Model], Any]] = {
    "horizons": between_horizons,
    "recursion": against_recursion,
    "kernel": against_numpy,
    "together": together,
    "restoring": restoring_everywhere,
}


def main(parts: Annotated[list[str] | None, typer.Argument(help=", ".join(PARTS))] = None) -> None:
    if unknown := set(parts or ()) - set(PARTS):
        raise typer.BadParameter(f"There is no part called {min(unknown)}. Choose from {', '.join(PARTS)}.")
    prepare()
    model = ccge.load("us-detail")
    model.simulate(Scenario(OIL))
    for part in parts or PARTS:
        print(f"\n== {part}: {machine()}", flush=True)
        print(f"This part took {timed(PARTS[part], model)[1]}", flush=True)


if __name__ == "__main__":
    typer.run(main)
