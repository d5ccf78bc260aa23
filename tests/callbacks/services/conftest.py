import os
from contextlib import ExitStack

import pytest

import ccge
from callbacks.services import Settings
from tests.callbacks.services.helpers import free_port, redis_server, serving
from tests.callbacks.services.toy import toy_app
from tests.synthetic import synthetic_tables


@pytest.fixture(autouse=True)
def _no_inherited_settings(monkeypatch):
    for name in list(os.environ):
        if name.removeprefix("CCGE_").lower() in Settings.model_fields and name.startswith("CCGE_"):
            monkeypatch.delenv(name)


@pytest.fixture
def make_settings(tmp_path):
    return lambda **given: Settings(**{"data_dir": tmp_path / "data", **given})


@pytest.fixture
def stack():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def serve_toy(make_settings, stack):
    """Serves one more toy app, and gives its address. They share a data folder, as a machine's workers do."""
    return lambda signature="", **given: stack.enter_context(serving(toy_app(make_settings(**given), signature)))


@pytest.fixture
def redis(tmp_path, stack):
    """A real Redis's process, with its `port` and `url`."""
    port = free_port()
    process = stack.enter_context(redis_server(port, tmp_path))
    process.port, process.url = port, f"redis://127.0.0.1:{port}/0"
    return process


@pytest.fixture(scope="session")
def small_models():
    return [ccge.estimate(synthetic_tables(seed=seed)) for seed in (0, 1)]


@pytest.fixture(scope="session")
def oil_gain():
    """The engine's answer to OIL_LINK."""
    outcome = ccge.load("us-detail").simulate(ccge.Scenario(shocks={"211000": -20}, technology="leontief"))
    return pytest.approx(outcome.welfare_gain, rel=1e-9)
