"""The engine's speed on the bundled economies, against a peer, the paper's recursion and NumPy.

    python -m benchmarks.engine [PART ...]

The parts are peer, recursion, restoring, analyses and kernel; the default is all. `peer` needs
`pip install cgelab==0.7.0`. Everything runs on one thread, and ratios are of processor time.
"""

import contextlib
from collections import Counter
from collections.abc import Callable
from importlib import metadata
from typing import Annotated, Any

import numpy as np
import pandas as pd
import typer

import ccge
from benchmarks.timing import Seconds, in_new_process, machine, median, peak_megabytes, prepare, timed
from ccge import Model, Scenario
from ccge.analysis.effectiveness import default_injection
from ccge.common.aliases import Floats
from ccge.common.errors import UNSOLVED, verdict
from ccge.equilibrium import Levers, economy_of
from ccge.equilibrium.economy import Economy
from ccge.equilibrium.paper.economy import PaperEconomy
from ccge.equilibrium.prices import RUNAWAY, TOLERANCE
from ccge.outcome import parameters_of, solution_of
from ccge.parameters.cascade import Cascade

OIL = {"211000": -20.0}
SAMPLE = 15
MOST_PLAIN_STEPS = 20_000
SOLVED, RAN_AWAY, UNDECIDED = "solved", "no equilibrium", "not solved"


def against_peer(model: Model) -> None:
    """Both solve the same shocks on the same table, turn about. Neither's set-up is timed."""
    try:
        import cgelab
    except ImportError:
        print("Skipped: cgelab is not installed. Run: pip install cgelab==0.7.0")
        return
    economy = cgelab.calibrate(cgelab.SAM.from_square(social_accounts(model)), cgelab.ModelSpec())

    def peer(code: str, percent: float) -> Seconds:
        productivity = np.ones(len(parameters_of(model).codes))
        productivity[economy.activity(f"a_{code}")] += percent / 100
        return timed(cgelab.solve_period, economy, scenario=cgelab.Scenario(productivity=productivity))[1]

    cases = sampled_shocks(model)
    peer(*cases[0])
    pairs = [(timed(model.simulate, Scenario({code: size}))[1], peer(code, size)) for code, size in cases]
    ours, theirs = (median(times) for times in zip(*pairs, strict=True))
    print(f"cgelab {metadata.version('cgelab')}; medians of {len(cases)} shocks of 10%")
    print(f"One scenario: ccge {ours}, cgelab {theirs}: {theirs.cpu / ours.cpu:.0f} times")

    amount, n = default_injection(parameters_of(model)), len(parameters_of(model).codes)
    one = median(peer(code, 100 * amount / model.sectors.loc[code, "output"]) for code, _ in cases)
    ranking = timed(ccge.rank, model)[1]
    print(f"Ranking: ccge {ranking}, cgelab {n} x {one} for an injection: {n * one.cpu / ranking.cpu:.0f} times")


def social_accounts(model: Model) -> pd.DataFrame:
    """The base table as cgelab's balanced matrix, in which columns pay rows.

    It needs a government, which a lump-sum tax lets buy a fifth of consumption. Negative exports become imports.
    """
    base, factors = parameters_of(model).base, ["f_lab", "f_cap"]
    activities, goods = ([f"{kind}_{code}" for code in parameters_of(model).codes] for kind in "ac")
    accounts = [*activities, *goods, *factors, "hh_1", "gov", "s_i", "row"]
    imports, consumption = np.maximum(base.imports, -parameters_of(model).net_exports), base.consumption.sum()
    table = pd.DataFrame(0.0, accounts, accounts)
    table.loc[[*goods, *factors], activities] = (
        parameters_of(model).cascade.matrix(parameters_of(model).cascade.shares) * base.output
    )
    table.loc[activities, goods] = np.diag(base.output)
    final = [
        0.8 * base.consumption,
        0.2 * base.consumption,
        base.investment,
        parameters_of(model).net_exports + imports,
    ]
    table.loc[goods, ["hh_1", "gov", "s_i", "row"]] = np.column_stack(final)
    table.loc["row", goods] = imports
    table.loc["hh_1", factors] = parameters_of(model).factor_incomes
    table.loc[["gov", "s_i"], "hh_1"] = [0.2 * consumption, parameters_of(model).gdp - consumption]
    table.loc["s_i", "row"] = -parameters_of(model).net_exports.sum()
    return table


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


def analyses(model: Model) -> None:
    """The long computations behind the dashboard's pages."""
    for technology in model.technologies:
        print(f"Ranking, {technology}: {in_new_process(ranking, technology)}")
    print(f"Response curve, oil and gas at -20%: {timed(ccge.response_curve, model, Scenario(OIL))[1]}")
    print(f"Sensitivity, oil and gas at -20%: {timed(ccge.sensitivity, model, Scenario(OIL))[1]}")
    print(f"Restoring the first period: {timed(ccge.interpolate, model, 0)[1]}")
    summary = ccge.load("us-summary")
    for technology in summary.technologies:
        found, seconds = timed(ccge.risk, summary, Scenario(technology=technology), draws=1000)
        failed = f"{found.no_equilibrium} with no equilibrium, {found.unsolved} not solved"
        print(f"1,000 draws on us-summary, {technology}: {seconds}, {failed}")


def ranking(technology: str) -> str:
    table, seconds = timed(ccge.rank, ccge.load("us-detail"), Scenario(technology=technology))
    return f"{seconds}, {peak_megabytes():.0f} MB, {(table['problem'] != '').sum()} not ranked"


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
    "peer": against_peer,
    "recursion": against_recursion,
    "kernel": against_numpy,
    "analyses": analyses,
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
