import os
import pickle
import shutil
import signal
import struct
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

import pytest
from flask import Flask
from redis import Redis

from callbacks.services import Services, cache, fingerprint
from tests.callbacks.services.helpers import ROOT, environment, full_disk, redis_server, wait_for


@pytest.fixture(params=["files", "redis"])
def settings(request, make_settings):
    url = request.getfixturevalue("redis").url if request.param == "redis" else None
    return make_settings(redis_url=url, cache_mb=1)


def stored(settings):
    """The store's raw entries, each with a function that overwrites it."""
    if settings.redis_url:
        client = Redis.from_url(settings.redis_url)
        return [(client.get(key), lambda data, key=key: client.set(key, data)) for key in client.keys("ccge:cache:*")]
    return [(path.read_bytes(), path.write_bytes) for path in (settings.data_dir / "cache").iterdir()]


@pytest.mark.parametrize("value", [{"gain": 1.5}, None])
def test_a_result_is_computed_once_for_all_workers(settings, value):
    compute, one = Mock(return_value=value), Services(settings)
    assert one.cache.peek("key") is None
    assert one.cache.fetch("key", compute) == value
    other = pickle.loads(pickle.dumps(one))
    with Flask("another app").test_request_context():
        assert other.cache.fetch("key", compute) == other.cache.peek("key") == value
    assert compute.call_count == 1
    assert other.cache.fetch("other key", lambda: 2) == 2


def test_threads_that_ask_together_wait_for_one_computation(make_settings):
    results, compute = Services(make_settings()).cache, Mock(side_effect=lambda: time.sleep(0.2) or "slow")
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda _: results.fetch("key", compute), range(4))) == {"slow"}
    assert compute.call_count == 1


def test_other_code_ignores_old_results(make_settings, monkeypatch):
    results = Services(make_settings()).cache
    results.fetch("key", lambda: "old")
    monkeypatch.setattr(cache, "CODE", "other")
    assert results.fetch("key", lambda: "new") == "new"


def test_the_fingerprint_follows_the_code_and_libraries_but_not_the_place(tmp_path, monkeypatch):
    def now():
        return fingerprint.fingerprint(tmp_path, fingerprint.LIBRARIES)

    for package in fingerprint.PACKAGES:
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__", "*.ccge"))
    seen = [now()]
    assert seen == [cache.CODE]
    for name in ("ccge/parameters/kernel.py", "callbacks/results.py", "layouts/pages/method.md", "ccge/new.py"):
        with (tmp_path / name).open("a") as file:
            file.write("\n")
        seen.append(now())
    monkeypatch.setattr(fingerprint, "version", lambda library: "99")
    assert len({*seen, now()}) == 6


def test_an_error_is_passed_on_and_not_cached(make_settings):
    results = Services(make_settings()).cache
    with pytest.raises(OSError, match="from the computation"):
        results.fetch("key", Mock(side_effect=OSError("from the computation")))
    assert results.fetch("key", lambda: 1) == results.peek("key") == 1


def test_the_cache_is_bounded_in_bytes_and_keeps_the_newest(settings):
    workers = [Services(settings).cache for _ in range(3)]
    for number in range(240):
        workers[number % 3].fetch(str(number), lambda: os.urandom(15_000))
        if number % 7 == 0:
            assert sum(len(data) for data, _ in stored(settings)) <= 1_000_000
    assert len(workers[0].fetch("too large", lambda: os.urandom(2_000_000))) == 2_000_000
    assert [workers[0].peek(key) is not None for key in ("0", "220", "239", "too large")] == [False, True, True, False]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:-9],
        lambda data: data.replace(struct.pack(">d", 1.5), struct.pack(">d", 2.5)),
    ],
    ids=["emptied", "cut short", "another number"],
)
def test_a_damaged_entry_is_computed_again(settings, damage):
    results, compute = Services(settings).cache, Mock(return_value=1.5)
    results.fetch("key", compute)
    ((data, overwrite),) = stored(settings)
    overwrite(damage(data))
    assert results.fetch("key", compute) == results.fetch("key", compute) == 1.5
    assert compute.call_count == 2


def test_the_folder_is_private_and_can_be_deleted(make_settings, tmp_path):
    folder = tmp_path / "data" / "cache"
    folder.mkdir(mode=0o755, parents=True)
    results = Services(make_settings()).cache
    results.fetch("key", lambda: 1)
    assert folder.stat().st_mode & 0o777 == 0o700
    shutil.rmtree(folder)
    assert results.fetch("key", lambda: 2) == results.peek("key") == 2


def test_another_users_folder_is_not_trusted(make_settings, monkeypatch):
    Services(make_settings()).cache.fetch("key", lambda: "theirs")
    monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)
    assert Services(make_settings()).cache.fetch("key", lambda: "ours") == "ours"


def test_a_full_disk_leaves_scenarios_working_and_no_litter(tmp_path):
    script = """
from callbacks.services import Services, read_settings
from callbacks.services.uploads import UploadError
from callbacks.services.web import empty_app
services = Services(read_settings())
empty_app(services)
print(services.cache.fetch("key", lambda: 1.5), services.cache.fetch("key", lambda: 2.5))
try:
    services.uploads.create({"flows.csv": b"1,2"})
except UploadError as error:
    print(error)
"""
    output = subprocess.check_output(
        [sys.executable, "-B", "-c", script],
        cwd=ROOT,
        env=environment(data_dir=tmp_path),
        text=True,
        stderr=subprocess.DEVNULL,
        preexec_fn=full_disk,
    )
    assert output.startswith("1.5 2.5\n")
    assert "disk may be full" in output
    assert {path.name for path in tmp_path.rglob("*") if path.is_file()} <= {"lock"}


def test_a_lost_redis_leaves_results_uncached_until_it_is_back(redis, make_settings, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "PAUSE_SECONDS", 0.05)
    results = Services(make_settings(redis_url=redis.url)).cache
    results.fetch("key", lambda: 1)
    redis.kill()
    redis.wait()
    assert [results.fetch("key", lambda value=value: value) for value in (2, 3)] == [2, 3]
    with redis_server(redis.port, tmp_path):
        wait_for(lambda: results.fetch("key", lambda: 4) == results.peek("key"))


def test_a_frozen_redis_is_asked_once_and_then_left_alone(redis, make_settings, monkeypatch, caplog):
    monkeypatch.setattr(cache, "PAUSE_SECONDS", 600)
    results = Services(make_settings(redis_url=redis.url)).cache
    results.fetch("key", lambda: "cached")
    redis.send_signal(signal.SIGSTOP)
    assert [results.fetch("key", lambda: "fresh") for _ in range(20)] == ["fresh"] * 20
    assert caplog.text.count("The cache failed") == 1
