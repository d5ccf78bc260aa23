import threading
from concurrent.futures import ThreadPoolExecutor

import numpy  # noqa: F401  It loads the library whose threads are counted.
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from ccge.common.blas import one_blas_thread


def blas_threads():
    return {library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"}


@pytest.fixture(autouse=True)
def _a_caller_with_three_threads():
    with threadpool_limits(3, user_api="blas"):
        yield
        assert blas_threads() == {3}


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
