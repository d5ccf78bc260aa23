"""What 66850b1 released keeps working. Its model files keep their numbers, and the bundled ones those of the paper."""

import json

import pytest

import ccge
from callbacks.services import Services, Settings
from ccge.outcome import parameters_of
from tests.callbacks.conftest import Screen
from tests.release import record_second as record
from tests.release.test_first_release import assert_holds, assert_signatures_hold

ANSWERS = json.loads(record.ANSWERS.read_text())


@pytest.fixture(scope="module")
def services(tmp_path_factory):
    return Services(Settings(data_dir=tmp_path_factory.mktemp("data"), models_dir=record.STORED))


def assert_parts_hold(now, then):
    """Both are numerical integrals, each to 1e-4 of their absolute sum."""
    assert now == pytest.approx(then, abs=2e-4 * sum(map(abs, then.values())))


def test_names_and_arguments():
    assert_signatures_hold(ANSWERS)


def test_the_model_file_and_the_tables_give_their_numbers():
    (exact, rough), (released, roughly_released) = record.in_python(), ANSWERS["python"]
    assert_holds(exact, released)
    assert_parts_hold(rough["parts"], roughly_released["parts"])
    assert_holds(rough, roughly_released | {"parts": {}}, rel=2e-4)


def test_the_model_file_is_saved_whole(tmp_path):
    ccge.load(record.MODEL).save(tmp_path / "again.ccge")
    assert ccge.load(tmp_path / "again.ccge").hash == ANSWERS["python"][0]["hash"]


def test_its_trade_results_ask_for_a_new_estimate_and_no_others_do():
    def kinds(model, closure):
        return [each.kind for each in model.simulate(ccge.Scenario({"0001": 1}, closure=closure)).warnings]

    assert "old-exports" in kinds(ccge.load(record.MODEL), "open")
    assert "old-exports" not in kinds(ccge.load(record.MODEL), "paper") + kinds(ccge.estimate(record.TABLES), "open")


@pytest.mark.parametrize("line", ANSWERS["commands"])
def test_commands_print_their_keys_and_numbers(line):
    """The small country's figure was wrong where partners pay different rates."""
    now, then = record.command(line), json.loads(json.dumps(ANSWERS["commands"][line]))
    if isinstance(then, dict):
        assert_parts_hold(now["parts"], then.pop("parts"))
        if "--partner-tariff" in line:
            assert now["companions"]["small_country"] < then["companions"].pop("small_country")
    assert_holds(now, then)


@pytest.mark.parametrize("link", ANSWERS["links"])
def test_links_show_their_gain(services, link):
    assert Screen(services, link).gain == pytest.approx(ANSWERS["links"][link], rel=1e-9)


def test_the_bundled_economies_know_their_released_hashes_and_keep_the_papers_numbers():
    for name, (released, gain) in ANSWERS["bundled"].items():
        model = ccge.load(name)
        assert released in parameters_of(model).description.supersedes, name
        assert record.paper_gain(model) == pytest.approx(gain, rel=1e-9), name


@pytest.mark.parametrize(
    "link",
    [
        "/countries?model=wiod-deu&world_price=B:50",
        "/?model=us-summary&tariff=all:10&foreign_tariff=all:10&tab=whopays",
        "/risk?model=japan&closure=open&draws=10&erratic=show",
        "/effectiveness?model=wiod-nor&closure=open",
        "/?model=japan&carry=us-summary&tariff=331:25&tariff=all:5",
    ],
)
def test_its_new_pages_and_parts_open(services, link):
    assert Screen(services, link).error is None


def test_settings_keep_their_names_and_defaults():
    assert_holds(Settings().model_dump(mode="json"), ANSWERS["settings"])
