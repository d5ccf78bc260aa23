"""Finding the lines of a matrix that are sums of other lines, to within rounding.

Lines are first compared by a few weighted sums of their cells, so that the search takes time in proportion to the
number of cells. Every find is then checked cell by cell.
"""

from collections.abc import Callable, Container, Sequence

import numpy as np

from ccge.common.aliases import Floats

EXHAUSTIVE = 14
"""Up to this many lines, every subset is tried."""
_LOOSEST = 0.2
"""The most that a total may differ from its parts, over all its cells, as a share of itself."""
Allowed = Callable[[int, list[int]], bool]
"""Whether a line may be the total of some others."""


def adds_up(total: Floats, summed: Floats, terms: int, unit: float) -> bool:
    """Whether `total` is `summed`, given that each of its terms was rounded to `unit`."""
    error, size = np.abs(total - summed), np.abs(total)
    rounding = unit * min((terms + 1) / 2, 1 + 2 * terms**0.5)
    # Many cells that each agree are evidence enough, even if all are small. A few must agree closely.
    slack = 0.01 if np.count_nonzero(size) < 20 else _LOOSEST
    return bool(size.any() and error.sum() <= slack * size.sum() and (error <= rounding + 1e-3 * size).all())


def _weights(cells: int, count: int) -> Floats:
    return np.random.default_rng(0).uniform(0.5, 1.5, (cells, count))


def run_totals(
    lines: Floats, order: Sequence[int], unit: float, allowed: Allowed, among: Container[int] | None = None
) -> dict[int, list[int]]:
    """The lines, perhaps only `among` some, that add up their neighbours in `order`, each with its parts."""
    after = _closing_totals(lines, order, unit, allowed, among)
    return after | _closing_totals(lines, [k for k in reversed(order) if k not in after], unit, allowed, among)


def _closing_totals(
    lines: Floats, order: Sequence[int], unit: float, allowed: Allowed, among: Container[int] | None
) -> dict[int, list[int]]:
    """One pass, with the lines that are not totals on a stack: a total is the sum of the top few."""
    marks = lines @ _weights(lines.shape[1], 1)[:, 0]
    found: dict[int, list[int]] = {}
    stack: list[int] = []
    sizes = [np.abs(line).sum() for line in lines]
    before = np.zeros(len(order) + 1)
    for line in order:
        if not sizes[line]:
            continue
        depth = len(stack)
        if depth and (among is None or line in among):
            misses = np.abs(before[depth] - before[:depth] - marks[line])
            near = np.flatnonzero(misses <= 1.5 * _LOOSEST * sizes[line])
            for start in near[np.argsort(misses[near])][:3]:
                parts = stack[start:]
                if allowed(line, parts) and adds_up(lines[line], lines[parts].sum(axis=0), len(parts), unit):
                    found[line] = parts
                    break
        if line not in found:
            before[depth + 1] = before[depth] + marks[line]
            stack.append(line)
    return found


def subset_total(total: Floats, candidates: Floats, terms: int, unit: float) -> list[int] | None:
    """The candidates, in any order, that add up to `total`. `terms` is how many rounded numbers they may stand for."""
    if not len(candidates):
        return None
    guesses = [np.linalg.lstsq(candidates.T, total)[0] > 0.5]
    if len(candidates) <= EXHAUSTIVE:
        weights = _weights(len(total), 4)
        misses = -(total @ weights)[None]
        for mark in candidates @ weights:
            misses = np.vstack([misses, misses + mark])
        best = np.abs(misses).sum(axis=1).argmin()
        guesses.insert(0, (best >> np.arange(len(candidates))) & 1 == 1)
    for chosen in guesses:
        if adds_up(total, candidates[chosen].sum(axis=0), terms, unit):
            return [int(k) for k in np.flatnonzero(chosen)]
    return None
