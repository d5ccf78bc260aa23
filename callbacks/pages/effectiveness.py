"""The effectiveness page. One job ranks the sectors under every technology that the page compares."""

from functools import partial
from typing import Any

import pandas as pd

import ccge
from callbacks.results import Results, part_of
from ccge.analysis.effectiveness import checked_injection
from ccge.common.aliases import Progress
from ccge.equilibrium import with_defaults
from ccge.outcome import parameters_of
from layouts.pages.effectiveness import effectiveness
from layouts.view import View

BENCHMARKS = ("cobb-douglas", "leontief")


def content(view: View, results: Results) -> list[Any]:
    model, amount = view.model, checked_injection(view.parameters, view.options.injection)
    chosen = str(with_defaults(parameters_of(model), view.scenario).technology)
    ces = ["restoring"] if chosen in BENCHMARKS and parameters_of(model).past else []
    cases = {name: results.assumptions(name) for name in (chosen, *ces, *BENCHMARKS)}

    def rank_all(progress: Progress) -> dict[str, pd.DataFrame]:
        return {
            name: results.cached(
                results.key("ranking", case, amount),
                partial(ccge.rank, model, case, injection=amount, progress=part_of(progress, part, len(cases))),
            )
            for part, (name, case) in enumerate(cases.items())
        }

    key = results.key("rankings", *(cases[name] for name in sorted(cases)), amount)
    label = f"Solving the economy once for each of {len(model.sectors)} sectors, under {len(cases)} technologies…"
    return effectiveness(view, results.long(key, label, rank_all), chosen, amount)
