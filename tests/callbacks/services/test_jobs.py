import multiprocessing.util
import os
import shutil
import sys
import threading

import psutil
import pytest
from cachelib import FileSystemCache

from callbacks.services.jobs import records, scheduler
from tests.callbacks.services.helpers import ROOT, Tab, environment, free_port, has_ended, running, wait_for
from tests.callbacks.services.toy import Work


@pytest.fixture(autouse=True)
def _quick_handover(monkeypatch):
    monkeypatch.setattr(scheduler, "HANDOVER_SECONDS", 0.5)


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
    work, urls = Work(tmp_path, "oil"), [serve_toy(), serve_toy()]
    tabs = [Tab(urls[number % 2]).start(work.request(view=f" {number}")) for number in range(6)]
    assert [tab.wait_for_progress() for tab in tabs] == [0.25] * 6
    work.finish()
    assert [tab.result() for tab in tabs] == [f"oil done {number}" for number in range(6)]
    assert len(work.runs) == 1


def test_running_jobs_are_bounded_across_workers(serve_toy, tmp_path):
    first, second = Work(tmp_path, "first"), Work(tmp_path, "second").finish()
    started = Tab(serve_toy(max_jobs=1)).start(first.request())
    started.wait_for_progress()
    waiting = Tab(serve_toy(max_jobs=1)).start(second.request())
    assert Tab(serve_toy(max_jobs=1, job_wait_seconds=0)).start(second.request()).failure() == records.BUSY.message
    assert waiting.poll() == {"progress": None}
    assert second.runs == []
    first.finish()
    assert (started.result(), waiting.result()) == ("first done", "second done")


def test_a_job_that_no_page_shows_gives_way_to_one_that_a_page_waits_for(serve_toy, tmp_path, monkeypatch):
    monkeypatch.setattr(scheduler, "SHOWN_SECONDS", 2)
    url, shown, left = serve_toy(), Work(tmp_path, "shown"), Work(tmp_path, "left")
    tabs = [Tab(url).start(work.request()) for work in (shown, left)]
    assert [tab.wait_for_progress() for tab in tabs] == [0.25, 0.25]
    wanted = Tab(url).start(Work(tmp_path, "wanted").finish().request())
    wait_for(lambda: tabs[0].poll() and "view" in wanted.poll())
    shown.finish()
    assert (wanted.result(), tabs[0].result()) == ("wanted done", "shown done")
    assert tabs[1].failure() == records.DISPLACED.message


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


def test_the_log_blames_memory_only_for_a_job_that_was_killed(serve_toy, tmp_path, caplog):
    tab = Tab(serve_toy())
    assert tab.start(Work(tmp_path, "oil").request(error="exit")).failure() == records.KILLED.message
    assert "ended with status 3" in caplog.text and "memory" not in caplog.text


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
    work, tab = Work(tmp_path, "oil").finish(), Tab(serve_toy())
    with monkeypatch.context() as patch:
        patch.setattr(FileSystemCache, "set", lambda *_: False)
        assert tab.start(work.request()).failure() == records.UNAVAILABLE.message
    assert tab.start(work.request()).result() == "oil done"


@pytest.mark.parametrize(
    "harm", [shutil.rmtree, lambda folder: [path.write_bytes(b"x" * 99) for path in files(folder)]]
)
def test_a_job_whose_notes_are_deleted_or_damaged_stops_and_can_be_run_again(serve_toy, tmp_path, harm):
    tab, work = Tab(serve_toy()), Work(tmp_path, "oil")
    tab.start(work.request()).wait_for_progress()
    process = psutil.Process(work.runs[0])
    process.suspend()  # Or it could write a note in the midst of the harm.
    harm(tmp_path / "data" / "jobs")
    assert tab.failure() == records.KILLED.message
    wait_for(lambda: has_ended(process.pid))
    assert tab.start(work.finish().request()).result() == "oil done"


def files(folder):
    return [path for path in folder.iterdir() if path.is_file()]


@pytest.mark.slow
def test_a_job_imports_nothing_from_the_folder_that_the_server_was_started_in(tmp_path):
    for name in ("callbacks", "signal", "numpy"):
        (tmp_path / f"{name}.py").write_text(f"open('{name}.ran', 'w')")
    port = free_port()
    command = [sys.executable, ROOT / "app.py", "--port", str(port)]
    with running(command, environment(data_dir=tmp_path / "data"), cwd=tmp_path, port=port):
        assert Tab(f"http://127.0.0.1:{port}").start("/risk?model=japan&draws=10").failure() is None
    assert list(tmp_path.glob("*.ran")) == []
