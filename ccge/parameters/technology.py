"""The production technologies. All share the base cost shares, and differ only in each nest's γ = 1 − σ."""

from dataclasses import dataclass

MOST_SIGMA = 5.0
TESTED_SIGMA = 0.7  # That of `uniform` in backtests.
USUAL = ("regularized", "restoring", "cobb-douglas", "leontief")
"""Those that the dashboard shows unasked."""
ERRATIC = ("restoring", "least-squares")
"""The technologies whose elasticities are unbounded."""


@dataclass(frozen=True)
class Technology:
    """How a technology is presented, and how many periods of tables it needs."""

    label: str
    summary: str
    periods: int


TECHNOLOGIES = {
    "regularized": Technology(
        "Estimated CES", "Elasticities from the tables, regularized towards 0.5 where prices hardly moved.", 2
    ),
    "restoring": Technology(
        "Paper's CES", "The restoring estimate. It reproduces both tables, but is erratic for large shocks.", 2
    ),
    "least-squares": Technology(
        "Least-squares CES", "The paper's estimator, fitted to every period at once. Its elasticities are unbounded.", 3
    ),
    "cobb-douglas": Technology("Cobb-Douglas", "Firms substitute just enough to keep every cost share as it is.", 1),
    "leontief": Technology("Leontief", "Fixed recipes: firms can't substitute one input for another.", 1),
    "uniform": Technology("Uniform CES", "One elasticity σ, of your choice, between all inputs in all sectors.", 1),
}
