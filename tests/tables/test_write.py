import os
from dataclasses import replace

import pytest

from ccge.common.errors import TableError
from ccge.reading.read import read_tables
from ccge.tables.template import format_example, template_workbook
from ccge.tables.write import write_tables
from tests.reading.forms import CLEAN, assert_same, economy
from tests.synthetic import synthetic_tables


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_every_digit_survives(tmp_path):
    tables = synthetic_tables()
    write_tables(tables, tmp_path / "new" / "tables")
    assert_same(read_tables(tmp_path / "new" / "tables"), tables, rtol=0)
    assert os.listdir(tmp_path / "new") == ["tables"]


def test_text_that_looks_like_a_formula_stays_text(tmp_path):
    tables = economy(["=a", "b", "c"], ["=1+1", "@SUM(A1)", "-x"])
    write_tables(tables, tmp_path)
    assert "'=a,'=1+1," in (tmp_path / "sectors.csv").read_text()
    assert_same(read_tables(tmp_path), tables)


def test_writing_again_replaces_the_tables_and_nothing_else(tmp_path):
    (tmp_path / "thesis.tex").write_text("mine")
    write_tables(economy(seed=1), tmp_path)
    write_tables(CLEAN, tmp_path)
    assert_same(read_tables(tmp_path))
    assert contents(tmp_path)["thesis.tex"] == b"mine"


@pytest.mark.parametrize("name", ["prices.csv", "flows_1999.csv"])
def test_a_users_own_tables_are_neither_replaced_nor_mixed_in(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(TableError, match=name):
        write_tables(CLEAN, tmp_path)
    assert contents(tmp_path) == {name: b"mine"}


def test_an_input_is_never_replaced(tmp_path):
    write_tables(CLEAN, tmp_path)
    with pytest.raises(TableError, match="replace the input"):
        write_tables(CLEAN, tmp_path, keep=[tmp_path / "prices.csv"])


def test_a_failure_halfway_leaves_the_folder_as_it_was(tmp_path, monkeypatch):
    write_tables(CLEAN, tmp_path)
    before, move = contents(tmp_path), os.replace

    def locked(source, target):
        if source.name == "sectors.csv" and target.parent == tmp_path:
            raise PermissionError(13, "Permission denied")
        move(source, target)

    monkeypatch.setattr(os, "replace", locked)
    with pytest.raises(TableError, match="Permission denied"):
        write_tables(replace(CLEAN, prices=CLEAN.prices * 2), tmp_path)
    assert contents(tmp_path) == before


def test_the_template_reads_back():
    read = read_tables({"template.xlsx": template_workbook()})
    assert_same(read, format_example())
    for name in ("partners", "households", "world_prices"):
        assert getattr(read, name).to_dict() == getattr(format_example(), name).to_dict()
    assert read.reading.notes == ()
    assert [entry.worst_gap for entry in read.reading.balance] == [0, 0]
