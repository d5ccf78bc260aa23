"""docs/python.md against the product."""

import dataclasses
import doctest
import json
import re
import shlex
import zipfile
from pathlib import Path

import pytest

import ccge
from ccge.cli import main
from ccge.parameters.bundled import path_of
from tests.synthetic import synthetic_tables, write_folder

MANUAL = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")


@pytest.fixture
def my_tables(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_folder(synthetic_tables(years=("2012", "2017", "2022")), tmp_path / "my-tables")


@pytest.mark.parametrize("page", ["python.md", "world.md"])
def test_the_python_examples_print_what_the_manual_shows(my_tables, page):
    text = (Path(__file__).parents[2] / "docs" / page).read_text(encoding="utf-8")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, None, 0)
    failed, attempted = doctest.DocTestRunner(verbose=False).run(examples)
    assert failed == 0 < attempted


def test_the_commands_run(my_tables, capsys):
    lines = re.findall(r"^ccge (.+)$", MANUAL, re.MULTILINE)
    assert lines
    for line in lines:
        assert (main(shlex.split(line)), capsys.readouterr().err) == (0, ""), line


def test_the_manual_names_exactly_what_is_public():
    assert set(re.findall(r"\bccge\.(\w+)", MANUAL)) == set(ccge.__all__)
    for field in dataclasses.fields(ccge.Scenario):
        assert f"| `{field.name}` |" in MANUAL


def test_the_manual_names_exactly_the_members_of_a_model_file():
    with zipfile.ZipFile(path_of("us-summary")) as archive:
        members = {re.sub(r"gamma/[\w-]+", "gamma/TECHNOLOGY", name) for name in archive.namelist()}
    assert members == set(re.findall(r"`([\w/]+\.(?:npy|json))`", MANUAL))


def test_the_evidence_in_the_manual_is_what_the_command_prints(capsys):
    def words(text):
        return " ".join(re.sub(r"[|.:]( |$)", " ", text, flags=re.MULTILINE).split())

    assert main(["evidence"]) == 0
    manual = words((Path(__file__).parents[2] / "docs" / "evidence.md").read_text(encoding="utf-8"))
    said = [words(each) for each in capsys.readouterr().out.split("\n\n")]
    assert len(said) > 8 and [each for each in said if each not in manual] == []


def test_the_evidence_keeps_the_keys_that_were_released(capsys):
    assert main(["evidence", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["countries"]["wiod-deu"].keys() >= {"misallocated_percent", "prices_explained"}
    assert printed["trends"][0].keys() >= {"source", "weight", "held_out", "scores"}
    assert printed["outside"][0].keys() >= {"question", "source", "low", "high", "ours", "rigid"}
    episode = printed["episodes"][0]
    assert episode.keys() >= {"start", "end", "held", "explained", "main", "explained_elsewhere"}
    assert len(episode["codes"]) == len(episode["observed"]) == len(episode["predicted"])
