"""Make real tables fit for logarithms: every input is positive in all periods, or absent in all.

In order: drop sectors without base output, unless their imports matter; set negative base inputs to 0; in other
periods, drop the inputs that the base lacks and fill in those that it has; recompute output as the column sum.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import scipy  # Its parts load when they are first used, and a scenario uses none.

from ccge.common.aliases import Floats, Mask
from ccge.common.errors import TableError
from ccge.common.record import Record
from ccge.common.text import listing
from ccge.tables.data import FACTORS, FINAL_DEMAND, Tables
from ccge.tables.periods import period_flows, period_prices

LEAST_IMPORTS = 0.001  # Of GDP, for a good that is only imported to be kept.
LISTED_CELLS = 200
LISTED_SECTORS = 10


class RepairedCell(Record):
    """One changed flow, with the size of the change as a share of the buyer's repaired output."""

    period: str
    seller: str
    buyer: str
    rule: str
    share_of_output: float


class RepairStep(Record):
    """What one rule did to one period."""

    period: str
    rule: str
    cells: int
    share_of_flows: float


class RepairReport(Record):
    """What the repair changed. Shares are by absolute value; `cells` lists the largest changes."""

    dropped: dict[str, str]
    steps: tuple[RepairStep, ...]
    cells: tuple[RepairedCell, ...]
    most_changed: dict[str, float]
    share_of_flows: float


@dataclass(frozen=True, eq=False)
class Period:
    """One repaired table. Inputs are (n + 2, n), with labor and capital last; prices (n + 2,) are 1 in the base."""

    name: str
    inputs: Floats
    household: Floats
    consumption: Floats
    investment: Floats
    imports: Floats
    exports: Floats
    log_prices: Floats

    @property
    def output(self) -> Floats:
        return self.inputs.sum(axis=0)

    @cached_property
    def costs(self) -> Floats:
        """The inputs, but a good that is only imported costs what capital does."""
        if (made := self.inputs.any(axis=0)).all():
            return self.inputs
        return np.vstack([self.inputs[:-1], np.where(made, self.inputs[-1], 1.0)])


@dataclass(frozen=True, eq=False)
class LinkedTables:
    """Repaired periods with the same pattern of inputs. The base comes last."""

    sectors: pd.DataFrame
    periods: tuple[Period, ...]
    report: RepairReport

    @property
    def base(self) -> Period:
        return self.periods[-1]


def repair(tables: Tables, periods: Sequence[str], keep_all: bool = False) -> LinkedTables:
    """Link the periods to the last one, which is the base. The countries of a world `keep_all` of their sectors."""
    n = len(tables.sectors)
    base = period_flows(tables, periods[-1])
    made = base[:, :n].sum(axis=0) > 0
    if not made.any():
        raise TableError(f"No sector has positive output in {periods[-1]}. Check that the columns hold purchases.")
    imported = -base[:n, n + FINAL_DEMAND.index("imports")]
    keep = keep_all | made | ((imported > 0) & (imported >= LEAST_IMPORTS * base[n:, :n].sum()))
    rows = np.append(keep, [True, True])
    sectors = tables.sectors[keep]
    ledger = _Ledger([*sectors.index, *FACTORS])

    repaired: list[Period] = []
    for name in reversed(periods):
        flows = period_flows(tables, name)
        published = flows[np.ix_(rows, np.flatnonzero(keep))]
        if not repaired:
            inputs = np.maximum(published, 0) * made[keep]
            _require_factors(inputs > 0, sectors, name)
            rules = {"negative, set to 0": published != inputs}
            log_prices = np.zeros(len(inputs))
        else:
            inputs, rules = _link(published, flows[:, :n].sum(axis=0)[keep], repaired[0].inputs)
            log_prices = np.log(period_prices(tables, name)[rows] / period_prices(tables, periods[-1])[rows])
        ledger.enter(name, published, inputs, rules)
        demand = dict(zip(FINAL_DEMAND, flows[:n, n:][keep].T, strict=True))
        consumption = np.maximum(demand["household"] + demand["government"], 0)
        imports, exports = np.maximum(-demand["imports"], 0), np.maximum(demand["exports"], 0)
        household, investment = np.maximum(demand["household"], 0), demand["investment"].copy()
        repaired.append(Period(name, inputs, household, consumption, investment, imports, exports, log_prices))

    dropped = dict(tables.sectors["name"][~keep])
    return LinkedTables(sectors, tuple(reversed(repaired)), ledger.report(dropped))


def _link(published: Floats, output: Floats, base: Floats) -> tuple[Floats, dict[str, Mask]]:
    base_output = base.sum(axis=0)
    growth = np.divide(output, base_output, out=np.ones_like(output), where=(output > 0) & (base_output > 0))
    missing = (base > 0) & (published <= 0)
    inputs = np.where(base > 0, published, 0.0)
    rows, columns = np.nonzero(missing)
    inputs[rows, columns] = base[rows, columns] * growth[columns]
    return inputs, {"absent in the base, set to 0": (base == 0) & (published != 0), "filled in from the base": missing}


def _require_factors(used: Mask, sectors: pd.DataFrame, period: str) -> None:
    """Prices are determined only if every supply chain ends in labor or capital."""
    n = len(sectors)
    graph = scipy.sparse.csr_array(np.vstack([used[:n], used[n] | used[n + 1] | ~used.any(axis=0)]))
    graph.resize(n + 1, n + 1)
    reached = scipy.sparse.csgraph.breadth_first_order(graph, n, return_predecessors=False)
    if len(reached) <= n:
        stranded = sectors["name"].iloc[np.setdiff1d(np.arange(n), reached)]
        names = listing([f"{name} ({code})" for code, name in stranded.items()])
        raise TableError(
            f"In the flows for {period}, the columns of {names} "
            "use no labor or capital, even through their suppliers, so their prices are undetermined. Fill in the rows "
            "labor and capital for them, or merge them with another sector."
        )


class _Ledger:
    """Collects the changes of each period for the report."""

    def __init__(self, labels: list[str]) -> None:
        self.labels = labels
        self.steps: list[RepairStep] = []
        self.cells: list[tuple[float, RepairedCell]] = []
        self.changed, self.output = np.zeros(len(labels) - 2), np.zeros(len(labels) - 2)

    def enter(self, period: str, published: Floats, inputs: Floats, rules: dict[str, Mask]) -> None:
        output = inputs.sum(axis=0)
        whole = np.where(output > 0, output, np.abs(published).sum(axis=0))  # A good that is only imported has none.
        self.output += whole
        for rule, touched in rules.items():
            rows, columns = np.nonzero(touched)
            size = np.abs(inputs[rows, columns] - published[rows, columns])
            self.changed += np.bincount(columns, size, len(output))
            self.steps.append(
                RepairStep(period=period, rule=rule, cells=len(size), share_of_flows=size.sum() / output.sum())
            )
            for k in np.argsort(-size, kind="stable")[:LISTED_CELLS]:
                seller, buyer, share = self.labels[rows[k]], self.labels[columns[k]], size[k] / whole[columns[k]]
                cell = RepairedCell(period=period, seller=seller, buyer=buyer, rule=rule, share_of_output=share)
                self.cells.append((size[k], cell))

    def report(self, dropped: dict[str, str]) -> RepairReport:
        shares = self.changed / np.where(self.output > 0, self.output, 1)
        most = [j for j in np.argsort(-shares, kind="stable")[:LISTED_SECTORS] if shares[j] > 0]
        return RepairReport(
            dropped=dropped,
            steps=tuple(self.steps),
            cells=tuple(cell for _, cell in sorted(self.cells, key=lambda entry: -entry[0])[:LISTED_CELLS]),
            most_changed={self.labels[j]: shares[j] for j in most},
            share_of_flows=self.changed.sum() / self.output.sum(),
        )
