"""The effectiveness page. Only a slow ranking, of an erratic technology or a very large economy, needs a job."""

from functools import partial
from typing import Any

import pandas as pd

import ccge
from callbacks.results import Results, part_of
from ccge.analysis.effectiveness import checked_injection
from ccge.common.aliases import Progress, no_progress
from ccge.equilibrium import with_defaults
from ccge.parameters.technology import ERRATIC
from layouts.components.widgets import open_tab
from layouts.pages.effectiveness import TABS, effectiveness
from layouts.view import View

BENCHMARKS = ("cobb-douglas", "leontief")
QUICK = 4e7  # Sectors times entries, up to which a tame ranking takes about a second.


def content(view: View, results: Results) -> list[Any]:
    parameters, amount = view.parameters, checked_injection(view.parameters, view.options.injection)
    chosen = str(with_defaults(parameters, view.scenario).technology)
    ces = ["regularized" if view.variant.trades else "restoring"] if chosen in BENCHMARKS and parameters.past else []
    others = [*ces, *BENCHMARKS] if open_tab(view, TABS) == "technologies" else []
    cases = {name: results.assumptions(name) for name in (chosen, *others)}

    def rank_all(progress: Progress) -> dict[str, pd.DataFrame]:
        return {
            name: results.cached(
                results.key("ranking", case, amount),
                partial(ccge.rank, view.model, case, injection=amount, progress=part_of(progress, part, len(cases))),
            )
            for part, (name, case) in enumerate(cases.items())
        }

    n = len(parameters.codes)
    if n * len(parameters.cascade.shares) <= QUICK and not cases.keys() & ERRATIC:
        return effectiveness(view, rank_all(no_progress), chosen, amount)
    key = results.key("rankings", *(cases[name] for name in sorted(cases)), amount)
    label = f"Solving the economy once for each of {n} sectors…"
    return effectiveness(view, results.long(key, label, rank_all), chosen, amount)
