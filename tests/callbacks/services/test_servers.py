"""Gunicorn, waitress and the manual's nginx, as real programs on a machine whose disk is full."""

import base64
import json
import re
import shutil
import subprocess
import sys
import sysconfig

import pytest
import requests

from callbacks.links import MOST_CHARACTERS
from callbacks.services.limits import MAX_ADDRESS_BYTES
from layouts.pages.upload import start
from tests.callbacks.services.helpers import GUNICORN, OIL_LINK, ROOT, Tab, environment, free_port, full_disk, running

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module", params=["gunicorn", "waitress"])
def url(request, tmp_path_factory):
    """Gunicorn also starts with no compiled kernel, and can't keep the one that it makes.

    Waitress is left a few bytes, so that it can open a temporary file and fails only when it writes to it.
    """
    folder, port = tmp_path_factory.mktemp("full"), free_port()
    env, command = environment(data_dir=folder, port=port, workers=1, url_prefix="ccge"), [sys.executable, "app.py"]
    env["PYTHONDONTWRITEBYTECODE"] = "1"  # Python would keep a file that the limit cuts short.
    if request.param == "gunicorn":
        command = GUNICORN
        env["NUMBA_CACHE_DIR"] = str(tmp_path_factory.mktemp("numba"))
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with running(command, env, port=port, preexec_fn=lambda: full_disk(0 if command is GUNICORN else 16), **quiet):
        yield f"http://127.0.0.1:{port}/ccge"


def padded(path, characters):
    link = f"{path}?model=japan&shock=B:-10&utm_content="
    return link + "x" * (characters - len(link))


def assert_takes_the_longest_links(url):
    assert requests.get(url + padded("/", MOST_CHARACTERS), timeout=60).status_code == 200
    assert "longer than 30,000" in str(Tab(url).open(padded("/", MOST_CHARACTERS + 1)))
    assert requests.get(url + padded("/", MOST_CHARACTERS + 1), timeout=60).status_code == 200
    assert requests.get(url + padded("/download/scenario.xlsx", MOST_CHARACTERS), timeout=60).content[:2] == b"PK"


def answer_to_an_upload(url, size):
    given = {"id": start.DROP, "property": "contents", "value": [f"data:,{base64.b64encode(bytes(size)).decode()}"]}
    body = {
        "output": f"..{start.REFUSAL}.children...{start.DROP}.contents..",
        "outputs": [{"id": start.REFUSAL, "property": "children"}, {"id": start.DROP, "property": "contents"}],
        "inputs": [given],
        "state": [{"id": start.DROP, "property": "filename", "value": ["flows.csv"]}],
    }
    return json.dumps(requests.post(f"{url}/_dash-update-component", json=body, timeout=60).json())


def test_scenarios_work(url, oil_gain):
    assert Tab(url).gain(OIL_LINK) == oil_gain


def test_large_responses_arrive_whole(url):
    plain = {"headers": {"Accept-Encoding": "identity"}, "timeout": 60}
    script = requests.get(f"{url}/_dash-component-suites/plotly/package_data/plotly.min.js", **plain).content
    with open(f"{sysconfig.get_path('purelib')}/plotly/package_data/plotly.min.js", "rb") as file:
        assert script == file.read()
    report = requests.get(f"{url}/download/report.html?model=japan&shock=B:-10", **plain).text
    assert len(report) > 2e6 and report.rstrip().endswith("</html>")


def test_a_large_upload_is_refused_in_words(url):
    assert "disk may be full" in answer_to_an_upload(url, 3_000_000)


def test_the_longest_link_is_served_and_there_is_still_a_limit(url):
    assert_takes_the_longest_links(url)
    assert requests.get(url + padded("/", MAX_ADDRESS_BYTES + 100), timeout=60).status_code in (414, 431)


def test_the_manuals_nginx_passes_the_longest_link_and_large_uploads(url, tmp_path):
    program = shutil.which("nginx") or shutil.which("nginx", path=sysconfig.get_path("scripts"))
    assert program, "nginx is not on PATH; .ci/setup fetches it"
    example = re.search(r"(?ms)^    server \{.*?^    \}", (ROOT / "docs/deployment.md").read_text())[0]
    port = free_port()
    server = example.replace("listen 80;", f"listen 127.0.0.1:{port};").replace("http://127.0.0.1:8050", url[:-5])
    assert f"127.0.0.1:{port}" in server and url[:-5] in server
    folders = [f"{kind}_temp_path {tmp_path};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")]
    alone = f"daemon off; master_process off; pid {tmp_path}/pid; events {{}}"
    (tmp_path / "nginx.conf").write_text(f"{alone} http {{ access_log off; {' '.join(folders)} {server} }}")
    with running([program, "-e", "stderr", "-p", tmp_path, "-c", "nginx.conf"], port=port):
        assert_takes_the_longest_links(f"http://127.0.0.1:{port}/ccge")
        assert "disk may be full" in answer_to_an_upload(f"http://127.0.0.1:{port}/ccge", 3_000_000)
