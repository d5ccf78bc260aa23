"""What the keys of a world's levers name, and which of them counts for each flow."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ccge.common.aliases import Floats, Mask
from ccge.common.errors import ScenarioError
from ccge.common.text import excerpt, listing
from ccge.equilibrium.keys import Directory, Named, refuse_repeats, refuse_unknown, sector_directory, split_key
from ccge.equilibrium.levers import Levers
from ccge.levers import EVERYTHING, LEVERS
from ccge.parameters.world import WorldParameters
from ccge.scenario import Scenario


@dataclass(frozen=True, eq=False)
class WorldTarget:
    """`country` is the importer of a tariff, and the maker otherwise. Only a tariff has an `exporter`."""

    country: Named
    exporter: Named | None
    goods: Named

    @property
    def key(self) -> str:
        """Its own spelling, whatever names or letter case it was given in."""
        return "/".join(part.key for part in (self.country, self.exporter, self.goods) if part)

    @property
    def narrowness(self) -> tuple[int, int, int]:
        return self.goods.narrowness, self.exporter.narrowness if self.exporter else 0, self.country.narrowness


@dataclass(frozen=True, eq=False)
class WorldRow:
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
        if target := self._find(lever, key):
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
        given = [(name, key, size) for name in LEVERS for key, size in getattr(scenario, name).items()]
        found = [self._find(name, key) for name, key, _ in given]
        if unknown := [(name, key) for (name, key, _), target in zip(given, found, strict=True) if target is None]:
            problems = [each for k, pair in enumerate(unknown) for each in self._why_unknown(*pair, advise=not k)]
            raise refuse_unknown(self.world.about.title, problems)
        rows = [WorldRow(*each, target) for each, target in zip(given, found, strict=True) if target]
        refuse_repeats((row.lever, row.key, row.target.key) for row in rows)
        return rows

    def _directories(self, lever: str) -> list[Directory]:
        if advice := LEVERS[lever].in_a_world:
            raise ScenarioError(f"A world has no {lever.replace('_', ' ')}. {advice}")
        return [self.countries] * (2 if LEVERS[lever].wedge == "tariffs" else 1) + [self.goods]

    def _find(self, lever: str, key: str) -> WorldTarget | None:
        if parts := split_key(key, self._directories(lever)):
            return WorldTarget(parts[0], parts[1] if len(parts) > 2 else None, parts[-1])
        return None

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


def owners(world: WorldParameters, rows: list[WorldRow], wedge: str) -> np.ndarray:
    """The position of the row that counts for each (country, good) or (importer, exporter, good); −1 where none does.

    That is the row with the narrowest goods, then exporter, then importer. One that names a bloc or all leaves trade
    within a bloc alone.
    """
    c, n = world.output.shape
    owner, internal = np.full((c, c, n) if wedge == "tariffs" else (c, n), -1, np.int32), _within_a_bloc(world)
    own = [place for place, row in enumerate(rows) if LEVERS[row.lever].wedge == wedge]
    for place in sorted(own, key=lambda place: rows[place].target.narrowness):
        country, exporter, goods = (target := rows[place].target).country, target.exporter, target.goods
        if exporter is None:
            owner[np.ix_(country.members, goods.members)] = place
        elif country.kind == exporter.kind == "one":
            owner[country.members[0], exporter.members[0], goods.members] = place
        else:
            buyers, sellers = np.nonzero(~internal[np.ix_(country.members, exporter.members)])
            owner[country.members[buyers, None], exporter.members[sellers, None], goods.members] = place
    return owner


def sizes(world: WorldParameters, rows: list[WorldRow], wedge: str) -> Floats:
    """As fractions, in the shape of `owners`."""
    return np.array([*(row.size / 100 for row in rows), 0.0]).take(owners(world, rows, wedge))


def levers_of(world: WorldParameters, rows: list[WorldRow]) -> Levers:
    """With a row a country. Its tariffs are (1 + τ)/(1 + τ⁰) − 1, on the flows that the base has."""
    rises = sizes(world, rows, "tariffs") * (world.source_shares > 0)
    if world.base_tariffs is not None:
        rises /= 1 + world.base_tariffs
    made, none = world.output > 0, np.zeros_like(world.output)
    shocks, taxes = (sizes(world, rows, wedge) * made for wedge in ("productivity", "taxes"))
    levers = Levers(np.log1p(shocks), none, rises, none, taxes, none > 0)
    if not levers.possible():
        raise ScenarioError("A base tariff and its change add up to -100% or less, which would make imports free.")
    return levers


def _within_a_bloc(world: WorldParameters) -> Mask:
    internal = np.eye(len(world.countries), dtype=bool)
    for members in world.blocs.values():
        internal[np.ix_(members, members)] = True
    return internal
