"""Several servers with a real Redis and a real Celery worker."""

import sys

import psutil
import pytest
from redis import Redis

import ccge
from app import create_app
from callbacks.services import Services
from callbacks.services.jobs import records
from ccge.model import to_bytes
from tests.callbacks.services.helpers import (
    GUNICORN,
    OIL_LINK,
    Tab,
    components,
    compose_command,
    environment,
    failure_in,
    free_port,
    has_ended,
    props_of,
    redis_server,
    running,
    serving,
    wait_for,
)
from tests.callbacks.services.toy import Work

pytestmark = pytest.mark.slow


def celery_worker(settings, module="app"):
    """The compose file's worker."""
    _, *arguments = compose_command("worker")
    command = [sys.executable, *(argument.replace("app:", f"{module}:") for argument in arguments)]
    return running(command, environment(redis_url=settings.redis_url, data_dir=settings.data_dir))


def wait_for_worker(redis):
    client = Redis.from_url(redis.url)
    wait_for(lambda: any(connection["cmd"] == "brpop" for connection in client.client_list()))


def test_two_servers_share_results_jobs_and_uploads(redis, make_settings, stack, small_models, oil_gain, monkeypatch):
    settings, port = make_settings(redis_url=redis.url), free_port()
    worker = stack.enter_context(celery_worker(settings))
    stack.enter_context(
        running(GUNICORN, environment(redis_url=redis.url, data_dir=settings.data_dir, port=port), port=port)
    )
    there, here = f"http://127.0.0.1:{port}", stack.enter_context(serving(create_app(settings)))

    assert Tab(there).gain(OIL_LINK) == oil_gain
    with monkeypatch.context() as patch:
        patch.delattr(ccge.Model, "simulate")
        assert Tab(here).gain(OIL_LINK) == oil_gain
    assert not (settings.data_dir / "cache").exists()

    uploads = Services(settings).uploads
    token = uploads.create({})
    uploads.save_model(token, to_bytes(small_models[0]))
    link = f"/?model=upload-{token}&shock=0002:10"
    expected = small_models[0].simulate(ccge.Scenario(shocks={"0002": 10})).welfare_gain
    assert Tab(here).gain(link) == Tab(there).gain(link) == pytest.approx(expected, rel=1e-9)

    wait_for_worker(redis)
    tab = Tab(here, there)
    drawn = tab.start(props_of(tab.open(f"/risk?model=upload-{token}&draws=10"), "job-request")["data"]).ending()
    assert failure_in(drawn) is None
    assert any("figure" in props for props in components(drawn))
    assert psutil.Process(worker.pid).children(), "the job's process came from the worker"

    uploads.delete(token)
    assert all("was deleted" in str(Tab(url).open(link)) for url in (here, there))

    redis.kill()
    assert Tab(here).gain(OIL_LINK) == Tab(there).gain(OIL_LINK) == oil_gain


def test_jobs_on_celery_run_once_and_survive_every_loss(redis, make_settings, serve_toy, tmp_path, stack):
    settings = make_settings(redis_url=redis.url)
    urls = [serve_toy(redis_url=redis.url) for _ in range(2)]
    shared, cancelled, orphan, last = (Work(tmp_path, name) for name in ("shared", "cancelled", "orphan", "last"))
    worker = stack.enter_context(celery_worker(settings, "tests.callbacks.services.toy"))
    wait_for_worker(redis)

    tabs = [Tab(*order).start(shared.request()) for order in (urls, urls[::-1])]
    assert [tab.wait_for_progress() for tab in tabs] == [0.25, 0.25]
    assert worker.pid in [parent.pid for parent in psutil.Process(shared.runs[0]).parents()]
    shared.finish()
    assert [tab.result() for tab in tabs] == ["shared done", "shared done"]
    assert len(shared.runs) == 1

    tab = Tab(*urls)
    tab.start(cancelled.request()).wait_for_progress()
    tab.cancel()
    wait_for(lambda: has_ended(cancelled.runs[0]))

    redis.kill()
    redis.wait()
    assert tab.start(last.finish().request()).failure() == records.UNAVAILABLE.message
    stack.enter_context(redis_server(redis.port, tmp_path))
    wait_for_worker(redis)
    assert tab.start(last.request()).result() == "last done"

    tab.start(orphan.request()).wait_for_progress()
    worker.kill()
    wait_for(lambda: has_ended(orphan.runs[0]))
    client = Redis.from_url(redis.url)
    for lease in [*client.keys("ccge:jobs:work:*"), *client.keys("ccge:jobs:slot:*")]:  # Spare the wait.
        assert 0 < client.pttl(lease) <= records.LEASE_SECONDS * 1000
        client.pexpire(lease, 1)
    stack.enter_context(celery_worker(settings, "tests.callbacks.services.toy"))
    assert tab.failure() == records.KILLED.message
    wait_for_worker(redis)
    assert tab.start(orphan.finish().request()).result() == "orphan done"
