"""Kept machine code only ever saves time."""

import errno
import runpy
import shutil
import sys
from pathlib import Path

import numba
import pytest
from numba.core import caching

import ccge.parameters.compiling

LOOP = """
from ccge.parameters.compiling import compiled

@compiled
def scaled(x):
    return {formula}
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "numba"))
    return tmp_path / "numba"


@pytest.fixture
def start(tmp_path, folder):
    """Defines a loop as a new process would, and gives its value at 2 and whether it had to be compiled."""

    def run(formula="3 * x", **imported):
        (tmp_path / "loop.py").write_text(LOOP.format(formula=formula))
        scaled = runpy.run_path(str(tmp_path / "loop.py"), imported, run_name="<dynamic>")["scaled"]
        return scaled(2.0), bool(scaled.stats.cache_misses)

    return run


def test_code_is_compiled_once_and_again_when_its_source_changes(start):
    assert [start(), start(), start("4 * x"), start("4 * x")] == [(6, True), (6, False), (8, True), (8, False)]


def test_code_is_compiled_again_when_an_imported_constant_changes(start):
    assert [start("RATE * x", RATE=rate) for rate in (3, 3, 4)] == [(6, True), (6, False), (8, True)]


def flipped(content):
    return content[:2000] + bytes([content[2000] ^ 1]) + content[2001:]


@pytest.mark.parametrize("damage", [lambda content: b"", lambda content: content[:-9], flipped])
def test_damaged_code_is_compiled_again_and_replaced(start, folder, damage):
    start()
    (path,) = folder.glob("*/*")
    path.write_bytes(damage(path.read_bytes()))
    assert [start(), start()] == [(6, True), (6, False)]


def test_a_full_disk_only_costs_time_and_leaves_no_litter(start, folder, monkeypatch):
    def full(path, _):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    assert [start(), start()] == [(6, True), (6, True)]
    assert list(folder.glob("*/*")) == []


def test_no_folder_to_keep_code_in_only_costs_time(start, folder, monkeypatch):
    start()
    shutil.rmtree(folder)
    folder.touch()
    monkeypatch.setattr(numba.config, "CACHE_LOCATOR_CLASSES", "UserProvidedCacheLocator")
    assert [start(), start()] == [(6, True), (6, True)]


@pytest.mark.parametrize("gone", ["NullCache", "CompileResultCacheImpl"])
def test_loops_still_run_when_numbas_private_parts_are_gone(start, monkeypatch, gone):
    monkeypatch.delattr(caching, gone)
    for name in ("compiling", "kept_code"):  # So that they are imported anew, and put back afterwards.
        monkeypatch.setattr(ccge.parameters, name, sys.modules[f"ccge.parameters.{name}"])
        monkeypatch.delitem(sys.modules, f"ccge.parameters.{name}")
    assert [start(), start()] == [(6, True), (6, True)]
