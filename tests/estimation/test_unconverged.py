"""A least-squares estimate that stops short is told wherever it is used."""

import pytest

import ccge
from ccge.cli import main
from ccge.common.text import number
from ccge.estimation import least_squares
from ccge.outcome import parameters_of
from layouts.pages.effectiveness import effectiveness
from layouts.pages.method import method_page
from layouts.pages.scenario import summary
from layouts.view import Options, View
from tests.synthetic import synthetic_tables, write_folder

YEARS = ("2010", "2011", "2012", "2013", "2014", "2015")
TOLD = "Least squares did not converge for Sector 1"


@pytest.fixture
def estimated(monkeypatch, tmp_path, capsys):
    """The model, and what `ccge estimate` said, when the solver gets a single step."""
    monkeypatch.setattr(least_squares, "MOST_STEPS", 1)
    monkeypatch.chdir(tmp_path)
    write_folder(synthetic_tables(4, YEARS, density=1), tmp_path / "tables")
    assert main(["estimate", "tables", "--periods", *YEARS, "-o", "m.ccge"]) == 0
    return ccge.load("m.ccge"), " ".join(capsys.readouterr().out.split())


def objectives(model):
    fit = parameters_of(model).description.least_squares
    return f"{number(fit.ols_objective, 6)} by nest-by-nest OLS, {number(fit.objective, 6)} jointly"


def test_by_the_estimate_command(estimated):
    model, said = estimated
    fit = parameters_of(model).description.least_squares
    assert fit.unconverged == tuple(parameters_of(model).codes)
    assert fit.objective == fit.ols_objective > 0
    assert "Not converged in 4 of 4 sectors, which keep OLS: Sector 1 (0001)" in said
    assert objectives(model) in said


@pytest.mark.parametrize("technology", ["least-squares", "regularized"])
def test_beside_its_own_results_only(estimated, technology, capsys):
    model, scenario = estimated[0], ccge.Scenario({"0001": 1}, technology=technology)
    view = View("scenario", "m", model, scenario, model.hash)
    rankings = {name: ccge.rank(model, ccge.Scenario(technology=name)) for name in model.technologies}
    shown = [
        str(summary.answer(view, model.simulate(scenario), None)),
        str(effectiveness(view, rankings, technology, 1)),
    ]
    for command in ("simulate m.ccge --shock 0001=1", "rank m.ccge"):
        assert main([*command.split(), "--technology", technology]) == 0
        shown.append(" ".join("".join(capsys.readouterr()).split()))
    assert [TOLD in text and objectives(model) in text for text in shown] == [technology == "least-squares"] * 4


def test_on_the_method_page(estimated):
    view = View("method", "m", estimated[0], ccge.Scenario(), "", options=Options(tab="data"))
    assert "No minimum was found for Sector 1" in str(method_page(view))
