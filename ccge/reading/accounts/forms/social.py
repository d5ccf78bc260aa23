"""A social accounting matrix: every account has a row of receipts and a column of payments, and the two are equal.

Its accounts are told apart by who pays whom. A factor is paid by many accounts, and pays none of them. Those who pay
it are the activities. Where activities buy from each other, they are the body of a symmetric table. Otherwise they sell
through commodities, and the matrix holds a supply table and a use table.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ccge.common.aliases import Floats
from ccge.reading.accounts.comparison import disagreeing
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.forms.pair import Match, read_pair
from ccge.reading.accounts.forms.symmetric import read_symmetric
from ccge.reading.accounts.given import Given
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.lines import pair_lines
from ccge.reading.vocabulary.hints import hinted_role
from ccge.reading.vocabulary.roles import is_total


@dataclass(frozen=True, eq=False)
class Accounts:
    """A table, the row and column of each account, and those as a square grid. `margins` only pass margins on."""

    source: Grid
    pairs: dict[int, int]
    grid: Grid
    activities: list[int]
    commodities: list[int]
    margins: list[int]

    def part(self, values: Floats, rows: Sequence[int], columns: Sequence[int]) -> Grid:
        lines = [self.grid.rows[k] for k in rows], [self.grid.columns[k] for k in columns]
        return replace(self.grid, rows=lines[0], columns=lines[1], values=values[np.ix_(rows, columns)], marked=None)

    def rest(self, amounts: Floats) -> list[int]:
        """The other accounts that have any of these amounts, unless all that they have is lost in the rounding."""
        found = np.flatnonzero(amounts.any(axis=1) & (np.abs(self.grid.numbers).sum(axis=1) > self.grid.unit))
        return sorted(set(found.tolist()) - {*self.activities, *self.commodities})


def social_accounts(grid: Grid) -> Accounts | None:
    """A table's accounts, if it is such a matrix."""
    if abs(len(grid.rows) - len(grid.columns)) > 2:
        return None
    pairs = dict(zip(*grid.marked, strict=False)) if grid.marked else pair_lines(grid.rows, grid.columns)
    shares = np.abs(grid.numbers).sum(axis=1) / (np.abs(grid.numbers).sum() or 1)
    pairs = {k: at for k, at in pairs.items() if not is_total(grid.rows[k].telling) and shares[k] < 0.45}
    if len(pairs) < max(4, len(grid.rows) - 3):
        return None
    paid = grid.numbers[np.ix_(list(pairs), list(pairs.values()))]
    if len(disagreeing(paid.sum(axis=1), paid.sum(axis=0), grid.unit)):
        return None
    rows = [grid.rows[row] for row in pairs]
    columns = [replace(grid.columns[k], names=row.names) for row, k in zip(rows, pairs.values(), strict=True)]
    grid.refuse_text(list(pairs), list(pairs.values()))
    abroad = np.array([bool(hinted_role(row.texts, ("exports",))) for row in rows])
    found = [np.flatnonzero(each).tolist() for each in _sorted(np.abs(paid), abroad)]
    return Accounts(grid, pairs, replace(grid, rows=rows, columns=columns, values=paid), *found) if found[0] else None


def _sorted(paid: Floats, abroad: np.ndarray) -> list[np.ndarray]:
    """Activities, commodities and margins. Rows receive and columns pay."""
    pays = paid > 0

    def mostly(accounts: np.ndarray, amounts: Floats) -> np.ndarray:
        return amounts[:, accounts].sum(axis=1) > 0.9 * amounts.sum(axis=1)

    returned = (paid * (pays & ~abroad).T).sum(axis=0) + paid[abroad].sum(axis=0) / 10
    payers = pays.sum(axis=1) * (returned < 0.05 * paid.sum(axis=0)) * (pays.sum(axis=1) > pays[~abroad].sum(axis=0))
    first = np.argmax(paid.sum(axis=1) * (2 * payers >= payers.max()) * (payers > 0) * ~abroad)
    factors = mostly(pays[first], paid) & (payers > 0) & ~abroad & mostly(~pays[first] | abroad, paid.T)
    institutions = abroad | pays[:, factors].any(axis=1)
    factors |= mostly(pays[first] & ~institutions, paid) & mostly(institutions & ~abroad, paid.T)
    activities = pays[factors].any(axis=0) & ~institutions & ~factors
    rest = ~(institutions | factors | activities)
    if paid[np.ix_(activities, activities)].sum() > 0.02 * paid[activities].sum():
        return [activities, np.zeros(0), np.zeros(0)]
    commodities = rest & pays[activities].any(axis=0)
    # A good that is only imported mostly pays other countries, and no good pays it.
    commodities |= rest & (2 * paid[abroad].sum(axis=0) > paid.sum(axis=0)) & ~pays[:, commodities].any(axis=1)
    return [activities, commodities, rest & ~commodities & mostly(commodities, paid) & mostly(commodities, paid.T)]


def read_social(accounts: Accounts, given: Given) -> Flows:
    """The flows of production. Transfers between institutions are no part of the model."""
    paid, activities, goods = accounts.grid.numbers.copy(), accounts.activities, accounts.commodities
    buyers, costs = accounts.rest(paid[activities + goods].T), accounts.rest(paid[:, activities])
    buyers, inner = [k for k in buyers if k not in accounts.margins], list(range(len(activities)))
    if not goods:
        paid[np.ix_([k for k in costs if k not in buyers], buyers)] = 0
        table = accounts.part(paid, activities + costs, activities + buyers)
        flows = read_symmetric(replace(table, marked=(inner, inner)), (), given)
    else:
        # What an activity sells directly, as farms do to their own households, is so much more of its products.
        made = paid[np.ix_(activities, goods)]
        mix = made / np.maximum(made.sum(axis=1, keepdims=True), 1e-300)
        direct = paid[np.ix_(activities, buyers)]
        paid[np.ix_(goods, buyers)] += mix.T @ direct
        paid[np.ix_(activities, goods)] += mix * direct.sum(axis=1, keepdims=True)
        paid[np.ix_(accounts.margins, goods)] -= paid[np.ix_(goods, accounts.margins)].T
        paid[np.ix_(costs, buyers)] = 0
        use = accounts.part(paid, goods + costs, activities + buyers)
        supply = accounts.part(paid, activities + accounts.rest(paid[:, goods]), goods).turned()
        same = [{k: k for k in range(len(each))} for each in (goods, activities)]
        flows = read_pair(Match(use, supply, same[0], same[1]), (), (), given)
    flows.grids, flows.supply = [accounts.source], None  # It is shown, and marked, as one block.
    flows.body = list(accounts.pairs), list(accounts.pairs.values())
    flows.kind += ", from a social accounting matrix"
    flows.notes.append("Income that passes between households, firms, government and other countries was left out.")
    return flows
