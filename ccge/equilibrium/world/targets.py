"""What the keys of a world's levers name."""

from functools import lru_cache
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from ccge.common.errors import ScenarioError
from ccge.common.text import excerpt, listing
from ccge.equilibrium.keys import Directory, Named, refuse_repeats, refuse_unknown, sector_directory, split_keys
from ccge.levers import EVERYTHING, LEVERS
from ccge.parameters.world import WorldParameters
from ccge.scenario import Scenario


class WorldTarget(NamedTuple):
    """`country` is the importer of a tariff, and the maker otherwise. Only a tariff has an `exporter`."""

    country: Named
    exporter: Named | None
    goods: Named

    @property
    def key(self) -> str:
        """Its own spelling, whatever names or letter case it was given in."""
        country, exporter, goods = self
        return f"{country.key}/{exporter.key}/{goods.key}" if exporter else f"{country.key}/{goods.key}"

    @property
    def narrowness(self) -> tuple[int, int, int]:
        return self.goods.narrowness, self.exporter.narrowness if self.exporter else 0, self.country.narrowness


class WorldRow(NamedTuple):
    """One key of one lever, with its size in percent."""

    lever: str
    key: str
    size: float
    target: WorldTarget


class Keys:
    """Reads the keys of one world."""

    def __init__(self, world: WorldParameters) -> None:
        self.world, self.goods = world, sector_directory(world.listed)
        self.countries = _country_directory(
            tuple((each.code, each.name, each.bloc) for each in world.description.countries)
        )

    def target(self, lever: str, key: str) -> WorldTarget:
        """Raises ScenarioError if the key names nothing."""
        if target := self._targets(lever, [key])[0]:
            return target
        raise ScenarioError(self._why_unknown(lever, key, advise=True)[0][1])

    def country(self, text: str) -> Named:
        """One country, by code or name. Raises ScenarioError for anything else."""
        if (found := self.countries.find(text)) and found.kind == "one":
            return found
        raise ScenarioError(
            f"'{excerpt(text)}' is more than one country. Choose one." if found else self._no_country(text)
        )

    def rows(self, scenario: Scenario) -> list[WorldRow]:
        """All unknown keys are refused at once."""
        rows, unknown = list[WorldRow](), []
        for name in LEVERS:
            sizes = getattr(scenario, name)
            targets = self._targets(name, list(sizes)) if sizes else []
            unknown += [(name, key) for key, target in zip(sizes, targets, strict=True) if not target]
            rows += map(WorldRow._make, zip(repeat(name), sizes, sizes.values(), targets))
        if unknown:
            problems = [each for k, pair in enumerate(unknown) for each in self._why_unknown(*pair, advise=not k)]
            raise refuse_unknown(self.world.about.title, problems)
        if len({row.target for row in rows}) < len(rows):
            refuse_repeats((row.lever, row.key, row.target.key) for row in rows)
        return rows

    def _directories(self, lever: str) -> list[Directory]:
        if advice := LEVERS[lever].in_a_world:
            raise ScenarioError(f"A world has no {lever.replace('_', ' ')}. {advice}")
        return [self.countries] * (2 if LEVERS[lever].wedge == "tariffs" else 1) + [self.goods]

    def _targets(self, lever: str, keys: list[str]) -> list[Any]:
        """A `WorldTarget` for each key, or None for one that names nothing."""
        directories = self._directories(lever)
        found = split_keys(keys, directories)
        if len(directories) == 2:
            found = [parts and (parts[0], None, parts[1]) for parts in found]
        return [parts and WorldTarget._make(parts) for parts in found]

    def _why_unknown(self, lever: str, key: str, advise: bool) -> list[tuple[str, str]]:
        """Each part of the key that names nothing, with a message."""
        world, directories = self.world, self._directories(lever)
        *countries, goods = parts = key.split("/", len(directories) - 1)
        if len(parts) < len(directories):
            form, example = ("IMPORTER/EXPORTER/GOODS", 2) if len(directories) > 2 else ("COUNTRY/GOODS", 1)
            such = "/".join([*world.countries[:example], "goods"])
            return [
                (form, f"In a world, the {LEVERS[lever].noun} '{excerpt(key)}' needs the form {form}, as in {such}.")
            ]
        problems = [(each, self._no_country(each)) for each in countries if not self.countries.find(each)]
        if not self.goods.find(goods):
            near = world.listed.close_to(goods) if advise else ""
            problems.append((goods, f"'{world.about.title}' has no sector or group called '{excerpt(goods)}'.{near}"))
        return problems

    def _no_country(self, text: str) -> str:
        world, wanted = self.world, text.strip().casefold()
        named = [f"{code} ({name})" for code, name in zip(world.countries, world.country_names, strict=True)]
        near = [each for each in named if wanted and wanted in each.casefold()]
        advice = f"Close to it: {listing(near)}" if near else f"It has {listing([*world.blocs, *world.countries], 90)}"
        return f"'{world.about.title}' has no country or bloc called '{excerpt(text)}'. {advice}."


@lru_cache(8)
def _country_directory(countries: tuple[tuple[str, str, str], ...]) -> Directory:
    """From each one's code, name and bloc."""
    places, blocs = np.arange(len(countries)), np.array([bloc for _, _, bloc in countries], object)
    ones = [Named("one", code, name, places[k : k + 1]) for k, (code, name, _) in enumerate(countries)]
    groups = [Named("group", bloc, bloc, places[blocs == bloc]) for bloc in dict.fromkeys(blocs) if bloc]
    return Directory([*ones, *groups, Named("all", EVERYTHING, "all countries", places)])
