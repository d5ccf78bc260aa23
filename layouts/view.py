"""What a link says: the page, the economy, the scenario, the pins and each page's own choices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal
from urllib.parse import quote, urlencode

from pydantic import Field

from ccge import Model, Scenario, World
from ccge.common.record import Record
from ccge.common.text import Money, exact
from ccge.levers import LEVERS
from ccge.outcome import parameters_of
from ccge.parameters.bundled import SHARES
from ccge.parameters.estimated import Parameters
from ccge.scenario import changed_settings, variant_of
from ccge.variants import Variant
from layouts.shorthand import RETALIATION, SCHEDULE, answers_of, schedule_of, typed_rows

Params = dict[str, list[str]]
Patch = Mapping[str, Sequence[str]]
"""New values for some of a link's parameters. An empty list removes one."""

SETTINGS = (
    *("closure", "horizon", "technology", "sigma", "armington", "export_demand", "small_country"),
    *("investment", "household_elasticity", "time_preference", "depreciation"),
)
LEVER_KEYS = (*(lever.key for lever in LEVERS.values()), SCHEDULE)
SCENARIO_KEYS = (*LEVER_KEYS, *SETTINGS, RETALIATION)
MOST_PINS, MOST_SHOCKS, MOST_NAME = 4, 40, 80
HASH_DIGITS = 12


class Options(Record):
    """The choices that are not part of a scenario. docs/links.md describes each."""

    tab: str = Field(default="", max_length=20)
    sector: str | None = None
    region: str | None = Field(default=None, max_length=200)
    country: str | None = None
    map: Literal["real_gdp", "welfare", "real_wage"] | None = None
    flow: Literal["output", "imports", "exports"] = "output"
    sellers: str | None = None
    buyers: str | None = None
    measure: Literal["price", "quantity"] = "price"
    injection: float | None = Field(default=None, gt=0)
    imports: Literal["show", "hide"] = "show"
    compare: Literal["ratio", "level"] = "level"
    fraction: float = Field(default=1.0, ge=0, le=1)
    through: str = "restoring"
    split: int = Field(default=0, ge=0)
    draws: int | None = Field(default=None, ge=10, le=5000)
    volatility: float = Field(default=2.0, gt=0, le=50)
    erratic: Literal["show", "hide"] = "hide"
    seed: int = Field(default=0, ge=0, le=2**32)
    present: bool = False


@dataclass(frozen=True)
class Pin:
    name: str
    scenario: Scenario

    @property
    def param(self) -> str:
        return query({"name": [self.name]} | scenario_params(self.scenario))


@dataclass(frozen=True, eq=False)
class View:
    """A link's valid part. `problems` says what was wrong with the rest; `hash` is the model hash that it quotes.

    `form` holds the upload page's answers as they came, for that page to check. `note` says what was lost when
    the scenario was carried over from another economy. With a `world`, `model` is its chosen `country` alone.
    """

    page: str
    model_name: str
    model: Model
    scenario: Scenario
    hash: str
    pins: tuple[Pin, ...] = ()
    options: Options = field(default_factory=Options)
    form: Params = field(default_factory=dict)
    problems: tuple[str, ...] = ()
    note: str = ""
    world: World | None = None
    country: str = ""

    @property
    def source(self) -> Model | World:
        """What `model_name` names."""
        return self.world or self.model

    @property
    def parameters(self) -> Parameters:
        return parameters_of(self.model)

    @property
    def variant(self) -> Variant:
        """What the results on this page have."""
        return variant_of(self.scenario)

    def shares_note(self, of: str) -> str:
        """What a reader must know of the `partners` or the `households`, where that is known."""
        return SHARES.get(self.model_name, {}).get(of, "")

    @property
    def money(self) -> Money:
        return Money.of(self.model.about)

    @property
    def other_parameters(self) -> bool:
        """Whether the link was made with another version of this economy."""
        return not any(
            each.startswith(self.hash) for each in (self.source.hash, *self.parameters.description.supersedes)
        )

    def link(self, page: str | None = None, patch: Patch | None = None) -> str:
        """The canonical link, relative to any page, so that it works under a URL prefix."""
        return f"./{self.page if page is None else page}?{query({**self._params, **(patch or {})})}"

    @cached_property
    def _params(self) -> Params:
        chosen = self.options.model_dump(exclude_defaults=True)
        return {
            "model": [self.model_name],
            **scenario_params(self.scenario),
            "pin": [pin.param for pin in self.pins],
            **{name: [_text(value)] for name, value in chosen.items()},
            **self.form,
            "hash": [self.hash if self.other_parameters else self.source.hash[:HASH_DIGITS]],
        }


def scenario_params(scenario: Scenario) -> Params:
    """A value, or none, for each of SCENARIO_KEYS."""
    settings = changed_settings(scenario)
    params = {name: [_text(settings[name])] if name in settings else [] for name in SETTINGS}
    return lever_params(scenario) | params | {RETALIATION: [] if answers_of(scenario) is None else ["1"]}


def variant_params(scenario: Scenario) -> Params:
    """The parts of a link that choose the paper's model or a horizon, and those that can't outlive the choice."""
    params = scenario_params(scenario)
    return {name: params[name] for name in ("closure", "horizon", "investment")}


def lever_params(scenario: Scenario) -> Params:
    """A blank shock means no levers at all, rather than the worked scenario."""
    typed, schedule = typed_rows(scenario), schedule_of(scenario)
    params = {
        lever.key: [f"{key}:{exact(size)}" for key, size in getattr(typed, name).items()]
        for name, lever in LEVERS.items()
    }
    params[SCHEDULE] = [f"{schedule.token}:{exact(schedule.scale)}"] if schedule else []
    return params if any(params.values()) else params | {"shock": [""]}


def query(params: Patch) -> str:
    return urlencode(
        {name: values for name, values in params.items() if values},
        doseq=True,
        safe=":/",
        quote_via=quote,
        errors="replace",
    )


def _text(value: object) -> str:
    return str(int(value)) if isinstance(value, bool) else exact(value) if isinstance(value, float) else str(value)
