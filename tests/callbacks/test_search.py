"""The search boxes: what typed words find, and the scenario that the best match leads to."""

import pytest

from app import create_app
from callbacks.links import parse
from ccge import Scenario

STEEL = "/?tariff=331110:50&horizon=long"


@pytest.fixture(scope="module")
def search(services):
    client = create_app(services.settings).server.test_client()
    return lambda link, text, purpose: (
        client.post("/_search", data={"link": link, "text": text, "purpose": purpose}).json
    )


@pytest.mark.parametrize(
    ("link", "text", "purpose", "scenario"),
    [
        (STEEL, "wheat", "add", {"tariffs": {"331110": 50, "1111B0": 25}, "horizon": "long"}),
        (STEEL, "wheat", "tariff:331110", {"tariffs": {"1111B0": 50}, "horizon": "long"}),
        (STEEL, "China", "tariff:331110", {"tariffs": {"China/goods": 50}, "horizon": "long"}),
        (STEEL, "Mexican cars", "tariff:331110", {"tariffs": {"Mexico/336111": 50}, "horizon": "long"}),
        (STEEL, "European Union", "tariff:331110", {"tariffs": {"European Union/goods": 50}, "horizon": "long"}),
        (STEEL, "chip subsidy", "tariff:331110", {"taxes": {"334413": -10}, "horizon": "long"}),
        (STEEL, "the price of oil", "tariff:331110", {"world_prices": {"211000": 25}, "horizon": "short"}),
        (STEEL, "hospitals", "add", {"tariffs": {"331110": 50}, "shocks": {"622000": 10}, "horizon": "long"}),
        (STEEL, "manufacturing", "tariff:331110", {"tariffs": {"Manufacturing": 50}, "horizon": "long"}),
        ("/?shock=211000:5", "electricity", "add", {"shocks": {"211000": 5, "221100": 10}}),
        (
            "/?shock=211000:5&closure=paper",
            "steel tariffs",
            "shock:211000",
            {"tariffs": {"331110": 25}, "horizon": "long"},
        ),
        (
            "/?shock=211000:5&horizon=short",
            "goods tariff",
            "add",
            {"shocks": {"211000": 5}, "tariffs": {"goods": 25}, "horizon": "short"},
        ),
        ("/?shock=&horizon=short", "wheat", "add", {"tariffs": {"1111B0": 25}, "horizon": "long"}),
        ("/?model=wiod-lux&shock=", "petrol", "add", {"world_prices": {"C19": 25}, "horizon": "short"}),
    ],
)
def test_the_best_match_is_what_was_meant(search, services, link, text, purpose, scenario):
    patch = search(link, text, purpose)["matches"][0]["patch"]
    view = parse(parse(link, services).link(patch=patch), services)
    assert (view.scenario, view.problems) == (Scenario(**scenario), ())


def test_a_word_for_several_sectors_can_take_them_all(search):
    *each, together = search(STEEL, "cars", "tariff:331110")["matches"]
    assert together["patch"]["tariff"] == [match["patch"]["tariff"][0] for match in each] and len(each) > 1


def test_an_exemption_is_offered_under_a_wider_tariff_and_can_be_asked_for(search):
    link = "/?tariff=goods:10&horizon=long"
    offered, asked = search(link, "phones", "add")["matches"][1], search(link, "exempt phones", "add")["matches"][0]
    assert offered == asked and asked["patch"]["tariff"] == ["goods:10", "334220:0"] and "Exemption" in asked["label"]
    assert not any("Exemption" in match["label"] for match in search(STEEL, "phones", "add")["matches"])


def test_a_state_leads_to_its_jobs_and_an_unlisted_country_to_the_world(search):
    assert search(STEEL, "michig", "add")["matches"][0]["patch"] == {"tab": ["whopays"], "region": ["Michigan"]}
    assert "World page" in search(STEEL, "India", "add")["remark"]
    assert "World page" not in search(STEEL, "Canada", "add")["remark"]


def test_an_industry_is_looked_up_without_changing_the_scenario(search):
    found = search(STEEL, "gasoline", "look-up")
    assert found["matches"][0]["patch"] == {"sector": ["324110"]} and "model-labelled" in found["remark"]
    assert search(STEEL, "", "look-up")["matches"][0]["patch"] == {"sector": ["531HSO"]}, "the largest, unasked"


@pytest.mark.parametrize(("link", "purpose"), [(STEEL, "add"), (STEEL, "look-up"), ("/?model=atlantis", "tariff:x")])
def test_words_that_mean_nothing_get_a_remark(search, link, purpose):
    found = search(link, "qqqzzz", purpose)
    assert not found["matches"] and "Nothing here is called “qqqzzz”" in found["remark"]


def test_a_link_that_these_boxes_cannot_change_gets_its_reason(search):
    found = search("/world?tariff=USA/CHN/goods:60", "cars", "add")
    assert not found["matches"] and "world" in found["remark"]
