"""Finding the lines of a matrix that are sums of other lines, to within rounding.

Lines are first compared by a few weighted sums of their cells, so that the search takes time in proportion to the
number of cells. Every find is then checked cell by cell.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from ccge.common.aliases import Floats

_EXHAUSTIVE, _MOST_FITTED = 14, 60
"""Among so many lines every subset is tried, and among so many the weights are fitted."""
SURE = 10
"""A sum that holds in so many cells is no chance."""
_LOOSEST = 0.2
"""The most that a total may differ from its parts, over all its cells, as a share of itself."""


def adds_up(total: Floats, summed: Floats, terms: int, unit: float) -> bool:
    """Whether `total` is `summed`, given that each of its terms was rounded to `unit`."""
    error, size = np.abs(total - summed), np.abs(total)
    rounding = unit * min((terms + 1) / 2, 1 + 2 * terms**0.5)
    # Many cells that each agree are evidence enough, even if all are small. A few must agree closely.
    slack = 0.01 if np.count_nonzero(size) < 20 else _LOOSEST
    return bool(size.any() and error.sum() <= slack * size.sum() and (error <= rounding + 1e-3 * size).all())


@lru_cache(maxsize=16)
def _weights(cells: int) -> Floats:
    return np.random.default_rng(0).uniform(0.5, 1.5, (cells, 4))


def run_totals(lines: Floats, order: Sequence[int], unit: float) -> dict[int, list[int]]:
    """The lines that add up two or more of those just before them in `order`, or just after, each with its parts."""
    after = closing_totals(lines, order, unit)
    return after | closing_totals(lines, [k for k in reversed(order) if k not in after], unit)


def closing_totals(lines: Floats, order: Sequence[int], unit: float) -> dict[int, list[int]]:
    """One pass, with the lines that are not totals on a stack: a total is the sum of the top few."""
    marks = lines @ _weights(lines.shape[1])[:, 0]
    found: dict[int, list[int]] = {}
    stack: list[int] = []
    before = np.zeros(len(order) + 1)
    for line in order:
        if not (size := np.abs(lines[line]).sum()):
            continue
        depth = len(stack)
        misses = np.abs(before[depth] - before[: max(depth - 1, 0)] - marks[line])
        near = np.flatnonzero(misses <= 1.5 * _LOOSEST * size)
        for start in near[np.argsort(misses[near])][:3]:
            if adds_up(lines[line], lines[stack[start:]].sum(axis=0), depth - start, unit):
                found[line] = stack[start:]
                break
        else:
            before[depth + 1] = before[depth] + marks[line]
            stack.append(line)
    return found


def combination(line: Floats, others: Floats, terms: int, unit: float) -> Floats | None:
    """Weights of 1, -1 or 0 with which `others`, standing for `terms` rounded numbers, add up to `line`."""
    for weights in _proposals(line, others):
        error = line - weights @ others
        worst = np.argsort(-np.abs(error))[: min(2, np.count_nonzero(line) // SURE)]  # These may be mistyped.
        total, summed = np.delete([line, line - error], worst, axis=1)
        if np.abs(error[worst]).sum() < 0.1 * np.abs(line).sum() and adds_up(total, summed, terms, unit):
            for k in np.flatnonzero(weights):  # A line that is as small as the rounding may have come in by chance.
                if np.abs(without := error + weights[k] * others[k]).sum() <= np.abs(error).sum():
                    error, weights[k] = without, 0
            return weights
    return None


def has_room(lines: int, cells: int) -> bool:
    """Whether there are cells enough for least squares to tell the weights of so many lines."""
    return lines <= min(cells / 2, _MOST_FITTED)


def _proposals(line: Floats, others: Floats) -> Iterator[Floats]:
    """The last few lines; the fitted weights; and, where there are too few cells to trust those, the best subset."""
    count, (marks, aim) = len(others), (each @ _weights(len(line)) for each in (others, line))
    first = count - 1 - np.abs(np.cumsum(marks[::-1], axis=0) - aim).sum(axis=1).argmin()
    yield (np.arange(count) >= first).astype(float)
    if count <= _EXHAUSTIVE and not has_room(count, len(line)):
        misses = -aim[None]
        for mark in marks:
            misses = np.vstack([misses, misses + mark])
        yield ((np.abs(misses).sum(axis=1).argmin() >> np.arange(count)) & 1).astype(float)
    if count <= _MOST_FITTED:
        yield np.rint(np.linalg.lstsq(others.T, line)[0]).clip(-1, 1)
