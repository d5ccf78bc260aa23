import json

import pandas as pd
import pytest

from ccge.tables.kinds import recognise_kinds

LETTERS = {"resource": "r", "farm": "f", "material": "m", "product": "p", "service": "s", None: "?"}


def kinds(codes, names=None, groups=None):
    return "".join(LETTERS[kind] for kind in recognise_kinds(codes, names or codes, groups or [""] * len(codes)))


def named(*names):
    return kinds([str(k + 1) for k in range(len(names))], names)


@pytest.mark.parametrize(
    "codes",
    [
        "A01 B C10-C12 C17_18 C19 C21 C24A C29 D35 F G47 O84 R_S",
        "CPA_A01 CPA_B CPA_C10T12 CPA_C17 CPA_C19 CPA_C21 CPA_C24 CPA_C29 CPA_D CPA_F CPA_G47 CPA_O CPA_U",
        "D01T02 D05T06 D10T12 D17T18 D19 D21 D24 D29 D35 D41T43 D45T47 D84 D97T98",
        "R01 RB R10_12 R17 R19 R21 R24 R29 RD RF R47 R84 RU",
        "1 5 10.1 17 19 21 24.1-3 29 35.1 41-43 47 84 97",
        "A B CA CC CD CF CH CL D F G O T",
        "0191 0680 1091 1700 1991 2100 2491 2991 3500 4180 4680 8400 9700",
        "AtB C 15t16 21t22 23 25 27t28 34t35 E F 52 L P",
        "TTL_C01T05 TTL_C10T14 TTL_C15T16 TTL_C21T22 TTL_C23 TTL_C25 TTL_C27 TTL_C34 TTL_C40T41 TTL_C45 TTL_C50T52 "
        "TTL_C75 TTL_C95",
        "111CA 211 311FT 322 325 3254 331 3361MV 213 23 4A0 622 GSLG",
        "011101 062101 111101 163101 211101 207101 261101 351101 461100 481101 571101 611101 672101",
        "11101 62101 111101 163101 211101 207101 261101 351101 461100 481101 571101 611101 672101",
        "01 06 11 16 21 22 26 34 46 48 57 61 67",
        "0101 0701 1101 1501 1701 1801 2101 2301 2601 4401 5401 7601 8901",
    ],
)
def test_codes_alone_tell_the_kinds(codes):
    assert kinds(codes.split()) == "frpmmpmpsssss"


@pytest.mark.parametrize("form", ["{}", "{:02}", "S{:02}", "{}0"])
@pytest.mark.parametrize("count", [3, 30, 96, 185])
def test_running_numbers_are_no_classification(form, count):
    assert kinds([form.format(k) for k in range(1, count + 1) if k != 4]) == "?" * (count - (count > 3))


def test_a_few_codes_count_only_where_the_names_bear_them_out():
    assert kinds(["A", "B", "C"]) == "???"
    assert kinds(["A", "B", "C"], ["Banks", "Steel", "Farming"]) == "smf"
    assert kinds(["A01", "C24", "K"], ["Crops", "Steel", "Lombard Street"]) == "fms"


def test_names_in_several_languages():
    assert named("Agropecuario-silvícola", "Minería", "Siderurgia", "Industria manufacturera", "Comercio") == "frmps"
    assert named("農林水産業", "石炭・原油・天然ガス", "鉄鋼", "輸送機械", "運輸・郵便") == "frmps"
    assert named("Landwirtschaft", "Добыча угля", "Kimia Dasar", "Fabricação de bebidas", "Construction") == "frmps"
    assert named("PETROLEO GAS CARBON URANIO", "MINERALES METALIFEROS", "Gas por red") == "rrs"


def test_what_is_done_counts_for_more_than_what_it_is_done_to():
    assert named("Food and beverage stores", "Mining machinery", "Support activities for mining") == "sps"
    assert named("Processed fish", "Chemicals, except machinery oils", "Widgets") == "pm?"


def test_tobacco_among_the_crops_is_a_crop():
    assert named("Rice", "Wheat", "Tobacco", "Arhar", "Fruit", "Cattle", "Fishing", "Coal", "Tobacco") == "fffffffrp"


def test_a_group_settles_what_a_name_leaves_open():
    assert kinds(["a1", "b2"], ["Communication", "Computers"], ["Tradable", "Not traded"]) == "ps"


def shared_kinds(folder):
    sectors = pd.read_csv(folder / "sectors.csv", dtype=str)
    found = recognise_kinds(*(list(sectors[column]) for column in ("code", "name", "group")))
    return dict(zip(sectors["code"], found, strict=True))


@pytest.mark.parametrize(
    ("tables", "reference"),
    [
        ("us-detail", "horizons/us-detail"),
        ("us-summary", "horizons/us-summary"),
        ("world/deu", "horizons/deu"),
        ("oecd", "world/oecd"),
    ],
)
def test_the_kinds_are_those_of_the_reference(shared, tables, reference):
    expected = json.loads((shared / "reference" / f"{reference}.json").read_text())["kinds"]
    assert expected.items() <= shared_kinds(shared / "tables" / tables).items()


def test_japans_basic_sectors(shared):
    found = shared_kinds(shared / "tables" / "japan-2011-basic")
    assert {found[code] for code in ("011101", "015201", "017101")} == {"farm"}
    assert {found[code] for code in ("061101", "062101")} == {"resource"}
    assert {found[code] for code in ("163101", "205101", "211101", "261101")} == {"material"}
    assert {found[code] for code in ("162101", "207101", "272101", "351101")} == {"product"}
    assert {found[code] for code in ("013101", "411101", "461100")} == {"service"}
