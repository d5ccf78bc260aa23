"""The levers that a scenario can pull. Each is one record, from which links, options, the panel and exports follow."""

from dataclasses import dataclass
from typing import Literal

EVERYTHING, GOODS, SERVICES = "all", "goods", "services"
WIDE_KEYS = (GOODS, SERVICES, EVERYTHING)
"""The keys that every economy has, whatever its sectors are."""
MOST_ANSWERED = 200.0
"""In the mean that retaliation answers, no tariff counts for more than this percentage: all higher ones are a ban."""
LONG_SCHEDULE = 40
"""A lever with more keys than this is told of as one schedule."""

Wedge = Literal["productivity", "world_prices", "tariffs", "foreign_tariffs", "taxes"]
"""The five places where a lever can enter the equations. Levers that share one are added up."""
Scope = Literal["sector", "group", "partner", "flow"]
"""What a key may name. A flow is one partner's goods, written `PARTNER/GOODS`."""


@dataclass(frozen=True)
class Lever:
    """One of a scenario's mappings from keys to percentages.

    key: its name in links and, with dashes, in the command's options.
    scope: what its keys may name. With `sector` or `group` come the `WIDE_KEYS`, and with `partner` comes `all`.
    slider: the lowest and highest percentage that its slider offers. Any other above −100 can be typed.
    horizon: the one that the page names when it is first pulled. None leaves the choice as it is.
    label, noun, help: its name in a menu, before its target in a message, and in the command's help.
    names, clauses: its name in a list and its part of a sentence, when it is raised and when it is lowered. They hold
    `{target}`, and the clauses also `{size}`, which has no sign.
    in_a_world: if a world has no such lever, what to use there instead.
    """

    key: str
    wedge: Wedge
    scope: tuple[Scope, ...]
    slider: tuple[float, float]
    horizon: str | None
    label: str
    noun: str
    help: str
    names: tuple[str, str]
    clauses: tuple[str, str]
    in_a_world: str = ""

    @property
    def needs_trade(self) -> bool:
        """Whether only the open economy has it."""
        return self.wedge != "productivity"

    @property
    def revenue(self) -> str | None:
        """The outcome's attribute that holds what it brings in, if it brings in anything."""
        return {"tariffs": "tariff_revenue", "taxes": "tax_revenue"}.get(self.wedge)

    def name(self, target: str, size: float = 0) -> str:
        """Such as 'Subsidy to Steel'."""
        return self.names[size < 0].format(target=target)

    def clause(self, target: str, size: float) -> str:
        """Such as 'imports of Steel pay a tariff of 25%'."""
        return self.clauses[size < 0].format(target=target, size=f"{abs(size):g}%")


def _productivity(key: str, scope: Scope, help_: str) -> Lever:
    return Lever(
        key,
        wedge="productivity",
        scope=(scope,),
        slider=(-50, 50),
        horizon=None,
        label="Productivity",
        noun="shock to",
        help=help_,
        names=("Productivity in {target}", "Productivity in {target}"),
        clauses=("productivity rises by {size} in {target}", "productivity falls by {size} in {target}"),
    )


LEVERS = {
    "shocks": _productivity("shock", "sector", "A change in a sector's productivity."),
    "groups": _productivity("group", "group", "A change in the productivity of a whole group."),
    "world_prices": Lever(
        "world_price",
        wedge="world_prices",
        scope=("sector", "group"),
        slider=(-60, 200),
        horizon="short",
        label="World price",
        noun="change in the world price of",
        help="A change in the world price.",
        names=("World price of {target}", "World price of {target}"),
        clauses=("the world price of {target} rises by {size}", "the world price of {target} falls by {size}"),
        in_a_world="Its prices follow from supply and demand. Change productivity where the good is made.",
    ),
    "tariffs": Lever(
        "tariff",
        wedge="tariffs",
        scope=("sector", "group", "flow"),
        slider=(0, 150),
        horizon="long",
        label="Tariff",
        noun="tariff on",
        help="A tariff on imports. PARTNER/KEY sets the whole rate for one partner's goods.",
        names=("Tariff on {target}", "Subsidy to imports of {target}"),
        clauses=("imports of {target} pay a tariff of {size}", "imports of {target} get a subsidy of {size}"),
    ),
    "foreign_tariffs": Lever(
        "foreign_tariff",
        wedge="foreign_tariffs",
        scope=("sector", "group"),
        slider=(0, 150),
        horizon="long",
        label="Tariff abroad",
        noun="foreign tariff on",
        help="A tariff abroad on this economy's exports.",
        names=("Foreign tariff on {target}", "Foreign tariff on {target}"),
        clauses=("exports of {target} pay a tariff of {size} abroad", "exports of {target} pay {size} less abroad"),
        in_a_world="Put the other country first in a tariff, as in CHN/USA/goods.",
    ),
    "taxes": Lever(
        "tax",
        wedge="taxes",
        scope=("sector", "group"),
        slider=(-50, 50),
        horizon="long",
        label="Tax or subsidy",
        noun="tax on",
        help="A tax on home output. A negative one is a subsidy.",
        names=("Tax on {target}", "Subsidy to {target}"),
        clauses=("home output of {target} is taxed at {size}", "home output of {target} gets a subsidy of {size}"),
    ),
    "partner_tariffs": Lever(
        "partner_tariff",
        wedge="tariffs",
        scope=("partner",),
        slider=(0, 150),
        horizon="long",
        label="Tariff",
        noun="tariff on goods from",
        help="A tariff on all goods from one partner, or from all others. It is added to the goods' own tariffs.",
        names=("Tariff on goods from {target}", "Subsidy to goods from {target}"),
        clauses=("goods from {target} pay a tariff of {size}", "goods from {target} pay {size} less in tariffs"),
        in_a_world="Name both countries in a tariff, as in USA/CHN/goods.",
    ),
}
OPEN_LEVERS = tuple(name for name, lever in LEVERS.items() if lever.needs_trade)
"""Those that only the open economy has."""
