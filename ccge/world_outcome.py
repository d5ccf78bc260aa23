"""The result of a scenario in a world, labelled by country and by sector code."""

from dataclasses import asdict, dataclass
from typing import Any, Protocol

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.errors import ScenarioError
from ccge.equilibrium import Caveat, Keys, WorldSolution
from ccge.equilibrium.world.levers import tariff_rises
from ccge.parameters.estimated import Parameters
from ccge.parameters.world import WorldParameters
from ccge.scenario import Scenario, variant_of
from ccge.tables.data import About
from ccge.variants import Variant

ONE_ECONOMY = "This takes one economy, and not a world. Take a country out of it first, as in world.country('DEU')."


class WorldSource(Protocol):
    """What an outcome needs of the world that it came from."""

    _world: WorldParameters

    @property
    def about(self) -> About: ...
    @property
    def hash(self) -> str: ...


@dataclass(frozen=True, eq=False, repr=False)
class WorldOutcome:
    """An equilibrium of all countries. Money is in the tables' unit, a year; the world's mean wage stays 1."""

    model: WorldSource
    _solution: WorldSolution

    def __repr__(self) -> str:
        countries, warnings = len(self._world.countries), len(self.warnings)
        return f"<WorldOutcome: {countries} countries {self.variant.phrase}, {warnings} warning(s)>"

    @property
    def scenario(self) -> Scenario:
        """The scenario, naming the horizon and technology that were used."""
        return self._solution.scenario

    @property
    def variant(self) -> Variant:
        """The horizon that was solved, and what a result under it has."""
        return variant_of(self.scenario)

    @property
    def countries(self) -> pd.DataFrame:
        """A row a country, by code.

        name and gdp are the base's. welfare_gain is the change in real consumption. real_gdp, real_wage, wage,
        price_index and capital_stock are over their base. tariff_revenue is the change in it. tax_revenue, imports and
        exports are the new values, the last two at the border.
        """
        return pd.DataFrame({"name": self._world.country_names, **self._solution.by_country}, self._world.countries)

    @property
    def prices(self) -> pd.DataFrame:
        """Of home output, with a row a sector and a column a country. It is 1 for a good that is not made there."""
        return self._by_sector(np.exp(self._solution.log_prices))

    @property
    def output(self) -> pd.DataFrame:
        """Values, laid out as `prices`. Divide by those for quantities."""
        return self._by_sector(self._solution.output)

    @property
    def exports_to(self) -> pd.DataFrame:
        """Trade at the border, with a row an importer and a column an exporter."""
        countries = self._world.countries
        return pd.DataFrame(self._solution.exports_to, countries.rename("importer"), countries.rename("exporter"))

    def sectors(self, country: str) -> pd.DataFrame:
        """One country's sectors: the shock, and how price, output and labor change, and the values of trade."""
        world, solution, at = self._world, self._solution, place_of(self._world, country)
        base, price = world.output[at], np.exp(solution.log_prices[at])
        quantity = np.divide(solution.output[at] / price, base, out=np.ones_like(base), where=base > 0)
        columns = {
            "name": world.listed.names,
            "group": world.listed.groups,
            "productivity_change_percent": np.round(100 * np.expm1(solution.log_productivity[at]), 10),
            "price_change_percent": 100 * np.expm1(solution.log_prices[at]),
            "buyer_price_change_percent": 100 * np.expm1(solution.log_buyer_prices[at]),
            "quantity_change_percent": 100 * (quantity - 1),
            "base_output": base,
            "output": solution.output[at],
            "labor_change": solution.labor[at] - world.cost_shares[at, -2] * base,
            "base_imports": world.trade[at].sum(axis=0),
            "imports": solution.imports[at],
            "base_exports": world.exports[at],
            "exports": solution.exports[at],
        }
        return pd.DataFrame(columns, world.listed.codes)

    def destinations(self, country: str) -> pd.DataFrame:
        """Where one country's exports go: name, base_exports and exports, by importer."""
        world, at = self._world, place_of(self._world, country)
        before, after = world.trade[:, at].sum(axis=1), self._solution.exports_to[:, at]
        columns = {"name": world.country_names, "base_exports": before, "exports": after}
        return pd.DataFrame(columns, world.countries.rename("importer")).drop(world.countries[at])

    @property
    def tariff_rates(self) -> pd.DataFrame:
        """A row for each base flow whose tariff moves: the percent added, the percent then paid, and its trade."""
        world = self._world
        rises = tariff_rises(world, Keys(world).rows(self.scenario))
        importers, exporters, goods = flows = np.nonzero(rises * world.trade)
        columns = {
            "importer": world.countries[importers],
            "exporter": world.countries[exporters],
            "sector": world.listed.codes[goods],
            "percent": np.round(100 * rises[flows], 10),
            "percent_paid": np.round(100 * (world.base_rates(flows) + rises[flows]), 10) + 0.0,
            "base_trade": world.trade[flows],
        }
        return pd.DataFrame(columns)

    @property
    def warnings(self) -> tuple[Caveat, ...]:
        """Reasons not to trust this result. Their `sectors` are keys such as `VNM/C26`."""
        return self._solution.caveats

    @property
    def iterations(self) -> int:
        """How many times the solver evaluated the equations."""
        return self._solution.iterations

    @property
    def price_residual(self) -> float:
        """The largest gap between a log price and its log cost."""
        return self._solution.price_residual

    @property
    def residuals(self) -> dict[str, float]:
        """The largest gap of any country in each market, and in its budget, as a share of that country's GDP."""
        return dict(self._solution.residuals)

    def to_dict(self) -> dict[str, Any]:
        """The figures as JSON's types, as `ccge simulate --json` prints them."""
        return {
            "countries": self.countries.to_dict("index"),
            **{name: getattr(self, name).to_dict() for name in ("prices", "output", "exports_to")},
            **{name: getattr(self, name) for name in ("iterations", "price_residual", "residuals")},
            "warnings": [asdict(warning) for warning in self.warnings],
            "scenario": asdict(self.scenario),
            "model_hash": self.model.hash,
            "currency": self.model.about.currency,
            "unit": self.model.about.unit,
        }

    @property
    def _world(self) -> WorldParameters:
        return self.model._world

    @property
    def _parameters(self) -> Parameters:
        raise ScenarioError(ONE_ECONOMY)

    def _by_sector(self, values: Floats) -> pd.DataFrame:
        return pd.DataFrame(values.T, self._world.listed.codes, self._world.countries)


def place_of(world: WorldParameters, country: str) -> int:
    """The position of one country, given by its code or its name."""
    return Keys(world).country(str(country)).first


def world_of(source: WorldSource | WorldOutcome) -> WorldParameters:
    """What lies behind a world or its outcome. It is for the package, not for its users."""
    return source._world
