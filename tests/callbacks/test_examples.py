"""The examples, and what a link without levers opens on."""

import pytest

from callbacks.links import parse
from ccge import Scenario
from ccge.outcome import parameters_of
from ccge.parameters.bundled import DETAILED, OECD, TITLES
from layouts.presets import presets
from tests.equilibrium.economies import bundled

ECONOMIES = [name for name in TITLES if name not in OECD] + ["oecd-deu", "oecd-sau", "oecd-stp"]


@pytest.mark.parametrize("name", ECONOMIES)
def test_every_example_names_a_horizon_and_solves_under_it(name):
    model = bundled(name)
    offered = presets(name, parameters_of(model))
    assert len(offered) >= 6 and offered["Oil price spike"].horizon == "short"
    assert offered["Trade war"] == Scenario(tariffs={"goods": 10}, foreign_tariffs={"goods": 10}, horizon="long")
    assert {each.horizon for each in offered.values()} == {"short", "long"}
    kinds = {warning.kind for scenario in offered.values() for warning in model.simulate(scenario).warnings}
    assert kinds <= {
        "table-jump",
        "far-from-base",
        *["negative-output", "no-effect", "much-capital", "only-imported"] * (name not in DETAILED),
    }


def test_the_opening_page_asks_about_the_long_run_and_has_no_warning(services, screen):
    assert parse("/", services).scenario == Scenario(tariffs={"331110": 25}, horizon="long")
    assert "notice" not in str(screen("/").part("answer"))


@pytest.mark.parametrize("link", ["/?technology=leontief", "/effectiveness?", "/?model=japan"])
def test_other_links_without_levers_stay_in_the_papers_model(services, link):
    view = parse(link, services)
    assert view.scenario.shocks and view.variant.name == "paper"
