"""Statistical offices' own files, and the small inputs that went wrong, where they are at hand."""

import pytest

import ccge
from benchmarks.publishers import known_totals, trial
from ccge.common.text import Money

DOWNLOADS = {
    "japan-2015": (107, set()),
    "oecd-belgium-2020": (50, {"assumed-labor"}),
    "eurostat-hungary-2020": (65, {"estimated-imports"}),
    "croatia-2010": (65, set()),
    "australia-abs": (114, {"estimated-imports"}),
    "wiod-australia": (56, {"assumed-labor"}),
    "mexico-2018": (258, {"suspect-tables"}),
    "chile-2008": (12, {"estimated-imports"}),
    "uk-ons": (10, set()),
    "brazil-2019": (68, set()),
    "us-bea-detail": (402, set()),
}


@pytest.mark.parametrize("name", DOWNLOADS)
def test_a_download_gives_its_totals_and_runs_a_tariff(shared, name):
    found = trial(shared / "publishers" / name, known_totals(shared / "publishers")[name])
    tables = found.tables
    assert found.wrong == []
    assert (len(tables.sectors), {doubt.kind for doubt in tables.doubts}) == DOWNLOADS[name]
    assert (tables.sectors["name"] != tables.sectors.index).all()
    assert 0 < found.outcome.tariff_revenue < -0.1 * list(tables.flows.values())[-1]["imports"].clip(upper=0).sum()
    if name == "japan-2015":
        assert Money.of(tables.about)(found.gdp) == "¥548 tn"


# Sectors; then labor, households, exports and imports as the file totals them. A pair's uses are left out where they
# are at purchasers' prices.
GUESSED = {
    "argentina-cordoba-2003": (124, None, 18_308_804, 17_166_491, 13_286_688),
    "canada-statcan-2008": (104, 818_562_809, 820_265_668, 562_685_605, 542_635_037),
    "finland-statfin-2014": (64, 101_414, 96_505, 74_585, 76_362),
    "india-mospi-2015": (66, 413_914_100, None, 272_864_100, 297_824_136),
    "indonesia-bps-2016": (185, 4_930_685_464, 7_028_162_579, 2_376_275_967, 2_314_213_411),
    "kazakhstan-bns-2024": (68, 42_378_695_739, 72_164_914_163, 40_316_065_562, 35_189_319_089),
    "latvia-csb-2014": (64, 10_106, None, 13_800, 14_333),
    "philippines-ifpri-sam-2018": (39, 6_557, None, 5_517, 7_642),
    "sweden-scb-2020": (65, 2_420_048, 1_932_151, 2_132_868, 1_885_646),
}


@pytest.mark.parametrize("name", GUESSED)
def test_a_download_whose_labels_are_guessed(shared, name):
    tables = ccge.read_tables(shared / "publishers" / name, accept_guesses=True)
    flows, (sectors, *totals) = list(tables.flows.values())[-1], GUESSED[name]
    read = flows.loc["labor"].sum(), *flows[["household", "exports", "imports"]].sum().abs()
    assert len(tables.sectors) == sectors
    assert [own for own, total in zip(read, totals, strict=True) if total] == pytest.approx(
        [*filter(None, totals)], rel=1e-4
    )
    assert flows[tables.sectors.index].sum(axis=None) == pytest.approx(
        known_totals(shared / "publishers")[name]["Output"], rel=1e-3
    )


def test_croatias_domestic_table_and_its_imports_make_its_table_of_total_flows(shared):
    total, added = (ccge.read_tables(shared / "publishers" / "croatia-2010", sheet=each) for each in ("1700", "1800"))
    assert "import matrix" in added.reading.kind
    assert (added.flows["2010"] - total.flows["2010"]).abs().sum(axis=None) < 1e-6 * total.flows["2010"].sum(axis=None)


# Output, value added, labor and words of the warning.
CASES = {
    "all-imported-product": (17_140, 10_150, 6_150, ""),
    "code-and-name-in-one-cell": (17_140, 10_150, 6_150, ""),
    "constant-price-title": (17_140, 10_150, 6_150, "constant prices"),
    "domestic-imports-row-unasked": (1_000, 490, 295, "mix of imports"),
    "domestic-mapped-imports": (1_000, 490, 295, "mix of imports"),
    "long-form": (17_140, 10_150, 6_150, ""),
    "previous-year-prices": (17_140, 10_150, 6_150, "previous-year prices"),
    "prices-on-two-bases": (17_140, 10_150, 6_150, "different bases"),
    "stacked-tables": (17_140, 10_150, 6_150, ""),
    "unit-in-title": (17_140, 10_150, 6_150, ""),
    "units-differ-between-years": (17_140, 10_150, 6_150, "units seem to differ"),
    "value-added-only": (17_140, 10_150, 5_075, "Labor income is unknown"),
}


@pytest.mark.parametrize("name", CASES)
def test_cases_that_are_read(shared, name):
    tables, (*totals, warning) = ccge.read_tables(shared / "cases" / name / "tables"), CASES[name]
    costs = tables.flows["2017"][tables.sectors.index].sum(axis=1)
    assert [costs.sum(), costs["labor"] + costs["capital"], costs["labor"]] == pytest.approx(totals)
    assert [warning in doubt.message for doubt in tables.doubts] == [True] * bool(warning)


@pytest.mark.parametrize(("name", "message"), [("coefficients", "not flows"), ("use-table", "codes differ.*symmetric")])
def test_cases_that_are_refused(shared, name, message):
    with pytest.raises(ccge.TableError, match=message):
        ccge.read_tables(shared / "cases" / name / "tables")
