"""A short tour in the system's Firefox, which is given Safari's limit on changes of address."""

import json
import shutil
import subprocess

import pytest
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette

from tests.browser.visitor import GARBAGE, SETTLED, gain_of
from tests.callbacks.services.helpers import free_port, running, wait_for

pytestmark = pytest.mark.slow

NO_NETWORK = {"network.dns.disabled": True, "network.proxy.type": 0, "network.trr.mode": 5}
SAFARIS_LIMIT = """
    window.allowed = 100;
    const writes = [];
    for (const name of ["pushState", "replaceState"]) {
        const write = history[name].bind(history);
        history[name] = (...given) => {
            writes.push(performance.now());
            if (writes.filter((time) => performance.now() - time < 30000).length > window.allowed) {
                throw new DOMException("Too many calls.", "SecurityError");
            }
            write(...given);
        };
    }"""


class Firefox:
    def __init__(self, client):
        self.client = client

    def run(self, script, *arguments):
        return self.client.execute_script(script, arguments, sandbox=None)

    def settle(self):
        wait_for(lambda: self.run(f"return Boolean(({SETTLED})())"))
        assert self.run("return window.faults ?? []") == []

    def press(self, keys):
        self.client.find_element("css selector", "input[type=range]").send_keys(keys)

    def gain(self):
        self.settle()
        return float(self.run("return document.getElementById('welfare-gain').dataset.value"))

    def size_in_the_bar(self):
        wait_for(lambda: self.run("return location.href.endsWith(ccge.route())"))
        return float(self.run("return new URLSearchParams(location.search).get('shock')").partition(":")[2])


@pytest.fixture(scope="module")
def firefox(dashboard, tmp_path_factory):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    assert program, "firefox-esr is not on PATH; .ci/setup installs it"
    profile, port = tmp_path_factory.mktemp("firefox"), free_port()
    preferences = NO_NETWORK | {"marionette.port": port}
    lines = [f'user_pref("{name}", {json.dumps(value)});' for name, value in preferences.items()]
    (profile / "user.js").write_text("\n".join(lines))
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with running(command, port=port, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL):
        browser = Firefox(Marionette("127.0.0.1", port=port))
        browser.client.start_session()
        browser.client.navigate(f"{dashboard}/?model=us-summary&shock=211:-20")
        browser.run(
            "window.faults = []; window.addEventListener('error', ({ message }) => window.faults.push(message))"
        )
        browser.settle()
        yield browser
        browser.client.delete_session()


def test_a_slider_stepped_by_keyboard_is_one_step_back_and_outlasts_safaris_limit(firefox):
    firefox.run(SAFARIS_LIMIT)
    entries = firefox.run("return history.length")
    firefox.press((Keys.ARROW_RIGHT + Keys.ARROW_LEFT) * 52 + Keys.ARROW_RIGHT)
    stepped = firefox.size_in_the_bar()
    assert stepped > -20 and firefox.gain() == gain_of("us-summary", shocks={"211": stepped})
    assert firefox.run("return history.length") == entries + 1
    firefox.client.go_back()
    assert firefox.size_in_the_bar() == -20 and firefox.gain() == gain_of("us-summary", shocks={"211": -20})

    firefox.run("window.allowed = 0")
    firefox.press(Keys.ARROW_RIGHT)
    assert firefox.gain() == gain_of("us-summary", shocks={"211": stepped})
    firefox.run("window.allowed = 100")
    assert firefox.size_in_the_bar() == stepped


@pytest.mark.parametrize(
    ("link", "drawn"),
    [
        ("./?model=us-summary&tariff=all:10", ".barlayer .point"),
        ("./?model=us-summary&tariff=all:10&tab=sectors", ".ag-cell"),
        ("./risk?model=japan&draws=10", ".plot .main-svg"),
    ],
)
def test_charts_a_grid_and_a_job_are_drawn(firefox, link, drawn):
    firefox.run("ccge.open(arguments[0])", link)
    firefox.settle()
    wait_for(lambda: firefox.run("return Boolean(document.querySelector(arguments[0]))", f"#content {drawn}"))
    assert not GARBAGE.search(firefox.run("return document.getElementById('content').innerText"))
