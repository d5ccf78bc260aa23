"""A scenario as one HTML file that opens offline: plotly.js is inside it."""

from collections.abc import Sequence
from importlib.resources import files

import jinja2
from plotly.offline import get_plotlyjs

from ccge import Outcome
from ccge.analysis.headline import headlines
from ccge.common.text import number
from layouts.charts.chart import Chart
from layouts.charts.theme import CONFIG
from layouts.components.card import source_line
from layouts.pages.scenario import summary
from layouts.pages.scenario.beside import Beside, beside_rows, reason
from layouts.pages.scenario.transformation import sector_table
from layouts.pages.scenario.workbook import assumptions
from layouts.view import View
from layouts.wording import WARNING_TITLES


def report(view: View, outcome: Outcome, beside: Beside, charts: Sequence[Chart]) -> str:
    environment = jinja2.Environment(autoescape=True)
    environment.filters["cell"] = lambda value: value if isinstance(value, str) else number(value, 4)
    sectors = sector_table(view, outcome).rename(columns={"name": "Sector", "group": "Group"}).rename_axis("Code")
    return environment.from_string(files(__package__).joinpath("report.html").read_text("utf-8")).render(
        sentence=summary.sentence(view, outcome),
        lead=summary.assumptions_line(view, outcome),
        figures=headlines(outcome),
        beside=beside_rows(view, beside),
        reason=reason(view, outcome, beside),
        warnings=[(WARNING_TITLES[each.kind], each.message) for each in outcome.warnings],
        charts=charts,
        assumptions=assumptions(view, outcome),
        sectors=sectors.reset_index().to_dict("split"),
        footer=f"{summary.footnote(outcome)} {source_line(view.parameters)}",
        config=CONFIG | {"responsive": True},
        plotly=get_plotlyjs(),
    )
