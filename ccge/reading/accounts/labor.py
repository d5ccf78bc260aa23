"""Labor's part of value added, where the table doesn't give it."""

from ccge.common.aliases import Floats
from ccge.tables.data import Doubt

DEFAULT_SHARE = 0.5


def settle_labor(table: Floats, value_added: Floats | None, share: float | None) -> list[Doubt]:
    """Move a share of value added from the row of capital to that of labor, if that is empty.

    value_added: the table's single row of it, or None if the row is called capital: then the default share is 0.
    """
    n = len(table) - 2
    if table[n].any():
        return []
    if share is None and value_added is None:
        message = "The table has no row for labor, so labor income is 0 and figures about labor and wages mean nothing."
        return [Doubt(kind="assumed-labor", message=f"{message} Give a labor share, or add the row.")]
    used = DEFAULT_SHARE if share is None else share
    table[n, :n] = used * (table[n + 1, :n] if value_added is None else value_added).clip(min=0)
    table[n + 1, :n] -= table[n, :n]
    origin = "a placeholder: give a labor share to replace it" if share is None else "the share that was given"
    message = (
        f"Labor income is unknown, as the table has value added in one row. Figures about labor and wages assume "
        f"{100 * used:g}% of it in every sector, {origin}."
    )
    return [Doubt(kind="assumed-labor", message=message)]
