"""Numbers that stand in one chart have one precision."""

import pytest

from ccge.common.text import Money, numbers, percents


@pytest.mark.parametrize(
    ("shares", "written"),
    [
        ([-0.17, -0.0274, -0.00999], ["−17.0%", "−2.7%", "−1.0%"]),
        ([0.43, 0.0003, -0.0000002], ["+43.00%", "+0.03%", "0.00%"]),
        ([12.5, -0.3, 0], ["+1,250%", "−30%", "0%"]),
        ([0, 0], ["0%", "0%"]),
        ([], []),
    ],
)
def test_percentages_share_their_decimals(shares, written):
    assert percents(shares) == written


def test_amounts_share_their_unit_too():
    assert Money("$", 1e6, "").column([7010, -441, 386]) == ["+$7.01 bn", "−$0.44 bn", "+$0.39 bn"]
    assert numbers([0.00002, 0.00004], signed=False) == ["0.000020", "0.000040"]
