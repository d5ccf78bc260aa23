"""The signs with which lines close an identity, such as that each sector's sales equal its costs.

With g the body's own gaps and v_k what line k adds to them, each s_k is one of 1, -1 and 0, and they minimise

    n log |g + Σ s_k v_k|² + PRICE × (the number of s_k that are not the usual one)

over n sectors. So a line departs from what its name suggests only if that closes far more than chance would.
"""

from collections.abc import Collection, Sequence

import numpy as np

from ccge.common.aliases import Floats

PRICE = 9.0


def closing_signs(
    gaps: Floats, lines: Floats, usual: Floats, allowed: Sequence[Collection[int]], independent: Sequence[int]
) -> Floats:
    """The better of two descents: from the usual signs, and from a least-squares fit of the `independent` lines."""
    sizes = np.abs(gaps) + np.abs(lines).sum(axis=0)
    if not sizes.any():
        return usual
    scale = 1 / np.sqrt(sizes + 0.01 * sizes.mean())
    search = _Search(gaps * scale, lines * scale, usual, allowed)
    if search.cost(usual) < search.count * np.log(2 * search.floor):
        return usual
    free, fitted = [k for k in independent if len(allowed[k]) > 1], usual.copy()
    steps = np.linalg.lstsq(search.lines[free].T, -search.gaps - usual @ search.lines, rcond=1e-9)[0]
    for k, step in zip(free, steps, strict=True):
        fitted[k] = min(allowed[k], key=lambda sign: abs(sign - usual[k] - step))
    return min(map(search.descend, (usual, fitted)), key=search.cost)


class _Search:
    def __init__(self, gaps: Floats, lines: Floats, usual: Floats, allowed: Sequence[Collection[int]]) -> None:
        self.gaps, self.lines, self.usual = gaps, lines, usual
        self.count, self.floor = max(len(gaps), 3), 1e-14 * (gaps @ gaps + (lines**2).sum())
        moves = [(k, sign) for k, signs in enumerate(allowed) if len(signs) > 1 for sign in signs]
        self.line, self.sign = np.array(moves, dtype=int).reshape(-1, 2).T
        self.products = (lines @ lines.T)[np.ix_(self.line, self.line)]

    def cost(self, signs: Floats) -> float:
        left = self.gaps + signs @ self.lines
        return float(self.count * np.log(left @ left + self.floor) + PRICE * (signs != self.usual).sum())

    def descend(self, signs: Floats) -> Floats:
        """Change one or two signs at a time, as a line may stand in for another, for as long as that helps."""
        line, usual = self.line, self.usual[self.line]
        while len(line):
            left, steps = self.gaps + signs @ self.lines, self.sign - signs[line]
            crossed = self.products * np.outer(steps, steps)
            alone = 2 * steps * (self.lines @ left)[line] + crossed.diagonal()
            departures = (self.sign != usual).astype(int) - (signs[line] != usual)
            other = line[:, None] != line
            squares = left @ left + alone[:, None] + other * (alone + 2 * crossed)
            costs = self.count * np.log(squares.clip(min=0) + self.floor)
            costs += PRICE * (departures[:, None] + other * departures)
            changed = signs.copy()
            for move in reversed(np.unravel_index(costs.argmin(), costs.shape)):
                changed[line[move]] = self.sign[move]
            if self.cost(changed) > self.cost(signs) - 1e-6:
                break
            signs = changed
        return signs
