"""From a world's tables to its parameters. One year has nothing to estimate but shares."""

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.common.text import Money, listing, percent
from ccge.estimation.kinds import known_kinds, own_elasticities
from ccge.parameters.world import Country, WorldDescription, WorldParameters
from ccge.tables.data import Tables
from ccge.tables.repair import LinkedTables, repair
from ccge.tables.world import NEGLIGIBLE, WorldTables


def estimate_world(tables: WorldTables) -> WorldParameters:
    """Exports and imports are taken from the trade between countries, and inventories take up any negligible gap."""
    repaired = {code: _repaired(code, own) for code, own in tables.tables.items()}
    first, bases = next(iter(tables.tables.values())), [each.base for each in repaired.values()]
    countries = [
        Country(code=code, name=name, bloc=bloc, source=own.about.source, repair=linked.report, doubts=own.doubts)
        for (code, name, bloc), own, linked in zip(
            tables.countries[["name", "bloc"]].itertuples(), tables.tables.values(), repaired.values(), strict=True
        )
    ]
    description = WorldDescription(
        about=tables.about,
        year=bases[0].name,
        codes=tuple(first.sectors.index),
        names=tuple(first.sectors["name"]),
        groups=tuple(first.sectors["group"]),
        kinds=known_kinds(first, first.sectors.index),
        elasticities=own_elasticities(first, first.sectors.index),
        countries=tuple(countries),
    )
    costs, output = np.array([base.costs for base in bases]), np.array([base.output for base in bases])
    gdp = np.array([base.inputs[-2:].sum() for base in bases])
    tariffs = None if tables.tariffs is None else np.ascontiguousarray(tables.tariffs.swapaxes(0, 1))
    trade = _within_output(description, tables.trade, output, gdp).swapaxes(0, 1)
    landed = trade if tariffs is None else trade * (1 + tariffs)
    return WorldParameters(
        description,
        cost_shares=costs / costs.sum(axis=1, keepdims=True),
        output=output,
        consumption=np.array([base.consumption for base in bases]),
        investment=np.array([base.investment for base in bases]),
        imports=landed.sum(axis=1),
        source_shares=_source_shares(landed, output),
        base_tariffs=tariffs,
    )


def world_summary(world: WorldParameters) -> str:
    """What the command says of a new world."""
    text, money, (countries, sectors) = world.description, Money.of(world.about), world.output.shape
    most = max(text.countries, key=lambda country: country.repair.share_of_flows)
    lines = [
        f"{text.about.title}: {countries} countries and {sectors} sectors in {text.year}.",
        f"GDP is {money(world.gdp.sum())}, and trade {money(world.trade.sum())}.",
        f"Base tariffs bring in {money(world.duties.sum())}." if world.duties.any() else "It has no base tariffs.",
    ]
    if most.repair.share_of_flows:
        lines.append(
            f"Negative inputs were set to 0: most in {most.name}, {percent(most.repair.share_of_flows)} of flows."
        )
    if guessed := [name for name, kind in zip(text.names, text.kinds, strict=True) if not kind]:
        lines.append(f"The kind of sector was guessed for {listing(guessed)}. A column kind in sectors.csv sets it.")
    return "\n".join(lines)


def _repaired(code: str, tables: Tables) -> LinkedTables:
    try:
        linked = repair(tables, list(tables.flows)[-1:], keep_all=True)
    except TableError as error:
        raise TableError(f"In the tables of {code}: {error}") from None
    if not linked.base.consumption.any():
        raise TableError(f"The tables of {code} have no consumption. Fill in the column household.")
    return linked


def _within_output(text: WorldDescription, trade: Floats, output: Floats, gdp: Floats) -> Floats:
    """`trade` is (exporter, importer, n). No country can sell abroad more than it makes."""
    exports = trade.sum(axis=1)
    excess = (exports - output) / gdp[:, None]
    if excess.max() > NEGLIGIBLE:
        country, sector = np.unravel_index(excess.argmax(), excess.shape)
        raise TableError(
            f"{text.countries[country].code} exports more of {text.names[sector]} ({text.codes[sector]}) than it "
            f"makes, by {percent(excess.max())} of its GDP. In trade.csv and in its own table, count goods in transit "
            "as sold by the country that made them."
        )
    return trade * np.divide(output, exports, out=np.ones_like(output), where=exports > output)[:, None]


def _source_shares(landed: Floats, output: Floats) -> Floats:
    """A good that a country neither makes nor imports may still be drawn from stocks. More comes from its makers."""
    lacking = (output == 0) & ~landed.any(axis=1)
    weights = np.where(lacking[:, None], output, landed)
    totals = weights.sum(axis=1, keepdims=True)
    return np.divide(weights, totals, out=np.zeros(weights.shape), where=totals > 0)
