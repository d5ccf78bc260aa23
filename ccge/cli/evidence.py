"""The command that says how far the model can be trusted: `evidence`."""

import textwrap
from dataclasses import asdict

import typer

from ccge.analysis.outside import DIFFERENCES, outside_checks
from ccge.analysis.verdicts import trend_results, verdicts
from ccge.cli.options import Json, print_json
from ccge.model import load
from ccge.parameters.bundled import DEFAULT
from ccge.parameters.findings import stored_findings


def evidence(as_json: Json = False) -> None:
    """Say what has been tested, what held and what did not, and set our figures beside two central banks'."""
    findings, checks = stored_findings(), outside_checks(load(DEFAULT))
    if as_json:
        print_json(findings.model_dump(mode="json") | {"outside": [asdict(check) for check in checks]})
        return
    paragraphs = [f"{each.question} {each.verdict}. {each.result}" for each in verdicts(findings, checks)]
    paragraphs += trend_results(findings)
    paragraphs += [f"{check.question}: {check.shown}. {check.source}: {check.theirs}." for check in checks]
    typer.echo("\n\n".join(textwrap.fill(each, 100) for each in [*paragraphs, DIFFERENCES]))
