"""Structural transformation: how activity moves between groups, and how cost structures change."""

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.outcome import Outcome, parameters_of
from ccge.parameters.estimated import Parameters

NEGLIGIBLE = 1e-10  # In percentage points: what is left of a change of 0 after rounding.


def group_changes(outcome: Outcome) -> pd.DataFrame:
    """By group, in the tables' unit: the change in real output (at base prices), in labor and in capital."""
    parameters, table = parameters_of(outcome), outcome.sectors
    real = (outcome.output / outcome.prices).to_numpy() - parameters.base.output
    changes = {"real_output_change": real} | {
        name: table[name].to_numpy() for name in ("labor_change", "capital_change")
    }
    sums = {
        name: [parameters.tidy(each[at].sum()) for at in parameters.members.values()] for name, each in changes.items()
    }
    return pd.DataFrame(sums, pd.Index(parameters.members, name="group"))


def labor_intensity(parameters: Parameters, shares: Floats) -> pd.Series:
    """Labor's share of each group's costs, in percent. Sectors weigh by base output, so only recipes move it."""
    labor, output = parameters.cascade.factor_shares(shares)[0], parameters.base.output
    return pd.Series(
        {group: 100 * np.average(labor[at], weights=output[at]) for group, at in parameters.members.items()}
    )


def misallocated_percent(parameters: Parameters, shares: Floats, others: Floats) -> float:
    """The share of costs that two cost structures put on different inputs, with base output as weights."""
    output = parameters.base.output
    return float(50 * np.abs(shares - others) @ output[parameters.cascade.buyers] / output.sum())


def share_changes(parameters: Parameters, before: Floats, after: Floats) -> pd.DataFrame:
    """The change in the cost share matrix, in percentage points, by input and buying sector."""
    change = 100 * (after - before)
    matrix = parameters.cascade.matrix(np.where(np.abs(change) > NEGLIGIBLE, change, 0))
    return pd.DataFrame(matrix, parameters.input_codes, parameters.codes)


def by_group(parameters: Parameters, changes: pd.DataFrame) -> pd.DataFrame:
    """`share_changes` by group, labor and capital last. Buyers weigh by base output, so only recipes move a cell."""
    values, output = changes.to_numpy(), parameters.base.output
    bought = np.column_stack([values[:, at] @ output[at] / output[at].sum() for at in parameters.members.values()])
    rows = [*(bought[at].sum(axis=0) for at in parameters.members.values()), *bought[-2:]]
    return pd.DataFrame(rows, [*parameters.members, "Labor", "Capital"], list(parameters.members))


def largest_block(
    parameters: Parameters, changes: pd.DataFrame, sellers: str | None, buyers: str | None, most: int
) -> pd.DataFrame:
    """The part of `share_changes` that moves most, within a selling and a buying group where they are given."""
    block = changes.iloc[
        parameters.group(sellers) if sellers else slice(None), parameters.group(buyers) if buyers else slice(None)
    ]
    block = block[block.abs().sum().nlargest(most).index]
    return block.loc[block.abs().sum(axis=1).nlargest(most).index]


def input_mix(parameters: Parameters, code: str, before: Floats, after: Floats) -> pd.DataFrame:
    """One sector's inputs by code, innermost first, with name, and cost shares before and after in percent."""
    entries = np.flatnonzero(parameters.cascade.buyers == parameters.position(code))
    sellers = parameters.cascade.sellers[entries]
    names = [parameters.input_names[i] for i in sellers]
    columns = {"name": names, "before": 100 * before[entries], "after": 100 * after[entries]}
    return pd.DataFrame(columns, parameters.input_codes[sellers])
