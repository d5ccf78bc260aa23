"""Read a tariff schedule: a sheet with a sector and a rate in each row, and the countries where they apply."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ccge.common.aliases import FilePath
from ccge.common.errors import ScenarioError, TableError
from ccge.common.text import excerpt
from ccge.reading.blocks.keyed import Fields, Keyed, read_keyed
from ccge.reading.files.formats import as_shown
from ccge.reading.files.limits import COMMAND_LINE, WEB, Budget, Limits
from ccge.reading.files.sources import gather, load
from ccge.tables.labels import listing

RATES = {"percent": 1, "fractions": 100}
_FROM, _TO = "exporter|exporting|partner|origin", "importer|importing|reporter|destination"
_FIELDS: Fields = {
    "importer": ["^(importer|to)$", f"({_TO}).*(code|iso)", _TO],
    "exporter": ["^(exporter|partner|from)$", f"({_FROM}).*(code|iso)", _FROM, "country.*(code|iso)", "countr"],
    "rate": ["^percent$", "^(rate|tariff|duty)$", r"\b(percent\w*|pct|rates?)\b", r"^(\w+ )?(tariffs?|duty|value)$"],
    "sector": ["^(sector )?code$", "^sector$", r"\b(codes?|naics|isic|nace)\b", "sector|industr|good|product|commod"],
}


class FractionsError(ScenarioError):
    """All the rates are so small that they may be fractions. `rates` answers which they are."""


def read_schedule(file: FilePath, *, rates: str | None = None) -> dict[str, float]:
    """A schedule's rates in percent, as `tariffs` takes them: by GOODS, PARTNER/GOODS or IMPORTER/EXPORTER/GOODS.

    file: CSV or a workbook, with the columns `sector`, `percent`, and any of `exporter` (or `partner`) and `importer`.
    rates: "percent" or "fractions", for numbers without a percent sign. If it is unsaid and they all look like
    fractions, a ScenarioError asks.
    """
    path = Path(file).expanduser()
    return schedule_from_bytes(load(path, Budget(COMMAND_LINE)), path.name, rates=rates, limits=COMMAND_LINE)


def schedule_from_bytes(data: bytes, name: str, *, rates: str | None = None, limits: Limits = WEB) -> dict[str, float]:
    """The same for a file that was uploaded."""
    if rates is not None and rates not in RATES:
        raise ScenarioError(f"The rates are '{excerpt(rates)}'. Give percent or fractions.")
    listed = _listed(data, name, limits)
    values = listed.numbers([listed.columns["rate"]], Budget(limits)).values[:, 0]
    for number, value in zip(listed.rows, values, strict=True):
        if np.isnan(value) or not listed.text(number, "sector"):
            lacks = "rate. Give one, or 0 to exempt" if np.isnan(value) else "sector. Give one, or goods, or all"
            raise TableError(f"{listed.sheet.name}, row {number} has no {lacks}, or delete the row.")
    sides = ["importer", "exporter"] if "importer" in listed.columns else ["exporter"] * ("exporter" in listed.columns)
    keys = ["/".join(listed.text(number, field) or "all" for field in (*sides, "sector")) for number in listed.rows]
    listed.refuse_repeats(keys, "Keep one rate, such as their mean weighted by imports.")
    bare = np.array([not {"%", "％"} & set(listed.text(number, "rate")) for number in listed.rows])
    sizes = np.abs(values[bare & (values != 0)])
    if rates is None and len(sizes) and sizes.min() < 1 and sizes.max() < 3:
        raise FractionsError(
            f"The rates in {listed.sheet.name} all look like fractions. Does {sizes.max():g} mean {sizes.max():g}%, "
            f"or {100 * sizes.max():g}%? Say whether the rates are percent or fractions, or write them with a % sign."
        )
    values[bare] *= RATES[rates or "percent"]
    return dict(zip(keys, values.round(12).tolist(), strict=True))


def _listed(data: bytes, name: str, limits: Limits) -> Keyed:
    """The one sheet that has a schedule's headings."""
    entries = gather({name: data}, Budget(replace(limits, any_workbook=False)))
    if any(entry.path != name for entry in entries):
        raise TableError(f"{name} is a zip. Unpack it, and give the schedule itself.")
    found = {e: listed for e in entries if (listed := read_keyed(e.sheet(), _FIELDS, ["sector", "rate"]))}
    if len(found) > 1:
        raise TableError(f"{listing(entry.name for entry in found)} could each be the schedule. Keep one.")
    if not any(listed.rows for listed in found.values()):
        raise TableError(
            f"{name} has no rows under the headings sector and percent. Give it those columns, and exporter and "
            "importer where they apply. The sector may be goods or all."
        )
    ((entry, listed),) = found.items()
    return replace(listed, rows=as_shown(listed.rows, data, name, entry.title)) if entry.title else listed
