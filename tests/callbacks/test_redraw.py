"""A change is solved and drawn once: first the answer, then each part that the browser asks for."""

from collections import Counter

import pytest
from dash import dcc

from app import create_app
from callbacks import dashboard, results
from callbacks.pages import Page
from ccge import ScenarioError
from tests.callbacks.services.helpers import components, props_of


@pytest.fixture(scope="module")
def redraw(services):
    client = create_app(services.settings).server.test_client()
    return lambda link, **query: client.post("/_redraw", data=link, query_string=query).json


def waiting_parts(tree):
    return [each["id"].removeprefix("part-") for each in components(tree) if each.get("data-waiting") == "true"]


@pytest.mark.parametrize("link", ["/?model=japan&shock=B:-7.5", "/?model=us-summary&tariff=all:7.5"])
def test_no_scenario_is_solved_twice_and_no_chart_is_drawn_twice(redraw, link, monkeypatch):
    solved, solve, drawn, graph = [], results.solve_scenario, Counter(), dcc.Graph
    monkeypatch.setattr(results, "solve_scenario", lambda *given: solved.append(repr(given[1])) or solve(*given))
    monkeypatch.setattr(dcc, "Graph", lambda **props: drawn.update([str(props["id"])]) or graph(**props))
    answer = redraw(link)
    assert len(solved) == 1 and props_of(answer, "welfare-gain")
    for name in waiting_parts(answer):
        assert set(redraw(link, part=name)) == {"part"}
    assert len(solved) == len(set(solved)) > 1
    assert set(drawn.values()) == {1}


def test_only_the_part_that_is_asked_for_is_built_and_its_failure_stays_in_it(redraw, monkeypatch):
    built = []

    def build(name):
        built.append(name)
        if name == "failing":
            raise ScenarioError("This part has no answer.")
        return name

    def content(view, results):
        parts = [results.later(name, lambda name=name: build(name)) for name in ("first", "failing")]
        return [results.now(lambda: build("answer")), *parts]

    monkeypatch.setitem(dashboard.PAGES, "toy", Page("Toy", content, None))
    assert waiting_parts(redraw("/toy?model=japan")) == ["first", "failing"]
    assert redraw("/toy?model=japan", part="first") == {"part": "first"}
    assert "This part has no answer." in str(redraw("/toy?model=japan", part="failing")["part"])
    assert built == ["answer", "first", "failing"]


def test_a_part_that_the_page_lacks_brings_the_whole_page(redraw):
    whole = redraw("/?model=japan&shock=B:-7.5", part="unknown")["page"]
    assert props_of(whole, "welfare-gain") and waiting_parts(whole) == []
    assert "The shock" in str(redraw(b"/?shock=\xff", part="more"))
