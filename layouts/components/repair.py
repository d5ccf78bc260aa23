"""The repair report: what had to change in the tables before logarithms could be taken."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from ccge.common.text import listing, percent, percents
from ccge.tables.repair import RepairReport
from layouts.components.widgets import hint, panel, table

LISTED = 10
WORRYING = 0.01
WHY = (
    "The model needs each input to be positive in every year, or absent in all, so some cells were changed. The base "
    "is the latest year. All results are for the repaired tables."
)


def repair_report(report: RepairReport, names: Mapping[str, str]) -> Component:
    """`names` gives each code's name."""
    title, steps = "Repair report", [step for step in report.steps if step.cells]
    dropped = html.P(f"Dropped for having no output: {listing(list(report.dropped.values()), LISTED)}.")
    if not steps:
        return panel(title, dropped if report.dropped else None, html.P("No cell needed repair."), wide=True)

    def name(code: str) -> str:
        return names.get(code, code.capitalize())

    shares = percents((step.share_of_flows for step in steps), signed=False)
    rules = [
        (step.rule.capitalize(), step.period, f"{step.cells:,}", share)
        for step, share in zip(steps, shares, strict=True)
    ]
    sectors = [(name(code), percent(share)) for code, share in report.most_changed.items()]
    cells = [
        (name(cell.seller), name(cell.buyer), cell.period, cell.rule, percent(cell.share_of_output))
        for cell in report.cells[:LISTED]
    ]
    doubt = " That is enough to affect results." if report.share_of_flows > WORRYING else ""
    details = [
        html.Summary("The sectors and cells that changed most"),
        table("Sectors that changed most", ("Sector", "Change, as a share of output"), sectors, numeric=False),
        table("Cells that changed most", ("Input", "Buyer", "Period", "Rule", "Share of output"), cells, numeric=False),
    ]
    return panel(
        title,
        hint(WHY),
        html.P(f"The repair changes {percent(report.share_of_flows)} of all flows, by value.{doubt}"),
        dropped if report.dropped else None,
        table("Repairs by rule", ("Rule", "Period", "Cells", "Of all flows"), rules),
        html.Details(details),
        wide=True,
    )
