"""The server checks every link, whatever the controls allow."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ccge
from callbacks.links import parse
from layouts.view import SCENARIO_KEYS, Options, query
from tests.browser.visitor import gain_of
from tests.callbacks.conftest import Screen


def test_a_typed_link_gives_the_engines_answer(screen):
    shown = screen("/?model=us-detail&shock=211000:-20&shock=221100:5&technology=leontief&utm_source=mail")
    assert shown.gain == gain_of("us-detail", shocks={"211000": -20, "221100": 5}, technology="leontief")


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ("/?model=atlantis", "atlantis"),
        ("/?model=../../setup", "../../setup"),
        ("/?model=upload-guess", "upload"),
        ("/nowhere", "no page called 'nowhere'"),
        ("/?shock=211000", "a key, a colon and a percentage"),
        ("/?shock=211000:nan", "Oil and gas extraction"),
        ("/?shock=211000:inf", "Oil and gas extraction"),
        ("/?shock=211000:", "Oil and gas extraction"),
        ("/?shock=211000:-100", "100%"),
        ("/?shock=211000:1e300", "equilibrium"),
        ("/?shock=211000:1&shock=211000:2", "twice"),
        ("/?group=Magic:5", "Magic"),
        ("/?tariff=steel:25", "Close to it"),
        ("/?tax=all:-100", "100%"),
        ("/?tariff=all:10&closure=paper", "has no tariffs"),
        ("/?model=japan&partner_tariff=China:60", "partners.csv"),
        ("/?partner_tariff=China:-60&tariff=all:-50", "add up to"),
        ("/?model=wiod-lux&shock=C19:5", "only imported"),
        ("/?closure=open&export_demand=1", "export demand"),
        ("/?model=us-summary&tariff=all:10&technology=restoring", "negative elasticities"),
        ("/?horizon=medium", "medium"),
        ("/?closure=paper&horizon=long", "no long run"),
        ("/?small_country=maybe", "maybe"),
        ("/?technology=translog", "translog"),
        ("/?model=japan-2011-basic&technology=restoring", "this economy has 1"),
        ("/?technology=uniform&sigma=6", "5"),
        ("/?investment=euler", "euler"),
        ("/?time_preference=-1", "time preference"),
        ("/?tecnology=leontief", "tecnology"),
        ("/?hash=00b", "cut short"),
        ("/?pin=shock%3Dnosuch:5", "Pin 1"),
        ("/?" + "pin=shock%3D211000:5&" * 5, "4 pins"),
        ("/?" + "shock=211000:5&" * 41, "40 rows"),
        ("/?tab=" + "x" * 40_000, "30,000 characters"),
        ("/sector?sector=nosuch", "nosuch"),
        ("/history?fraction=2", "fraction"),
        ("/effectiveness?injection=nan", "injection"),
        ("/risk?draws=1000000", "draws"),
    ],
    ids=lambda value: value[:40],
)
def test_a_bad_link_names_its_fault(screen, link, cause):
    assert cause.lower() in screen(link).error.lower()


def test_a_bad_part_spares_the_rest(screen):
    link = screen("/?model=japan&shock=B:-10&shock=nosuch:5&technology=leontief&sigma=x").link("Continue without that")
    assert screen(link).gain == gain_of("japan", shocks={"B": -10}, technology="leontief")


NUMBERS = st.sampled_from(["0", "1", "-1", "0.5", "5", "40", "1e-300", "1e300", "-99.999", "nan", "", "x"])
VALUES = {
    "shock": NUMBERS.map("B:{}".format),
    "group": NUMBERS.map("Tertiary:{}".format),
    **dict.fromkeys(
        ("world_price", "tariff", "foreign_tariff", "tax"), NUMBERS.map("B:{}".format) | NUMBERS.map("all:{}".format)
    ),
    "closure": st.sampled_from(["paper", "open"]),
    "horizon": st.sampled_from(["short", "long", "textbook"]),
    "technology": st.sampled_from(["restoring", "uniform", "leontief"]),
    "investment": st.sampled_from(["euler", "fixed"]),
    "tab": st.sampled_from(
        ["overview", "whopays", "costs", "sectors", "why", "whatif", "compare", "matrices", "cascade", "growth"]
    ),
}
PARTS = st.sampled_from([*SCENARIO_KEYS * 2, *Options.model_fields]).flatmap(
    lambda key: VALUES.get(key, NUMBERS).map(f"{key}={{}}".format)
)


@pytest.mark.parametrize("page", ["", "history", "sector", "household"])
@given(st.lists(PARTS, max_size=3), VALUES["tab"])
def test_no_link_breaks_a_page_and_its_valid_part_reads_back_the_same(services, page, parts, tab):
    link = f"/{page}?model=japan&tab={tab}&{'&'.join(parts)}"
    assert "Something went wrong" not in Screen(services, link).text
    canonical = parse(link, services).link()
    again = parse(canonical, services)
    assert (again.link(), again.problems) == (canonical, ())


def test_every_lever_of_a_link_reaches_the_engine(screen):
    levers = "world_price=211:50&tariff=all:10&foreign_tariff=Manufacturing:10&tax=324:20"
    levers += "&partner_tariff=China:60&group=all:1"
    assert screen(f"/?model=us-summary&{levers}&armington=3&export_demand=6&tab=export").gain == gain_of(
        "us-summary",
        groups={"all": 1},
        world_prices={"211": 50},
        tariffs={"all": 10},
        foreign_tariffs={"Manufacturing": 10},
        taxes={"324": 20},
        partner_tariffs={"China": 60},
        armington=3,
        export_demand=6,
    )


@pytest.mark.parametrize(
    ("link", "scenario", "note"),
    [
        ("model=wiod-kor&carry=wiod-nor&world_price=B:30&hash=0123456", {"world_prices": {"B": 30}}, ""),
        ("model=wiod-kor&carry=us-detail&world_price=211000:50", {"world_prices": {"B": 50}}, ""),
        ("model=wiod-kor&carry=us-detail&tariff=all:5&tax=324110:9&sector=324110", {"tariffs": {"all": 5}}, "left out"),
        ("model=wiod-kor&carry=us-detail&shock=211000:7", {"shocks": {"D35": 10}, "horizon": "long"}, "the example"),
        ("model=wiod-kor&carry=nowhere&shock=", {}, ""),
    ],
)
def test_another_economy_keeps_what_fits(services, link, scenario, note):
    view = parse(f"/?{link}", services)
    assert (view.scenario, view.problems, view.other_parameters) == (ccge.Scenario(**scenario), (), False)
    assert note in view.note and bool(note) == bool(view.note) and "carry" not in view.link()


def test_a_link_and_its_pins_keep_their_horizon(services):
    link = "/?model=japan&tariff=all:5&horizon=short&small_country=1&pin=shock%3DB:5%26horizon%3Dlong"
    view = parse(parse(link, services).link(), services)
    assert view.scenario == ccge.Scenario(tariffs={"all": 5}, horizon="short", small_country=True)
    assert view.pins[0].scenario == ccge.Scenario({"B": 5}, horizon="long")


def test_a_pin_keeps_its_name_and_assumptions(services):
    pin = query({"name": ["a&b=c: 100%"], "shock": ["B:-10"], "technology": ["uniform"], "sigma": ["2"]})
    (read,) = parse(parse("/?" + query({"model": ["japan"], "pin": [pin]}), services).link(), services).pins
    assert (read.name, read.scenario) == ("a&b=c: 100%", ccge.Scenario({"B": -10}, technology="uniform", sigma=2))
