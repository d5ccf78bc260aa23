"""How the household's regression and the least-squares estimate went."""

from ccge.common.record import Record
from ccge.common.text import number


class Diagnostic(Record):
    """A test statistic, with its degrees of freedom: one for χ², two for F."""

    statistic: float
    freedom: tuple[int, ...]
    p_value: float


class HouseholdFit(Record):
    """The regression. `slope` is λ, so that the elasticity of substitution is 1 − slope.

    `diagnostics` has first_stage, durbin, wu_hausman, sargan and basmann, less any that a perfect fit leaves undefined.
    """

    slope: float
    std_error: float
    intercept: float
    intercept_std_error: float
    observations: int
    diagnostics: dict[str, Diagnostic]


class SectorFit(Record):
    """One sector's sum of squared residuals, after nest-by-nest OLS and after the joint optimisation.

    `converged` means that the objective is locally convex, and a Newton step would lower it by under 1e-12 of itself.
    """

    ols_objective: float
    objective: float
    iterations: int
    converged: bool


class LeastSquaresFit(Record):
    """Each sector's fit by code, and the totals."""

    sectors: dict[str, SectorFit]

    @property
    def ols_objective(self) -> float:
        return sum(fit.ols_objective for fit in self.sectors.values())

    @property
    def objective(self) -> float:
        return sum(fit.objective for fit in self.sectors.values())

    @property
    def unconverged(self) -> tuple[str, ...]:
        """The codes of the sectors that keep their OLS estimate, as no minimum was found."""
        return tuple(code for code, fit in self.sectors.items() if not fit.converged)

    def objectives(self) -> str:
        """Both totals, in a sentence."""
        ols, joint = number(self.ols_objective, 6), number(self.objective, 6)
        return f"Squared residuals of all sectors: {ols} by nest-by-nest OLS, {joint} jointly."
