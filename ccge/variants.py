"""The four variants of the model, and what a result under each one has. Pages ask this, and not for its name."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Variant:
    """The paper's closure, or the open economy at one horizon.

    label, phrase: its name on a switch, and in a sentence. about, limits: what it assumes, and what it leaves out.
    settings: the scenario's fields that only some variants use, and that this one does.
    trades: imports, exports and the exchange rate adjust, and labor is fully employed. If not, labor adjusts.
    supply_slopes: costs rise with output, and elasticities depend on the kind of sector.
    capital_adjusts: the capital stock follows its return.
    """

    name: str
    label: str
    phrase: str
    about: str
    limits: str
    settings: tuple[str, ...]
    trades: bool = True
    supply_slopes: bool = True
    capital_adjusts: bool = False

    @property
    def labor_adjusts(self) -> bool:
        return not self.trades


_TRADE = ("armington", "export_demand", "small_country")
_SHARED_LIMITS = "No one is out of work, and the elasticities of supply and trade are round assumptions."

VARIANTS = {
    "paper": Variant(
        "paper",
        label="The paper's model",
        phrase="in the paper's model",
        about="The research paper that this tool began with: only productivity can change, and trade is fixed.",
        limits="Trade is fixed in value, and a shock moves the price of imports along with that of home output.",
        settings=("investment",),
        trades=False,
        supply_slopes=False,
    ),
    "short": Variant(
        "short",
        label="Short run",
        phrase="in the short run",
        about="Within a year or two. Industries can grow only at rising cost, and buyers are slow to switch.",
        limits=f"The capital stock stays as it is. {_SHARED_LIMITS}",
        settings=_TRADE,
    ),
    "long": Variant(
        "long",
        label="Long run",
        phrase="in the long run",
        about="After about ten years, when firms have built or closed factories and found new suppliers.",
        limits=f"It compares two settled states, and leaves out the saving on the way. {_SHARED_LIMITS}",
        settings=_TRADE,
        capital_adjusts=True,
    ),
    "textbook": Variant(
        "textbook",
        label="Textbook",
        phrase="in the textbook model",
        about="Any industry can grow without limit, all goods are traded alike, and the capital stock stays as it is.",
        limits="There is no land or reserve in the ground, so mining and farming expand too easily. No one is out of "
        "work, and the two trade elasticities are assumptions.",
        settings=_TRADE,
        supply_slopes=False,
    ),
}
HORIZONS = tuple(name for name, variant in VARIANTS.items() if variant.trades)
WORLD_LIMITS = (
    "Trade deficits are fixed, so a tariff can't close one. All buyers in a country share one mix of sources, and "
    "there are no rules of origin. No one is out of work, and the elasticities are round assumptions."
)
