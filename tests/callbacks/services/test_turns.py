import socket
import sys
from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from callbacks.services import turns
from callbacks.services.turns import Dropped, Turns
from ccge.common.time_limit import check_time
from tests.callbacks.services.helpers import GUNICORN, environment, free_port, running, wait_for

ENDLESS = "tests.callbacks.services.endless"


@pytest.fixture
def busy(monkeypatch):
    monkeypatch.setattr(turns, "SLOW_ANSWER_SECONDS", 600)
    monkeypatch.setattr(turns, "PATIENCE_SECONDS", 0.05)
    return Turns(threads=4)


def one_step(turn):
    with turn({}):
        check_time()
    return "done"


def test_an_extra_waits_for_an_answer_and_then_goes_on(busy, monkeypatch):
    monkeypatch.setattr(turns, "PATIENCE_SECONDS", 600)
    with ThreadPoolExecutor(1) as pool:
        with busy.answer({}):
            extra = pool.submit(one_step, busy.extra)
            assert wait([extra], 0.2).not_done
        assert extra.result() == "done"


def test_an_extra_under_way_gives_way_at_the_solvers_next_step(busy):
    with busy.extra({}), ThreadPoolExecutor(1) as pool:
        answer = busy.answer({})
        pool.submit(answer.__enter__).result()
        with pytest.raises(Dropped):
            check_time()
        pool.submit(answer.__exit__, None, None, None).result()
    assert one_step(busy.extra) == "done"


def test_extras_leave_half_of_the_threads_to_answers(busy):
    with busy.extra({}), busy.extra({}):
        assert one_step(busy.answer) == "done"
        with pytest.raises(Dropped):
            one_step(busy.extra)


def test_one_hard_case_does_not_hold_up_extras(busy, monkeypatch):
    monkeypatch.setattr(turns, "SLOW_ANSWER_SECONDS", 0)
    with busy.answer({}):
        assert one_step(busy.extra) == "done"


@pytest.mark.slow
@pytest.mark.parametrize("command", [[sys.executable, "-m", ENDLESS], [*GUNICORN, f"{ENDLESS}:application"]])
def test_work_stops_when_its_browser_gives_it_up(command, tmp_path):
    port = free_port()
    with running(command, environment(port=port, data_dir=tmp_path, workers=1), port=port):
        with socket.create_connection(("127.0.0.1", port)) as browser:
            browser.sendall(b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")
            wait_for((tmp_path / "started").exists)
            assert not (tmp_path / "dropped").exists()
        wait_for((tmp_path / "dropped").exists, seconds=30)
