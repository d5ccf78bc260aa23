"""The lines of a supply or use table that are neither products nor industries, without counting any twice."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.given import chosen_role
from ccge.reading.accounts.sums import subset_total
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.lines import Line
from ccge.reading.blocks.numbers import rounding_unit
from ccge.reading.vocabulary.roles import IGNORE, ROLES_ON, is_detail, is_total
from ccge.tables.provenance import Axis, DroppedTotal

_MOST_LINES = 600


@dataclass(frozen=True, eq=False)
class Leaf:
    """A line and its cells. `role` is None if it is unknown, or if the line is a total."""

    line: Line
    cells: Floats
    role: str | None
    by_user: bool = False


@dataclass(frozen=True, eq=False)
class Leaves:
    grid: Grid
    axis: Axis
    kept: list[Leaf]
    totals: list[Leaf]

    def having(self, *roles: str) -> list[Leaf]:
        return [leaf for leaf in self.kept if leaf.role in roles]

    def enter(self, flows: Flows, roles: Collection[str | None] | None = None) -> None:
        """Write the lines down in the account of the reading, or only those with some roles."""
        for leaf in self.kept:
            if roles is None or leaf.role in roles:
                flows.enter(leaf.line, self.axis, leaf.role, leaf.by_user)
        reason = "It is a total, or a part of another line."
        flows.totals += [
            DroppedTotal(file=self.grid.name, label=each.line.label, axis=self.axis, reason=reason, name=each.line.name)
            for each in self.totals
        ]


def leaves(grid: Grid, axis: Axis, body: Collection[int], across: Sequence[int], mapping: Mapping[str, str]) -> Leaves:
    """Sort an axis's lines outside `body`, by their cells in the lines `across`. Lines without numbers are left out."""
    lines, along = grid.lines(axis), grid if axis == "row" else grid.turned()
    values, inside = (grid.numbers if axis == "row" else grid.numbers.T)[:, across], set(body)
    live = [k for k in range(len(lines)) if k not in inside and values[k].any()]
    if len(live) > _MOST_LINES:
        raise TableError(f"{grid.name} has {len(live):,} {axis}s that match no product or industry. Check the codes.")
    chosen = {k: role for k in live if (role := chosen_role(lines[k], mapping)) in ROLES_ON[axis]}
    roles = {k: chosen.get(k) or lines[k].usual_role(axis) for k in live}
    totals = [k for k in live if roles[k] is None and is_total(lines[k].telling)]
    free = [k for k in live if roles[k] != IGNORE and k not in totals]
    along.refuse_text(free, list(across))
    whole, unit, parts = values[list(inside)].sum(axis=0), rounding_unit(values), set[int]()
    for k in sorted(free, key=lambda k: -np.abs(values[k]).sum()):
        role = roles[k]
        fitting = (None, role, "other") if role == "investment" else (None, role)
        candidates = [j for j in free if j != k and (role is None or roles[j] in fitting)]
        stacked = np.vstack([values[candidates], *([whole] * (role is None))])
        found = subset_total(values[k], stacked, len(lines), unit) if len(candidates) < 100 else None
        if found and (len(found) > 1 or role or found[0] == len(candidates)):
            members = [candidates[j] for j in found if j < len(candidates)]
            roles |= {j: roles[j] or role for j in members}
            parts.update(members if k not in parts and not is_detail(lines[k].texts, role) else members * (k in parts))
            free.remove(k)
            totals.append(k)
    details = {k for k in free if k not in parts and k not in chosen and is_detail(lines[k].texts, roles[k])}
    whole_roles = {roles[k] for k in free if k not in details} - {"capital"}
    totals += [k for k in details if roles[k] in whole_roles]
    kept = [Leaf(lines[k], values[k], roles[k], k in chosen) for k in live if k not in totals]
    return Leaves(grid, axis, kept, [Leaf(lines[k], values[k], None) for k in sorted(totals)])
