"""The evidence page. The backtests were run when the models were built; the outside checks are solved here."""

from typing import Any

from callbacks.results import Results
from ccge.analysis.outside import outside_checks
from ccge.outcome import parameters_of
from ccge.parameters.bundled import DEFAULT
from ccge.parameters.findings import stored_findings
from layouts.pages.evidence.page import evidence_page
from layouts.view import View


def content(view: View, results: Results) -> list[Any]:
    detailed, summary = map(results.services.models.get, (DEFAULT, "us-summary"))
    checks = results.services.cache.fetch(f"outside checks {detailed.hash}", lambda: outside_checks(detailed))
    return evidence_page(view, stored_findings(), checks, parameters_of(summary))
