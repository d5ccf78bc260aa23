"""A scenario's levers in words."""

from itertools import groupby

from ccge import Scenario
from ccge.common.text import MINUS, listing
from ccge.levers import EVERYTHING
from ccge.parameters.estimated import Parameters
from ccge.scenario import pulled

LEVER_LABELS = {
    "shocks": "Productivity",
    "groups": "Productivity",
    "world_prices": "World price",
    "tariffs": "Tariff",
    "foreign_tariffs": "Foreign tariff",
    "taxes": "Tax or subsidy",
    "partner_tariffs": "Tariff",
}
WARNING_TITLES = {
    "fragile": "Fragile",
    "negative-output": "Negative output",
    "import-heavy": "Import-heavy",
    "unconverged": "Not converged",
    "trade-matters": "Trade matters",
    "table-jump": "A jump in the tables",
    "wild-euler": "Wild investment",
    "no-effect": "No effect",
    "far-from-base": "Far from the data",
    "textbook-far": "Far from both horizons",
    "guessed-kinds": "Kinds of sector were guessed",
    "old-exports": "An old model file",
    "import-subsidy": "A subsidy, not a cut",
    "estimated-imports": "Estimated imports",
    "assumed-labor": "Labor is assumed",
    "suspect-tables": "Check the tables",
}
CLOSURE_LABELS = {"paper": "The paper's model", "open": "Open economy"}
LONGEST_CAUSE = 130


def target_name(parameters: Parameters, lever: str, key: str, others: bool = False) -> str:
    """What a key names, as it stands in a sentence. `others` says that there are narrower keys."""
    if lever == "partner_tariffs":
        everyone = key == EVERYTHING and key not in parameters.description.partners
        return ("all other partners" if others else "all partners") if everyone else key
    if lever != "groups" and key in parameters.codes:
        return parameters.name_of(key)
    if lever != "shocks" and key in parameters.members:
        return f"all of {key}"
    return "everything else" if others else "everything"


def named_levers(parameters: Parameters, scenario: Scenario) -> list[tuple[str, str, float]]:
    """The field, the target's name and the size of each lever that is not at 0."""
    return [
        (name, target_name(parameters, name, key, len(getattr(scenario, name)) > 1), size)
        for name, key, size in pulled(scenario)
    ]


def lever_name(lever: str, target: str, size: float = 0) -> str:
    """A row's label in a chart or a list."""
    tax = "Subsidy to" if size < 0 else "Tax on"
    leads = {"world_prices": "World price of", "foreign_tariffs": "Foreign tariff on", "taxes": tax}
    return f"{leads.get(lever, 'Tariff on' if 'tariffs' in lever else 'Productivity in')} {target}"


def lever_list(parameters: Parameters, scenario: Scenario, most: int = 5) -> str:
    parts = [
        f"{target if lever in ('shocks', 'groups') else lever_name(lever, target, size)} "
        + (f"{abs(size):g}%" if lever == "taxes" else f"{size:+g}%".replace("-", MINUS))
        for lever, target, size in named_levers(parameters, scenario)
    ]
    return listing(parts, most) or "No change"


def cause(parameters: Parameters, scenario: Scenario) -> str:
    """'If productivity falls by 20% in …', or a count where that would run too long for a headline."""
    levers = named_levers(parameters, scenario)
    clauses = [
        _clause(lever, listing([target for _, target, _ in same], 2), size)
        for (lever, size), same in groupby(levers, lambda each: (each[0], each[2]))
    ]
    text = "If " + " and ".join(clauses).replace(" and productivity ", " and ", levers[0][0] in ("shocks", "groups"))
    short = len(clauses) <= 2 and len(text) <= LONGEST_CAUSE
    return text if short or len(levers) == 1 else f"With these {len(levers)} changes"


def verb(change: float) -> str:
    return "rises" if change > 0 else "falls"


def _clause(lever: str, target: str, size: float) -> str:
    move, rate = f"{verb(size)} by {abs(size):g}%", f"{abs(size):g}%"
    duty = f"pay a tariff of {rate}" if size > 0 else f"pay {rate} less in tariffs"
    everything = target == "everything"
    return {
        "world_prices": f"the world price of {target} {move}",
        "tariffs": f"{'all imports' if everything else f'imports of {target}'} {duty}",
        "foreign_tariffs": f"{'all exports' if everything else f'exports of {target}'} {duty} abroad",
        "taxes": f"{target} is taxed at {rate}" if size > 0 else f"{target} gets a subsidy of {rate}",
        "partner_tariffs": f"goods from {target} {duty}",
    }.get(lever, f"productivity {move} in {target}")
