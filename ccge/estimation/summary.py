"""An estimate in words: what was read and repaired, and what came of it."""

import textwrap
from collections.abc import Iterator

from ccge.common.text import Money, listing, number, percent
from ccge.equilibrium import euler_calibration
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario
from ccge.tables.data import Tables
from ccge.tables.summary import checks_summary, doubts_summary, reading_summary

WIDTH, MARGIN = 100, 15
WEAK_INSTRUMENTS = 10  # The usual rule of thumb for the first-stage F.


def summary(tables: Tables, parameters: Parameters) -> str:
    """A title, then a few lines a topic. A topic with nothing to say is left out."""
    topics = {
        "Read": reading_summary(tables, parameters.periods[-1]),
        "Checked": checks_summary(tables, parameters.periods[-1]),
        "Periods": _periods(parameters),
        "Repair": _repair(parameters),
        "Technologies": _technologies(parameters),
        "Least squares": _least_squares(parameters),
        "Household": _household(parameters),
        "Investment": _investment(parameters),
        "Backtest": _backtest(parameters),
        "Beware": doubts_summary(tables),
    }
    nests, gdp = int(parameters.cascade.is_nest.sum()), Money.of(parameters.about)(parameters.gdp)
    lines = [f"{parameters.about.title}: {len(parameters.codes):,} sectors, {nests:,} nests, base GDP {gdp}", ""]
    for topic, sentences in topics.items():
        for position, sentence in enumerate(sentences):
            label = (topic if position == 0 else "").ljust(MARGIN)
            lines += textwrap.wrap(
                sentence, WIDTH, initial_indent=label, subsequent_indent=" " * (MARGIN + 2), break_on_hyphens=False
            )
    return "\n".join(lines)


def _periods(parameters: Parameters) -> Iterator[str]:
    if parameters.past is None:
        yield f"{parameters.periods[0]} alone."
    else:
        years = parameters.description.years
        yield f"{', '.join(parameters.periods)}. The last is the base, {years:g} years after the first."


def _repair(parameters: Parameters) -> Iterator[str]:
    report, names = parameters.description.repair, dict(parameters.labels)
    if report.dropped:
        dropped = [f"{name} ({code})" for code, name in report.dropped.items()]
        yield f"Dropped, as they have no output in the base: {listing(dropped)}."
    if imported := [
        f"{name} ({code})"
        for (code, name), made in zip(parameters.labels, parameters.produced, strict=True)
        if not made
    ]:
        yield f"Kept, though only imported: {listing(imported)}."
    cells: dict[str, int] = {}
    for step in report.steps:
        cells[step.rule] = cells.get(step.rule, 0) + step.cells
    if not any(cells.values()):
        yield "No cell needed repair."
        return
    counts = [f"{count:,} {rule}" for rule, count in cells.items() if count]
    yield f"{percent(report.share_of_flows)} of flows by value. Cells: {'; '.join(counts)}."
    most = [f"{names[code]} ({percent(share)})" for code, share in list(report.most_changed.items())[:3]]
    yield f"Changed most: {listing(most)}."


def _technologies(parameters: Parameters) -> Iterator[str]:
    yield f"{', '.join(parameters.technologies)}."
    if parameters.past is None:
        yield "The estimated technologies need tables and prices for two or more periods."
    elif (nests := parameters.cascade.is_nest).any():
        sigma = 1 - parameters.gammas["restoring"][nests]
        negative, wild = (sigma < 0).mean(), (abs(sigma) > 10).mean()
        yield f"Under restoring, {negative:.0%} of nests have σ < 0, and {wild:.0%} have |σ| > 10."


def _least_squares(parameters: Parameters) -> Iterator[str]:
    if (fit := parameters.description.least_squares) is None:
        return
    yield fit.objectives()
    if fit.unconverged:
        names = dict(parameters.labels)
        left = listing([f"{names[code]} ({code})" for code in fit.unconverged])
        yield f"Not converged in {len(fit.unconverged):,} of {len(names):,} sectors, which keep OLS: {left}."
    else:
        yield "Converged in every sector."


def _household(parameters: Parameters) -> Iterator[str]:
    if (fit := parameters.description.household) is None:
        why = "one period" if parameters.past is None else "so few goods, or so little change in their prices"
        yield f"λ can't be estimated from {why}. It is set to 0, an elasticity of 1."
        return
    yield (
        f"λ = {number(fit.slope)} (standard error {number(fit.std_error)}, {fit.observations:,} goods), "
        f"an elasticity of {number(1 - fit.slope)}."
    )
    if first := fit.diagnostics.get("first_stage"):
        weak = " The instruments are weak, so don't rely on λ." if first.statistic < WEAK_INSTRUMENTS else ""
        yield f"First-stage F = {number(first.statistic)}.{weak}"


def _investment(parameters: Parameters) -> Iterator[str]:
    euler = euler_calibration(parameters, Scenario())
    if euler.objection and not euler.failure:
        yield f"The closure is fixed, as euler is wild. {euler.objection}"
    elif euler.failure or euler.eta is None:
        yield f"The closure is fixed, as euler is not available. {euler.failure}"
    else:
        yield f"The closure is euler, with η = {number(euler.eta)}."


def _backtest(parameters: Parameters) -> Iterator[str]:
    if (evidence := parameters.description.evidence) is None:
        yield "None. It needs tables and prices for three years."
        return
    split = evidence.splits[0]
    yield f"Costs put on the wrong input in {split.target}, when estimated on {', '.join(split.periods)}:"
    yield ", ".join(f"{name} {score:.2f}%" for name, score in split.misallocated_percent.items()) + "."
