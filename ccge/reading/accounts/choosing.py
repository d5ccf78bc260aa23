"""Choosing a year's flows among its tables, by what they hold. The balance has the last word on each.

One that needs no guess comes first. Then: total flows; domestic flows with an import matrix; the same with a row of
imports; a pair. Within a kind: current before constant prices, basic before purchasers', and then the most sectors.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np

from ccge.common.errors import TableError
from ccge.reading.accounts.diagnosis import is_concentrated, is_square, nearest_miss, not_flows
from ccge.reading.accounts.flows import TOTAL_FLOWS, VALUATION_NOTE, Flows, attempt
from ccge.reading.accounts.forms.pair import PAIR, matched, read_pair
from ccge.reading.accounts.forms.social import read_social, social_accounts
from ccge.reading.accounts.forms.symmetric import read_symmetric
from ccge.reading.accounts.given import Given
from ccge.reading.accounts.joining import completed, has_demand, has_income, is_matrix, stitched, with_import_row
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.headers import no_header
from ccge.reading.questions import ChoiceError
from ccge.reading.vocabulary.titles import money_of, says
from ccge.tables.labels import listing

MOST_CANDIDATES = 40


def choose(grids: Sequence[Grid], given: Given, picked: Collection[str] | None = None) -> Flows:
    """The flows, which may be unsound. `picked` names the tables that the user allows.

    Where numbers can be read in two ways, the balance decides.
    """
    first, twofold = _choose(grids, given, picked), next((grid for grid in grids if grid.twin), None)
    if twofold is None:
        return first
    tried = [first, _choose([grid.readings[-1] for grid in grids], given, picked)]
    if sound := [flows for flows in tried if flows.sound]:
        twofold.certain([flows.values for flows in sound])
    return sound[0] if sound else min(tried, key=lambda flows: flows.gaps.sum())


def _choose(found: Sequence[Grid], given: Given, picked: Collection[str] | None) -> Flows:
    first = found[0]
    if first.marked:
        return attempt(first, _read_marked, first, found[1] if found[1:] else None, given)
    if len(found) == 1 and not says(first.captions, "use") and not social_accounts(first):
        alone = attempt(first, read_symmetric, first, (), given)
        if alone.sound and not alone.guessed:
            return alone
    return _among(stitched([grid for grid in found if grid.numbers.any()] or found), given, picked)


def _among(grids: list[Grid], given: Given, picked: Collection[str] | None) -> Flows:
    matrices = [grid for grid in grids if is_matrix(grid) or len(grids) == 1]
    pieces = [grid for grid in grids if grid not in matrices]
    refusals = {grid: not_flows(grid) for grid in matrices}
    amounts = [grid for grid in matrices if not refusals[grid] or has_demand(grid)]
    allowed = [grid for grid in grids if picked is None or grid.name in picked]
    if not (tried := _read_each([grid for grid in allowed if grid in amounts], amounts, pieces, given)):
        name = allowed[0].name if allowed else min(picked or ())
        return Flows(grids[:1], fault=next(filter(None, map(refusals.get, allowed)), no_header(name)))
    flows = _best(tried)
    flows.fault = flows.fault and (refusals.get(flows.grids[0]) or flows.fault)
    return flows


def _read_each(candidates: list[Grid], amounts: list[Grid], pieces: list[Grid], given: Given) -> list[Flows]:
    if len(candidates) > MOST_CANDIDATES:
        candidates = [grid for grid in candidates if has_income(grid)]
    if len(candidates) > MOST_CANDIDATES:
        raise which_one(candidates)
    tried: list[Flows] = []  # An import matrix that went into a sound reading needs none of its own.
    for grid in candidates:
        if has_income(grid) or not any(flows.sound and grid in flows.grids for flows in tried):
            tried.append(_read(grid, amounts, pieces, given))
    return tried


def _best(tried: list[Flows]) -> Flows:
    sound = sorted((flows for flows in tried if flows.sound), key=_rank)
    if sound:
        _refuse_ties(sound)
    ranked = sound or [min(tried, key=_promise)]
    used = {grid.name for flows in ranked for grid in flows.grids}
    failed = [x for x in tried if x.name not in used and has_income(x.grids[0]) and has_demand(x.grids[0])]
    return replace(ranked[0], rivals=[*ranked[1:], *failed])


def _read_marked(use: Grid, supply: Grid | None, given: Given) -> Flows:
    """The table that the user pointed at. Its supply table may have the products down or across."""
    shape = [len(lines) for lines in use.marked or ()]
    tables = [x for x in ((supply, supply.turned()) if supply else ()) if [len(k) for k in x.marked or ()] == shape]
    matches = filter(None, (matched(use, grid, given.mapping) for grid in tables))
    tried = [attempt(use, read_pair, match, (), (), given) for match in matches]
    if shape[0] == shape[1]:
        accounts = social_accounts(use)
        tried.append(read_social(accounts, given) if accounts else attempt(use, read_symmetric, use, (), given))
    if not tried:
        remedy = "Mark as many of each, without totals. If this is a use table, mark its supply table too."
        remedy = f"Mark the same products and industries in {supply.name}." if supply else remedy
        raise TableError(f"The flows marked in {use.name} have {shape[0]} rows and {shape[1]} columns. {remedy}")
    return min(tried, key=lambda flows: not flows.sound)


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
    return nearest_miss(matrix, grid, failed, others)


def _readings(grid: Grid, others: list[Grid], pieces: list[Grid], given: Given) -> Iterator[Callable[[], Flows]]:
    """The ways to read a table, the likeliest first."""
    accounts = social_accounts(grid)
    social = [partial(read_social, accounts, given)] if accounts else []
    ways = [_as_symmetric(grid, others, pieces, given), _as_use(grid, others, pieces, given)]
    ways = ways[::-1] if says(grid.captions, "use") else ways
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
    titles = flows.grids[0].captions
    return (
        says(titles, "constant prices") or says(titles, "previous-year prices"),
        flows.guessed,
        next(k for k, kind in enumerate(kinds) if flows.kind.startswith(kind)),
        flows.has_estimated_imports,
        VALUATION_NOTE in flows.notes,
        -len(flows.codes),
    )


def _promise(flows: Flows) -> tuple[bool, bool, float, int]:
    """Which failure to report: that of a whole table before a piece's, and then the nearest miss."""
    grid = flows.grids[0]
    return not has_income(grid), not has_demand(grid), round(flows.misfit, 1), -grid.values.size


def _refuse_ties(sound: list[Flows]) -> None:
    """Tables of one kind, size and money with different totals are different economies or releases."""
    kinds = [(_rank(flows), money_of(flows.grids[0].titles)) for flows in sound]
    tied = [flows for flows, kind in zip(sound, kinds, strict=True) if kind == kinds[0]]
    outputs = [flows.values[:, : len(flows.codes)].sum() for flows in tied]
    if not np.allclose(outputs, outputs[0], rtol=1e-3):
        raise which_one([flows.grids[0] for flows in tied])


def which_one(grids: list[Grid], what: str = "flows") -> ChoiceError:
    names = [grid.name for grid in grids]
    short = [grid.short_name for grid in grids]
    choices = short if len(set(short)) == len(short) else names
    return ChoiceError(f"{listing(names, 8)} could each be the {what}. Keep one, or choose one.", choices)
