"""A pymrio system of one region, laid out as a table of flows. pymrio itself is never imported."""

from collections.abc import Iterator
from typing import Any, Protocol, runtime_checkable

import pandas as pd

from ccge.common.errors import TableError
from ccge.reading.vocabulary.roles import is_value_added, usual_role
from ccge.reading.vocabulary.titles import money_of, year_of
from ccge.tables.data import FACTORS
from ccge.tables.labels import listing


@runtime_checkable
class System(Protocol):
    """What is used of `pymrio.IOSystem`."""

    Z: Any
    Y: Any

    def get_extensions(self, data: bool = ...) -> Iterator[Any]: ...


def frames(system: System) -> dict[str, pd.DataFrame]:
    """The flows and the description, by the names that the reader knows."""
    if system.Z is None or system.Y is None:
        raise TableError("The pymrio system has no flows Z or no final demand Y. Call its calc_all() first.")
    regions = list(system.Z.index.unique(0)) if system.Z.index.nlevels > 1 else []
    if len(regions) > 1:
        raise TableError(
            f"The pymrio system has {len(regions)} regions, {listing(map(str, regions), 3)}, and a model is of one. "
            "Merge them with its aggregate(region_agg=...), or give one region's national table."
        )
    flows = pd.concat([_flat(system.Z), _flat(system.Y)], axis=1)
    sectors = list(flows.index)
    primary = _primary_inputs(system, sectors)
    if not any(usual_role([label], "row") in FACTORS or is_value_added([label]) for label in primary.index):
        # pymrio needs no value added: output is the row's sum, and what inputs leave of it is income.
        primary.loc["Value added"] = flows.sum(axis=1) - flows[sectors].sum() - primary.sum()
    name = str(getattr(system, "name", None) or "")
    units = getattr(system, "unit", None)
    currency, unit = money_of([] if units is None else map(str, units.to_numpy().ravel()[:1]))
    about = {"title": name or " ".join(map(str, regions)), "currency": currency, "unit": unit}
    return {
        f"flows {year_of([name])}".strip(): pd.concat([flows, primary]).rename_axis("code"),
        "about": pd.Series(about, name="value").rename_axis("key").to_frame(),
    }


def _flat(frame: pd.DataFrame) -> pd.DataFrame:
    """Without the region in its labels."""
    rows, columns = (axis.get_level_values(-1).map(str) for axis in frame.axes)
    return pd.DataFrame(frame.to_numpy(float), rows, columns)


def _primary_inputs(system: System, sectors: list[str]) -> pd.DataFrame:
    """The extension with most rows of value added or imports: all its rows, so that unknown ones are asked about."""

    def known(frame: pd.DataFrame) -> int:
        return sum(usual_role([x], "row") in (*FACTORS, "imports") or is_value_added([x]) for x in frame.index)

    extensions = [_flat(each.F) for each in system.get_extensions(data=True) if each.F is not None]
    best = max(extensions, key=known, default=None)
    return best if best is not None and known(best) else pd.DataFrame(columns=sectors, dtype=float)
