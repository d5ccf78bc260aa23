import multiprocessing.util
import os
import shutil
import sqlite3
import threading

import diskcache
import psutil
import pytest

from callbacks.services.jobs import records, scheduler
from callbacks.services.jobs.board import DiskBoard, RedisBoard
from tests.callbacks.services.helpers import Tab, has_ended, wait_for
from tests.callbacks.services.toy import Work


def test_a_job_runs_in_a_slightly_nicer_process_and_reports_progress(serve_toy, tmp_path):
    work = Work(tmp_path, "oil")
    tab = Tab(serve_toy(), serve_toy()).start(work.request())
    assert tab.wait_for_progress() == 0.25
    (pid,) = work.runs
    assert 0 < psutil.Process(pid).nice() - psutil.Process().nice() <= 3, "lower, and it starves on a busy machine"
    work.finish()
    assert tab.result() == "oil done"
    wait_for(lambda: has_ended(pid))


def test_a_job_works_without_fork_as_it_must_once_the_temporary_folder_is_cleaned(serve_toy, tmp_path, stack):
    tab, before, after = Tab(serve_toy()), Work(tmp_path, "before").finish(), Work(tmp_path, "after")
    assert tab.start(before.request()).result() == "before done"
    folder = multiprocessing.util.get_temp_dir()
    os.rename(folder, f"{folder}-cleaned")
    stack.callback(os.rename, f"{folder}-cleaned", folder)
    tab.start(after.request()).wait_for_progress()
    assert "multiprocessing.spawn" in " ".join(psutil.Process(after.runs[0]).cmdline())
    after.finish()
    assert tab.result() == "after done"


def test_a_job_inherits_no_lock_from_the_server(serve_toy, tmp_path, monkeypatch):
    held = threading.Lock()
    monkeypatch.setattr(Work, "compute", lambda *_: "forked from the server" if held.locked() else "")
    with held:
        assert Tab(serve_toy()).start(Work(tmp_path, "oil").finish().request()).result() == "oil done"


def test_identical_jobs_run_once_and_each_page_gets_its_own_view(serve_toy, tmp_path):
    work, urls = Work(tmp_path, "oil"), [serve_toy(job_wait_seconds=0), serve_toy(job_wait_seconds=0)]
    tabs = [Tab(urls[number % 2]).start(work.request(view=f" {number}")) for number in range(6)]
    assert [tab.wait_for_progress() for tab in tabs] == [0.25] * 6
    work.finish()
    assert [tab.result() for tab in tabs] == [f"oil done {number}" for number in range(6)]
    assert len(work.runs) == 1


def test_running_jobs_are_bounded_across_workers(serve_toy, tmp_path):
    first, second = Work(tmp_path, "first"), Work(tmp_path, "second").finish()
    running = Tab(serve_toy(max_jobs=1)).start(first.request())
    waiting = Tab(serve_toy(max_jobs=1)).start(second.request())
    running.wait_for_progress()
    assert Tab(serve_toy(max_jobs=1, job_wait_seconds=0)).start(second.request()).failure() == records.BUSY.message
    assert "response" not in waiting.poll()
    assert second.runs == []
    first.finish()
    assert (running.result(), waiting.result()) == ("first done", "second done")


def test_one_unwatched_job_gives_way_to_each_that_a_page_waits_for(serve_toy, tmp_path, monkeypatch):
    url, left = serve_toy(job_wait_seconds=0), [Work(tmp_path, name) for name in ("first", "second")]
    with monkeypatch.context() as patch:
        patch.setattr(scheduler, "WATCHED_SECONDS", 0.001)
        tabs = [Tab(url).start(work.request()) for work in left]
    assert [tab.wait_for_progress() for tab in tabs] == [0.25, 0.25]
    assert Tab(url).start(Work(tmp_path, "wanted").finish().request()).result() == "wanted done"
    left[1].finish()
    assert (tabs[0].failure(), tabs[1].result()) == (records.DISPLACED.message, "second done")


def test_a_cached_result_needs_no_slot(serve_toy, tmp_path):
    url, done, slow = serve_toy(max_jobs=1, job_wait_seconds=0), Work(tmp_path, "done"), Work(tmp_path, "slow")
    Tab(url).start(done.finish().request()).result()
    blocker = Tab(serve_toy(max_jobs=1)).start(slow.request())
    blocker.wait_for_progress()
    assert Tab(url).start(done.request()).result() == "done done"
    blocker.cancel()


def test_long_work_after_a_cached_step_leaves_the_server(serve_toy, tmp_path):
    tab, first, second = Tab(serve_toy()), Work(tmp_path, "first").finish(), Work(tmp_path, "second")
    tab.start(first.request()).result()
    tab.start(first.request(then="second")).wait_for_progress()
    assert second.runs[-1] != os.getpid()
    second.finish()
    assert tab.result() == "second done"


def test_cancelling_kills_the_job_and_a_waiting_page_takes_over(serve_toy, tmp_path):
    work, urls = Work(tmp_path, "oil"), [serve_toy(), serve_toy()]
    first, second = Tab(*urls).start(work.request()), Tab(*urls).start(work.request())
    first.wait_for_progress()
    first.cancel()
    assert first.failure() == records.CANCELLED.message
    wait_for(lambda: has_ended(work.runs[0]))
    work.finish()
    assert second.result() == "oil done"
    assert len(work.runs) == 2


def test_a_killed_job_shows_an_error_and_can_be_rerun(serve_toy, tmp_path):
    work, tab = Work(tmp_path, "oil"), Tab(serve_toy(max_jobs=1))
    tab.start(work.request()).wait_for_progress()
    psutil.Process(work.runs[0]).kill()
    assert tab.failure() == records.KILLED.message
    assert tab.start(work.finish().request()).result() == "oil done"


def test_a_job_past_its_time_limit_is_stopped(serve_toy, tmp_path):
    work = Work(tmp_path, "oil")
    assert Tab(serve_toy(job_seconds=0.5)).start(work.request()).failure() == records.TOO_SLOW.message
    assert all(map(has_ended, work.runs))


def test_errors_become_plain_messages(serve_toy, tmp_path):
    work, tab = Work(tmp_path, "oil"), Tab(serve_toy())
    assert tab.start("nonsense").failure() == "That is no request."
    assert tab.start(work.request(error="plain")).failure() == "Labor runs out."
    assert tab.start(work.request(error="bug")).failure() == records.FAILED.message
    assert tab.start(work.request(view="x" * 600_000)).failure() == records.TOO_LARGE.message


def test_two_apps_in_one_process_keep_their_own_jobs(serve_toy, tmp_path):
    urls = {name: serve_toy(signature=name, data_dir=tmp_path / name) for name in "AB"}
    work = Work(tmp_path, "oil").finish()
    assert [Tab(urls[name]).start(work.request()).result() for name in "AB"] == ["oil doneA", "oil doneB"]
    assert len(work.runs) == 2


def test_a_full_disk_refuses_jobs_until_there_is_room(serve_toy, tmp_path, monkeypatch):
    def full(*_, **__):
        raise sqlite3.OperationalError("database or disk is full")

    work, tab = Work(tmp_path, "oil").finish(), Tab(serve_toy())
    with monkeypatch.context() as patch:
        patch.setattr(diskcache.Cache, "set", full)
        assert tab.start(work.request()).failure() == records.UNAVAILABLE.message
    assert tab.start(work.request()).result() == "oil done"


def test_a_damaged_or_deleted_job_store_is_made_anew(serve_toy, tmp_path):
    folder = tmp_path / "data" / "jobs"
    folder.mkdir(parents=True)
    (folder / "cache.db").write_bytes(b"not a database" * 1000)
    tab, work = Tab(serve_toy()), Work(tmp_path, "oil").finish()
    assert tab.start(work.request()).failure() == records.UNAVAILABLE.message
    assert tab.start(work.request()).result() == "oil done"
    shutil.rmtree(folder)
    assert Tab(*tab.urls, serve_toy()).start(work.request()).result() == "oil done"


@pytest.mark.parametrize("kind", ["disk", "redis"])
def test_a_lease_has_one_holder_until_it_is_released_or_expires(kind, request, tmp_path):
    board = DiskBoard(tmp_path) if kind == "disk" else RedisBoard(request.getfixturevalue("redis").url)
    assert board.hold("slot", "a", 60)
    assert not board.hold("slot", "b", 60)
    board.release("slot", "b")
    assert board.get("slot") == "a"
    board.release("slot", "a")
    assert board.hold("slot", "b", 60)
    assert board.hold("slot", "b", 0.01)
    wait_for(lambda: board.hold("slot", "a", 60), seconds=30)
