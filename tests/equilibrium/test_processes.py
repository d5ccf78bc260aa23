"""The engine as a server uses it: shared by threads, inherited by forks, and free of the web stack."""

import multiprocessing
import signal
import subprocess
import sys
import textwrap
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import ccge
from ccge.common.time_limit import time_limit
from ccge.equilibrium import warm_up
from ccge.outcome import parameters_of
from tests.equilibrium.economies import bundled

SCENARIOS = [
    ccge.Scenario({"211000": size}, technology=technology)
    for size in (-20, -5, 3, 8)
    for technology in ("regularized", "restoring", "leontief")
]


def result(scenario, model=None):
    return (model or bundled("us-detail")).simulate(scenario).to_dict()


def printed(program):
    """The words that a program prints, in a new interpreter."""
    command = [sys.executable, "-c", textwrap.dedent(program)]
    return set(subprocess.check_output(command, cwd=Path(ccge.__file__).parents[1], text=True, timeout=120).split())


def test_threads_that_share_a_fresh_model_get_the_serial_results():
    expected, model = [result(scenario) for scenario in SCENARIOS], ccge.load("us-detail")
    with time_limit(0), ThreadPoolExecutor(6) as pool:  # One thread's limit is not another's.
        assert list(pool.map(lambda scenario: result(scenario, model), SCENARIOS * 2)) == expected * 2


@pytest.fixture
def plain_termination():
    """Dash, once any test has imported it, catches SIGTERM in Python. A pool's worker can miss that, and never end."""
    handler = signal.signal(signal.SIGTERM, signal.SIG_DFL)
    yield
    signal.signal(signal.SIGTERM, handler)


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="this system can't fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_fork_taken_while_another_thread_solves_gets_the_same_results(plain_termination):
    expected, model, done = [result(scenario) for scenario in SCENARIOS], bundled("us-detail"), threading.Event()
    gamma, solving = parameters_of(model).gamma("regularized"), threading.Event()

    def keep_solving():
        while not done.is_set():
            parameters_of(model).cascade.leontief(
                parameters_of(model).cascade.evaluate(gamma, parameters_of(model).past.log_prices)[1],
                parameters_of(model).base.output,
            )
            solving.set()

    with ThreadPoolExecutor(1) as threads:
        busy = threads.submit(keep_solving)
        try:
            assert solving.wait(60)
            with multiprocessing.get_context("fork").Pool(2) as pool:
                assert pool.map_async(result, SCENARIOS).get(60) == expected
        finally:
            done.set()
        busy.result()


def test_ccge_never_imports_the_web_stack():
    program = """
        import importlib, pkgutil, sys
        import ccge

        for module in pkgutil.walk_packages(ccge.__path__, "ccge."):
            if not module.name.endswith("__main__"):
                importlib.import_module(module.name)
        ccge.load("japan").simulate(ccge.Scenario({"B": 5})).to_dict()
        print(*{name.partition(".")[0] for name in sys.modules})
    """
    loaded = printed(program)
    assert {"ccge", "typer"} <= loaded
    assert not loaded & {"dash", "plotly", "flask", "flask_caching", "app", "layouts", "callbacks"}


def test_a_scenario_from_the_command_loads_neither_the_reader_nor_scipy_nor_the_compiler():
    warm_up()
    program = """
        import sys
        from ccge.cli import main

        assert main(["simulate", "japan", "--shock", "B=5"]) == 0
        print(*sys.modules)
    """
    loaded = printed(program)
    assert "ccge.parameters.kernel" in loaded
    assert not loaded & {"ccge.reading", "ccge.estimation", "scipy.linalg", "scipy.sparse", "numba.np.linalg"}


def test_after_the_warm_up_no_scenario_has_a_loop_left_to_compile():
    program = """
        import sys
        import ccge
        from numba.extending import is_jitted
        from ccge.equilibrium import warm_up

        def ready():
            modules = [vars(module) for name, module in sys.modules.items() if name.startswith("ccge.")]
            loops = [each for module in modules for each in module.values() if is_jitted(each)]
            return {(loop.__name__, signature) for loop in loops for signature in loop.signatures}

        model, world = ccge.load("us-summary"), ccge.load("world")
        warm_up(whole=False)
        before = ready()
        model.simulate(ccge.Scenario(tariffs={"331": 25}, horizon="long"))
        print(*(name for name, _ in ready() - before))
        warm_up()
        before = ready()
        for horizon in (None, "textbook", "short"):
            model.simulate(ccge.Scenario({"211": -10}, horizon=horizon))
            ccge.rank(model, ccge.Scenario(horizon=horizon))
        for technology in ("cobb-douglas", "leontief"):
            world.simulate(ccge.Scenario(tariffs={"USA/CHN/goods": 60}, technology=technology, household_elasticity=0))
        print(*(name for name, _ in ready() - before), len(before) > 10)
    """
    assert printed(program) == {"True"}


def test_every_public_name_is_there_and_no_other():
    assert all(getattr(ccge, name) for name in ccge.__all__) and dir(ccge) == sorted(ccge.__all__)
    with pytest.raises(AttributeError, match="simulte"):
        ccge.simulte  # noqa: B018
