"""The server checks every link, whatever the controls allow."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ccge
from callbacks.links import parse
from ccge.outcome import parameters_of
from ccge.parameters.bundled import DETAILED
from layouts.presets import presets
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
        ("/?shock=211000", "a code, a colon and a percentage"),
        ("/?shock=211000:nan", "Oil and gas extraction"),
        ("/?shock=211000:inf", "Oil and gas extraction"),
        ("/?shock=211000:", "Oil and gas extraction"),
        ("/?shock=211000:-100", "100%"),
        ("/?shock=211000:1e300", "equilibrium"),
        ("/?shock=211000:1&shock=211000:2", "twice"),
        ("/?group=Magic:5", "Magic"),
        ("/?technology=translog", "translog"),
        ("/?model=japan-2011-basic&technology=restoring", "this economy has 1"),
        ("/?technology=uniform&sigma=6", "5"),
        ("/?investment=euler", "euler"),
        ("/?time_preference=-1", "time preference"),
        ("/?tecnology=leontief", "tecnology"),
        ("/?hash=00b", "cut short"),
        ("/?pin=shock%3Dnosuch:5", "Pin 1"),
        ("/?" + "pin=shock%3D211000:5&" * 5, "4 pins"),
        ("/?" + "shock=211000:5&" * 41, "40 shocks"),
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
    "technology": st.sampled_from(["restoring", "uniform", "leontief"]),
    "investment": st.sampled_from(["euler", "fixed"]),
    "tab": st.sampled_from(["costs", "sectors", "why", "whatif", "compare", "matrices", "cascade", "growth"]),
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


@pytest.mark.parametrize("name", DETAILED)
def test_presets_solve_with_no_fragile_or_negative_result(name):
    model = ccge.load(name)
    outcomes = [model.simulate(scenario) for scenario in presets(name, parameters_of(model)).values()]
    assert len(outcomes) in (3, 4)
    assert [each.kind for outcome in outcomes for each in outcome.warnings if "import" not in each.kind] == []


def test_a_pin_keeps_its_name_and_assumptions(services):
    pin = query({"name": ["a&b=c: 100%"], "shock": ["B:-10"], "technology": ["uniform"], "sigma": ["2"]})
    (read,) = parse(parse("/?" + query({"model": ["japan"], "pin": [pin]}), services).link(), services).pins
    assert (read.name, read.scenario) == ("a&b=c: 100%", ccge.Scenario({"B": -10}, technology="uniform", sigma=2))
