"""A scenario as one HTML file that opens offline: plotly.js is inside it."""

from collections.abc import Sequence
from importlib.resources import files
from typing import Any

import jinja2
import pandas as pd
from plotly.offline import get_plotlyjs

from ccge import Outcome
from ccge.analysis.headline import headlines
from ccge.common.text import number
from layouts.charts.chart import Chart
from layouts.charts.maps import outlines_script
from layouts.charts.theme import CONFIG
from layouts.components.card import source_line
from layouts.pages.scenario import summary
from layouts.pages.scenario.beside import Beside, beside_table
from layouts.pages.scenario.sectors import sector_table
from layouts.pages.scenario.workbook import assumptions
from layouts.view import View
from layouts.wording import capitalised, warning_title


def report(view: View, outcome: Outcome, beside: Beside, charts: Sequence[Chart]) -> str:
    sectors = sector_table(view, outcome).rename(columns={"name": "Sector", "group": "Group"}).rename_axis("Code")
    return filled_in(
        charts,
        sectors.reset_index(),
        table_title="All sectors",
        sentence=summary.sentence(view, outcome),
        lead=summary.context(view, outcome),
        case=capitalised(outcome.variant.phrase),
        figures=headlines(outcome),
        beside=beside_table(headlines(outcome), beside),
        reason=summary.source_of_gain(view, outcome),
        warnings=[(warning_title(each.kind), each.message) for each in outcome.warnings],
        assumptions=assumptions(view, outcome),
        footer=f"{summary.footnote(view, outcome)} {source_line(view.parameters)}",
    )


def filled_in(charts: Sequence[Chart], table: pd.DataFrame, **words: Any) -> str:
    """The template report.html, which names the `words` that it takes."""
    environment = jinja2.Environment(autoescape=True)
    environment.filters["cell"] = lambda value: value if isinstance(value, str) else number(value, 4)
    return environment.from_string(files(__package__).joinpath("report.html").read_text("utf-8")).render(
        charts=charts,
        table=table.to_dict("split"),
        config=CONFIG | {"responsive": True},
        plotly=get_plotlyjs(),
        outlines=outlines_script(charts),
        **words,
    )
