"""Choosing a year's flows among its tables, by what they hold. The balance has the last word on each.

In order: total flows; domestic flows with an import matrix; the same with a row of imports; a supply and use pair.
Within a kind: current before constant prices, basic or producers' before purchasers', and then the most sectors.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ccge.common.errors import TableError
from ccge.reading.accounts.diagnosis import half_a_pair, is_square, not_flows
from ccge.reading.accounts.flows import TOTAL_FLOWS, VALUATION_NOTE, Flows
from ccge.reading.accounts.given import Given
from ccge.reading.accounts.joining import completed, has_demand, has_income, is_matrix, stitched, with_import_row
from ccge.reading.accounts.pairs.reader import PAIR, read_pair
from ccge.reading.accounts.pairs.supply import matched
from ccge.reading.accounts.symmetric.reader import read_symmetric
from ccge.reading.blocks.finding import Block
from ccge.reading.blocks.grid import Grid, ambiguous_numbers
from ccge.reading.blocks.headers import no_header
from ccge.reading.blocks.numbers import MARKS
from ccge.reading.files.limits import TooLargeError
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
        return self.flows.sound and all(doubt.kind != "estimated-imports" for doubt in self.flows.doubts)


def choose(blocks: Sequence[Block], given: Given, picked: Collection[str] | None) -> Choice:
    """`picked` names the tables that the user allows. Where numbers can be read in two ways, the balance decides."""
    twofold = next((block.grids for block in blocks if len(block.grids) > 1), None)
    choices = [
        _choose([block.under(mark) for block in blocks], given, picked) for mark in list(MARKS)[: 1 + bool(twofold)]
    ]
    if twofold is None or choices[0].flows.unmapped:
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
    if len(found) == 1 and not says(_titles(found[0]), "use"):
        alone = _attempt(found[0], partial(read_symmetric, found[0], (), given))
        if alone.sound:
            return Choice(alone, [])
    grids = stitched(found)
    matrices = [grid for grid in grids if is_matrix(grid) or len(grids) == 1]
    pieces = [grid for grid in grids if grid not in matrices]
    refusals = {grid: not_flows(grid) for grid in matrices}
    amounts = [grid for grid in matrices if not refusals[grid] or has_demand(grid)]
    candidates = [grid for grid in amounts if picked is None or grid.name in picked]
    if len(candidates) > MOST_CANDIDATES:
        candidates = [grid for grid in candidates if has_income(grid)]
    if len(candidates) > MOST_CANDIDATES:
        raise which_one(candidates)
    tried = [_read(grid, [other for other in amounts if other is not grid], pieces, given) for grid in candidates]
    sound = sorted((flows for flows in tried if flows.sound), key=_rank)
    if sound:
        _refuse_ties(sound)
        used = {grid.name for flows in sound for grid in flows.grids}
        failed = [flows for flows in tried if flows.name not in used and _is_whole(flows.grids[0])]
        return Choice(sound[0], [*sound[1:], *failed])
    if not tried:
        return Choice(Flows(grids[:1], fault=next(filter(None, refusals.values()), no_header(grids[0].name))), [])
    flows = min(tried, key=_promise)
    if refusal := refusals.get(flows.grids[0]):
        flows = Flows(flows.grids, fault=refusal)
    return Choice(flows, [other for other in tried if other is not flows and _is_whole(other.grids[0])])


def _attempt(grid: Grid, read: Callable[[], Flows]) -> Flows:
    try:
        return read()
    except TooLargeError:
        raise
    except TableError as error:
        return Flows([grid], fault=error)


def _titles(grid: Grid) -> list[str]:
    return [*grid.titles, grid.name.rpartition("(sheet ")[2]]


def _is_whole(grid: Grid) -> bool:
    return has_income(grid) and has_demand(grid)


def _read(matrix: Grid, others: list[Grid], pieces: list[Grid], given: Given) -> Flows:
    """The first sound reading of a table, or else the one that came closest."""
    nearest = sorted(pieces, key=lambda piece: piece.sheet is not matrix.sheet)
    grid, added = completed(matrix, nearest)
    failed = []
    for read in _readings(grid, others, [piece for piece in nearest if piece not in added], given):
        flows = _attempt(grid, read)
        flows.grids += added
        if flows.sound:
            return flows
        failed.append(flows)
    paired = [flows for flows in failed if len(flows.grids) > 1 + len(added) and not flows.kind.startswith("domestic")]
    if paired and (not is_square(grid) or says(_titles(grid), "use")):
        return min(paired, key=lambda flows: (len(flows.unmapped), flows.gaps.sum()))
    if refusal := half_a_pair(grid, _titles(grid)):
        return Flows([grid], fault=refusal)
    return next((flows for flows in failed if flows not in paired), Flows([grid], fault=no_header(grid.name)))


def _readings(grid: Grid, others: list[Grid], pieces: list[Grid], given: Given) -> Iterator[Callable[[], Flows]]:
    """The ways to read a table, the likeliest first."""
    bare = [other for other in others if not has_income(other)]

    def symmetric() -> Iterator[Callable[[], Flows]]:
        if is_square(grid) or not is_matrix(grid) or not _is_whole(grid):
            yield partial(read_symmetric, grid, [*others, *pieces], given)
        for other in bare if is_square(grid) and has_income(grid) else ():
            if has_demand(other) and (extended := with_import_row(grid, other)):
                yield partial(read_symmetric, extended, [other], given)

    def paired() -> Iterator[Callable[[], Flows]]:
        makers = [other for other in bare if not has_demand(other)]
        supplies = [*makers, *(other.turned() for other in makers), *pieces, grid] if has_income(grid) else []
        for supply in supplies:
            if (match := matched(grid, supply, given.mapping)) and (supply is not grid or _has_supply(grid)):
                yield partial(read_pair, match, [piece for piece in pieces if piece is not supply], bare, given)

    for ways in (paired, symmetric) if says(_titles(grid), "use") else (symmetric, paired):
        yield from ways()


def _has_supply(grid: Grid) -> bool:
    """Whether a use table has the supply table's columns beside its own."""
    return {"margins", "taxes"} <= {line.usual_role("column") for line in grid.columns}


def _rank(flows: Flows) -> tuple[bool, int, bool, bool, int]:
    kinds = [TOTAL_FLOWS, "domestic", PAIR]
    titles = _titles(flows.grids[0])
    return (
        says(titles, "constant prices") or says(titles, "previous-year prices"),
        next(k for k, kind in enumerate(kinds) if flows.kind.startswith(kind)),
        any(doubt.kind == "estimated-imports" for doubt in flows.doubts),
        VALUATION_NOTE in flows.notes,
        -len(flows.codes),
    )


def _promise(flows: Flows) -> tuple[bool, bool, bool, int]:
    """Which failure to report: that of a whole table before a piece's, and a question before a refusal."""
    grid = flows.grids[0]
    return not has_income(grid), not has_demand(grid), not flows.unmapped, len(flows.unmapped) or -grid.values.size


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
