"""Choosing a year's flows among its tables, by what they hold. The balance has the last word on each.

One that needs no guess comes first. Then: total flows; domestic flows with an import matrix; the same with a row of
imports; a pair. Within a kind: current before constant prices, basic before purchasers', and then the most sectors.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain

import numpy as np

from ccge.common.errors import TableError
from ccge.reading.accounts.diagnosis import half_a_pair, is_concentrated, is_square, not_flows
from ccge.reading.accounts.flows import TOTAL_FLOWS, VALUATION_NOTE, Flows, attempt
from ccge.reading.accounts.forms.pair import PAIR, read_pair
from ccge.reading.accounts.forms.social import read_social, social_accounts
from ccge.reading.accounts.forms.supply import matched
from ccge.reading.accounts.forms.symmetric import read_symmetric
from ccge.reading.accounts.given import Given
from ccge.reading.accounts.joining import completed, has_demand, has_income, is_matrix, stitched, with_import_row
from ccge.reading.blocks.finding import Block
from ccge.reading.blocks.grid import Grid, ambiguous_numbers
from ccge.reading.blocks.headers import no_header
from ccge.reading.blocks.numbers import MARKS
from ccge.reading.questions import ChoiceError
from ccge.reading.vocabulary.titles import money_of, says
from ccge.tables.labels import listing

MOST_CANDIDATES = 40


@dataclass(frozen=True, eq=False)
class Choice:
    """The flows that were taken, which may be unsound, and the other tables that were tried."""

    flows: Flows
    rivals: list[Flows]

    @property
    def settled(self) -> bool:
        """Whether no further table could improve on it."""
        return (
            self.flows.sound
            and not self.flows.guessed
            and all(doubt.kind != "estimated-imports" for doubt in self.flows.doubts)
        )


def choose(blocks: Sequence[Block], given: Given, picked: Collection[str] | None) -> Choice:
    """`picked` names the tables that the user allows. Where numbers can be read in two ways, the balance decides."""
    twofold = next((block.grids for block in blocks if len(block.grids) > 1), None)
    choices = [
        _choose([block.under(mark) for block in blocks], given, picked) for mark in list(MARKS)[: 1 + bool(twofold)]
    ]
    if twofold is None:
        return choices[0]
    sound = [choice for choice in choices if choice.flows.sound]
    if (
        len(sound) == 2
        and not twofold[0].conventional
        and not np.array_equal(sound[0].flows.values, sound[1].flows.values)
    ):
        raise ambiguous_numbers(*twofold)
    return (sound or sorted(choices, key=lambda choice: choice.flows.gaps.sum()))[0]


def _choose(found: list[Grid], given: Given, picked: Collection[str] | None) -> Choice:
    if len(found) == 1 and not says(_titles(found[0]), "use") and not social_accounts(found[0]):
        alone = attempt(found[0], read_symmetric, found[0], (), given)
        if alone.sound and not alone.guessed:
            return Choice(alone, [])
    return _among(stitched([grid for grid in found if grid.numbers.any()] or found), given, picked)


def _among(grids: list[Grid], given: Given, picked: Collection[str] | None) -> Choice:
    matrices = [grid for grid in grids if is_matrix(grid) or len(grids) == 1]
    pieces = [grid for grid in grids if grid not in matrices]
    refusals = {grid: not_flows(grid) for grid in matrices}
    amounts = [grid for grid in matrices if not refusals[grid] or has_demand(grid)]
    tried = [_read(grid, amounts, pieces, given) for grid in _candidates(amounts, picked)]
    if not tried:
        return Choice(Flows(grids[:1], fault=next(filter(None, refusals.values()), no_header(grids[0].name))), [])
    choice = _best(tried)
    if not choice.flows.sound and (refusal := refusals.get(choice.flows.grids[0])):
        choice.flows.fault = refusal
    return choice


def _candidates(grids: list[Grid], picked: Collection[str] | None) -> list[Grid]:
    candidates = [grid for grid in grids if picked is None or grid.name in picked]
    if len(candidates) > MOST_CANDIDATES:
        candidates = [grid for grid in candidates if has_income(grid)]
    if len(candidates) > MOST_CANDIDATES:
        raise which_one(candidates)
    return candidates


def _best(tried: list[Flows]) -> Choice:
    sound = sorted((flows for flows in tried if flows.sound), key=_rank)
    if sound:
        _refuse_ties(sound)
    ranked = sound or [min(tried, key=_promise)]
    used = {grid.name for flows in ranked for grid in flows.grids}
    failed = [flows for flows in tried if flows.name not in used and _is_whole(flows.grids[0])]
    return Choice(ranked[0], [*ranked[1:], *failed])


def read_marked(use: Grid, supply: Grid | None, given: Given) -> Flows:
    """The table that the user pointed at. Its supply table may have the products down or across."""
    shape = [len(lines) for lines in use.marked or ()]
    tables = [x for x in ((supply, supply.turned()) if supply else ()) if [len(k) for k in x.marked or ()] == shape]
    matches = filter(None, (matched(use, grid, given.mapping) for grid in tables))
    tried = [attempt(use, read_pair, match, (), (), given) for match in matches]
    if shape[0] == shape[1]:
        accounts = social_accounts(use)
        tried.append(read_social(accounts, given) if accounts else attempt(use, read_symmetric, use, (), given))
    if not tried:
        remedy = "Mark as many of each, without totals. Or, for a use table, mark who makes what as its supply."
        remedy = f"Mark the same products and industries in {supply.name}." if supply else remedy
        raise TableError(f"The flows marked in {use.name} have {shape[0]} rows and {shape[1]} columns. {remedy}")
    return min(tried, key=lambda flows: not flows.sound)


def _titles(grid: Grid) -> list[str]:
    return [*grid.titles, grid.name.rpartition("(sheet ")[2]]


def _is_whole(grid: Grid) -> bool:
    return has_income(grid) and has_demand(grid)


def _read(matrix: Grid, matrices: list[Grid], pieces: list[Grid], given: Given) -> Flows:
    """The first reading of a table that balances, or else the one that came closest."""
    nearest = sorted(pieces, key=lambda piece: piece.sheet is not matrix.sheet)
    grid, added = completed(matrix, nearest)
    others, failed = [other for other in matrices if other is not matrix], []
    for read in _readings(grid, others, [piece for piece in nearest if piece not in added], given):
        flows = attempt(grid, read)
        flows.grids += added
        if flows.sound:
            return flows
        failed.append(flows)
    paired = [flows for flows in failed if flows.supply]
    if paired and (not is_square(grid) or says(_titles(grid), "use")):
        return min(paired, key=lambda flows: flows.misfit)
    if refusal := half_a_pair(grid, _titles(grid), alone=not any(map(is_concentrated, others))):
        return Flows([grid], fault=refusal)
    return next((flows for flows in failed if flows not in paired), Flows([grid], fault=no_header(grid.name)))


def _readings(grid: Grid, others: list[Grid], pieces: list[Grid], given: Given) -> Iterator[Callable[[], Flows]]:
    """The ways to read a table, the likeliest first."""
    accounts = social_accounts(grid)
    social = [partial(read_social, accounts, given)] if accounts else []
    ways = [_as_symmetric(grid, others, pieces, given), _as_use(grid, others, pieces, given)]
    ways = ways[::-1] if says(_titles(grid), "use") else ways
    return chain(social, *ways) if accounts and accounts.commodities else chain(*ways, social)


def _as_symmetric(grid: Grid, others: list[Grid], pieces: list[Grid], given: Given) -> Iterator[Callable[[], Flows]]:
    if has_income(grid) or not others or not is_concentrated(grid):
        yield partial(read_symmetric, grid, [*others, *pieces], given)
    for other in others if is_square(grid) and has_income(grid) else ():
        if not has_income(other) and has_demand(other) and (extended := with_import_row(grid, other)):
            yield partial(read_symmetric, extended, [other], given)


def _as_use(grid: Grid, others: list[Grid], pieces: list[Grid], given: Given) -> Iterator[Callable[[], Flows]]:
    """With each table that may say who makes its products. It may have the columns of supply beside its own."""
    if not has_income(grid) and is_concentrated(grid):
        return
    bare = [other for other in others if not has_income(other)]
    makers = [other for other in bare if not has_demand(other) and is_concentrated(other)]
    itself = [grid] * ({"margins", "taxes"} <= {line.usual_role("column") for line in grid.columns})
    for supply in (*makers, *(other.turned() for other in makers), *pieces, *itself):
        if match := matched(grid, supply, given.mapping):
            yield partial(read_pair, match, [piece for piece in pieces if piece is not supply], bare, given)


def _rank(flows: Flows) -> tuple[bool, bool, int, bool, bool, int]:
    kinds = [TOTAL_FLOWS, "domestic", PAIR]
    titles = _titles(flows.grids[0])
    return (
        says(titles, "constant prices") or says(titles, "previous-year prices"),
        flows.guessed,
        next(k for k, kind in enumerate(kinds) if flows.kind.startswith(kind)),
        any(doubt.kind == "estimated-imports" for doubt in flows.doubts),
        VALUATION_NOTE in flows.notes,
        -len(flows.codes),
    )


def _promise(flows: Flows) -> tuple[bool, bool, float, int]:
    """Which failure to report: that of a whole table before a piece's, and then the nearest miss."""
    grid = flows.grids[0]
    return not has_income(grid), not has_demand(grid), round(flows.misfit, 1), -grid.values.size


def _refuse_ties(sound: list[Flows]) -> None:
    """Tables of one kind, size and money with different totals are different economies or releases."""

    def output(flows: Flows) -> float:
        return float(flows.values[:, : len(flows.codes)].sum())

    first = sound[0]
    tied = [
        flows
        for flows in sound
        if _rank(flows) == _rank(first) and money_of(flows.grids[0].titles) == money_of(first.grids[0].titles)
    ]
    if any(abs(output(flows) - output(first)) > 1e-3 * abs(output(first)) for flows in tied):
        raise which_one([flows.grids[0] for flows in tied])


def which_one(grids: list[Grid], what: str = "flows") -> ChoiceError:
    names = [grid.name for grid in grids]
    short = [grid.short_name for grid in grids]
    choices = short if len(set(short)) == len(short) else names
    return ChoiceError(f"{listing(names, 8)} could each be the {what}. Keep one, or choose one.", choices)
