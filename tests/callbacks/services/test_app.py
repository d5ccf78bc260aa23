"""The real dashboard, started in the ways that the manual gives."""

import os
import socket
import subprocess
import sys

import psutil
import pytest
import requests

import ccge
from app import create_app
from benchmarks import room, seminar
from callbacks.services import Services
from callbacks.services.runtime import start_compiler
from ccge.model import to_bytes
from tests.callbacks.services.helpers import (
    GUNICORN,
    OIL_LINK,
    ROOT,
    Tab,
    environment,
    free_port,
    has_ended,
    manuals_command,
    running,
    serving,
    wait_for,
)

pytestmark = pytest.mark.slow


def run(*command, **settings):
    return subprocess.run(command, cwd=ROOT, env=environment(**settings), capture_output=True, text=True, timeout=120)


def test_importing_the_app_touches_nothing_and_loads_no_engine(tmp_path):
    loaded = run(
        sys.executable, "-c", "import app, sys; print(*sys.modules)", data_dir=tmp_path, port="not even read"
    ).stdout
    assert {"app", "dash", "numba", "pandas"} & set(loaded.split()) == {"app"}
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "settings", "message"),
    [
        ([sys.executable, "app.py", "--models", "nowhere"], {}, "no folder nowhere"),
        ([sys.executable, "app.py"], {}, "is in use"),
        (GUNICORN, {"cache_mb": "lots"}, "CCGE_CACHE_MB is not valid"),
        (manuals_command("celery"), {}, "needs CCGE_REDIS_URL"),
    ],
)
def test_a_server_that_cannot_start_says_why_in_one_line(arguments, settings, message, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run(*arguments, port=taken.getsockname()[1], data_dir=tmp_path, **settings)
    assert result.returncode == 1
    (line,) = result.stderr.splitlines()
    assert message in line


def test_a_server_starts_without_the_private_parts_of_gunicorn_and_numba():
    program = """
import sys, gunicorn.http, ccge.parameters.cascade
del gunicorn.http.message, sys.modules["numba.core.compiler_lock"].global_compiler_lock
sys.modules["gunicorn.http.message"] = None
from callbacks.services import gunicorn, kernel
with kernel.global_compiler_lock:
    print(gunicorn.wsgi_app)
"""
    assert run(sys.executable, "-c", program).stdout == "app:server\n"


def test_the_kernel_is_compiled_alongside_only_on_a_second_core(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(os, "cpu_count", lambda: 1)
    assert start_compiler() is None
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    assert start_compiler().wait(120) == 0
    assert list(tmp_path.glob("*/kernel.cost_pass*"))


def test_two_apps_in_one_process_keep_their_own_settings(make_settings, stack, tmp_path, small_models):
    urls = []
    for name, model in zip("ab", small_models, strict=True):
        (tmp_path / name).mkdir()
        (tmp_path / name / "ours.ccge").write_bytes(to_bytes(model))
        app = create_app(make_settings(models_dir=tmp_path / name, url_prefix=name))
        urls.append(f"{stack.enter_context(serving(app))}/{name}")
    for name, url, model in zip("ab", urls, small_models, strict=True):
        expected = model.simulate(ccge.Scenario(shocks={"0002": 10})).welfare_gain
        assert Tab(url).gain("/?model=ours&shock=0002:10") == pytest.approx(expected, rel=1e-9)
        assert f'href="/{name}/assets/' in requests.get(url, timeout=60).text


def test_scenarios_work_with_no_usable_data_folder(make_settings, stack, tmp_path, oil_gain):
    (tmp_path / "file").touch()
    url = stack.enter_context(serving(create_app(make_settings(data_dir=tmp_path / "file" / "data"))))
    assert Tab(url).gain(OIL_LINK) == oil_gain


def test_a_worker_killed_in_mid_run_loses_no_upload_and_the_next_change_works(make_settings, small_models, oil_gain):
    settings, port, model = make_settings(), free_port(), small_models[0]
    uploads = Services(settings).uploads
    token = uploads.create({"flows.csv": b"1,2"})
    uploads.save_model(token, to_bytes(model))
    env = environment(data_dir=settings.data_dir, port=port, workers=1)
    with running(GUNICORN, env, port=port) as server:
        tab = Tab(f"http://127.0.0.1:{port}")
        tab.gain(f"/?model=upload-{token}&shock=0002:5")
        (worker,) = psutil.Process(server.pid).children()
        with socket.create_connection(("127.0.0.1", port)) as caller:
            caller.sendall(b"POST /_dash-update-component HTTP/1.1\r\nHost: localhost\r\n")
            wait_for(lambda: any(link.raddr == caller.getsockname() for link in worker.net_connections()))
            worker.kill()
            wait_for(lambda: has_ended(worker.pid))

        assert tab.gain(OIL_LINK) == oil_gain
        expected = model.simulate(ccge.Scenario(shocks={"0002": 10})).welfare_gain
        assert tab.gain(f"/?model=upload-{token}&shock=0002:10") == pytest.approx(expected, rel=1e-9)
    assert uploads.files(token) == {"flows.csv": b"1,2"}


def test_a_room_of_users_each_get_their_own_answer(capsys):
    seminar.main(users=12, seconds=2, pause=1, server="waitress", together=True)
    assert "24 changes in 2 s\nerrors: 0, wrong answers: 0" in capsys.readouterr().out


def test_the_load_run_would_notice_a_swapped_answer():
    gain = room.load("us-detail").simulate(ccge.Scenario(tariffs={"goods": 10}, horizon="long")).welfare_gain
    changes = [room.Change(0, room.QUESTIONS[2], percent, figure=gain) for percent in (10, 10.001)]
    assert [room.agrees_with_the_engine(change) for change in changes] == [True, False]
