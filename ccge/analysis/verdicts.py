"""How far the model can be trusted: each test's question and result, in words that follow from its figures."""

from collections.abc import Iterable
from dataclasses import dataclass

from ccge.analysis.outside import BUDGET_OFFICE, NAFTA, SAN_FRANCISCO, ours, theirs
from ccge.common.text import fixed
from ccge.parameters.findings import Findings
from ccge.parameters.technology import TESTED_SIGMA

YES, PARTLY, BARELY, NO = "Yes", "Partly", "Barely", "No"
LAST_DIGIT = 1e-4  # Of the published real wages.
ADVICE = (
    "Trust it for where a shock lands first, and for its rough size. It is no forecast, least of all of output. No "
    "test checks its welfare figures, as welfare can't be observed."
)
SCORE = (
    "To explain 100% is to get every difference between industries right. At 0% the model does no better than saying "
    "that all industries move alike, and below 0% it does worse."
)
IN_VIEW = (
    "The elasticities of supply and trade are round assumptions. Those of the short run were picked from three "
    "candidates, with the oil episodes and half of the countries in view. So the oil episodes are no independent "
    "test. The other half of the countries are one, and so are the tariffs of 2025, which were tried only after the "
    "elasticities were fixed. Nothing is tuned to other studies' figures."
)


@dataclass(frozen=True)
class Verdict:
    question: str
    verdict: str
    result: str


def verdicts(findings: Findings) -> list[Verdict]:
    return [each(findings) for each in (_oil, _tariffs, _prices, _outputs, _studies, _nafta, _estimated)]


def score(share: float) -> str:
    """A share of the variance, in whole percent."""
    return f"{fixed(100 * share, 0)}%"


def _span(shares: Iterable[float]) -> str:
    ordered = sorted(shares)
    return f"{score(ordered[0])} to {score(ordered[-1])}"


def _grade(explained: float) -> str:
    return YES if explained > 0.5 else PARTLY if explained > 0.25 else BARELY if explained > 0 else NO


def _oil(findings: Findings) -> Verdict:
    episodes = findings.episodes
    whole, rest = [each.explained for each in episodes], [each.explained_elsewhere for each in episodes]
    moves = [each.move(each.main) for each in episodes]
    return Verdict(
        "Does an oil shock move the right prices?",
        YES if min(rest) > 0.25 else PARTLY if min(whole) > 0.25 else NO,
        f"In {len(episodes)} US episodes, the short run explains {_span(whole)} of the differences between industries, "
        f"and the textbook model {_span(each.textbook.explained for each in episodes)}. Without oil and refining it "
        f"explains {_span(rest)}, and refining's price moves only {_span(told / seen for seen, told, _ in moves)} as "
        "far as it really did.",
    )


def _tariffs(findings: Findings) -> Verdict:
    test = findings.tariffs
    found, placebo = test.explained["short"], test.placebo["short"]
    return Verdict(
        "Did the US tariffs of 2025 raise the prices that it says?",
        NO if not placebo < 0 < found else YES if found > 0.5 else PARTLY,
        f"The short run explains {score(found)} of the differences between {len(test.names)} manufacturing industries, "
        f"or {score(test.without_metals)} without metals. Against the year before, when it should fail, it scores "
        f"{score(placebo)}.",
    )


def _prices(findings: Findings) -> Verdict:
    median, countries = findings.scores("prices").median(), {each.country for each in findings.trials}
    return Verdict(
        "Given world prices, does it predict a country's own?",
        _grade(median["short"]),
        f"In {len(countries)} countries, the short run typically explains {score(median['short'])}, and the textbook "
        f"model {score(median['textbook'])}.",
    )


def _outputs(findings: Findings) -> Verdict:
    median = findings.scores("outputs").median()
    return Verdict(
        "Does it predict which industries grow?",
        _grade(median["short"]),
        f"In the same countries, the short run typically scores {score(median['short'])}, and the textbook model "
        f"{score(median['textbook'])}. Predicting no change would score 0%.",
    )


def _studies(findings: Findings) -> Verdict:
    checks = [check for check in findings.outside if check.source not in (NAFTA, SAN_FRANCISCO)]
    inside = all(check.low <= check.ours <= check.high for check in checks)
    agree = sum(check.ours * check.low > 0 for check in checks)
    office = next(check for check in checks if check.source == BUDGET_OFFICE)
    return Verdict(
        "Do tariffs do what other studies find?",
        YES if inside else PARTLY if agree == len(checks) else NO,
        f"The direction is the same for {agree} of {len(checks)} figures, and the sizes differ. For one US plan, real "
        f"GDP changes by {ours(office)} here, and by {theirs(office)} at the Congressional Budget Office.",
    )


def _nafta(findings: Findings) -> Verdict:
    checks = [check for check in findings.outside if check.source == NAFTA]
    same = sum(abs(check.ours - check.low) < LAST_DIGIT for check in checks)
    return Verdict(
        "Does the world model reproduce a published one?",
        YES if same == len(checks) else NO,
        f"On Caliendo and Parro's data for NAFTA, it gives their change in real wages for {same} of {len(checks)} "
        "countries.",
    )


def _estimated(findings: Findings) -> Verdict:
    mean = findings.errors.mean()
    return Verdict(
        "Do estimated elasticities predict what firms buy?",
        YES if mean.idxmin() == "regularized" else PARTLY if mean["regularized"] < 1 else NO,
        f"In {len(findings.countries)} countries, their error is {mean['regularized']:.2f} times that of assuming that "
        f"cost shares never change. For one elasticity of {TESTED_SIGMA} everywhere the figure is "
        f"{mean['uniform']:.2f}, and for the paper's own estimates it is {mean['restoring']:.2f}.",
    )
