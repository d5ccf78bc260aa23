"""Which of one economy's goods and partners each key of a scenario sets."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ccge.common.aliases import Mask
from ccge.common.errors import ScenarioError
from ccge.common.text import excerpt, listing
from ccge.equilibrium.keys import Directory, Named, refuse_repeats, refuse_unknown, sector_directory, split_key
from ccge.levers import EVERYTHING, LEVERS, Lever
from ccge.parameters.estimated import Parameters
from ccge.parameters.sectors import Sectors
from ccge.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Target:
    """What one key names: goods, a partner, or one partner's goods."""

    partner: Named | None
    goods: Named | None

    @property
    def key(self) -> str:
        """Its own spelling, whatever name or letter case it was given in."""
        return "/".join(part.key for part in (self.partner, self.goods) if part)

    @property
    def code(self) -> str:
        """The sector's code, if it names one sector from all sources. Otherwise empty."""
        return self.goods.key if self.goods and self.goods.kind == "one" and not self.partner else ""

    @property
    def name(self) -> str:
        return " from ".join(part.name for part in (self.goods, self.partner) if part)


@dataclass(frozen=True, eq=False)
class Row:
    """One key of one lever, with its size in percent.

    `reach` is what it sets and no narrower key does: (n,) goods, or for a tariff (sources, n) flows. The sources are
    the partners, and last an unnamed one for the goods whose partners are not known.
    """

    lever: str
    key: str
    size: float
    target: Target
    reach: Mask


def target_of(parameters: Parameters, lever: str, key: str) -> Target:
    """Raises ScenarioError if the key names nothing that this lever can act on."""
    if target := _find(parameters, LEVERS[lever], key):
        return target
    raise ScenarioError(_why_unknown(parameters, LEVERS[lever], key, advise=True)[1])


def rows_of(parameters: Parameters, scenario: Scenario) -> list[Row]:
    """A row for each key of each lever. All unknown keys are refused at once."""
    given = [(name, key, size) for name in LEVERS for key, size in getattr(scenario, name).items()]
    found = [_find(parameters, LEVERS[name], key) for name, key, _ in given]
    if unknown := [(name, key) for (name, key, _), target in zip(given, found, strict=True) if target is None]:
        problems = [_why_unknown(parameters, LEVERS[name], key, not k) for k, (name, key) in enumerate(unknown)]
        raise refuse_unknown(parameters.about.title, problems)
    targets = [target for target in found if target]
    refuse_repeats((name, key, target.key) for (name, key, _), target in zip(given, targets, strict=True))
    reaches = _reaches(parameters, [name for name, _, _ in given], targets)
    return [Row(*each, target, reach) for each, target, reach in zip(given, targets, reaches, strict=True)]


def _reaches(parameters: Parameters, levers: Sequence[str], targets: Sequence[Target]) -> list[Mask]:
    """Within a lever the narrowest key wins, and productivity's two are one. A flow's rate replaces all others."""
    shape = len(parameters.description.partners) + 1, len(parameters.codes)
    families = [
        "productivity" if LEVERS[name].wedge == "productivity" else "flows" if each.goods and each.partner else name
        for name, each in zip(levers, targets, strict=True)
    ]
    owners = {family: np.full(shape, -1) for family in {*families, "flows"}}
    for place in sorted(range(len(targets)), key=lambda place: _narrowness(targets[place])):
        partner, goods = targets[place].partner, targets[place].goods
        everywhere = partner is None or (goods is not None and partner.kind == "all")
        sources = partner.members if partner and not everywhere else np.arange(shape[0])
        owners[families[place]][np.ix_(sources, goods.members if goods else np.arange(shape[1]))] = place

    reaches = []
    for place, (name, family, target) in enumerate(zip(levers, families, targets, strict=True)):
        reach = owners[family] == place
        if LEVERS[name].wedge == "tariffs":
            reaches.append(reach if family == "flows" else reach & (owners["flows"] < 0))
        else:
            reaches.append(reach[0] & _made(parameters, target) if family == "productivity" else reach[0])
    return reaches


def _narrowness(target: Target) -> tuple[int, ...]:
    return tuple(part.narrowness if part else 0 for part in (target.goods, target.partner))


def _made(parameters: Parameters, target: Target) -> Mask:
    if target.code and not parameters.produced[parameters.position(target.code)]:
        raise ScenarioError(
            f"{target.name} is not made in {parameters.about.title}, only imported, so it has no productivity to "
            "change. Change its world price instead."
        )
    return parameters.produced


@lru_cache(32)
def _partner_directory(partners: tuple[str, ...]) -> Directory:
    places = np.arange(len(partners))
    each = [Named("one", name, name, places[k : k + 1]) for k, name in enumerate(partners)]
    return Directory([*each, Named("all", EVERYTHING, "all partners", places)] if partners else [])


def _goods_directory(sectors: Sectors, lever: Lever) -> Directory:
    return sector_directory(sectors, "sector" in lever.scope, "group" in lever.scope)


def _find(parameters: Parameters, lever: Lever, key: str) -> Target | None:
    partners = _partner_directory(parameters.description.partners)
    if "partner" in lever.scope:
        return Target(partner, None) if (partner := partners.find(key)) else None
    goods = _goods_directory(parameters.listed, lever)
    if found := goods.find(key):
        return Target(None, found)
    flow = split_key(key, [partners, goods]) if "flow" in lever.scope else None
    return Target(*flow) if flow else None


def _why_unknown(parameters: Parameters, lever: Lever, key: str, advise: bool) -> tuple[str, str]:
    """The part of a key that names nothing, and a message. Only with `advise` does that look for what was meant."""
    title, partners = parameters.about.title, _partner_directory(parameters.description.partners)
    if "partner" in lever.scope:
        return key, _no_partner(parameters, key)
    head, slash, tail = key.partition("/")
    if slash and "flow" in lever.scope:
        if partners.find(head):
            key = tail
        elif _goods_directory(parameters.listed, lever).find(tail):
            return head, _no_partner(parameters, head)
        elif "/" in tail:
            return "IMPORTER/EXPORTER/GOODS", (
                f"The tariff on '{excerpt(key)}' names an importer as well as an exporter, which takes a world of "
                f"countries, such as the model called world. For '{title}' alone, write PARTNER/GOODS."
            )
    if not advise:
        return key, ""
    if lever.scope == ("sector",):
        return key, f"'{title}' has no sector with the code '{excerpt(key)}'.{parameters.listed.close_to(key)}"
    if lever.scope == ("group",):
        return key, f"'{title}' has no group called '{excerpt(key)}'. It has {listing(list(parameters.members), 20)}."
    near = [group for group in parameters.members if excerpt(key).casefold() in group.casefold()]
    advice = f" For a tariff on a partner, use partner_tariffs, or the key '{key}/goods'." if partners.find(key) else ""
    return key, (
        f"The {lever.noun} '{excerpt(key)}' names no sector's code or group in '{title}', and is not 'goods', "
        f"'services' or '{EVERYTHING}'.{advice or parameters.listed.close_to(key, near)}"
    )


def _no_partner(parameters: Parameters, name: str) -> str:
    title, partners = parameters.about.title, parameters.description.partners
    if not partners:
        return (
            f"'{title}' has no tariffs by partner, as its tables had no partners.csv with the sources of its imports. "
            "Put the tariff on goods instead, or add that file and estimate again."
        )
    return f"'{title}' has no partner called '{excerpt(name)}'. It has {listing(partners, 20)}."
