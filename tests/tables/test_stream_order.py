import numpy as np
import pytest

from ccge.tables.stream_order import stream_order


def order(trades):
    """Of sectors that each have an output of 100, with labor and capital making up the rest."""
    trades = np.array(trades, float)
    rest = (100 - trades.sum(axis=0)) / 2
    return list(stream_order(np.vstack([trades, rest, rest])))


def test_those_that_buy_little_and_sell_widely_come_first():
    assert order([[0, 0, 0], [9, 0, 0], [9, 9, 0]]) == [2, 1, 0]


def test_a_sector_that_sells_to_none_is_last_even_if_it_buys_nothing():
    assert order([[0, 0, 0], [0, 9, 9], [0, 9, 9]])[-1] == 0


def test_a_tie_goes_to_the_lower_column_sum_over_row_sum():
    assert order([[10, 10], [30, 10]]) == [1, 0]
    assert order([[10, 30], [10, 10]]) == [0, 1]


@pytest.mark.parametrize("seed", range(5))
def test_a_full_tie_keeps_the_tables_order_whatever_the_rounding(seed):
    rng = np.random.default_rng(seed)
    column = rng.uniform(1, 9, 9)
    trades = np.column_stack([np.roll(column, k) for k in range(9)])
    costs = np.vstack([trades, np.full((2, 9), 7.3)]) * rng.uniform(0.1, 1e6, 9)
    assert list(stream_order(costs)) == list(range(9))
