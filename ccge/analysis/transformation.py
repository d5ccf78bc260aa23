"""Structural transformation: how activity moves between groups, and how cost structures change."""

import numpy as np
import pandas as pd

from ccge.aliases import Floats
from ccge.model import Model
from ccge.outcome import Outcome

NEGLIGIBLE = 1e-10  # In percentage points: what is left of a change of 0 after rounding.


def group_changes(outcome: Outcome) -> pd.DataFrame:
    """By group, in the tables' unit: the change in real output (at base prices), in labor and in capital."""
    model, table = outcome.model, outcome.sectors
    real = model.base.output * table["quantity_change_percent"].to_numpy() / 100
    changes = {"real_output_change": real} | {
        name: table[name].to_numpy() for name in ("labor_change", "capital_change")
    }
    sums = {name: [model.tidy(each[at].sum()) for at in model.members.values()] for name, each in changes.items()}
    return pd.DataFrame(sums, pd.Index(model.members, name="group"))


def labor_intensity(model: Model, shares: Floats) -> pd.Series:
    """Labor's share of each group's costs, in percent. Sectors weigh by base output, so only recipes move it."""
    labor, output = model.cascade.factor_shares(shares)[0], model.base.output
    return pd.Series({group: 100 * np.average(labor[at], weights=output[at]) for group, at in model.members.items()})


def misallocated_percent(model: Model, shares: Floats, others: Floats) -> float:
    """The share of costs that two cost structures put on different inputs, with base output as weights."""
    output = model.base.output
    return float(50 * np.abs(shares - others) @ output[model.cascade.buyers] / output.sum())


def share_changes(model: Model, before: Floats, after: Floats) -> pd.DataFrame:
    """The change in the cost share matrix, in percentage points, by input and buying sector."""
    change = 100 * (after - before)
    matrix = model.cascade.matrix(np.where(np.abs(change) > NEGLIGIBLE, change, 0))
    return pd.DataFrame(matrix, model.input_codes, model.codes)


def by_group(model: Model, changes: pd.DataFrame) -> pd.DataFrame:
    """`share_changes` by group, labor and capital last. Buyers weigh by base output, so only recipes move a cell."""
    values, output = changes.to_numpy(), model.base.output
    bought = np.column_stack([values[:, at] @ output[at] / output[at].sum() for at in model.members.values()])
    rows = [*(bought[at].sum(axis=0) for at in model.members.values()), *bought[-2:]]
    return pd.DataFrame(rows, [*model.members, "Labor", "Capital"], list(model.members))


def largest_block(
    model: Model, changes: pd.DataFrame, sellers: str | None, buyers: str | None, most: int
) -> pd.DataFrame:
    """The part of `share_changes` that moves most, within a selling and a buying group where they are given."""
    block = changes.iloc[
        model.group(sellers) if sellers else slice(None), model.group(buyers) if buyers else slice(None)
    ]
    block = block[block.abs().sum().nlargest(most).index]
    return block.loc[block.abs().sum(axis=1).nlargest(most).index]


def input_mix(model: Model, code: str, before: Floats, after: Floats) -> pd.DataFrame:
    """One sector's inputs by code, innermost first, with name, and cost shares before and after in percent."""
    entries = np.flatnonzero(model.cascade.buyers == model.position(code))
    sellers = model.cascade.sellers[entries]
    names = [model.input_names[i] for i in sellers]
    columns = {"name": names, "before": 100 * before[entries], "after": 100 * after[entries]}
    return pd.DataFrame(columns, model.input_codes[sellers])
