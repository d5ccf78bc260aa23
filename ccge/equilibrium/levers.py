"""A scenario's levers as a value a sector."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ccge.common.aliases import Floats, Mask
from ccge.common.errors import ScenarioError
from ccge.common.text import excerpt, listing
from ccge.levers import BY_GOOD, EVERYTHING, LEVERS
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Levers:
    """Δln θ, and ω, τ, f, t (n,) and τₖ (partners,) as fractions. For many cases, each has a row a case."""

    log_productivity: Floats
    world_prices: Floats
    tariffs: Floats
    foreign_tariffs: Floats
    taxes: Floats
    partner_tariffs: Floats

    @classmethod
    def of(cls, parameters: Parameters, scenario: Scenario) -> "Levers":
        sizes = {name: np.zeros(parameters.cascade.sectors) for name in LEVERS if name != "groups"}
        sizes["partner_tariffs"] = np.zeros(len(parameters.partner_shares))
        for name, key, reach in reaches(parameters, scenario):
            sizes["shocks" if name == "groups" else name][reach] = getattr(scenario, name)[key] / 100
        levers = cls(np.log1p(sizes.pop("shocks")), **sizes)
        if not levers.possible(parameters):
            raise ScenarioError(
                "A good's tariff and its partner's add up to -100% or less, which would make imports free. "
                "Raise one of them."
            )
        return levers

    @classmethod
    def productivity(cls, parameters: Parameters, log_productivity: Floats) -> "Levers":
        """Cases (cases, n) with no other lever."""
        none = np.broadcast_to(0.0, log_productivity.shape)
        partners = np.zeros((*log_productivity.shape[:-1], len(parameters.partner_shares)))
        return cls(log_productivity, none, none, none, none, partners)

    @classmethod
    def stack(cls, cases: Sequence["Levers"]) -> "Levers":
        return cls(*map(np.array, zip(*(vars(case).values() for case in cases), strict=True)))

    def __len__(self) -> int:
        return len(self.log_productivity)

    def __getitem__(self, cases: Any) -> "Levers":
        return Levers(*(each[cases] for each in vars(self).values()))

    def any(self) -> bool:
        return any(each.any() for each in vars(self).values())

    def scaled(self, scale: float) -> "Levers":
        """With every percentage multiplied. The result may not be `possible`."""
        if scale == 1:
            return self
        with np.errstate(divide="ignore", invalid="ignore"):
            shocks = np.log1p(scale * np.expm1(self.log_productivity))
        return replace(Levers(*(scale * each for each in vars(self).values())), log_productivity=shocks)

    def possible(self, parameters: Parameters) -> bool:
        """Whether productivity and every price stay above 0."""
        paid = (self.tariffs + self.partner_tariffs[:, None])[parameters.partner_shares > 0]
        rates = (self.world_prices, self.tariffs, self.foreign_tariffs, self.taxes, paid)
        return bool(np.isfinite(self.log_productivity).all()) and all((each > -1).all() for each in rates)

    def within(self, name: str, reach: Mask) -> "Levers":
        """One of the scenario's mappings alone, and only as far as `reach`."""
        name = "log_productivity" if name in ("shocks", "groups") else name
        return Levers(*(each * (reach if field == name else 0) for field, each in vars(self).items()))


def reaches(parameters: Parameters, scenario: Scenario) -> list[tuple[str, str, Mask]]:
    """Each lever's field and key, with the sectors or partners that it sets and no narrower key does."""
    found = _narrowest(parameters, {name: getattr(scenario, name) for name in ("shocks", "groups")})
    for name, key, reach in found:
        if name == "shocks" and key in parameters.codes and not (reach & parameters.produced).any():
            raise ScenarioError(
                f"{parameters.name_of(key)} is not made in {parameters.about.title}, only imported, so it has no "
                "productivity to change. Change its world price instead."
            )
        reach &= parameters.produced
    for name in BY_GOOD:
        found += _narrowest(parameters, {name: getattr(scenario, name)})
    partners = np.array(parameters.description.partners, object)
    for key in scenario.partner_tariffs:
        _require_partner(parameters, key)
        reach = partners == key if key in partners else ~np.isin(partners, list(scenario.partner_tariffs))
        found.append(("partner_tariffs", key, reach))
    return found


def _narrowest(parameters: Parameters, given: Mapping[str, Mapping[str, float]]) -> list[tuple[str, str, Mask]]:
    keys = [(name, key, *_sectors(parameters, name, key)) for name, sizes in given.items() for key in sizes]
    owner = np.full(parameters.cascade.sectors, -1)
    for place in sorted(range(len(keys)), key=lambda place: keys[place][2]):
        owner[keys[place][3]] = place
    return [(name, key, owner == place) for place, (name, key, _, _) in enumerate(keys)]


def _sectors(parameters: Parameters, name: str, key: str) -> tuple[int, Any]:
    """How narrow a key is, and the positions that it names."""
    if name != "groups" and key in parameters.codes:
        return 2, parameters.position(key)
    if name != "shocks" and key in parameters.members:
        return 1, parameters.group(key)
    if key == EVERYTHING:
        return 0, slice(None)
    if name in ("shocks", "groups"):
        return 0, parameters.position(key) if name == "shocks" else parameters.group(key)  # Both raise.
    near = [group for group in parameters.members if excerpt(key).casefold() in group.casefold()]
    partner = " For a tariff on a partner, use partner_tariffs." if key in parameters.description.partners else ""
    raise ScenarioError(
        f"The {LEVERS[name].noun} '{excerpt(key)}' names no sector's code or group in '{parameters.about.title}', "
        f"and is not '{EVERYTHING}'.{partner or parameters.close_to(key, near)}"
    )


def _require_partner(parameters: Parameters, key: str) -> None:
    if not (partners := parameters.description.partners):
        raise ScenarioError(
            f"'{parameters.about.title}' has no tariffs by partner, as its tables had no partners.csv with the "
            "sources of its imports. Put the tariff on goods instead, or add that file and estimate again."
        )
    if key not in (*partners, EVERYTHING):
        raise ScenarioError(
            f"'{parameters.about.title}' has no partner called '{excerpt(key)}'. It has {listing(partners, 20)}."
        )
