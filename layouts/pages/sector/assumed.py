"""A sector's kind, and the elasticities that each horizon assumes for it."""

import pandas as pd
from dash.development.base_component import Component

from ccge.analysis.assumed import elasticities_by_sector
from ccge.scenario import with_levers, with_variant
from ccge.variants import VARIANTS
from layouts.components.widgets import hint, panel, table
from layouts.view import View

KINDS = {
    "resource": "a natural resource: it is hard to get more of, and one country's is much like another's",
    "farm": "a farm product: land and seasons limit its output, and it is easily traded",
    "material": "a basic material: new plants take time, and buyers care little where it comes from",
    "product": "a manufactured product: factories can expand, and buyers tell one maker's from another's",
    "service": "a service, like construction and utilities: it expands readily, and is hard to replace from abroad",
}
RESPONSES = {
    "supply": "If its price rises 1% and its inputs' prices don't, its output rises by",
    "armington": "If it gets 1% dearer than imports, buyers shift towards imports by",
    "export_demand": "If it gets 1% dearer abroad, its exports fall by",
}


def responses(view: View, code: str) -> Component:
    """The short and the long run, and any other horizon while it is chosen."""
    shown = [name for name, each in VARIANTS.items() if each.supply_slopes or (each.trades and each is view.variant)]
    plain = with_levers(view.scenario)
    assumed = [elasticities_by_sector(view.model, with_variant(plain, name)).loc[code] for name in shown]
    rows = [
        [words, *("no limit" if pd.isna(each[name]) else f"{each[name]:.3g}%" for each in assumed)]
        for name, words in RESPONSES.items()
    ]
    about = f"The model treats this as {KINDS[assumed[0]['kind']]}."
    about += " That is a guess, from how much of it is traded." * bool(assumed[0]["guessed"])
    about += (
        " Its tables give some of these elasticities."
        if code in view.parameters.description.elasticities
        else " These elasticities are round assumptions for all sectors of that kind."
    )
    title, header = "How it is assumed to respond to prices", ["Response", *(VARIANTS[name].label for name in shown)]
    return panel(title, hint(about), table(title, header, rows), wide=True)
