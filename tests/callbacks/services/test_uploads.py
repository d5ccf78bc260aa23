import errno
import os
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest.mock import Mock

import pytest

from callbacks.services import Services
from callbacks.services.limits import MAX_UPLOAD_BYTES
from callbacks.services.uploads import MAX_FILES, UploadError

FILES = {"flows_2015.csv": b"1,2", "../../outside.csv": b"3", "雇用者所得\\\0.xlsx": b"", "model": b"4"}


@pytest.fixture
def store(make_settings):
    return lambda **given: Services(make_settings(**given)).uploads


def contents(folder):
    return [path.read_bytes() for path in folder.rglob("*") if path.is_file() and path.name != "lock"]


def age(folder, days):
    for path in folder.rglob("*"):
        os.utime(path, (time.time() - days * 86400,) * 2)


def test_an_upload_is_there_for_every_worker_until_deleted(store, tmp_path):
    token = store().create(FILES)
    assert store().files(token) == FILES
    assert not store().has_model(token)
    store().save_model(token, b"estimated")
    assert store().has_model(token)
    assert store().files(token) == FILES
    store().delete(token)
    assert contents(tmp_path) == []


def test_neither_names_nor_tokens_become_paths(store, tmp_path):
    tokens = {store().create(FILES) for _ in range(3)}
    assert len(tokens) == 3 and all(len(token) >= 32 for token in tokens)
    paths = " ".join(str(path.relative_to(tmp_path)) for path in tmp_path.rglob("*"))
    assert not any(word in paths for word in ["outside", "flows", *tokens])


@pytest.mark.parametrize("token", ["0" * 32, "", ".", "..", "lock", "\0", "\ud800", "x" * 5000, None])
def test_an_unknown_token_is_refused(store, token):
    uploads = store()
    kept = uploads.create(FILES)
    for action in (uploads.files, uploads.has_model, uploads.delete, lambda token: uploads.save_model(token, b"")):
        with pytest.raises(UploadError, match="expired or was deleted"):
            action(token)
    assert uploads.files(kept) == FILES


def test_an_expired_upload_is_refused_and_swept_away(store, tmp_path):
    token = store().create(FILES)
    age(tmp_path, 6.9)
    store().sweep()
    assert store().files(token) == FILES
    age(tmp_path, 7.1)
    with pytest.raises(UploadError, match="expired"):
        store().files(token)
    store().sweep()
    assert contents(tmp_path) == []


def test_a_full_store_refuses_and_evicts_only_the_expired(store, tmp_path):
    uploads, files = store(upload_store_mb=1), {"table": bytes(600_000)}
    token = uploads.create(files)
    for action in (lambda: uploads.create(files), lambda: uploads.save_model(token, bytes(600_000))):
        with pytest.raises(UploadError, match="no room"):
            action()
    for _ in range(2):
        uploads.save_model(token, bytes(300_000))
    assert uploads.files(token) == files
    age(tmp_path, 8)
    assert uploads.files(uploads.create(files)) == files


def test_simultaneous_uploads_respect_the_limit(store):
    def upload(_):
        try:
            return store(upload_store_mb=1).create({"table": bytes(300_000)})
        except UploadError:
            return None

    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(upload, range(8))) - {None}) == 3


def test_one_upload_is_bounded(store):
    with pytest.raises(UploadError, match="50 MB"):
        store().create({"a": bytes(MAX_UPLOAD_BYTES), "b": b"1"})
    with pytest.raises(UploadError, match="at most"):
        store().create({str(number): b"" for number in range(MAX_FILES + 1)})


def test_an_interrupted_write_keeps_the_old_model(store, monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    uploads = store()
    token = uploads.create(FILES)
    uploads.save_model(token, b"first")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(UploadError, match="disk may be full"):
        uploads.save_model(token, b"second")
    assert uploads.model_path(token).read_bytes() == b"first"


def test_what_a_killed_writer_left_is_cleared(store, tmp_path):
    folder = store().model_path(store().create({})).parent
    for path in (folder.with_name("0" * 64) / "model", folder / ".0123456789abcdef", folder.with_name("draft") / "0"):
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(b"half done")
    store().sweep()
    assert contents(tmp_path) == [b"[]"]


@pytest.mark.parametrize("make", [Path.mkdir, Path.touch, lambda path: path.symlink_to("nowhere")])
@pytest.mark.parametrize("name", [".snapshot", ".0123456789abcdef", "../.trash", "../" + "a" * 64, "../discarded"])
def test_what_other_programs_leave_in_the_store_blocks_nothing(store, make, name):
    uploads = store()
    littered = uploads.create(FILES)
    make(uploads.model_path(littered).parent / name)
    other = uploads.create(FILES)
    uploads.save_model(littered, b"estimated")
    for token in (other, littered):
        assert uploads.files(token) == FILES
        uploads.delete(token)


def test_an_upload_that_is_being_read_on_windows_is_deleted_at_once_and_removed_later(store, tmp_path, monkeypatch):
    def in_use(*_, **__):
        raise PermissionError("The file is being used by another process")

    monkeypatch.setattr("callbacks.services.uploads.LEFTOVER_SECONDS", 0)
    uploads = store()
    token = uploads.create(FILES)
    uploads.sweep()
    with monkeypatch.context() as windows:
        for action in ("unlink", "rename", "rmdir"):
            windows.setattr(os, action, in_use)
        uploads.delete(token)
        with pytest.raises(UploadError, match="was deleted"):
            store().files(token)
    assert contents(tmp_path)
    uploads.sweep()
    assert contents(tmp_path) == []


def test_a_model_that_is_being_read_on_windows_is_replaced_a_moment_later(store, monkeypatch):
    uploads, replace, refusals = store(), os.replace, [PermissionError("The file is in use")]
    token = uploads.create(FILES)

    def refuse_once(*paths):
        if refusals:
            raise refusals.pop()
        replace(*paths)

    monkeypatch.setattr(os, "replace", refuse_once)
    uploads.save_model(token, b"second")
    assert uploads.model_path(token).read_bytes() == b"second" and not refusals


def test_only_a_full_disk_is_called_one(store, monkeypatch):
    monkeypatch.setattr(os, "fsync", Mock(side_effect=OSError(errno.EIO, "Input/output error")))
    with pytest.raises(UploadError, match="its log says why"):
        store().create(FILES)


def test_uploads_can_be_turned_off(store):
    token, closed = store().create(FILES), store(uploads=False)
    assert not closed.enabled
    for action in (lambda: closed.create(FILES), lambda: closed.files(token)):
        with pytest.raises(UploadError, match="turned off"):
            action()


def test_the_policy_states_the_settings(store):
    policy = store(upload_days=1, upload_store_mb=1500).policy
    assert all(part in policy for part in ("50 MB", "for 1 day,", "1,500 MB"))
