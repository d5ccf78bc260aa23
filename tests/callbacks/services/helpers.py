"""Starts programs on loopback, and talks to the app as Dash's renderer does."""

import json
import os
import re
import resource
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import requests
import yaml
from werkzeug.serving import make_server

ROOT = Path(__file__).parents[3]
GUNICORN = [sys.executable, "-m", "gunicorn", "--config", "python:callbacks.services.gunicorn"]
OIL_LINK = "/?model=us-detail&shock=211000:-20&technology=leontief"


def wait_for(condition, seconds=90):
    """The first true value of `condition()`. The time limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def environment(**settings):
    """This process's environment with the given ccge settings and no others."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("CCGE_")}
    return inherited | {f"CCGE_{name.upper()}": str(value) for name, value in settings.items()}


def full_disk(room=0):
    """For `preexec_fn`: the system refuses to let any file of the program's grow, as it does on a full disk."""
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))


@contextmanager
def running(command, env=None, cwd=ROOT, port=None, **options):
    """Run a program, wait until it listens on `port` if given, and end it and its children afterwards."""
    with subprocess.Popen(command, env=env, cwd=cwd, stdin=subprocess.DEVNULL, **options) as process:
        try:
            if port:
                wait_for(lambda: process.poll() is not None or is_listening(port))
                assert process.poll() is None, f"{command} ended with status {process.returncode}"
            yield process
        finally:
            kill_family(process)


def kill_family(process):
    if process.poll() is None:
        for member in [psutil.Process(process.pid), *psutil.Process(process.pid).children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                member.kill()
        process.wait()


def compose_command(service):
    return yaml.safe_load((ROOT / "compose.yaml").read_text())["services"][service]["command"]


def redis_server(port, folder):
    command = [*compose_command("redis"), "--bind", "127.0.0.1", "--port", str(port)]
    return running(command, cwd=folder, port=port, stdout=subprocess.DEVNULL)


@contextmanager
def serving(app):
    """The address of an app that a thread of this process serves."""
    server = make_server("127.0.0.1", 0, app.server, threaded=True)
    thread = threading.Thread(target=server.serve_forever, args=(0.02,))
    thread.start()
    try:
        yield f"http://127.0.0.1:{server.port}"
    finally:
        server.shutdown()
        thread.join()


def components(tree):
    """The props of every component in a callback's answer."""
    if isinstance(tree, dict):
        if "props" in tree and "namespace" in tree:
            yield tree["props"]
        tree = list(tree.values())
    if isinstance(tree, list):
        for branch in tree:
            yield from components(branch)


def props_of(tree, name):
    return next((props for props in components(tree) if props.get("id") == name), None)


def failure_in(tree):
    """The message of a job that ended without a result, or None."""
    if props_of(tree, "job-again"):
        return next(props["children"] for props in components(tree) if props.get("className") == "notice error")
    return None


class Tab:
    """One load of the page. Its requests go to each of the servers in turn, as through a load balancer."""

    def __init__(self, *urls):
        self.urls = list(urls)
        index = requests.get(f"{urls[0]}/", timeout=60).text
        self.query = {"endId": json.loads(re.search(r'id="_dash-config"[^>]*>(.*?)</script>', index)[1])["end_id"]}
        self.job = {}

    def call(self, output, source, value, **query):
        self.urls.append(self.urls.pop(0))
        target, given = (dict(zip(("id", "property"), name.split("."), strict=True)) for name in (output, source))
        body = {"output": output, "outputs": target, "inputs": [given | {"value": value}], "changedPropIds": [source]}
        url = f"{self.urls[-1]}/_dash-update-component"
        response = requests.post(url, params=self.query | query, json=body, timeout=60)
        response.raise_for_status()
        return response.json() if response.content else {}

    def open(self, link):
        return self.call("content.children", "route.data", link)["response"]

    def gain(self, link):
        return float(props_of(self.open(link), "welfare-gain")["data-value"])

    def start(self, request):
        answer = self.call("job-view.children", "job-request.data", request)
        self.job = {"cacheKey": answer["cacheKey"], "job": answer["job"]}
        return self

    def poll(self):
        return self.call("job-view.children", "job-request.data", None, **self.job)

    def wait_for_progress(self):
        return float(wait_for(lambda: self.poll()["progress"]["job-progress.value"]))

    def cancel(self):
        self.call("job-cancel.id", "job-cancel.n_clicks", 1, cancelJob=self.job["job"])

    def ending(self):
        return wait_for(lambda: self.poll().get("response"))

    def result(self):
        ending = self.ending()
        assert failure_in(ending) is None
        return props_of(ending, "result")["children"]

    def failure(self):
        return failure_in(self.ending())


def assert_serves_the_styled_page(url, oil_gain):
    page = requests.get(f"{url}/", timeout=60).text
    assets = [path for path in (ROOT / "assets").iterdir() if path.suffix in (".css", ".js")]
    assert any(path.suffix == ".css" for path in assets)
    for path in assets:
        assert f"/assets/{path.name}" in page
        assert requests.get(f"{url}/assets/{path.name}", timeout=60).content == path.read_bytes()
    assert Tab(url).gain(OIL_LINK) == oil_gain
