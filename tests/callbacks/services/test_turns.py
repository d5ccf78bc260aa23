import socket
import sys
from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from callbacks.services import turns
from callbacks.services.turns import Dropped, Rank, Turns
from ccge.common.time_limit import check_time
from tests.callbacks.services.helpers import GUNICORN, environment, free_port, running, wait_for

ENDLESS = "tests.callbacks.services.endless"


@pytest.fixture
def busy(monkeypatch):
    monkeypatch.setattr(turns, "HARD_CASE_SECONDS", 600)
    monkeypatch.setattr(turns, "PATIENCE_SECONDS", 0.05)
    monkeypatch.setattr(turns, "GAP_SECONDS", 1e-6)
    return Turns(threads=8)


def gets_a_turn(busy, rank):
    try:
        with busy.take(rank, {}):
            return True
    except Dropped:
        return False


@pytest.mark.parametrize("under_way", Rank)
def test_a_request_gives_way_only_to_more_urgent_ones(busy, under_way):
    with busy.take(under_way, {}):
        assert [gets_a_turn(busy, rank) for rank in Rank] == [rank <= under_way for rank in Rank]


def test_an_extra_waits_for_an_answer_and_then_goes_on(busy, monkeypatch):
    monkeypatch.setattr(turns, "PATIENCE_SECONDS", 600)
    with ThreadPoolExecutor(1) as pool:
        with busy.take(Rank.ANSWER, {}):
            extra = pool.submit(gets_a_turn, busy, Rank.MAIN_PART)
            assert wait([extra], 0.2).not_done
        assert extra.result()


def test_an_extra_under_way_gives_way_at_the_solvers_next_step(busy):
    with busy.take(Rank.OTHER_PART, {}), ThreadPoolExecutor(1) as pool:
        answer = busy.take(Rank.ANSWER, {})
        pool.submit(answer.__enter__).result()
        with pytest.raises(Dropped):
            check_time()
        pool.submit(answer.__exit__, None, None, None).result()
        check_time()


def test_an_extra_does_not_slip_in_between_two_answers(busy, monkeypatch):
    monkeypatch.setattr(turns, "GAP_SECONDS", 0.5)
    assert [gets_a_turn(busy, rank) for rank in (Rank.ANSWER, Rank.MAIN_PART, Rank.ANSWER)] == [True, False, True]


def test_extras_never_take_all_the_threads(busy):
    with busy.take(Rank.OTHER_PART, {}), busy.take(Rank.OTHER_PART, {}):
        assert [gets_a_turn(busy, rank) for rank in Rank] == [True, True, False]


def test_one_hard_case_does_not_hold_up_extras(busy, monkeypatch):
    monkeypatch.setattr(turns, "HARD_CASE_SECONDS", 0)
    with busy.take(Rank.ANSWER, {}):
        assert gets_a_turn(busy, Rank.OTHER_PART)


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
