"""A scenario's levers as the equations take them: a value for each good, in each of the five wedges."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np

from ccge.common.aliases import Floats, Mask
from ccge.common.errors import ScenarioError
from ccge.equilibrium.targets import Row, rows_of
from ccge.levers import LEVERS, Wedge
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Levers:
    """Δln θ, and ω, f and t (n,) as fractions; and τ (sources, n), the rate that each source of imports pays.

    `held` (n,) marks the goods whose world price the scenario names, even if at 0. For many cases, or for the
    countries of a world, each array has one more axis in front; but a world's τ is a list of the flows that move.
    """

    log_productivity: Floats
    world_prices: Floats
    tariffs: Floats
    foreign_tariffs: Floats
    taxes: Floats
    held: Mask

    @classmethod
    def of(cls, parameters: Parameters, scenario: Scenario) -> "Levers":
        rows = rows_of(parameters, scenario)
        levers = cls.of_rows(parameters, rows, rows)
        if not levers.possible():
            raise ScenarioError(
                "A good's tariff and its partner's add up to -100% or less, which would make imports free. "
                "Raise one of them."
            )
        return levers

    @classmethod
    def of_rows(cls, parameters: Parameters, pulled: Iterable[Row], named: Iterable[Row]) -> "Levers":
        """With only the `pulled` rows at their size, and the other `named` ones at 0."""
        n = len(parameters.codes)
        sizes = {wedge: np.zeros(n) for wedge in get_args(Wedge)} | {
            "tariffs": np.zeros(parameters.source_shares.shape)
        }
        for row in pulled:
            sizes[LEVERS[row.lever].wedge][row.reach] += row.size / 100
        sizes["tariffs"][parameters.source_shares == 0] = 0
        held = np.any(
            [np.zeros(n, bool), *(row.reach for row in named if LEVERS[row.lever].wedge == "world_prices")], 0
        )
        return cls(np.log1p(sizes.pop("productivity")), held=np.asarray(held), **sizes)

    @classmethod
    def productivity(cls, log_productivity: Floats) -> "Levers":
        """Cases (cases, n) with no other lever."""
        none = np.broadcast_to(0.0, log_productivity.shape)
        return cls(log_productivity, none, none[..., None, :], none, none, np.broadcast_to(False, none.shape))

    @classmethod
    def stack(cls, cases: Sequence["Levers"]) -> "Levers":
        return cls(*map(np.array, zip(*(vars(case).values() for case in cases), strict=True)))

    def __len__(self) -> int:
        return len(self.log_productivity)

    def __getitem__(self, cases: Any) -> "Levers":
        return Levers(*(each[cases] for each in vars(self).values()))

    @property
    def rates(self) -> tuple[Floats, Floats, Floats, Floats]:
        """The wedges other than productivity."""
        return self.world_prices, self.tariffs, self.foreign_tariffs, self.taxes

    def any(self) -> bool:
        return any(each.any() for each in (self.log_productivity, *self.rates))

    def scaled(self, scale: float) -> "Levers":
        """With every percentage multiplied. The result may not be `possible`."""
        if scale == 1:
            return self
        with np.errstate(divide="ignore", invalid="ignore"):
            shocks = np.log1p(scale * np.expm1(self.log_productivity))
        world, tariffs, foreign, taxes = (scale * each for each in self.rates)
        return Levers(shocks, world, tariffs, foreign, taxes, self.held)

    def in_logs(self, scale: float | Floats) -> "Levers":
        """With the log of every wedge multiplied, by one number or by one for each case."""
        world, tariffs, foreign, taxes = (np.expm1(np.log1p(each).T * scale).T for each in self.rates)
        return Levers((self.log_productivity.T * scale).T, world, tariffs, foreign, taxes, self.held)

    def along(self, way: float) -> "Levers":
        """`scaled`, from 0 to 1 of the way, at a pace at which the largest lever grows evenly in logs."""
        if way == 1 or not self.any():
            return self
        return self.scaled(float(np.expm1(way * self._largest) / np.expm1(self._largest)))

    def share_of(self, whole: "Levers") -> float:
        """The scale that makes these levers of `whole`."""
        own, full = (max(np.abs(each).max(initial=0) for each in levers._sizes) for levers in (self, whole))
        return own / full

    @property
    def _sizes(self) -> tuple[Floats, ...]:
        return np.expm1(self.log_productivity), *self.rates

    @property
    def _largest(self) -> float:
        """In log points."""
        extremes = [extreme(initial=0) for each in self._sizes for extreme in (each.min, each.max)]
        return max(np.log1p(extremes), key=abs)

    def possible(self) -> bool:
        """Whether productivity and every price stay above 0."""
        return bool(np.isfinite(self.log_productivity).all()) and all((each > -1).all() for each in self.rates)
