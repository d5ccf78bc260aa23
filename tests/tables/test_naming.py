import pandas as pd
import pytest

from ccge.tables.naming import english_names, everyday_words, find_sectors, one_sector, short_names
from ccge.tables.naming.lists import entries
from ccge.tables.naming.terms import terms

US = {
    "1111B0": "Grain farming",
    "221100": "Electric power generation, transmission, and distribution",
    "221200": "Natural gas distribution",
    "211000": "Oil and gas extraction",
    "324110": "Petroleum refineries",
    "326210": "Tire manufacturing",
    "331110": "Iron and steel mills and ferroalloy manufacturing",
    "331313": "Alumina refining and primary aluminum production",
    "334413": "Semiconductor and related device manufacturing",
    "334515": "Electricity and signal testing instruments manufacturing",
    "336111": "Automobile manufacturing",
    "336310": "Motor vehicle gasoline engine and engine parts manufacturing",
    "52A000": "Monetary authorities and depository credit intermediation",
    "532100": "Automotive equipment rental and leasing",
    "624400": "Child day care services",
    "811100": "Automotive repair and maintenance (including car washes)",
}


def found(query, weights=None):
    return [list(US)[k] for k in find_sectors(query, list(US), list(US.values()), weights)]


def chosen(query):
    return one_sector(query, list(US), list(US.values()))


@pytest.mark.parametrize(
    ("query", "code"),
    [
        ("chips", "334413"),
        ("Wheat", "1111B0"),
        ("bank", "52A000"),
        ("aluminium", "331313"),
        ("tyres", "326210"),
        ("electricity", "221100"),
        ("gasoline", "324110"),
        ("the steel industry", "331110"),
        ("52a000", "52A000"),
    ],
)
def test_an_everyday_word_finds_its_sector_first_and_clearly(query, code):
    assert found(query)[0] == code == list(US)[chosen(query)]


def test_cars_are_neither_rental_nor_day_care():
    assert found("cars") == found("car makers") == ["336111"]
    assert found("car hire") == ["532100"]


@pytest.mark.parametrize("query", ["semicond", "semicondutors", "micro chips", "taiwanese chips", "3344"])
def test_an_unfinished_or_misspelt_word_is_found_but_not_taken_for_granted(query):
    assert found(query) == ["334413"]
    assert chosen(query) == [list(US).index("334413")]


def test_a_word_of_several_meanings_gives_the_candidates():
    assert {list(US)[k] for k in chosen("gas")} == {"211000", "221200", "324110"}
    assert chosen("xylophones") == chosen(" ") == chosen("(*") == []


def test_a_slip_is_mended_but_another_word_is_not():
    assert found("stell") == found("setel") == found("steeel") == ["331110"]
    assert found("shawl") == []


def test_of_several_words_the_rarest_counts_most():
    assert found("wheat storage services")[0] == found("services for wheat")[0] == "1111B0"


def test_weights_settle_only_a_tie():
    weights = [100 * (code in ("336310", "334515")) for code in US]
    assert found("33", weights)[:2] == ["334515", "336310"]
    assert found("gasoline", weights) == ["324110", "336310"]


def test_a_users_table_in_isic_takes_the_words_of_its_parts():
    codes = ["CPA_" + code for code in ("A01", "B", "C10-12", "C19", "C24", "C26", "C29", "D", "F", "K64", "O", "Q")]
    meant = [codes[one_sector(word, codes, codes)][4:] for word in ("soybeans", "whisky", "petrol", "laptops", "SUVs")]
    assert meant == ["A01", "C10-12", "C19", "C26", "C29"]
    assert short_names(codes, codes)[3] == "Refineries"
    assert everyday_words(codes, codes)[3][:3] == ("refineries", "gasoline", "petrol")


def test_where_codes_tell_nothing_the_names_do():
    codes, names = ["1", "2", "3"], ["Widgets", "Motor vehicles", "Finance"]
    assert [find_sectors(word, codes, names) for word in ("widget", "cars", "banks")] == [[0], [1], [2]]
    assert short_names(codes, names) == names


def test_japanese_names_get_english_beside_them():
    names = ["鉄鋼", "化学最終製品（医薬品を除く。）", "謎の部門", "Rice"]
    expected = ["Steel (鉄鋼)", f"Finished chemical products ({names[1]})", "謎の部門", "Rice"]
    assert english_names(["1", "2", "3", "4"], names) == expected
    assert find_sectors("steel", ["1", "2", "3", "4"], names) == find_sectors("鉄", ["1", "2", "3", "4"], names) == [0]


@pytest.mark.parametrize(
    "pair",
    ["fertiliser fertilizers", "fibres fiber", "jewellery jewelry", "buses bus", "movie movies", "tomatoes tomato"],
)
def test_spellings_and_plurals_are_one(pair):
    assert len(set(terms(pair))) == 1


def test_every_link_between_the_lists_leads_somewhere():
    codes = [line.code for line in entries("naics")]
    starts = [start for name in ("naics_summary", "japan") for line in entries(name) for start in line.links]
    assert [start for start in starts if not any(code.startswith(start) for code in codes)] == []


@pytest.mark.parametrize("folder", ["us-detail", "us-summary", "japan", "japan-2011-basic", "oecd", "world/deu"])
def test_every_published_sector_has_words_and_is_found_by_its_names(shared, folder):
    sectors = pd.read_csv(shared / "tables" / folder / "sectors.csv", dtype=str)
    codes, names = list(sectors["code"]), list(sectors["name"])
    assert all(everyday_words(codes, names))
    for k, short in enumerate(short_names(codes, names)):
        assert one_sector(short, codes, names) == k, short
