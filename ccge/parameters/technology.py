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
        "Estimated CES",
        "Firms switch inputs as readily as they did in the past. Where that tells little, a middling value is used.",
        2,
    ),
    "restoring": Technology(
        "Paper's CES",
        "The paper's own estimate. It reproduces both years' tables exactly, but is erratic for large changes.",
        2,
    ),
    "least-squares": Technology(
        "Least-squares CES", "The paper's method, fitted to every year at once. Its elasticities can be extreme.", 3
    ),
    "cobb-douglas": Technology(
        "Cobb-Douglas", "Firms switch just enough to keep spending the same share on each input.", 1
    ),
    "leontief": Technology("Leontief", "Recipes are fixed: firms can't replace one input with another.", 1),
    "uniform": Technology(
        "Uniform CES", "All firms switch between all inputs with the same ease, σ, which you choose.", 1
    ),
}


def uniform_gamma(technology: str, sigma: float) -> float:
    """The γ of a technology that has the same one in every nest."""
    return {"cobb-douglas": 0.0, "leontief": 1.0, "uniform": 1.0 - sigma}[technology]
