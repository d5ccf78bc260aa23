"""The risk page. One job runs the draws under each technology."""

from typing import Any

import ccge
from callbacks.results import Results, part_of
from ccge.analysis.risk import Risk
from ccge.common.aliases import Progress
from layouts.pages.risk import draws, risk_page, technologies
from layouts.view import View


def content(view: View, results: Results) -> list[Any]:
    model, options, names = view.model, view.options, technologies(view)

    def draw_all(progress: Progress) -> dict[str, Risk]:
        return {
            name: ccge.risk(
                model,
                results.assumptions(name),
                draws=draws(view, name),
                volatility=options.volatility,
                seed=options.seed,
                progress=part_of(progress, part, len(names)),
            )
            for part, name in enumerate(names)
        }

    key = results.key("risk", results.assumptions("uniform"), names, draws(view), options.volatility, options.seed)
    return risk_page(view, results.long(key, f"Solving {draws(view):,} random draws with each technology…", draw_all))
