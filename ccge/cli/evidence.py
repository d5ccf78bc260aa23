"""The command that says how far the model can be trusted: `evidence`."""

import textwrap

import typer

from ccge.analysis.outside import comparisons
from ccge.analysis.verdicts import IN_VIEW, SCORE, verdicts
from ccge.cli.options import Json, print_json
from ccge.parameters.findings import stored_findings


def evidence(as_json: Json = False) -> None:
    """Say how the model has done against history and against other studies."""
    findings = stored_findings()
    if as_json:
        print_json(findings.model_dump(mode="json"))
        return
    tests = [f"{each.question} {each.verdict}. {each.result}" for each in verdicts(findings)]
    studies = [f"{each.source}: {each.subject}. {each.said}" for each in comparisons(findings.outside)]
    typer.echo("\n\n".join(textwrap.fill(each, 100) for each in [*tests, SCORE, IN_VIEW, *studies]))
