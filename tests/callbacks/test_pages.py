"""What the pages say, as the server draws them."""

import pytest

import ccge
from callbacks.pages import PAGES
from callbacks.pages.scenario import TABS
from ccge import Scenario
from tests.browser.visitor import GARBAGE
from tests.equilibrium.economies import bundled


def test_the_ranking_needs_no_job_and_names_an_import_artefact(screen):
    paper = screen("/effectiveness?model=japan")
    assert not paper.needed_a_job and "import artefact" in paper.text
    opened = screen(paper.link("see the open ranking"))
    assert ccge.rank(bundled("japan"), Scenario(closure="open"))["name"].iloc[0] in opened.text
    assert "about alike everywhere" in opened.text and "artefact" not in opened.text
    assert screen("/effectiveness?model=japan&technology=restoring").needed_a_job


def test_risk_leaves_out_erratic_technologies_unless_asked(screen):
    assert "Paper's CES" not in screen("/risk?model=japan&draws=10&closure=open").text
    assert "Paper's CES" in screen("/risk?model=japan&draws=10&erratic=show").text


def test_countries_opens_on_oil_and_says_who_is_left_out(screen):
    text = screen("/countries").text
    assert "of GDP in Norway" in text and "solved alone" in text and "net imports" in text
    assert "'Russia' has no sector" in screen("/countries?model=wiod-deu&shock=C21:5").text


def test_the_evidence_says_what_did_not_hold(screen):
    text = screen("/evidence").text
    assert "1.02 of Cobb-Douglas's" in text and "Did not hold" in text and "Leontief misplaces" in text
    assert "has no backtest" in screen("/evidence?model=japan-2011-basic").text


@pytest.mark.parametrize("link", ["model=wiod-lux&sector=C19&group=all:2", "model=wiod-rus&sector=A01&tariff=all:9"])
def test_every_view_of_an_economy_with_goods_that_are_only_imported(screen, link):
    tabs = {"": TABS, "effectiveness": ("order", "technologies"), "history": ("path", "restoration", "growth")}
    tabs |= {"sector": ("trade", "cascade", "matrices", "sigma"), "method": ("data",)}
    for page in PAGES.keys() - {"countries", "upload"}:
        for tab in tabs.get(page, [""]):
            shown = screen(f"/{page}?{link}&tab={tab}&draws=10")
            assert shown.error is None and not GARBAGE.search(shown.text), (page, tab)


@pytest.mark.parametrize(
    ("link", "needs_two"),
    [
        *((f"/?tab={tab}", tab == "whatif") for tab in TABS),  # There, of the Euler equation.
        *((f"/{page}?", False) for page in ("effectiveness", "structure", "sector", "evidence")),
        *((link, False) for link in ("/risk?draws=10", "/method?tab=data", "/sector?tab=matrices")),
        *(
            (link, True)
            for link in ("/history?", "/household?", "/sector?tab=sigma", "/effectiveness?tab=technologies")
        ),
    ],
)
def test_every_view_of_a_single_year(screen, link, needs_two):
    shown = screen(f"{link}&model=japan-2011-basic")
    assert shown.error is None and not GARBAGE.search(shown.text)
    assert ("needs two periods" in shown.text) == needs_two
