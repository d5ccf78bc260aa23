"""A scenario's levers in words. They name what is exempt, and give the tariff that is really paid."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

import numpy as np

from ccge import Scenario
from ccge.common.aliases import Floats
from ccge.common.text import MINUS, listing, percent
from ccge.equilibrium import Levers, Row, Target, rows_of, target_of
from ccge.levers import EVERYTHING, LEVERS
from ccge.parameters.estimated import Parameters
from ccge.parameters.world import WorldParameters
from ccge.tables.naming import short_names
from ccge.tables.naming.everyday import named
from layouts.shorthand import Schedule, schedule_of, typed_rows

WARNING_TITLES = {
    "fragile": "This result is fragile",
    "negative-output": "Some output is negative",
    "import-heavy": "This good is mostly imported",
    "unconverged": "The estimate did not converge",
    "trade-matters": "Trade matters here",
    "table-jump": "A few industries' figures may be off",
    "wild-euler": "Investment swings wildly",
    "no-effect": "A change has no effect",
    "estimated-imports": "Imports are estimated",
    "assumed-labor": "Labor's share is assumed",
    "suspect-tables": "Check the tables",
    "far-from-base": "This goes far beyond the data",
    "textbook-far": "The textbook model is far off",
    "guessed-roles": "Parts of the table were guessed",
    "regional-trade": "Trade includes other regions",
    "guessed-kinds": "Kinds of industry were guessed",
    "only-imported": "A price that can't follow",
    "much-capital": "The long run is likely too large",
    "old-exports": "Exports are from an older file",
    "import-subsidy": "This subsidises imports",
}
LONGEST_CAUSE = 150


def warning_title(kind: str) -> str:
    return WARNING_TITLES.get(kind, "Take care")


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def within_a_sentence(name: str) -> str:
    """An everyday name in lower case, unless it starts with an abbreviation."""
    return name[0].lower() + name[1:] if name[1:2].islower() else name


def schedule_words(schedule: Schedule) -> str:
    return f"{schedule.scale:g}% of " * (schedule.scale != 100) + f"the tariffs in {schedule.name}"


def typed_among(rows: Sequence[Row], scenario: Scenario) -> list[Row]:
    """Those that don't come from its schedule."""
    typed = typed_rows(scenario)
    return [row for row in rows if row.key in getattr(typed, row.lever)]


def verb(change: float, plural: bool = False) -> str:
    return ("rise" if change > 0 else "fall") + "s" * (not plural)


@lru_cache(32)
def _short_names(codes: tuple[str, ...], names: tuple[str, ...]) -> dict[str, str]:
    return dict(zip(codes, short_names(codes, names), strict=True))


def everyday_names(parameters: Parameters | WorldParameters) -> dict[str, str]:
    """Each sector's short name by code, such as "Steel". One that has none keeps its name."""
    return _short_names(parameters.description.codes, parameters.description.names)


def input_names(parameters: Parameters, codes: Iterable[str]) -> list[str]:
    """The everyday names of inputs, among which are labor and capital."""
    names = dict(zip(parameters.input_codes, parameters.input_names, strict=True)) | everyday_names(parameters)
    return [names[code] for code in codes]


def spoken_rows(parameters: Parameters, scenario: Scenario) -> list[Row]:
    """A scenario's rows, with each sector under its everyday name as that stands within a sentence."""

    def spoken(row: Row) -> Row:
        goods = row.target.goods
        if goods is None or goods.kind != "one":
            return row
        short, listed = everyday_names(parameters)[goods.key], parameters.description
        if short.lower() not in named(listed.codes, listed.names)[goods.members[0]].words:
            return row  # It is a user's own name, which stays as it was written.
        return replace(row, target=replace(row.target, goods=replace(goods, name=within_a_sentence(short))))

    return [spoken(row) for row in rows_of(parameters, scenario)]


def target_name(parameters: Parameters, lever: str, key: str, others: bool = False) -> str:
    """What a key names, as it stands in a sentence. `others` says that narrower keys have rates of their own."""
    return _name(target_of(parameters, lever, key), others)


def row_name(row: Row, rows: Sequence[Row]) -> str:
    """A row's label in a chart or a list, such as 'Subsidy to Steel'."""
    return LEVERS[row.lever].name(target_among(row, rows), row.size)


def lever_list(parameters: Parameters, scenario: Scenario, most: int = 5) -> str:
    rows = _rows_to_tell(parameters, scenario)
    parts = [capitalised(schedule_words(schedule))] if (schedule := schedule_of(scenario)) else []
    parts += [
        f"{row_name(row, rows)} "
        + (f"{row.size:+g}%".replace("-", MINUS) if len(set(LEVERS[row.lever].names)) == 1 else f"{abs(row.size):g}%")
        for row in _telling(rows, scenario)
    ]
    return listing(parts, most) or "No change"


def cause(parameters: Parameters, scenario: Scenario) -> str:
    """'If productivity falls by 20% in …', or a count where that would run too long for a headline."""
    count = len(_telling(_rows_to_tell(parameters, scenario), scenario)) + bool(schedule_of(scenario))
    text = f"If {in_words(parameters, scenario)}"
    return text if len(text) <= LONGEST_CAUSE or count == 1 else f"With these {count} changes"


def in_words(parameters: Parameters, scenario: Scenario) -> str:
    """All that a scenario does, as part of a sentence."""
    rows, rates = _rows_to_tell(parameters, scenario), Levers.of(parameters, scenario).tariffs
    said = sorted(_telling(rows, scenario), key=lambda row: (list(LEVERS).index(row.lever), _has_rivals(row, rows)))
    paid = [(row, *_paid(parameters, row, rates)) for row in said]
    clauses: list[str] = []
    if schedule := schedule_of(scenario):
        clauses.append(f"imports pay {schedule_words(schedule)}{_mean_rate(parameters, rates)}")
    for (lever, size, qualifier), same in groupby([each for each in paid if each[1]], lambda e: (e[0].lever, *e[1:])):
        names = _listed([target_among(row, rows) for row, _, _ in same]).replace(" and goods from ", " and ")
        clauses.append(_tightened(LEVERS[lever].clause(names, size), clauses) + qualifier)
    text = ", ".join([*clauses[:-2], " and ".join(clauses[-2:])])
    exempt = [f"{target_among(row, rows)}{qualifier}" for row, size, qualifier in paid if not size]
    labels = [{LEVERS[row.lever].label.lower() for row, size, _ in paid if bool(size) == on} for on in (False, True)]
    kind = f"a {min(labels[0])}" if len(labels[0]) == 1 and labels[1] - labels[0] else "an"
    return f"{text}, with {kind} exemption for {_listed(exempt)}" if exempt and text else text or "nothing changes"


def _listed(names: Sequence[str]) -> str:
    """With commas, unless a name has one of its own."""
    return listing(names, 4) if any("," in name for name in names) else listing(names, 4).replace("; ", ", ")


def _name(target: Target, others: bool) -> str:
    partner, goods, other = target.partner, target.goods, " other" * others
    source = partner and (f"all{other} partners" if partner.kind == "all" else partner.name)
    if goods is None:
        return str(source)
    wide = f"{other} {goods.name}".strip() if source else f"all{other} {goods.name}"
    names = {EVERYTHING: "everything" + " else" * others, "wide": wide, "group": f"all of {goods.name}"}
    return names.get(goods.kind, goods.name) + (f" from {source}" if source else "")


def target_among(row: Row, rows: Sequence[Row]) -> str:
    """Its target, which is 'everything else' where another row with a rate takes a part of it."""
    return _name(row.target, _has_rivals(row, rows))


def _has_rivals(row: Row, rows: Sequence[Row]) -> bool:
    return any(each.size and each.lever == row.lever and within(each, row) for each in rows)


def within(inner: Row, outer: Row) -> bool:
    """Whether one row names a part of what another names."""
    pairs = ((inner.target.goods, outer.target.goods), (inner.target.partner, outer.target.partner))
    return inner is not outer and all(
        whole is None or (part is not None and np.isin(part.members, whole.members).all()) for part, whole in pairs
    )


def _rows_to_tell(parameters: Parameters, scenario: Scenario) -> list[Row]:
    """A schedule's many rows matter to the words only where there are typed ones beside them."""
    typed = typed_rows(scenario)
    return spoken_rows(parameters, scenario) if any(getattr(typed, name) for name in LEVERS) else []


def _mean_rate(parameters: Parameters, rates: Floats) -> str:
    imports = parameters.source_shares * parameters.base.imports * parameters.listed.goods
    return f" ({percent(np.average(rates, weights=imports), 3)} on the average good)" if imports.any() else ""


def _telling(rows: Sequence[Row], scenario: Scenario) -> list[Row]:
    """Of the typed rows, those that are not at 0, and those at 0 that bear on a row that isn't."""

    def bears_on(row: Row, other: Row) -> bool:
        crosses = LEVERS[row.lever].wedge == "tariffs" and bool(row.target.partner) != bool(other.target.partner)
        return LEVERS[row.lever].wedge == LEVERS[other.lever].wedge and (crosses or within(row, other))

    return [
        row
        for row in typed_among(rows, scenario)
        if row.size
        or (row.lever == "tariffs" and schedule_of(scenario))
        or any(other.size and bears_on(row, other) for other in rows)
    ]


def _paid(parameters: Parameters, row: Row, rates: Floats) -> tuple[float, str]:
    """The percentage that a row's flows pay once other rows are added to it, and words that qualify it."""
    if LEVERS[row.lever].wedge != "tariffs":
        return row.size, ""
    imports = parameters.source_shares * parameters.base.imports
    bought = row.reach & (imports > 0)
    paid = np.round(100 * rates[bought], 8)
    if not len(paid) or (row.size and row.target.goods and np.isclose(paid, row.size).any()):
        return row.size, ""
    if row.size == 0 and row.target.goods and not paid.all():
        charged = [each.any() and not row.target.partner for each in (rates * imports)[:-1, bought.any(axis=0)]]
        payers = [name for name, pays in zip(parameters.description.partners, charged, strict=True) if pays]
        return 0, f" except from {listing(payers)}" if payers else ""
    if np.ptp(paid) == 0:
        return float(paid[0]), ""
    return float(f"{np.average(paid, weights=imports[bought]):.3g}"), " on average"


def _tightened(clause: str, earlier: Sequence[str]) -> str:
    """Without the words that a speaker would leave out, or would not say twice."""
    clause = clause.replace("imports of goods from", "goods from").replace(
        "imports of everything pay", "all imports pay"
    )
    clause = clause.replace("imports of all goods", "all imported goods")
    if any("a tariff of" in each for each in earlier):
        clause = clause.replace("a tariff of ", "").removeprefix("imports of " * ("all other goods" in clause))
    return clause
