"""The World page, mostly on a small made-up world that is served from a folder of model files."""

import io
from dataclasses import replace

import openpyxl
import pytest

import ccge
from app import create_app
from callbacks.links import parse
from callbacks.services import Services, Settings
from callbacks.upload_actions import _store
from ccge.analysis.beside import cases_beside
from ccge.analysis.world_headline import mean_tariffs
from ccge.world_outcome import world_of
from layouts.components.picker import picker
from layouts.pages.world.examples import examples
from layouts.pages.world.wording import cause
from layouts.view import query, scenario_params
from tests.callbacks.services.helpers import components
from tests.hostile import NAMES
from tests.worlds import synthetic_world, world_of_tables, world_tables

LINK = "/world?model=small&tariff=D/A/goods:60&tariff=D/all/goods:10"
SCENARIO = ccge.Scenario(tariffs={"D/A/goods": 60, "D/all/goods": 10})


@pytest.fixture(scope="module")
def small():
    return synthetic_world(blocs="BC")


@pytest.fixture(scope="module")
def services(small, tmp_path_factory):
    folder = tmp_path_factory.mktemp("models")
    small.save(folder / "small.ccge")
    synthetic_world(base_tariffs=True).save(folder / "taxed.ccge")
    return Services(Settings(data_dir=tmp_path_factory.mktemp("data"), models_dir=folder))


def gain(world, scenario, country):
    return pytest.approx(world.simulate(scenario).countries["welfare_gain"][country], rel=1e-9)


def test_the_answer_is_for_the_chosen_country_or_else_the_one_that_acts(screen, small):
    assert screen(LINK).gain == gain(small, SCENARIO, "D")
    chosen = screen(f"{LINK}&country=land a")
    assert chosen.gain == gain(small, SCENARIO, "A")
    assert "real GDP in Land A" in chosen.text and "Abroad, goods from Land A pay" in chosen.text
    assert "Trade deficits are fixed" in chosen.text
    ranked = [each["data-place"] for each in components(chosen.tree) if "data-place" in each]
    assert ranked == small.simulate(SCENARIO).countries["real_gdp"].sort_values(ascending=False).index.tolist()


def test_the_cases_beside_are_links_to_their_answers(screen, small):
    shown, cases = screen(LINK), cases_beside(small, SCENARIO)
    assert screen(shown.link("In the short run")).gain == gain(small, cases["short"], "D")
    link = shown.link("If other countries retaliate")
    answered = screen(link)
    assert "retaliation=1" in link and link.count("tariff=") == 2
    assert answered.gain == gain(small, cases["retaliation"], "D") and answered.gain != shown.gain
    assert screen(answered.link("If no other country retaliates")).gain == shown.gain


@pytest.mark.parametrize(
    ("levers", "words"),
    [
        ({"tariffs": SCENARIO.tariffs}, "If Land D puts a tariff of 60% on goods from Land A and 10% on the rest"),
        (
            {"tariffs": {"EU/all/goods": 10, "EU/A/goods": 0}},
            "If the EU puts a tariff of 10% on goods from all countries, with an exemption for goods from Land A",
        ),
        (
            {"tariffs": {"D/all/goods": 10, "D/all/0002": 0, "A/B/goods": 0}},
            "with an exemption for sector 2 from all countries into Land D",
        ),
        ({"shocks": {"A/0001": -30, "B/0001": -30}}, "If productivity in sector 1 falls by 30% in Land A and Land B"),
        ({"taxes": {"A/0002": -5}}, "If output of sector 2 gets a subsidy of 5% in Land A"),
    ],
)
def test_a_headline_says_who_taxes_whom_and_what_is_exempt(small, levers, words):
    assert cause(world_of(small), ccge.Scenario(**levers)).casefold().endswith(words.casefold())


def test_with_base_tariffs_the_page_states_the_rate_that_is_really_paid(screen, services):
    world = services.models.get("taxed")
    means = mean_tariffs(world.simulate(ccge.Scenario(tariffs={"D/all/goods": 10}))).loc["D"]
    assert means["imports_before"] > 0.05 and means["imports"] == pytest.approx(means["imports_before"] + 0.1)
    text = screen("/world?model=taxed&tariff=D/all/goods:10").text
    assert "raises its tariff by 10 points" in text and f"pay {100 * means['imports']:.3g}% on average" in text


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ("tariff=D/Z/goods:5", "no country or bloc called 'Z'"),
        ("tariff=goods:5", "IMPORTER/EXPORTER/GOODS"),
        ("tariff=Land D/a/GOODS:5", "twice"),
        ("world_price=0001:5", "A world has no world prices"),
        ("closure=paper", "paper's model"),
        ("technology=restoring", "two years"),
        ("country=EU", "more than one country"),
        ("retaliation=perhaps", "1 or 0"),
    ],
)
def test_a_bad_part_is_named_and_the_rest_is_kept(screen, small, part, message):
    shown = screen(f"{LINK}&{part}")
    assert message in shown.error
    assert screen(shown.link("Continue without that")).gain == gain(small, SCENARIO, "D")


def test_links_find_the_page_that_their_model_needs(services):
    def found(link):
        view = parse(link, services)
        assert not view.problems
        return view.page, view.model_name, view.country

    assert found("/?model=world&tariff=USA/CHN/goods:60") == found("/world") == ("world", "world", "USA")
    assert found("/world?carry=wiod-deu") == ("world", "world", "DEU")
    assert found("/risk?model=world&carry=japan&shock=B:5") == ("world", "world", "JPN")
    assert found("/world?model=small&carry=world&tariff=USA/CHN/goods:60&country=VNM") == ("world", "small", "D")
    assert found("/evidence?model=world&tariff=USA/CHN/goods:60") == ("evidence", "us-detail", "")
    assert found("/countries?model=oecd-deu") == ("countries", "wiod-deu", "")


def test_every_tab_and_a_pin(screen, small):
    pin = query({"pin": [query({"name": ["Answered"], "tariff": ["D/A/goods:60"], "retaliation": ["1"]})]})
    for tab, words in {
        "figures": "All 4 economies",
        "tariffs": "The tariffs that change for Land D",
        "compare": "other countries retaliate",
        "export": "--tariff D/A/goods=60",
        "schedule": "no tariff schedule",
    }.items():
        assert words in screen(f"{LINK}&{pin}&tab={tab}").text
    assert "Nothing changes yet" in screen("/world?model=small&shock=").text


def test_the_python_lines_reproduce_an_answered_tariff(screen, small, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    small.save("economy.ccge")
    shown, names = screen(f"{LINK}&retaliation=1&tab=export"), {}
    exec(shown.part("python")["children"], names)
    assert names["outcome"].countries["welfare_gain"]["D"] == pytest.approx(shown.gain, rel=1e-9)


def test_the_workbook_has_every_country_and_the_rates_that_are_paid(services, small):
    client = create_app(services.settings).server.test_client()
    data = client.get("/download/scenario.xlsx?model=small&tariff=D/all/goods:10&tariff=D/A/0002:0").data
    book = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(data))}
    assert "with an exemption for sector 2 from Land A" in dict(book["Assumptions"])["What changes"].replace("S", "s")
    assert len(book["Countries"]) == 5 and "Real GDP, %, if other countries retaliate" in book["Countries"][0]
    service = small.sectors["kind"].tolist().index("service")
    paid = {row[:2]: list(row[2:]) for row in book["Tariffs paid"][1:]}
    assert paid["D", "A"] == [10 * (k not in (1, service)) for k in range(5)] and paid["D", "B"][1] == 10


def test_an_uploaded_world_opens_and_downloads(screen, services, small, tmp_path):
    small.save(tmp_path / "own.ccge")
    ready = screen(_store(services, {"own.ccge": (tmp_path / "own.ccge").read_bytes()}))
    assert "4 countries with 5 sectors" in ready.text
    opened = screen(ready.link("Open the dashboard"))
    assert opened.gain == gain(small, ccge.Scenario(tariffs={"D/all/goods": 10}), "D")
    client = create_app(services.settings).server.test_client()
    (tmp_path / "back.ccge").write_bytes(client.get(ready.link("Download the model file")[1:]).data)
    assert ccge.load(tmp_path / "back.ccge").hash == small.hash


def test_the_bundled_examples_hurt_those_that_one_expects(screen):
    losers = dict(zip(examples("world", ccge.load("world")).values(), ("CHN", "CHN", "CHN", "SAU"), strict=True))
    for scenario, country in losers.items():
        shown = screen(f"/world?country={country}&{query(scenario_params(scenario))}")
        assert shown.gain < 0 and "With these" not in shown.text


def test_a_worlds_names_stay_text(screen, tmp_path):
    tables = world_tables()
    world_of_tables(replace(tables, countries=tables.countries.assign(name=NAMES[:4]))).save(tmp_path / "odd.ccge")
    services = Services(Settings(data_dir=tmp_path / "data", models_dir=tmp_path))
    shown = screen("/world?model=odd&country=B", services)
    figures = [each["figure"] for each in components(shown.tree) if "figure" in each]
    assert NAMES[1] in shown.text and len(figures) == 3 and "<b>" not in str(figures) and "&lt;b&gt;" in str(figures)
    report = create_app(services.settings).server.test_client().get("/download/report.html?model=odd").text
    assert "<img src=x" not in report and "&lt;img src=x" in report


def test_the_picker_lists_each_country_once_and_then_its_data(services):
    def menus(name):
        drawn = picker(parse(f"/?model={name}", services), {})
        return [
            {each["label"]: each["value"] for each in it.options} for it in drawn._traverse() if hasattr(it, "options")
        ]

    countries, data = menus("wiod-deu")
    assert len(countries) == 81 and list(data.values()) == ["oecd-deu", "wiod-deu"]
    assert [countries[name] for name in ("Germany", "France", "Vietnam")] == ["wiod-deu", "wiod-fra", "oecd-vnm"]
    assert list(menus("us-detail")[1].values()) == ["us-detail", "us-summary", "oecd-usa", "wiod-usa"]
    assert len(menus("oecd-vnm")) == 1
