"""What the paper reports, beside the same figures for the bundled economies, as the tables of docs/paper.md.

    python -m benchmarks.paper

The column "Paper" quotes Nakano and Nishimura. All else is computed, at the default injection and closure.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

import ccge
from ccge.analysis.effectiveness import default_injection
from ccge.common.text import Money, number, percent
from ccge.equilibrium import euler_calibration
from ccge.outcome import parameters_of
from ccge.parameters.fits import HouseholdFit

NAMES = ("japan", "japan-2011-basic", "us-summary", "us-detail")
COMPARED = ("restoring", "cobb-douglas", "leontief")
PAPERS_LEADERS = "Coal mining, crude petroleum and natural gas", "Metallic ores", "Miscellaneous edible crops"


@dataclass(frozen=True)
class Findings:
    """One economy's answer to each of the paper's claims, as text."""

    model: ccge.Model

    @cached_property
    def effectiveness(self) -> pd.DataFrame:
        """A column a technology, best first under Cobb-Douglas. NaN where a sector has no equilibrium."""
        available = [name for name in COMPARED if name in self.model.technologies]
        columns = {name: ccge.rank(self.model, ccge.Scenario(technology=name))["effectiveness"] for name in available}
        return pd.DataFrame(columns).astype(float).sort_values("cobb-douglas", ascending=False)

    def leaders(self, technology: str) -> list[str]:
        sectors = self.model.sectors.assign(
            mark=["*" * heavy for heavy in parameters_of(self.model).import_heavy.tolist()]
        )
        top = self.effectiveness[technology].nlargest(len(PAPERS_LEADERS))
        return [f"{sectors['name'][code]} ({number(value)}){sectors['mark'][code]}" for code, value in top.items()]

    def signs(self, technology: str) -> str:
        values = self.effectiveness[technology]
        counts = {"zero": values == 0, "negative": values < 0, "with no equilibrium": values.isna()}
        others = [f"{found.sum()} {what}" for what, found in counts.items() if found.any()]
        return "; ".join([f"{(values > 0).sum()} of {len(values)}", *others])

    def lead(self, higher: str, lower: str) -> str:
        """Over the sectors that both solve."""
        sums = self.effectiveness[[higher, lower]].dropna().sum()
        return percent(sums[higher] / sums[lower] - 1, signed=True)

    def typical_lead(self, higher: str, lower: str) -> str:
        return percent((self.effectiveness[higher] / self.effectiveness[lower]).median() - 1, signed=True)

    def above(self, higher: str, lower: str) -> str:
        both = self.effectiveness[[higher, lower]].dropna()
        return f"{(both[higher] > both[lower]).sum()} of {len(both)}"

    def upstream(self) -> str:
        places = ccge.structure(self.model)["stream_position"]
        return number(self.effectiveness["cobb-douglas"].corr(places, method="spearman"), 2)

    def tornqvist(self) -> str:
        growth = ccge.growth(self.model)
        return f"{growth['productivity'].corr(growth['tornqvist']):.7f}"

    def restoration(self) -> str:
        miss = ccge.restoration_error(self.model)
        return f"{max(miss.price, miss.share):.0e}"

    @property
    def fit(self) -> HouseholdFit:
        fit = parameters_of(self.model).description.household
        assert fit, "each bundled economy with two periods has enough goods"
        return fit

    def diagnostic(self, name: str) -> str:
        test = self.fit.diagnostics[name]
        return f"{number(test.statistic)} (p {'< 0.001' if test.p_value < 0.001 else f'= {test.p_value:.3f}'})"

    def eta(self) -> str:
        euler = euler_calibration(parameters_of(self.model), ccge.Scenario())
        return "Calibration fails" if euler.failure or euler.eta is None else number(euler.eta)


Claims = Sequence[tuple[str, str, bool, Callable[[Findings], str]]]
"""What is measured, what the paper says, whether it takes two periods, and how to measure it."""

EFFECTIVENESS: Claims = (
    ("Injection", "¥1 bn", False, lambda f: Money.of(f.model.about)(default_injection(parameters_of(f.model)))),
    ("Positive gains, Cobb-Douglas", "", False, lambda f: f.signs("cobb-douglas")),
    ("Positive gains, restoring", "All", True, lambda f: f.signs("restoring")),
    ("Restoring over Cobb-Douglas, in sum", "Higher", True, lambda f: f.lead("restoring", "cobb-douglas")),
    ("The same, for the median sector", "", True, lambda f: f.typical_lead("restoring", "cobb-douglas")),
    ("Sectors where restoring is higher", "", True, lambda f: f.above("restoring", "cobb-douglas")),
    ("Cobb-Douglas over Leontief, in sum", "Slightly higher", False, lambda f: f.lead("cobb-douglas", "leontief")),
    ("The same, for the median sector", "", False, lambda f: f.typical_lead("cobb-douglas", "leontief")),
    ("Sectors where Cobb-Douglas is higher", "", False, lambda f: f.above("cobb-douglas", "leontief")),
    ("Rank correlation with place in stream order", "Negative", False, Findings.upstream),
)
ESTIMATES: Claims = (
    ("Largest error in restoring the first table", "Exact", True, Findings.restoration),
    ("Productivity growth against Törnqvist, correlation", '"Extreme concordances"', True, Findings.tornqvist),
    ("λ (standard error)", "1.096 (0.352)", True, lambda f: f"{number(f.fit.slope)} ({number(f.fit.std_error)})"),
    ("First-stage F", "119.57", True, lambda f: f.diagnostic("first_stage")),
    ("Durbin", "10.50", True, lambda f: f.diagnostic("durbin")),
    ("Wu-Hausman", "10.81", True, lambda f: f.diagnostic("wu_hausman")),
    ("Sargan", "0.292", True, lambda f: f.diagnostic("sargan")),
    ("Basmann", "0.289", True, lambda f: f.diagnostic("basmann")),
    ("η", "−0.80", True, Findings.eta),
)


def markdown(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def claims_table(claims: Claims, economies: Mapping[str, Findings]) -> str:
    rows = [
        [
            what,
            paper,
            *(
                "One year only" if linked and not parameters_of(f.model).past else measure(f)
                for f in economies.values()
            ),
        ]
        for what, paper, linked, measure in claims
    ]
    return markdown(["", "Paper", *(f"`{name}`" for name in economies)], rows)


def leaders_table(economies: Mapping[str, Findings]) -> str:
    rows = [
        [f"`{name}`, {technology}", *found.leaders(technology)]
        for name, found in economies.items()
        for technology in ("cobb-douglas", "restoring")
        if technology in found.effectiveness
    ]
    return markdown(["", "First", "Second", "Third"], [["Paper", *PAPERS_LEADERS], *rows])


def main() -> None:
    economies = {name: Findings(ccge.load(name)) for name in NAMES}
    linked = {name: found for name, found in economies.items() if parameters_of(found.model).past}
    print(leaders_table(economies), claims_table(EFFECTIVENESS, economies), claims_table(ESTIMATES, linked), sep="\n\n")


if __name__ == "__main__":
    main()
