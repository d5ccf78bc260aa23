"""The countries page."""

from typing import Any

import ccge
from callbacks.results import Results
from ccge.scenario import canonical
from layouts.pages.countries import countries_page
from layouts.view import View


def content(view: View, results: Results) -> list[Any]:
    # The scenario as it was given: each country has its own default for investment.
    key = results.key("countries", canonical(view.scenario))
    return countries_page(view, results.cached(key, lambda: ccge.countries(view.scenario)))
