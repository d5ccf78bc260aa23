"""How far the model can be trusted: each test's question and result, in words that follow from its figures."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from ccge.analysis.outside import Check
from ccge.common.text import percent
from ccge.parameters.findings import Findings
from ccge.parameters.technology import TESTED_SIGMA

HELD, PARTLY, FAILED = "Held", "Partly", "Did not hold"


@dataclass(frozen=True)
class Verdict:
    question: str
    verdict: str
    result: str


def verdicts(findings: Findings, checks: Sequence[Check]) -> list[Verdict]:
    """The best supported first."""
    return [
        _closures(findings),
        _outside(checks),
        _episodes(findings),
        _prices(findings),
        _estimated(findings),
        _restoring(findings),
    ]


def trend_results(findings: Findings) -> list[str]:
    """What carrying on a productivity trend adds to the price test."""
    results = []
    for trend in findings.trends:
        scores = pd.DataFrame({"without": findings.prices["open"], "with": pd.Series(trend.scores)})
        halves = scores.loc[list(trend.held_out)], scores.drop(list(trend.held_out))
        held, own = (
            " and ".join(
                f"the {name} from {percent(half['without'].agg(name))} to {percent(half['with'].agg(name))}"
                for name in ("median", "mean")
            )
            for half in halves
        )
        whose = (
            "each country's own earlier productivity trend"
            if trend.source == "own"
            else "each industry's trend across countries"
        )
        results.append(
            f"Carrying on {trend.weight:g} of {whose} takes {held} in the {len(halves[0])} countries that were held "
            f"out. In the {len(halves[1])} on which that weight was chosen, it takes {own}."
        )
    return results


def _span(values: Sequence[float]) -> str:
    return f"{percent(min(values))} to {percent(max(values))}"


def _outside(checks: Sequence[Check]) -> Verdict:
    tariffs = [check for check in checks if check.rigid is not None]
    inside = sum(check.low <= check.ours <= check.high for check in tariffs)
    said = "; ".join(f"{percent(check.ours, signed=True)} against {check.theirs}" for check in tariffs)
    return Verdict(
        "Do tariffs raise consumer prices as others find?",
        HELD if inside == len(tariffs) else PARTLY if inside else FAILED,
        f"For two US tariff plans, ours against the Boston Fed's: {said}.",
    )


def _episodes(findings: Findings) -> Verdict:
    whole, rest = zip(*((each.explained, each.explained_elsewhere) for each in findings.episodes), strict=True)
    reached = [predicted / observed for observed, predicted in (each.main_move for each in findings.episodes)]
    return Verdict(
        "Does a large cost shock reach the right prices?",
        HELD if min(rest) > 0.25 else PARTLY if min(whole) > 0.25 else FAILED,
        f"In {len(whole)} US oil episodes it explains {_span(whole)} of the variance of other prices. Nearly all of "
        f"that is refining (without it, {_span(rest)}), and it predicts only {_span(reached)} of refining's move.",
    )


def _closures(findings: Findings) -> Verdict:
    prices = findings.prices
    better = prices["open"] > prices["paper"]
    return Verdict(
        "Does the open economy predict prices better than the paper's model?",
        HELD if better.mean() > 2 / 3 else PARTLY if better.mean() > 1 / 2 else FAILED,
        f"Given world prices, it does better in {better.sum()} of {len(better)} countries.",
    )


def _prices(findings: Findings) -> Verdict:
    median = findings.prices.median()
    return Verdict(
        "Does it predict relative prices some years on?",
        HELD if median["open"] > 0.5 else PARTLY if median["open"] > 0.25 else FAILED,
        f"The open economy explains a median {percent(median['open'])} of their variance, and the paper's model "
        f"{percent(median['paper'])}.",
    )


def _estimated(findings: Findings) -> Verdict:
    mean, wins = findings.errors.mean(), findings.wins
    return Verdict(
        "Do the estimated elasticities predict cost shares best?",
        HELD if mean.idxmin() == "regularized" else PARTLY if mean["regularized"] < 1 else FAILED,
        f"Over {len(findings.countries)} countries their error is {mean['regularized']:.2f} of Cobb-Douglas's, and "
        f"Leontief's {mean['leontief']:.2f}. A plain σ of {TESTED_SIGMA} has {mean['uniform']:.2f}, and beats both "
        f"textbook models in {wins['uniform']} countries, against {wins['regularized']}.",
    )


def _restoring(findings: Findings) -> Verdict:
    errors = findings.errors["restoring"]
    return Verdict(
        "Do the paper's elasticities carry beyond their two tables?",
        FAILED if errors.mean() > 1 else HELD,
        f"They restore those tables exactly, but in a later year their error is {errors.mean():.1f} times "
        "Cobb-Douglas's.",
    )
