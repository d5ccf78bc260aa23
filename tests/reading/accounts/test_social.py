"""Social accounting matrices give the flows of the economy that they were made from."""

import numpy as np
import pandas as pd
import pytest

import ccge
from ccge.reading.questions import UnmappedLabelsError
from tests.reading.offices import CAPITAL, CODES, IMPORTS, LABOR, OUTPUT, TOTAL, standard

BUYERS = ["hhd", "gov", "s-i", "row"]


def social_matrix(goods):
    """Activities sell through `goods`, which may be themselves. Saving closes every institution's account."""
    accounts = list(dict.fromkeys([*CODES, *goods, "lab-low", "lab-high", "land", *BUYERS]))
    sam = pd.DataFrame(0.0, accounts, accounts)
    sam.loc[goods, CODES + BUYERS] = TOTAL
    if goods != CODES:
        sam.loc[CODES, goods] = np.diag(OUTPUT)
    sam.loc["row", goods] = IMPORTS
    sam.loc[["lab-low", "lab-high", "land"], CODES] = [LABOR - 100, [100] * 4, CAPITAL]
    sam.loc["hhd", ["lab-low", "lab-high", "land"]] = sam.loc[["lab-low", "lab-high", "land"]].sum(axis=1)
    sam.loc["gov", "hhd"] = 1500
    sam.loc["s-i", ["hhd", "gov", "row"]] = (sam.sum(axis=1) - sam.sum())[["hhd", "gov", "row"]]
    return sam.rename(index=(names := {"lab-low": "Labor, low", "lab-high": "Labor, high"}), columns=names)


@pytest.mark.parametrize("order", [1, -1], ids=["producers first", "institutions first"])
def test_activities_and_commodities(order):
    sam = social_matrix([f"c{code}" for code in CODES]).iloc[::order, ::order]
    tables = ccge.read_tables({"sam 2019": sam}, accept_guesses=True)
    np.testing.assert_allclose(tables.flows["2019"], standard())
    assert "social accounting matrix" in tables.reading.kind


def test_the_guesses_can_be_confirmed_although_one_account_both_buys_and_supplies():
    sam = {"sam 2019": social_matrix([f"c{code}" for code in CODES])}
    with pytest.raises(UnmappedLabelsError) as caught:
        ccge.read_tables(sam)
    tables = ccge.read_tables(sam | {"mapping.csv": caught.value.mapping_file().encode()})
    np.testing.assert_allclose(tables.flows["2019"], standard())


def test_one_account_for_each_sector():
    flows = ccge.read_tables(
        {"sam 2019": social_matrix(CODES)}, mapping={"row:row": "imports by product"}, accept_guesses=True
    )
    np.testing.assert_allclose(flows.flows["2019"], standard())


def test_what_farms_sell_to_their_own_households_is_output_too():
    sam = social_matrix([f"c{code}" for code in CODES])
    sam.loc["01", "hhd"] += 50
    sam.loc["01", "c01"] -= 50
    sam.loc["c01", "hhd"] -= 50
    np.testing.assert_allclose(ccge.read_tables({"sam 2019": sam}, accept_guesses=True).flows["2019"], standard())
