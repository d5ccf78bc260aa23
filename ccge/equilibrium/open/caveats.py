"""The warnings that only the open economy needs."""

import numpy as np

from ccge.common.aliases import Floats, Mask
from ccge.common.text import Money, listing, percent
from ccge.equilibrium.caveats import about_sectors
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.markets import Point
from ccge.equilibrium.solution import Caveat, Solution
from ccge.equilibrium.targets import Row, rows_of
from ccge.levers import LEVERS, LONG_SCHEDULE, WIDE_KEYS
from ccge.parameters.estimated import Parameters
from ccge.scenario import variant_of

NOT_UNIQUE = Caveat(
    "fragile",
    "This technology has negative elasticities, so the open economy may have other equilibria than this one, and this "
    "one may be unstable. Don't rely on it.",
)
FIXED_DEMAND = (
    "Its tables show a fall in inventories, or negative investment, which stays fixed in quantity while other demand "
    "shrinks."
)
FAR_FROM_BASE = (
    "Output more than doubles or halves in {}. A change so large rests on the assumed elasticities, far from any data."
)
EXPORT_BOOM = (
    "Exports of {} more than triple. So much of this result rests on the assumed demand abroad, far from any data."
)
GUESSED_KINDS = (
    "The tables don't say what kind of sector {} may be, so that was guessed from how much is traded. Kinds decide "
    "the elasticities, and what counts as goods. To set them, give sectors.csv a column called kind."
)
IMPORT_SUBSIDY = (
    "The tables hold no tariffs to remove, so the negative tariff on {} is solved as a subsidy to imports, starting "
    "from free trade. To see what removing a tariff gains, impose it and reverse the sign of the result."
)
ONLY_IMPORTED = (
    "Other world prices follow their costs, but not that of {}: it is not made here, so its costs are not known. "
    "If it should move too, give it a world price of its own."
)
MUCH_CAPITAL = (
    "{}, which probably includes the self-employed, land and minerals. The long run assumes that investment can add to "
    "all of it, and so exaggerates."
)
MOST_CAPITAL, STOCK_MOVED = 2 / 3, 5e-4  # Of all income, and of the capital stock.
FAR_IN_WELFARE, LEAST_WELFARE, FAR_IN_OUTPUT, LEAST_SECTOR = 0.5, 1e-4, 1.25, 1e-3
"""Two answers are far apart if their gains differ by half of the larger one and by 0.01% of GDP, or if the output of a
sector that reaches 0.1% of GDP differs by a quarter."""
NEGLIGIBLE_SECTORS, LARGE_BOOM = 1e-4, 1e-3  # Of GDP.


def of_the_levers(parameters: Parameters, levers: Levers, solution: Solution) -> list[Caveat | None]:
    rows, imported = rows_of(parameters, solution.scenario), parameters.source_shares * parameters.base.imports > 0
    subsidised = np.asarray((imported & (levers.tariffs < 0)).any(axis=0))
    by_kind = variant_of(solution.scenario).supply_slopes or any(
        row.target.goods and row.target.goods.key in WIDE_KEYS[:2] for row in rows
    )
    return [
        _far_from_base(parameters, solution),
        much_capital(parameters) if abs(solution.log_capital_stock) > STOCK_MOVED else None,
        _only_imported(parameters, levers, solution),
        _idle_levers(parameters, rows, imported),
        _idle_exemptions(rows, imported & (levers.tariffs != 0)),
        about_sectors(parameters, "import-subsidy", subsidised, IMPORT_SUBSIDY),
        about_sectors(parameters, "guessed-kinds", parameters.listed.guessed & by_kind, GUESSED_KINDS),
    ]


def much_capital(parameters: Parameters) -> Caveat | None:
    """For the long run of an economy whose tables count only employees' pay as labor's."""
    share = parameters.factor_incomes[1] / parameters.gdp
    message = MUCH_CAPITAL.format(f"These tables give capital {percent(share)} of all income")
    return Caveat("much-capital", message) if share > MOST_CAPITAL else None


def doubled_or_halved(quantity: Floats, base_output: Floats) -> Mask:
    """Negative output has a warning of its own."""
    return (base_output > 0) & ((quantity > 2 * base_output) | ((quantity < base_output / 2) & (quantity >= 0)))


def far_apart(parameters: Parameters, solution: Solution, other: Point) -> bool:
    gains = solution.welfare_gain, float(other.gain)
    bar = max(FAR_IN_WELFARE * max(map(abs, gains)), LEAST_WELFARE * parameters.gdp)
    return abs(gains[0] - gains[1]) > bar or _output_gaps(parameters, solution, other).max() > np.log(FAR_IN_OUTPUT)


def textbook_far(parameters: Parameters, solution: Solution, short: Point, long: Point) -> Caveat:
    money = Money.of(parameters.about)
    here, soon, later = (money(float(gain), True) for gain in (solution.welfare_gain, short.gain, long.gain))
    said = f"Welfare changes by {here} here, but by {soon} in the short run and {later} in the long run."
    gaps = np.minimum(*(_output_gaps(parameters, solution, other) for other in (short, long)))
    sector, codes = int(gaps.argmax()), tuple[str, ...]()
    if gaps[sector] > np.log(FAR_IN_OUTPUT):
        outputs = _quantity(solution), _quantity(short), _quantity(long)
        here, soon, later = (
            percent(each[sector] / parameters.base.output[sector] - 1, signed=True) for each in outputs
        )
        said += f" The output of {parameters.labels[sector][1]} changes by {here}, against {soon} and {later}."
        codes = (parameters.labels[sector][0],)
    return Caveat(
        "textbook-far",
        f"The textbook model lets any industry grow without limit and holds the capital stock still. {said} "
        "Choose the horizon short or long.",
        codes,
    )


def _quantity(result: Solution | Point) -> Floats:
    made = result.goods if isinstance(result, Point) else result
    return made.output / np.exp(made.log_prices)


def _output_gaps(parameters: Parameters, solution: Solution, other: Point) -> Floats:
    """In log points, for the sectors that are large enough to matter."""
    own, others = (_quantity(each).clip(min=1e-9 * parameters.gdp) for each in (solution, other))
    return np.abs(np.log(own / others)) * (parameters.base.output >= LEAST_SECTOR * parameters.gdp)


def _far_from_base(parameters: Parameters, solution: Solution) -> Caveat | None:
    quantity, base = _quantity(solution), parameters.base.output
    far = doubled_or_halved(quantity, base)
    minor = bool(np.abs(quantity - base)[far].sum() < NEGLIGIBLE_SECTORS * parameters.gdp)
    sold = solution.exports / np.exp(solution.log_prices)
    booming = (sold > 3 * parameters.exports) & (sold - parameters.exports > LARGE_BOOM * parameters.gdp)
    if minor and booming.any():
        return about_sectors(parameters, "far-from-base", booming, EXPORT_BOOM)
    return about_sectors(parameters, "far-from-base", far, FAR_FROM_BASE, minor)


def _only_imported(parameters: Parameters, levers: Levers, solution: Solution) -> Caveat | None:
    """Dearer oil should reach the petrol of a country that has no refinery, and can't."""
    if not (variant_of(solution.scenario).supply_slopes and levers.world_prices.any()):
        return None
    # What comes out of the ground owes little to the price of other goods.
    processed = np.isin(parameters.listed.kinds, ("material", "product"))
    large = parameters.base.imports > LEAST_SECTOR * parameters.gdp
    return about_sectors(
        parameters, "only-imported", ~parameters.produced & ~levers.held & processed & large, ONLY_IMPORTED
    )


def _idle_levers(parameters: Parameters, rows: list[Row], imported: Mask) -> Caveat | None:
    """Levers that have nothing to act on."""
    exported = parameters.exports > 0
    needs = {
        "world_prices": (imported.any(axis=0) | exported, "imports or exports"),
        "tariffs": (imported, "imports"),
        "foreign_tariffs": (exported, "exports"),
        "taxes": (parameters.produced, "home output"),
    }
    said, codes = [], list[str]()
    for row in rows:
        there, what = needs.get(LEVERS[row.lever].wedge, (True, ""))
        if row.size and row.reach.any() and not (row.reach & there).any():
            said.append(f"the {LEVERS[row.lever].noun} {row.target.name}, as the tables show no {what} there")
            codes += list(parameters.codes[row.target.goods.members]) if row.target.goods else []
    if not said:
        return None
    # A long schedule is bound to hold some flows that don't exist.
    minor = len(rows) > LONG_SCHEDULE and len(said) < len(rows) / 2
    return Caveat("no-effect", f"Nothing comes of {listing(said, 3)}.", tuple(dict.fromkeys(codes)), minor)


def _idle_exemptions(rows: list[Row], taxed: Mask) -> Caveat | None:
    """A good's tariff and its partner's add up, so a 0 for one of them exempts nothing from the other."""
    idle = [row for row in rows if LEVERS[row.lever].wedge == "tariffs" and not row.size and (row.reach & taxed).any()]
    if not idle:
        return None
    target = idle[0].target
    key = f"all/{target.key}" if target.goods else f"{target.key}/all"
    return Caveat(
        "no-effect",
        f"The 0 for {listing([row.target.name for row in idle], 3)} is no exemption, as a good's tariff and its "
        f"partner's are added up. To exempt it, give the tariff on '{key}' a rate of 0.",
    )
