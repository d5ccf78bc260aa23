import inspect
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from threadpoolctl import get_cached_controller, threadpool_info, threadpool_limits

import ccge
from ccge.common.blas import one_blas_thread
from ccge.common.time_limit import between_steps

TARIFF = ccge.Scenario(tariffs={"goods": 10}, horizon="long")


def blas_threads():
    return {library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"}


@pytest.fixture(autouse=True)
def _a_caller_with_three_threads():
    ccge.load("us-summary")  # It loads NumPy's library, whose threads are counted.
    with threadpool_limits(3, user_api="blas"):
        yield
        assert blas_threads() == {3}


@pytest.mark.parametrize(
    "call",
    [
        lambda: ccge.load("us-summary").simulate(TARIFF).parts,
        lambda: ccge.rank(ccge.load("japan")),
        lambda: ccge.load("world").simulate(ccge.Scenario(tariffs={"USA/CHN/goods": 1})),
    ],
    ids=["a scenario and its parts", "a ranking", "a world"],
)
def test_the_engine_solves_on_one_thread(call):
    seen, controller = set(), get_cached_controller().select(user_api="blas")
    with between_steps(lambda: seen.update(library.num_threads for library in controller.lib_controllers)):
        call()
    assert seen == {1}


def test_every_public_function_that_computes_has_the_limit():
    functions = {name: getattr(ccge, name) for name in ccge.__all__ if inspect.isfunction(getattr(ccge, name))}
    limited = one_blas_thread()(print).__code__
    assert {name for name, function in functions.items() if function.__code__ is not limited} == {
        "load",
        "read_schedule",
    }


def test_the_limit_can_be_nested_and_is_lifted_after_an_error():
    with pytest.raises(ZeroDivisionError), one_blas_thread():
        assert one_blas_thread()(blas_threads)() == blas_threads() == {1}
        raise ZeroDivisionError


def test_the_limit_lasts_until_the_last_thread_leaves():
    entered, first_has_left = threading.Event(), threading.Event()

    @one_blas_thread()
    def outlast():
        entered.set()
        assert first_has_left.wait(60)
        return blas_threads()

    with ThreadPoolExecutor(1) as pool:
        with one_blas_thread():
            second = pool.submit(outlast)
            assert entered.wait(60)
        first_has_left.set()
        assert second.result() == {1}
