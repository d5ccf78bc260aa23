import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings
from playwright.sync_api import sync_playwright

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.register_profile("quick", settings.get_profile("seeded"), max_examples=8)
settings.load_profile("seeded")

SLOW_FIXTURES = {"driver", "redis", "serve_toy", "shared"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark the tests that need one of these, and run their files first, so that both cores end together."""
    for item in items:
        if SLOW_FIXTURES & {*item.fixturenames, *_words(item)}:
            item.add_marker("slow")
    slow = {item.path for item in items if item.get_closest_marker("slow")}
    items.sort(key=lambda item: item.path not in slow)


def _words(item):
    """A test's text parameters, one of which may name a fixture that it asks for as it runs."""
    given = item.callspec.params.values() if hasattr(item, "callspec") else []
    return [value for value in given if isinstance(value, str)]


@pytest.fixture(scope="session")
def shared():
    """The folder of published tables and independent reference results, which the project doesn't ship."""
    folder = Path(os.environ.get("CCGE_TEST_DATA", Path(__file__).parents[2] / "shared"))
    if not (folder / "tables").is_dir():
        pytest.skip("the published tables and reference results are absent; set CCGE_TEST_DATA to their folder")
    return folder


@pytest.fixture(scope="module")
def driver():
    with sync_playwright() as playwright:
        yield playwright.chromium


@pytest.fixture(scope="session")
def launch():
    """How to start the system's Chromium. A test that needs it fails without it, rather than skip."""
    program = shutil.which("chromium-headless-shell") or shutil.which("chromium")
    assert program, "chromium is not on PATH; .ci/setup installs it"
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    # Otherwise each new context loads the pop-ups of an address bar that no one sees, which takes two seconds.
    quiet += ["--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI"]
    return {"executable_path": program, "args": quiet}


@pytest.fixture(scope="module")
def chromium(driver, launch):
    with driver.launch(**launch) as browser:
        yield browser
