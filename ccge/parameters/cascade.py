"""Every sector's cascade of two-input CES nests, and the cost functions and Leontief systems that follow from it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ccge.common.aliases import Floats, Indices, Mask
from ccge.parameters.batch_kernel import batch_pass
from ccge.parameters.kernel import cost_pass, leontief_sweeps

LANES = 16  # A batch is padded to a multiple of this, as cases left over would be done one by one.


@dataclass(frozen=True, eq=False)
class Cascade:
    """The inputs that each sector uses, stored input by input from the innermost nest outwards.

    With n sectors, inputs are numbered 0..n−1 in the table's order, then n for labor and n + 1 for capital. An *entry*
    is one input of one sector. A sector's first entry starts its cascade; each later one is a nest.

    inputs: (n + 2,) labor, capital, then the sectors in stream order.
    starts: (n + 3,) entries starts[r]:starts[r + 1] are the uses of inputs[r].
    buyers: (entries,) the sector that each entry belongs to, ascending within an input.
    shares: (entries,) base cost shares.
    """

    inputs: Indices
    starts: Indices
    buyers: Indices
    shares: Floats

    def __post_init__(self) -> None:
        n, entries = self.sectors, len(self.buyers)
        valid = (
            n > 0
            and list(self.inputs[:2]) == [n, n + 1]
            and np.array_equal(np.sort(self.inputs), np.arange(n + 2))
            and self.starts.shape == (n + 3,)
            and (self.starts[0], self.starts[-1]) == (0, entries)
            and (self.starts[1:] >= self.starts[:-1]).all()
            and self.buyers.shape == self.shares.shape == (entries,)
            and (self.buyers < n).all()
            and (self.shares > 0).all()
            and all((self.buyers[span][1:] > self.buyers[span][:-1]).all() for _, span in self.rows())
            and np.allclose(np.bincount(self.buyers, self.shares, n), 1, rtol=0, atol=1e-9)
        )
        if not valid:
            raise ValueError("the cascade's indices and shares don't fit together")

    @classmethod
    def from_costs(cls, costs: Floats, stream_order: Indices) -> "Cascade":
        """From (n + 2, n) non-negative base costs."""
        n = costs.shape[1]
        inputs = np.concatenate([[n, n + 1], stream_order]).astype(np.uint32)
        rows, buyers = np.nonzero((costs > 0)[inputs])
        starts = np.searchsorted(rows, np.arange(n + 3)).astype(np.uint32)
        return cls(inputs, starts, buyers.astype(np.uint32), costs[inputs[rows], buyers] / costs.sum(axis=0)[buyers])

    @property
    def sectors(self) -> int:
        return len(self.inputs) - 2

    def rows(self) -> Iterator[tuple[int, slice]]:
        """Each input, innermost first, with the entries that use it."""
        for row, seller in enumerate(self.inputs.tolist()):
            yield seller, slice(int(self.starts[row]), int(self.starts[row + 1]))

    @cached_property
    def sellers(self) -> Indices:
        """(entries,) the input of each entry."""
        return np.repeat(self.inputs, np.diff(self.starts))

    def by_seller(self, values: Floats, factors: float = 1.0) -> Floats:
        """(entries,) each entry's value from (n,) values of the goods, and one for labor and capital."""
        return np.repeat(np.append(values, [factors, factors])[self.inputs], np.diff(self.starts))

    def by_buyer(self, values: Floats) -> Floats:
        """(entries,) each entry's value from (n,) values of the sectors."""
        return values.take(self._buyers)

    def inside(self, shares: Floats) -> Floats:
        """(entries,) the summed shares of all that lies inside each entry's nest."""
        running, inside = np.zeros(self.sectors), np.empty_like(shares)
        for _, span in self.rows():
            inside[span] = running[self.buyers[span]]
            running[self.buyers[span]] += shares[span]
        return inside

    @cached_property
    def weights(self) -> tuple[Floats, Floats]:
        """α and 1 − α of each entry, both to full precision."""
        inside = self.inside(self.shares)
        return self.shares / (self.shares + inside), inside / (self.shares + inside)

    @cached_property
    def is_nest(self) -> Mask:
        """(entries,) False for the input that starts a sector's cascade, whose γ must be 0."""
        return self.weights[1] > 0

    def evaluate(self, gamma: Floats, log_prices: Floats) -> tuple[Floats, Floats]:
        """Log unit costs (n,) and cost shares (entries,) at log prices (n + 2,)."""
        n = self.sectors
        if gamma.shape != self.shares.shape or log_prices.shape != (n + 2,):
            raise ValueError("give one gamma for each entry and one price for each input")
        if not gamma.any():  # Cobb-Douglas is linear in logs.
            paid = np.repeat(log_prices[self.inputs], np.diff(self.starts))
            return np.bincount(self._buyers, self.shares * paid, n).astype(float, copy=False), self.shares
        log_costs, shares = np.zeros(n), np.empty_like(self.shares)
        scratch = np.empty_like(shares), np.ones(n)
        cost_pass(self.starts, self.inputs, self.buyers, *self.weights, gamma, log_prices, log_costs, shares, *scratch)
        return log_costs, shares

    def uses(self, shares: Floats, spending: Floats) -> Floats:
        """(n + 2,) the sum spent on each input, where each sector spends `spending` (n,) on all of its own."""
        used, uses = np.flatnonzero(np.diff(self.starts)), np.zeros(self.sectors + 2)
        uses[self.inputs[used]] = np.add.reduceat(shares * self.by_buyer(spending), self.starts[used])
        return uses

    def substitution(self, gamma: Floats, shares: Floats, spending: Floats) -> Floats:
        """(n + 2, n + 2) the derivative of `uses` in each log price, at the cost shares `shares`.

        With S the share of a nest and all inside it, input n's Allen-Uzawa elasticity against any input inside it is
        1 − γₙ/Sₙ + Σ_{m>n} γₘ (1/Sₘ₋₁ − 1/Sₘ). The matrix is symmetric, and its rows add up to 0.
        """
        size = self.sectors + 2
        if not gamma.any():
            return np.zeros((size, size))
        own, gammas = (self.matrix(each)[self.inputs] for each in (shares, gamma))
        nests = np.maximum(own.cumsum(axis=0), 1e-100)
        steps = gammas[1:] * own[1:] / (nests[1:] * nests[:-1])
        excess = -gammas / nests
        excess[:-1] += steps[::-1].cumsum(axis=0)[::-1]
        outer = np.tril((excess * own * spending) @ own.T, -1)
        ordered = outer + outer.T
        np.fill_diagonal(ordered, -ordered.sum(axis=1))
        places = np.argsort(self.inputs)
        return ordered[places][:, places]

    def evaluator(self, gamma: Floats) -> Callable[[Floats, Floats], tuple[Floats, Floats]]:
        """A function of log prices (cases, n + 2) and spending (cases, n) that gives log unit costs and `uses`."""
        (order, *layout), n = self._by_sector, self.sectors
        ordered = gamma[order]

        def evaluate(log_prices: Floats, spending: Floats) -> tuple[Floats, Floats]:
            cases = len(log_prices)
            width = -(-cases // LANES) * LANES
            prices, uses, own = np.zeros((3, n + 2, width))
            spent, log_costs = np.zeros((2, n, width))
            prices[:, :cases], spent[:, :cases] = log_prices.T, spending.T
            batch_pass(*layout, ordered, prices, spent, log_costs, uses, own, np.empty(width))
            return log_costs.T[:cases], uses.T[:cases]

        return evaluate

    def matrix(self, values: Floats) -> Floats:
        """A value an entry, laid out as (n + 2, n)."""
        dense = np.zeros((self.sectors + 2, self.sectors))
        dense[self.sellers, self.buyers] = values
        return dense

    def factor_shares(self, shares: Floats) -> tuple[Floats, Floats]:
        """Labor's and capital's cost share in each sector."""
        labor, capital = slice(0, self.starts[1]), slice(self.starts[1], self.starts[2])
        return (
            np.bincount(self.buyers[labor], shares[labor], self.sectors).astype(float),
            np.bincount(self.buyers[capital], shares[capital], self.sectors).astype(float),
        )

    def leontief(
        self,
        shares: Floats,
        right: Floats,
        transposed: bool = False,
        tolerance: float = 1e-15,
        guess: Floats | None = None,
    ) -> Floats:
        """(I − A)⁻¹ right, or with `transposed` (I − Aᵀ)⁻¹ right. Raises LinAlgError if I − A is singular.

        Sweeps cost time in proportion to the entries. Only a nearly closed loop of sectors needs a factorisation.
        A `guess` spares the first system some of them.
        """
        n = self.sectors
        pivots, solution = np.ones(n), np.zeros(n) if guess is None or transposed else np.array(guess, float).reshape(n)
        pivots[self.buyers[self._own_use]] -= shares[self._own_use]
        arrays = self.starts, self.inputs, self.buyers, shares, pivots, np.array(right, float).reshape(n), solution
        if pivots.min() > 1e-9 and leontief_sweeps(*arrays, transposed, float(tolerance), 50 + n // 10):
            return solution
        system = -self.matrix(shares)[:n]
        system[np.diag_indices(n)] += 1
        return np.linalg.solve(system.T if transposed else system, right).astype(float, copy=False)

    @cached_property
    def _buyers(self) -> np.ndarray:
        """As NumPy indexes with them, which spares it a conversion each time."""
        return self.buyers.astype(np.intp)

    @cached_property
    def _own_use(self) -> np.ndarray:
        return np.flatnonzero(self.sellers == self.buyers)

    @cached_property
    def _by_sector(self) -> tuple[np.ndarray, ...]:
        """The entries in order of buyer; where each buyer's start; and their inputs, α and 1 − α in that order."""
        order = np.argsort(self.buyers, kind="stable")
        firsts = np.searchsorted(self.buyers[order], np.arange(self.sectors + 1)).astype(np.uint32)
        return order, firsts, self.sellers[order], *(each[order] for each in self.weights)
