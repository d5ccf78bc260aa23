"""A world's scenario in words: who taxes whom, on what and by how much, and what is exempt."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from ccge import Scenario
from ccge.common.text import MINUS, listing
from ccge.equilibrium import Keys, Named, WorldRow
from ccge.levers import LEVERS
from ccge.parameters.world import WorldParameters
from layouts.shorthand import answers_of, schedule_of, typed_rows
from layouts.wording import LONGEST_CAUSE, capitalised, everyday_names, schedule_words, verb, within_a_sentence

_WITH_ARTICLE = ("United ", "Netherlands", "Philippines", "Czech Republic", "Slovak Republic", "European Union")


def the(name: str) -> str:
    """A country or a bloc as it stands in a sentence."""
    if name.startswith("Rest of "):
        return f"the r{name[1:]}"
    return f"the {name}" if name.startswith(_WITH_ARTICLE) or name in ("EU", "USA", "US", "UK") else name


def cause(world: WorldParameters, scenario: Scenario) -> str:
    """'If the United States puts …', or a count where that would run too long for a headline."""
    count = len(Keys(world).rows(typed_rows(scenario))) + bool(schedule_of(scenario))
    if len(text := f"If {in_words(world, scenario)}") <= LONGEST_CAUSE or count == 1:
        return text
    return f"With these {count} changes" + " and retaliation" * bool(answers_of(scenario))


def acts_alone(world: WorldParameters, scenario: Scenario, code: str) -> bool:
    """Whether a scenario is only this country's own tariffs, typed as rows."""
    rows = Keys(world).rows(typed := typed_rows(scenario))
    return typed.tariffs == scenario.tariffs and all(
        row.target.exporter and row.target.country.key == code for row in rows
    )


def in_brief(world: WorldParameters, scenario: Scenario) -> str:
    """A pin's name, with countries by their codes."""
    parts = [capitalised(schedule_words(schedule))] if (schedule := schedule_of(scenario)) else []
    for row in Keys(world).rows(typed_rows(scenario)):
        country, goods, size = (
            row.target.country.key,
            _goods(world, row.target.goods),
            f"{row.size:g}%".replace("-", MINUS),
        )
        if row.target.exporter:
            parts.append(f"{country} {size} on {goods} from {row.target.exporter.key}")
        else:
            parts.append(f"{country} {LEVERS[row.lever].name(goods).lower()} {size}")
    return listing(parts, 1) or "No change"


def in_words(world: WorldParameters, scenario: Scenario) -> str:
    """All that a scenario does, as part of a sentence."""
    rows, schedule = Keys(world).rows(typed_rows(scenario)), schedule_of(scenario)
    clauses = [f"{schedule_words(schedule)} apply"] if schedule else []
    tariffs = [row for row in rows if row.target.exporter]
    for importer in dict.fromkeys(row.target.country.key for row in tariffs if row.size):
        own = [row for row in tariffs if row.size and row.target.country.key == importer]
        clause = _tariffs(world, own, tariffs)
        clauses.append(clause.replace("a tariff of ", "") if "a tariff of " in "".join(clauses) else clause)
    at_home = [row for row in rows if row.size and not row.target.exporter]
    for _, same in groupby(at_home, lambda row: (row.lever, row.size, row.target.goods.key)):
        clauses.append(_at_home(world, list(same)))
    clauses += ["other countries retaliate"] * bool(answers_of(scenario))
    text = ", ".join([*clauses[:-2], ", and ".join(clauses[-2:])])
    exempt = [
        target_name(world, row, with_importer=len({each.target.country.key for each in tariffs}) > 1 or bool(schedule))
        for row in rows
        if not row.size and ((schedule and row.target.exporter) or any(_exempts(row, other) for other in rows))
    ]
    return f"{text}, with an exemption for {listing(exempt)}" if exempt and text else text or "nothing changes"


def target_name(world: WorldParameters, row: WorldRow, with_importer: bool = True, others: bool = False) -> str:
    """Such as 'goods from China into the United States'. `others` says that narrower rows have rates of their own."""
    target = row.target
    goods = _goods(world, target.goods)
    if target.exporter is None:
        return f"{goods} in {the(target.country.name)}"
    source = ("everyone else" if others else "all countries") if target.exporter.kind == "all" else target.exporter.name
    return f"{goods} from {the(source)}" + f" into {the(target.country.name)}" * with_importer


def _goods(world: WorldParameters, goods: Named) -> str:
    if goods.kind != "one":
        return f"all of {goods.name}" if goods.kind == "group" else goods.name
    return within_a_sentence(goods.name if (short := everyday_names(world)[goods.key]) == goods.key else short)


def _tariffs(world: WorldParameters, own: Sequence[WorldRow], rows: Sequence[WorldRow]) -> str:
    """One importer's. Where the tables have tariffs already, a row's size is points on top of those."""
    importer, parts, said = own[0].target.country, list[str](), ""
    for size, same in groupby(
        sorted(own, key=lambda row: (row.size < 0, _has_rivals(row, rows))), lambda row: row.size
    ):
        names = [target_name(world, row, False, _has_rivals(row, rows)) for row in same]
        targets = listing(names, 3).replace(" and goods from ", " and ")
        if parts and targets == "goods from everyone else" and " on goods from " in parts[-1]:
            targets = "the rest"
        if size > 0 and world.base_tariffs is None:
            action, rest = "puts a tariff of ", f"{size:g}% on {targets}"
        else:
            action, rest = f"{'raises' if size > 0 else 'cuts'} its tariff ", f"by {abs(size):g} points on {targets}"
        parts.append(rest if action == said else action + rest)
        said = action
    who = "every country" if importer.kind == "all" else the(importer.name)
    return f"{who} {', '.join([*parts[:-2], ' and '.join(parts[-2:])])}"


def _at_home(world: WorldParameters, same: Sequence[WorldRow]) -> str:
    row, places = same[0], listing([the(each.target.country.name) for each in same], 3)
    goods, size = _goods(world, row.target.goods), f"{abs(row.size):g}%"
    if LEVERS[row.lever].wedge == "productivity":
        return f"productivity in {goods} {verb(row.size)} by {size} in {places}"
    return f"output of {goods} {'is taxed at' if row.size > 0 else 'gets a subsidy of'} {size} in {places}"


def overrides(inner: WorldRow, outer: WorldRow) -> bool:
    """Whether two rows reach some of the same trade or output, and the first counts there."""
    pairs = [(getattr(inner.target, side), getattr(outer.target, side)) for side in ("country", "exporter", "goods")]
    return (
        LEVERS[inner.lever].wedge == LEVERS[outer.lever].wedge
        and inner.target.narrowness > outer.target.narrowness
        and all(one is None or np.isin(one.members, other.members).any() for one, other in pairs)
    )


def _has_rivals(row: WorldRow, rows: Sequence[WorldRow]) -> bool:
    """Whether a narrower row sets another rate for some of the same goods."""
    return any(each.size and each.target.goods.key == row.target.goods.key and overrides(each, row) for each in rows)


def _exempts(row: WorldRow, other: WorldRow) -> bool:
    return bool(other.size) and overrides(row, other)
