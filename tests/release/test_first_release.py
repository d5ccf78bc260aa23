"""What b6e843f released keeps working, with its numbers. Later releases may add names, keys and columns."""

import importlib
import json

import pytest

import ccge
from callbacks.services import Services, Settings
from ccge.cli import main
from tests.callbacks.conftest import Screen
from tests.release import record

ANSWERS = json.loads(record.ANSWERS.read_text())
PAGES = {
    "": "overview costs sectors why whatif compare export",
    "effectiveness": "ranking order technologies",
    "history": "path restoration growth",
    "structure": "",
    "sector": "trade cascade matrices sigma",
    "household": "",
    "evidence": "",
    "risk": "",
    "method": "model data",
    "upload": "",
}
OPTIONS = (
    "sector=C19&sellers=Primary&buyers=Tertiary&measure=quantity&injection=500&imports=hide&compare=ratio"
    "&fraction=0.5&through=leontief&split=1&draws=10&volatility=1&seed=3"
)


def assert_holds(now, then, place="answer", rel=1e-7):
    """All that was there still is."""
    if isinstance(then, dict):
        assert then.keys() <= now.keys(), place
        for key in then:
            assert_holds(now[key], then[key], f"{place}.{key}", rel)
    elif isinstance(then, list):
        assert len(now) == len(then), place
        for position, pair in enumerate(zip(now, then, strict=True)):
            assert_holds(*pair, f"{place}[{position}]", rel)
    else:
        assert now == (pytest.approx(then, rel=rel, abs=1e-9) if isinstance(then, float) else then), place


@pytest.fixture(scope="module")
def services(tmp_path_factory):
    return Services(Settings(data_dir=tmp_path_factory.mktemp("data"), models_dir=record.STORED))


def test_names_and_arguments():
    assert_signatures_hold(ANSWERS)


def assert_signatures_hold(answers):
    assert set(answers["names"]) <= set(ccge.__all__) and all(hasattr(ccge, name) for name in ccge.__all__)
    for name, then in answers["signatures"].items():
        now = record.signatures()[name]
        positional = [each for each in then if each[1] != "KEYWORD_ONLY"]
        assert now[: len(positional)] == positional, name
        assert all(each in now for each in then), name
        assert all(each[2] for each in now if each not in then), f"{name} has a new argument without a default"


def test_the_model_file_and_the_tables_give_their_numbers():
    assert_holds(record.in_python(), ANSWERS["python"])


def test_the_model_file_is_saved_whole(tmp_path):
    ccge.load(record.MODEL).save(tmp_path / "again.ccge")
    assert ccge.load(tmp_path / "again.ccge").hash == ANSWERS["python"]["hash"]


@pytest.mark.parametrize("command", ANSWERS["commands"])
def test_commands_print_their_keys_and_numbers(command):
    assert_holds(record.printed(command), ANSWERS["commands"][command])


@pytest.mark.parametrize(
    ("command", "flags"),
    [
        ("estimate", "--output --periods --years --mapping --concordance --to-groups --wage --capital-price"),
        ("backtest", "--periods --target --mapping --concordance --to-groups --wage --capital-price --json"),
        ("import bea", "--make --use --periods --output --prices"),
        ("sectors", "MODEL"),
        ("", "--version"),
    ],
)
def test_the_other_flags(command, flags, capsys):
    assert main([*command.split(), "--help"]) == 0
    text = capsys.readouterr().out
    assert [flag for flag in flags.split() if flag not in text] == []


@pytest.mark.parametrize("link", [link for link in ANSWERS["links"] if link != "/?model=us-detail"])
def test_links_show_their_gain(services, link):
    """But for the bare opening page, whose worked scenario is no promise. A copied link always names its shocks."""
    assert Screen(services, link).gain == pytest.approx(ANSWERS["links"][link], rel=1e-9)


@pytest.mark.parametrize("name", ANSWERS["bundled"])
def test_a_link_with_the_released_hash_opens_without_a_warning(services, name):
    released, gain = ANSWERS["bundled"][name]
    link = f"/?model={name}&shock={record.BUNDLED[name]}:-10&tab=sectors&hash="
    shown = Screen(services, link + released[:12])
    assert shown.gain == pytest.approx(gain, rel=1e-9) and "Different parameters" not in shown.text
    assert "Different parameters" in Screen(services, link + ANSWERS["python"]["hash"][:12]).text


@pytest.mark.parametrize("page", PAGES)
def test_every_page_and_tab_opens(services, page):
    for tab in PAGES[page].split() or [""]:
        assert Screen(services, f"/{page}?model=japan&shock=B:-10&tab={tab}&{OPTIONS}").error is None


def test_settings_keep_their_names_and_defaults():
    assert_holds(Settings().model_dump(mode="json"), ANSWERS["settings"])


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("callbacks.services.gunicorn", "wsgi_app"),
        ("ccge.bundled.rebuild", "rebuild"),
        ("ccge.cli", "main"),
        ("app", "main"),
        ("app", "create_app"),
    ],
)
def test_module_paths_in_the_manual(module, name):
    assert hasattr(importlib.import_module(module), name)
