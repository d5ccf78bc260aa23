"""A world's examples. The first is the one that it opens on."""

from ccge import Scenario, World
from ccge.parameters.bundled import WORLD

_BUNDLED = {
    "US tariffs of 60% on China and 10% on the rest": Scenario(
        tariffs={"USA/CHN/goods": 60, "USA/all/goods": 10}, horizon="long"
    ),
    "A US-China trade war, at 145% and 125%": Scenario(
        tariffs={"USA/CHN/goods": 145, "CHN/USA/goods": 125}, horizon="long"
    ),
    "EU duties on Chinese cars": Scenario(tariffs={"EU/CHN/C29": 25}, horizon="long"),
    # Within a year or two, firms can hardly put other inputs in the place of oil.
    "A third less Gulf oil": Scenario(
        {"SAU/B06": -33, "ARE/B06": -33}, horizon="short", technology="uniform", sigma=0.1
    ),
}


def examples(name: str, world: World) -> dict[str, Scenario]:
    """The bundled world's own; for any other, tariffs by its two largest countries."""
    if name == WORLD:
        return _BUNDLED
    (first, one), (second, other) = world.countries.nlargest(2, "gdp")["name"].items()
    war = {f"{first}/{second}/goods": 25, f"{second}/{first}/goods": 25}
    return {
        f"{one} taxes all imported goods at 10%": Scenario(tariffs={f"{first}/all/goods": 10}, horizon="long"),
        f"A trade war between {one} and {other}": Scenario(tariffs=war, horizon="long"),
    }
