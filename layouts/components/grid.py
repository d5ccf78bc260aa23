"""The searchable grid that lists all sectors, or any other long table."""

from collections.abc import Mapping
from typing import Any

import dash_ag_grid as dag
import pandas as pd
from dash import dcc, html
from dash.development.base_component import Component

from ccge.parameters.estimated import Parameters
from ccge.tables.naming import everyday_words
from layouts.components.card import csv_button
from layouts.components.inputs import field
from layouts.components.widgets import hint

MOST_KEYWORDS = 12


def keywords(parameters: Parameters) -> dict[str, str]:
    """Each sector's group and everyday words, by code."""
    listed = parameters.description
    known = zip(listed.codes, listed.groups, everyday_words(listed.codes, listed.names), strict=True)
    return {code: " ".join([group, *words[:MOST_KEYWORDS]]) for code, group, words in known}


def sector_grid(
    name: str, title: str, caption: str, table: pd.DataFrame, keywords: Mapping[str, str] | None = None
) -> Component:
    """A table indexed by code, whose column `name` becomes a link to the sector. Other column names are headers.

    `keywords` are more words by code, which the search finds though they are not shown.
    """
    table = table.rename(columns={"name": "Sector", "group": "Group"}).rename_axis("Code").reset_index()
    table = table.iloc[:, [1, 0, *range(2, table.shape[1])]]
    definitions = _definitions(table)
    definitions[0] |= {"cellRenderer": "SectorLink"}
    definitions[1] |= {"flex": 0, "width": 84, "minWidth": 84}
    return _grid(name, title, caption, table, definitions, keywords)


def plain_grid(name: str, title: str, caption: Any, table: pd.DataFrame) -> Component:
    """Any table, without its index."""
    return _grid(name, title, caption, table, _definitions(table))


def _grid(
    name: str,
    title: str,
    caption: Any,
    table: pd.DataFrame,
    definitions: list[dict[str, Any]],
    keywords: Mapping[str, str] | None = None,
) -> Component:
    rows = table.set_axis([each["field"] for each in definitions], axis=1).astype(object)
    if keywords:
        rows["words"] = table["Code"].map(dict(keywords))
        definitions.append({"field": "words", "hide": True})
    grid = dag.AgGrid(
        id={"type": "grid", "name": name},
        columnDefs=definitions,
        rowData=rows.where(rows.notna(), None).to_dict("records"),
        defaultColDef={"wrapHeaderText": True, "autoHeaderHeight": True, "cellDataType": False},
        dashGridOptions={
            "rowHeight": 32,
            "enableCellTextSelection": True,
            "animateRows": False,
            "includeHiddenColumnsInQuickFilter": True,
        },
        style={"height": f"{min(520, 110 + 32 * len(table))}px"},
        className="grid",
    )
    search = dcc.Input(
        type="search",
        id={"type": "grid-search", "name": name},
        placeholder="Search by name, code or group" if "Code" in table else "Search by name",
    )
    return html.Section(
        [
            html.H2(title),
            hint(caption),
            field(f"Search: {title}", search, hidden_label=True),
            grid,
            html.Div(csv_button(name, title, table), className="downloads"),
        ],
        className="card wide",
    )


def _definitions(table: pd.DataFrame) -> list[dict[str, Any]]:
    return [_column(position, str(header), cells) for position, (header, cells) in enumerate(table.items())]


def _column(position: int, header: str, cells: pd.Series) -> dict[str, Any]:
    column = {"field": f"c{position}", "headerName": header}
    if not pd.api.types.is_numeric_dtype(cells):
        size = {"flex": 3, "minWidth": 200} if header == "Sector" else {"flex": 1.4, "minWidth": 110}
        return column | size | {"tooltipField": column["field"]}
    formatter = "wholeNumber" if pd.api.types.is_integer_dtype(cells) else "shortNumber"
    numeric = {"type": "numericColumn", "valueFormatter": {"function": f"{formatter}(params.value)"}}
    return column | numeric | {"flex": 1, "minWidth": 94, "getQuickFilterText": {"function": "''"}}
