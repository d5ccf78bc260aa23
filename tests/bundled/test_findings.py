import numpy as np
import pytest

import ccge
from ccge.analysis import outside
from ccge.analysis.verdicts import verdicts
from ccge.bundled import findings as bundled_findings
from ccge.bundled import rebuild
from ccge.estimation import findings, replays
from ccge.outcome import parameters_of
from ccge.parameters.bundled import COUNTRIES
from ccge.parameters.findings import stored_findings
from tests.bundled.test_rebuild import assert_same
from tests.equilibrium.economies import bundled

STORED = stored_findings()


def test_the_findings_are_those_of_the_bundled_backtests():
    for name, stored in STORED.countries.items():
        assert_same(findings.country(parameters_of(bundled(name)).description.evidence.splits), stored)
    assert list(STORED.countries) == list(COUNTRIES)


def test_the_backtests_agree_with_a_separate_implementation():
    errors = STORED.errors
    assert list(errors.mean()[["regularized", "leontief", "uniform"]]) == pytest.approx([1.02, 1.11, 0.99], abs=0.006)
    wins = errors.lt(errors[["cobb-douglas", "leontief"]].min(axis=1), axis=0).sum()
    assert (wins["regularized"], wins["uniform"]) == (16, 30)
    prices = np.array(
        [[each.prices_explained[name] for name in ("paper", "open")] for each in STORED.countries.values()]
    )
    assert (prices[:, 1] > prices[:, 0]).sum() == 33
    assert list(np.median(prices, axis=0)) == pytest.approx([-0.01, 0.06], abs=0.007)


def test_the_replays_agree_with_a_separate_implementation():
    def ends(scores):
        return pytest.approx((min(scores), max(scores)), abs=0.006)

    assert ends([each.explained for each in STORED.episodes]) == (0.45, 0.78)
    assert ends([each.textbook.explained for each in STORED.episodes]) == (0.08, 0.34)
    assert ends([each.explained_elsewhere for each in STORED.episodes]) == (0, 0.09)
    boom = STORED.episodes[3]
    changes = np.expm1([*boom.move(boom.sector), boom.observed_output, boom.output])
    assert list(changes) == pytest.approx([1.27, 1.09, 0.01, 0.09, 0.15], abs=0.006)
    assert STORED.tariffs.explained == pytest.approx({"short": 0.25, "textbook": 0.10}, abs=0.005)
    assert STORED.tariffs.placebo == pytest.approx({"short": -0.48, "textbook": -0.10}, abs=0.005)


def test_the_other_studies_agree_with_a_separate_implementation():
    def ours(source):
        return [100 * check.ours for check in STORED.outside if check.source == source]

    assert ours(outside.NAFTA) == pytest.approx([1.715, 0.323, 0.112], abs=0.0005)
    assert ours(outside.BUDGET_OFFICE) == pytest.approx([-0.69], abs=0.005)
    assert ours(outside.BUDGET_LAB) == pytest.approx([-0.66, 1.5, -1.0, -2.7], abs=0.05)


def test_the_checks_on_the_bundled_economies_are_solved_as_stored():
    found = [*outside.consumer_checks(bundled("us-detail")), outside.budget_office_check(bundled("us-summary"))]
    for check, stored in zip(found, STORED.outside, strict=False):
        assert_same(check, stored, abs=2e-6)


def test_the_replays_and_the_worlds_are_solved_as_stored(shared):
    folder, episode, trial = shared / "tables", STORED.episodes[0], STORED.trials[0]
    summary, country = (rebuild.tables_of(folder, name) for name in ("us-summary", trial.country))
    assert_same(replays.episode(summary, episode.sector, episode.start, episode.end), episode, abs=2e-4)
    assert_same(replays.trial(trial.country, country, trial.start, trial.end), trial, abs=2e-4)
    assert_same(bundled_findings.tariff_test(folder), STORED.tariffs, abs=2e-4)
    for check, stored in zip(bundled_findings.outside_checks(folder), STORED.outside, strict=True):
        assert_same(check, stored, abs=2e-6)


def test_the_held_out_countries_have_no_say_in_the_trend(shared, monkeypatch):
    monkeypatch.setattr(findings, "WEIGHTS", (0.0, 0.4, 1.0))
    read = {name: rebuild.tables_of(shared / "tables", f"wiod-{name}") for name in ("deu", "fra", "mex")}
    splits = bundled_findings.WORLD_SPLITS[:1]
    one, other = (findings.trends({"a": read["deu"], "b": read[name]}, splits) for name in ("fra", "mex"))
    for first, second in zip(one, other, strict=True):
        assert (first.weight, first.scores["a"], first.held_out) == (second.weight, second.scores["a"], ("b",))
        assert first.scores["b"] != second.scores["b"]


def test_a_verdict_follows_its_figures():
    def answer(findings, word):
        return next(each.verdict for each in verdicts(findings) if word in each.question)

    fooled = STORED.tariffs.model_copy(update={"placebo": {"short": 0.2}})
    assert (answer(STORED, "2025"), answer(STORED.model_copy(update={"tariffs": fooled}), "2025")) == ("Partly", "No")
    opposite = STORED.model_copy(update={"outside": [c.model_copy(update={"ours": -c.ours}) for c in STORED.outside]})
    assert [answer(opposite, word) for word in ("other studies", "world model")] == ["No", "No"]


def test_a_missing_episode_is_named(tmp_path):
    with pytest.raises(ccge.TableError, match=r"can't open .*duties\.csv"):
        bundled_findings.tariff_test(tmp_path / "tables")
