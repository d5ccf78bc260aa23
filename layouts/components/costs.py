"""How cost structures change between two states, for a scenario or for history, as a heatmap."""

from dash.development.base_component import Component

from ccge.analysis.transformation import by_group, largest_block, share_changes
from ccge.common.aliases import Floats
from ccge.common.text import number
from layouts.charts.bars import sector_targets
from layouts.charts.chart import Chart
from layouts.charts.heatmap import colour_limit, heatmap
from layouts.components import inputs
from layouts.components.card import card
from layouts.components.widgets import go
from layouts.view import View

MOST_GROUPS, MOST_SECTORS = 24, 15


def share_heatmap(view: View, before: Floats, after: Floats, limit: float | None = None) -> Chart:
    """By group, or by sector once a group is chosen. `limit` fixes the colour scale of the view by group."""
    parameters, sellers, buyers = view.parameters, view.options.sellers, view.options.buyers
    changes = share_changes(parameters, before, after)
    if sellers or buyers or not 1 < len(parameters.members) <= MOST_GROUPS:
        block = largest_block(parameters, changes, sellers, buyers, MOST_SECTORS)
        names = dict(zip(parameters.input_codes, parameters.input_names, strict=True))
        targets = [sector_targets(block.columns)] * len(block)
        block, limit = block.rename(index=names, columns=names), None
        level, action = "sector", "Only those that move most are shown. Click a cell to see its buyer."
    else:
        block = by_group(parameters, changes)
        targets = [
            [
                {"patch": {"sellers": [row] * (k < len(parameters.members)), "buyers": [column]}}
                for column in block.columns
            ]
            for k, row in enumerate(block.index)
        ]
        level, action = "group", "Click a cell to see its sectors."
    limit = limit or colour_limit(block.to_numpy())
    drawn = heatmap(
        block.to_numpy(),
        list(block.index),
        list(block.columns),
        unit="percentage points",
        x_title=f"Buying {level}",
        y_title="Input",
        limit=limit,
        targets=targets,
    )
    caption = (
        "In teal cells the input takes more of the buyer's costs, and in brown ones less. The colours stop at "
        f"±{number(limit, 2)}. {action}"
    )
    data = block.rename_axis("Input; change in percentage points").reset_index(allow_duplicates=True)
    return Chart("cost-shares", f"Change in cost shares, by {level}", caption, drawn, data, wide=True)


def heatmap_card(view: View, chart: Chart) -> Component:
    groups, options = {group: group for group in view.parameters.members}, view.options
    controls = inputs.inline(
        inputs.dropdown("Inputs from", "sellers", groups, options.sellers, clearable=True, placeholder="All groups"),
        inputs.dropdown("Bought by", "buyers", groups, options.buyers, clearable=True, placeholder="All groups"),
        go(view, "Back to groups", {"sellers": [], "buyers": []}) if options.sellers or options.buyers else None,
    )
    return card(view, chart, controls)
