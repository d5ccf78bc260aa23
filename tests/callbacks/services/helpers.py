"""Starts programs on loopback, and talks to the app as the browser does."""

import os
import re
import resource
import socket
import subprocess
import sysconfig
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import requests
import yaml
from werkzeug.serving import make_server

ROOT = Path(__file__).parents[3]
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


def manuals_command(program):
    """The one command of docs/deployment.md that starts with this program, as it is written there."""
    text = (ROOT / "docs/deployment.md").read_text()
    (arguments,) = {found.strip() for found in re.findall(rf"(?m)(?:^    |`){program} (--[^`#\n]*)", text)}
    return [str(Path(sysconfig.get_path("scripts"), program)), *arguments.split()]


GUNICORN = manuals_command("gunicorn")


def redis_server(port, folder, *options):
    command = [*compose_command("redis"), "--bind", "127.0.0.1", "--port", str(port), *options]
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
        self.ticket, self.last = "", {}

    def post(self, path, **options):
        self.urls.append(self.urls.pop(0))
        response = requests.post(f"{self.urls[-1]}/{path}", timeout=60, **options)
        response.raise_for_status()
        return response.json() if response.content else {}

    def call(self, output, source, value):
        target, given = (dict(zip(("id", "property"), name.split("."), strict=True)) for name in (output, source))
        body = {"output": output, "outputs": target, "inputs": [given | {"value": value}], "changedPropIds": [source]}
        return self.post("_dash-update-component", json=body)

    def open(self, link):
        return self.call("content.children", "route.data", link)["response"]

    def gain(self, link):
        return float(props_of(self.open(link), "welfare-gain")["data-value"])

    def job(self, action, request=""):
        self.last = self.post(f"_job/{action}", data=request, headers={"Job-Ticket": self.ticket})
        return self.last

    def start(self, request):
        self.ticket = self.job("start", request).get("ticket", self.ticket)
        self.poll()
        return self

    def poll(self):
        return self.last if "view" in self.last else self.job("poll")

    def wait_for_progress(self):
        assert "view" not in wait_for(lambda: any(self.poll().values()) and self.last)
        return self.last["progress"]

    def cancel(self):
        self.job("cancel")

    def ending(self):
        return wait_for(lambda: self.poll().get("view"))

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
