"""An estimated world: countries with the same sectors, and the trade that links them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from pydantic import Field

from ccge.common.aliases import Floats, Mask
from ccge.common.record import Record
from ccge.parameters.cascade import Cascade
from ccge.parameters.estimated import SINGLE_PERIOD_YEARS, Accounts, Description, Parameters
from ccge.parameters.sectors import TRADED, OwnElasticities, Sectors
from ccge.parameters.technology import TECHNOLOGIES
from ccge.tables.data import About, Doubt
from ccge.tables.repair import RepairReport
from ccge.tables.stream_order import stream_order

MOST_PARTNERS, OTHER_PARTNERS = 12, "Other countries"
REST_OF_THE_WORLD = "ROW"


class Country(Record):
    """`bloc` is empty for a country in none. `source` is whom to credit for its tables."""

    code: str
    name: str
    bloc: str
    source: str
    repair: RepairReport
    doubts: tuple[Doubt, ...]


class WorldDescription(Record):
    """All of a world that is not an array. `kinds` has an empty entry for a sector whose kind is not known."""

    about: About
    year: str
    codes: tuple[str, ...] = Field(min_length=1)
    names: tuple[str, ...]
    groups: tuple[str, ...]
    kinds: tuple[str, ...]
    elasticities: dict[str, OwnElasticities]
    countries: tuple[Country, ...] = Field(min_length=2)


@dataclass(frozen=True, eq=False, repr=False)
class WorldParameters:
    """With c countries and n sectors. Flows between countries are (importer, exporter, n).

    cost_shares (c, n + 2, n). output, consumption, investment and imports (c, n); imports include base tariffs.
    source_shares: each exporter's share of those imports. base_tariffs: τ⁰ as fractions, or None.
    """

    description: WorldDescription
    cost_shares: Floats
    output: Floats
    consumption: Floats
    investment: Floats
    imports: Floats
    source_shares: Floats
    base_tariffs: Floats | None = None

    @property
    def about(self) -> About:
        return self.description.about

    @property
    def technologies(self) -> tuple[str, ...]:
        """One year's tables have no estimated elasticities."""
        return tuple(name for name, each in TECHNOLOGIES.items() if each.periods == 1)

    @cached_property
    def countries(self) -> pd.Index:
        return pd.Index([each.code for each in self.description.countries], name="country")

    @cached_property
    def country_names(self) -> list[str]:
        return [each.name for each in self.description.countries]

    @cached_property
    def blocs(self) -> dict[str, np.ndarray]:
        """The positions of each bloc's members."""
        blocs = np.array([each.bloc for each in self.description.countries], object)
        return {bloc: np.flatnonzero(blocs == bloc) for bloc in dict.fromkeys(blocs) if bloc}

    @cached_property
    def within_a_bloc(self) -> Mask:
        """(c, c) whether two countries are the same, or in the same bloc."""
        internal = np.eye(len(self.countries), dtype=bool)
        for members in self.blocs.values():
            internal[np.ix_(members, members)] = True
        return internal

    @cached_property
    def listed(self) -> Sectors:
        text, trade = self.description, self.exports.sum(axis=0)
        traded = 2 * trade > TRADED * (self.output.sum(axis=0) + trade)
        return Sectors(
            pd.Index(text.codes, name="code"), text.names, text.groups, text.kinds, traded, text.elasticities
        )

    @cached_property
    def trade(self) -> Floats:
        """T, at the border."""
        landed = self.source_shares * self.imports[:, None]
        return landed if self.base_tariffs is None else landed / (1 + self.base_tariffs)

    @cached_property
    def has_flow(self) -> Mask:
        return self.trade > 0

    def base_rates(self, flows: tuple[np.ndarray, ...]) -> Floats | float:
        """τ⁰ on some flows, given by their importers, exporters and goods."""
        return 0.0 if self.base_tariffs is None else self.base_tariffs[flows]

    @cached_property
    def exports(self) -> Floats:
        return np.minimum(self.trade.sum(axis=0), self.output)

    @cached_property
    def duties(self) -> Floats:
        """(c,) what the base tariffs bring in."""
        return np.zeros(len(self.output)) if self.base_tariffs is None else (self.trade * self.base_tariffs).sum((1, 2))

    @cached_property
    def uses(self) -> Floats:
        """(c, n + 2) what all of a country's sectors spend on each input."""
        return np.matvec(self.cost_shares, self.output)

    @cached_property
    def gdp(self) -> Floats:
        return self.uses[:, -2:].sum(axis=1) + self.duties

    def alone(self, code: str) -> Parameters:
        """One country as an economy of its own, with its largest partners, and without the goods that it lacks."""
        place, text = self.countries.get_loc(code), self.description
        country, shares = text.countries[place], self.cost_shares[place]
        kept = (self.output[place] > 0) | (self.imports[place] > 0) | (shares[:-2].any(axis=1))
        costs = shares[np.ix_(np.append(kept, [True, True]), kept)]
        partners, partner_shares = self._largest_partners(place)
        codes, names, groups, kinds = (
            tuple(np.array(each, object)[kept]) for each in (text.codes, text.names, text.groups, text.kinds)
        )
        dropped = {each: name for each, name in self.listed.labels if each not in codes}
        description = Description(
            about=text.about.model_copy(update={"title": country.name, "source": country.source}),
            codes=codes,
            names=names,
            groups=groups,
            periods=(text.year,),
            years=SINGLE_PERIOD_YEARS,
            repair=country.repair.model_copy(update={"dropped": dropped}),
            household=None,
            partners=partners,
            doubts=country.doubts,
            kinds=kinds,
            elasticities={each: own for each, own in text.elasticities.items() if each in codes},
        )
        totals = (self.output, self.consumption, self.investment, self.imports, self.exports)
        accounts, none = Accounts(*(each[place, kept] for each in totals)), np.zeros((0, len(codes)))
        cascade = Cascade.from_costs(costs, stream_order(costs))
        return Parameters(description, cascade, accounts, None, {}, partner_shares[:, kept].copy(), none, none)

    def _largest_partners(self, place: int) -> tuple[tuple[str, ...], Floats]:
        bought, shares = self.trade[place].sum(axis=1), self.source_shares[place]
        ranked = np.argsort(-bought, kind="stable")[: np.count_nonzero(bought)]
        named = [each for each in ranked if self.countries[each] != REST_OF_THE_WORLD][:MOST_PARTNERS]
        names, others = [self.country_names[each] for each in named], np.delete(shares, named, axis=0).sum(axis=0)
        if not others.any():
            return tuple(names), shares[named]
        return (*names, OTHER_PARTNERS), np.vstack([shares[named], others])
