import sys
from contextlib import ExitStack

import pytest

from tests.browser.visitor import Visitor
from tests.callbacks.services.helpers import environment, free_port, running
from tests.hostile import hostile_model

OPTIONS = {"viewport": {"width": 1366, "height": 768}, "permissions": ["clipboard-read", "clipboard-write"]}


@pytest.fixture(scope="session")
def dashboard(tmp_path_factory):
    """The address of the real dashboard, started as its command starts it, with the economy `hostile` on offer."""
    port, models = free_port(), tmp_path_factory.mktemp("models")
    hostile_model().save(models / "hostile.ccge")
    command = [sys.executable, "app.py", "--port", str(port), "--models", str(models)]
    with running(command, environment(data_dir=tmp_path_factory.mktemp("data")), port=port):
        yield f"http://127.0.0.1:{port}"


@pytest.fixture(scope="module")
def familiar(driver, launch, tmp_path_factory):
    """A browser that has been here before. Only a profile on disk keeps compiled scripts, which halves a page load."""
    profile = tmp_path_factory.getbasetemp() / "profile"
    with driver.launch_persistent_context(profile, **launch, **OPTIONS) as context:
        yield context


@pytest.fixture
def new_visitor(chromium, dashboard):
    """Each has its own context unless given one. A console error, or a request to another host, fails the test."""
    visitors = []
    with ExitStack() as stack:

        def make(url=dashboard, context=None, **options):
            context = context or stack.enter_context(chromium.new_context(**OPTIONS | options))
            visitors.append(Visitor(stack.enter_context(context.new_page()), url))
            return visitors[-1]

        yield make
    assert [fault for visitor in visitors for fault in visitor.faults] == []


@pytest.fixture
def user(new_visitor, familiar):
    familiar.set_offline(False)
    return new_visitor(context=familiar)
