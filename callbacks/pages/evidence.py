"""The evidence page. Its scores were computed when the model was built."""

from dataclasses import replace
from typing import Any

from callbacks.results import Results
from layouts.pages.evidence import borrowed_evidence, evidence_page
from layouts.view import View

BACKTESTED = ("us-summary", "japan")


def content(view: View, results: Results) -> list[Any]:
    if evidence := view.parameters.description.evidence:
        return evidence_page(view, evidence)
    models = results.services.models
    return borrowed_evidence(view, [replace(view, model_name=name, model=models.get(name)) for name in BACKTESTED])
