"""Several servers with a real Redis and a real Celery worker."""

import subprocess
import time

import psutil
import pytest
from redis import Redis

import ccge
from app import create_app
from callbacks.services import Services
from callbacks.services.jobs import celery_queue, records, scheduler
from callbacks.services.storage import connect_redis
from ccge.model import to_bytes
from tests.callbacks.services.helpers import (
    GUNICORN,
    OIL_LINK,
    ROOT,
    Tab,
    components,
    compose_command,
    environment,
    failure_in,
    free_port,
    has_ended,
    manuals_command,
    props_of,
    redis_server,
    running,
    serving,
    wait_for,
)
from tests.callbacks.services.toy import Work

pytestmark = pytest.mark.slow

TOY = "tests.callbacks.services.toy"


def celery_worker(settings, module="app", **more):
    """The manual's worker, which is the compose file's too. It finds ccge only by being started in its folder."""
    program, *arguments = manuals_command("celery")
    assert compose_command("worker") == ["celery", *arguments]
    command = [program, *(argument.replace("app:", f"{module}:") for argument in arguments)]
    env = environment(redis_url=settings.redis_url, data_dir=settings.data_dir, **more)
    return running(command, env | {"PYTHONPATH": "" if module == "app" else str(ROOT)})


def wait_for_worker(redis):
    client = Redis.from_url(redis.url)
    wait_for(lambda: any(connection["cmd"] == "brpop" for connection in client.client_list()))


def test_two_servers_share_results_jobs_and_uploads(redis, make_settings, stack, small_models, oil_gain, monkeypatch):
    settings, port = make_settings(redis_url=redis.url), free_port()
    stack.enter_context(celery_worker(settings))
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
    assert not (settings.data_dir / "jobs").exists(), "the job went through Celery"

    uploads.delete(token)
    assert all("was deleted" in str(Tab(url).open(link)) for url in (here, there))

    redis.kill()
    assert Tab(here).gain(OIL_LINK) == Tab(there).gain(OIL_LINK) == oil_gain


def test_jobs_on_celery_run_once_and_survive_every_loss(redis, make_settings, serve_toy, tmp_path, stack, monkeypatch):
    settings = make_settings(redis_url=redis.url)
    urls = [serve_toy(redis_url=redis.url) for _ in range(2)]
    shared, cancelled, orphan, last = (Work(tmp_path, name) for name in ("shared", "cancelled", "orphan", "last"))
    worker = stack.enter_context(celery_worker(settings, TOY))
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
    psutil.Process(orphan.runs[0]).kill()
    assert tab.failure() == records.KILLED.message

    monkeypatch.setattr(celery_queue, "ROLL_CALL_SECONDS", 1)
    tab.start(orphan.request()).wait_for_progress()
    until = time.monotonic() + 1.5  # A living worker answers the roll call.
    wait_for(lambda: tab.wait_for_progress() and time.monotonic() > until)
    monkeypatch.setattr(celery_queue, "TIMEOUT_SECONDS", 0.5)
    worker.kill()
    wait_for(lambda: has_ended(orphan.runs[1]))
    assert tab.failure() == records.KILLED.message
    assert tab.start(orphan.finish().request()).failure() == records.KILLED.message, "no worker runs"
    stack.enter_context(celery_worker(settings, TOY))
    wait_for_worker(redis)
    assert tab.start(orphan.request()).result() == "orphan done"
    assert len(orphan.runs) == 3


def test_celery_bounds_the_number_and_the_time_of_jobs(redis, make_settings, serve_toy, tmp_path, stack, monkeypatch):
    monkeypatch.setattr(scheduler, "HANDOVER_SECONDS", 0.3)
    endless, refused, queued = (Work(tmp_path, name) for name in ("endless", "refused", "queued"))
    stack.enter_context(celery_worker(make_settings(redis_url=redis.url), TOY, max_jobs=1))
    url, impatient = serve_toy(redis_url=redis.url, job_seconds=2), serve_toy(redis_url=redis.url, job_wait_seconds=0)
    wait_for_worker(redis)
    first = Tab(url).start(endless.request())
    first.wait_for_progress()
    assert Tab(impatient).start(refused.finish().request()).failure() == records.BUSY.message
    assert Tab(url).start(queued.finish().request()).result() == "queued done"
    assert first.failure() == records.TOO_SLOW.message and has_ended(endless.runs[0])
    assert refused.runs == []


def test_every_client_checks_the_certificate_of_a_secure_redis(make_settings, tmp_path, stack):
    certificate, key, port = tmp_path / "certificate.pem", tmp_path / "key.pem", free_port()
    subject = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"]
    make = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key, "-out", certificate, *subject]
    subprocess.run(make, check=True, capture_output=True)
    tls = ["--tls-port", str(port), "--tls-cert-file", certificate, "--tls-key-file", key, "--tls-auth-clients", "no"]
    stack.enter_context(redis_server(port, tmp_path, "--port", "0", *tls))

    def clients_that_connect(url):
        services = Services(make_settings(redis_url=url))
        celery = scheduler.Scheduler(services, key=str, run=print).queue.celery
        attempts = {
            "cache": lambda: connect_redis(url, 5).ping(),
            "broker": lambda: celery.connection_for_write().ensure_connection(max_retries=0).release(),
            "states": lambda: celery.backend.client.ping(),
        }
        connected = set()
        for name, attempt in attempts.items():
            try:
                attempt()
                connected.add(name)
            except Exception as error:
                assert "certificate verify failed" in str(error)
        return connected

    everyone = {"cache", "broker", "states"}
    assert clients_that_connect(f"rediss://127.0.0.1:{port}/0") == set()
    assert clients_that_connect(f"rediss://127.0.0.1:{port}/0?ssl_ca_certs={certificate}") == everyone
    assert clients_that_connect(f"rediss://localhost:{port}/0?ssl_ca_certs={certificate}") == set()
    assert clients_that_connect(f"rediss://127.0.0.1:{port}/0?ssl_cert_reqs=none") == everyone
