"""Tables in no known language are read by their arithmetic, and nothing that is guessed is used unconfirmed."""

import numpy as np
import pytest

import ccge
from ccge.cli import main
from ccge.reading.questions import UnmappedLabelsError
from ccge.reading.vocabulary.hints import hinted_role
from tests.reading.forms import csv_bytes, workbook
from tests.reading.offices import CODES, DEMAND, DOMESTIC, IMPORTED, IMPORTS, TOTAL, income, lines, standard

N = 12
_random = np.random.default_rng(5)
Z = _random.integers(5, 200, (N, N)).astype(float)
HOMES, ABROAD, FOREIGN = (_random.integers(low, 2 * low, N).astype(float) for low in (1500, 500, 400))
STATE, WORKS = np.arange(N) ** 3 * 2.0 + 1, _random.integers(100, 700, N).astype(float)
STOCKS = _random.integers(-40, 40, N).astype(float)
FINAL = np.column_stack([HOMES, STATE, WORKS, STOCKS, ABROAD])
OUTPUT = Z.sum(axis=1) + FINAL.sum(axis=1) - FOREIGN
ADDED = OUTPUT - Z.sum(axis=0)
PAY, AID = (ADDED * _random.uniform(0.4, 0.7, N)).round(), _random.integers(0, 90, N).astype(float)
RIGHT = np.zeros((N + 2, N + 6))
RIGHT[:N] = np.column_stack([Z, HOMES, STATE, WORKS, ABROAD, -FOREIGN, STOCKS])
RIGHT[N:, :N] = PAY, ADDED - PAY


def foreign_table(down="{}", across="{}"):
    """Totals, a part of pay, subsidies and imports that are printed positive, and a count of people."""
    uses = np.column_stack([Z, Z.sum(axis=1), FINAL, FINAL.sum(axis=1), FOREIGN, OUTPUT])
    below = [
        PAY,
        (PAY * np.linspace(0.7, 0.9, N)).round(),
        AID,
        ADDED - PAY + AID,
        ADDED,
        OUTPUT,
        np.arange(N) % 5 * 90 + 7,
    ]
    rows = [*uses, uses.sum(axis=0), *below]
    labels = [[down.format(k + 1), f"Rinda {chr(97 + k)}" if k >= N else f"Nozare {k}"] for k in range(len(rows))]
    names = [f"Aile {chr(97 + k)}" if k >= N else f"Nozare {k}" for k in range(uses.shape[1])]
    return [["", "", *(across.format(k + 1) for k in range(len(names)))], ["", "", *names], *lines(labels, rows)]


def read(rows, **options):
    return ccge.read_tables({"tabula 2019.csv": csv_bytes(rows)}, **options)


@pytest.mark.parametrize("codes", [("{}", "{}"), ("R{:02}", "V{:02}")], ids=["numbered on", "codes that differ"])
def test_a_table_in_an_unknown_language(codes):
    tables = read(foreign_table(*codes), accept_guesses=True)
    np.testing.assert_array_equal(tables.flows["2019"], RIGHT)
    assert [doubt.kind for doubt in tables.doubts] == ["guessed-roles"]
    assert {check.what: check.stated for check in tables.reading.checks} == {
        "output": OUTPUT.sum(),
        "value added": ADDED.sum(),
        "imports": FOREIGN.sum(),
    }


def test_guesses_come_at_once_with_reasons_and_their_file_confirms_them():
    with pytest.raises(UnmappedLabelsError) as caught:
        read(foreign_table())
    asked = caught.value.unmapped
    assert [each.guess for each in asked] == [
        *("labor", "ignore", "capital", "capital", "ignore"),
        *("household", "government", "investment", "other", "exports", "imports"),
    ]
    assert all(each.reason and each.reason in str(caught.value) for each in asked)
    files = {"tabula 2019.csv": csv_bytes(foreign_table()), "mapping.csv": caught.value.mapping_file().encode()}
    tables = ccge.read_tables(files)
    np.testing.assert_array_equal(tables.flows["2019"], RIGHT)
    assert tables.doubts == ()


def test_the_command_goes_on_only_when_told_and_the_model_remembers(tmp_path, capsys):
    (source := tmp_path / "tabula 2019.csv").write_bytes(csv_bytes(foreign_table()))
    command = ["estimate", str(source), "-o", str(tmp_path / "x.ccge")]
    assert main(command) != 0
    assert "--accept-guesses" in capsys.readouterr().err
    assert not (tmp_path / "x.ccge").exists()
    assert main([*command, "--accept-guesses"]) == 0
    outcome = ccge.load(tmp_path / "x.ccge").simulate(ccge.Scenario(tariffs={"all": 10}))
    assert any(each.kind == "guessed-roles" and '"Rinda n" as labor' in each.message for each in outcome.warnings)


def test_a_mistyped_number_is_not_guessed_away():
    rows = foreign_table()
    rows[4][N + 3] += 900
    with pytest.raises(ccge.TableError, match=r'doesn.t balance: row 5 \("3"\).* in tabula 2019.csv!C3:N14'):
        read(rows, accept_guesses=True)


def test_like_columns_are_one_question_and_one_that_only_imports_fill_is_kept():
    kinds = [f"Personal expenditures, {what}" for what in ("food", "rent", "fuel", "travel")]
    home = (
        DOMESTIC[:, [4]] * [0.5, 0.25, 0.25, 0] + np.array([[3, -1, -2, 0]]).T * [1, -1, 0, 0] * np.arange(4)[:, None]
    )
    imports = IMPORTED.sum(axis=0)
    rows = [
        ["code", *CODES, *kinds, *DEMAND[1:]],
        *lines(CODES, np.column_stack([DOMESTIC[:, :4], home, DOMESTIC[:, 5:]])),
        *lines(["Imports"], [[*imports[:4], 0, 0, 0, imports[4], *imports[5:]]]),
        *income(),
    ]
    with pytest.raises(UnmappedLabelsError) as caught:
        read(rows)
    assert [(each.label, each.guess) for each in caught.value.unmapped] == [("Personal expenditures,*", "household")]
    flows = read(rows, mapping={"Personal expenditures,*": "household"}).flows["2019"]
    assert flows["household"].sum() == pytest.approx(TOTAL[:, 4].sum())


def test_many_numbered_columns_are_one_guess():
    parts = np.random.default_rng(0).dirichlet(np.ones(124), 4) * TOTAL[:, [4]]
    header = ["code", *CODES, *(f"Zweck {k}" for k in range(124)), *DEMAND[1:], "imports"]
    rows = [header, *lines(CODES, np.column_stack([TOTAL[:, :4], parts, TOTAL[:, 5:], -IMPORTS])), *income()]
    with pytest.raises(UnmappedLabelsError) as caught:
        read(rows)
    assert [(each.label, each.guess) for each in caught.value.unmapped] == [("Zweck *", "household")]
    np.testing.assert_allclose(read(rows, mapping={"Zweck *": "household"}).flows["2019"], standard())


def test_numbers_that_are_neither_used_nor_totals_are_reported():
    rows = [["code", *CODES, *DEMAND, "imports"], *lines(CODES, np.column_stack([TOTAL, -IMPORTS])), *income()]
    tables = read([*rows, ["Remittances", "", "", "", "", 55], ["Mixed income", *["NaN"] * 4]])
    np.testing.assert_array_equal(tables.flows["2019"], standard())
    assert any('"Remittances"' in note and "Left out" in note for note in tables.reading.notes)


def test_a_regions_trade_with_its_own_country_is_announced():
    parts = np.outer([0.75, 0.25], IMPORTED.sum(axis=0))
    imports = lines(["Imports from rest of UK", "Imports from rest of world"], parts)
    tables = read([["code", *CODES, *DEMAND], *lines(CODES, DOMESTIC), *imports, *income()])
    assert [doubt.kind for doubt in tables.doubts] == ["estimated-imports", "regional-trade"]
    assert "75% of its imports" in tables.doubts[1].message
    assert tables.partners.loc["02"].to_dict() == {"Rest of the country": 0.75, "Other countries": 0.25}


def test_supply_and_use_in_an_unknown_language_both_numbered_from_one():
    """Ten industries make twelve products, and the first is trade, whose row is blank at purchasers' prices."""
    made = np.eye(N, 10) * OUTPUT[:, None]
    made[10:, 8:] = np.diag(OUTPUT[10:])
    uses = np.column_stack([Z[:, :10], HOMES + Z[:, 10:].sum(axis=1), FINAL[:, 1:]])
    margins = np.outer(np.arange(N) != 1, uses[1] / (N - 1))
    margins[1] = -uses[1]
    bought, added = uses + margins, made.sum(axis=0) - uses[:, :10].sum(axis=0)
    bought = np.insert(bought, 10, bought[:, :10].sum(axis=1), axis=1)
    supplied = np.column_stack([made, OUTPUT, FOREIGN, margins.sum(axis=1)])
    goods = [[k + 1, f"Prece {k}"] for k in range(N)]

    def sheet(values, *below):
        header = ["", "", *range(1, 11), *(f"Aile {values.shape[1]}{k}" for k in range(10, values.shape[1]))]
        return [header, *lines([*goods, ["", "Kopa"]], [*values, values.sum(axis=0)]), *below]

    use = sheet(bought, *lines([["", "Rinda a"], ["", "Rinda b"]], [PAY[:10], added - PAY[:10]]))
    use[2] = use[2][:2]
    flows = ccge.read_tables({"sut 2019.xlsx": workbook({"A": use, "B": sheet(supplied)})}, accept_guesses=True)
    table = flows.flows["2019"]
    np.testing.assert_allclose(table.iloc[:, :10].sum(), made.sum(axis=0))
    np.testing.assert_allclose(table.iloc[10:, :10], [PAY[:10], added - PAY[:10]])
    np.testing.assert_allclose(table.iloc[:, 10:15].sum(), [*uses[:, [10, 11, 12, 14]].sum(axis=0), -FOREIGN.sum()])


def test_a_quadrant_a_sheet_in_a_language_that_is_only_hinted_at():
    demand = ["Huishoudens", "Overheid", "Investeringen", "Uitvoer", "Invoer"]
    sheets = {
        "A": [["", *CODES], *lines(CODES, TOTAL[:, :4])],
        "B": [["", *demand], *lines(CODES, np.column_stack([TOTAL[:, 4:], IMPORTS]))],
        "C": [["", *CODES], *income("Beloning van werknemers", "Exploitatieoverschot")],
    }
    tables = ccge.read_tables({"tabel 2019.xlsx": workbook(sheets)}, accept_guesses=True)
    np.testing.assert_allclose(tables.flows["2019"], standard())


def test_a_small_column_that_is_called_a_total_is_no_total_of_the_table():
    """Output is uses less imports, whose only column is called a total, and printed positive."""
    rows = foreign_table()
    rows[1][-2] = "Total impor"
    np.testing.assert_array_equal(read(rows, accept_guesses=True).flows["2019"], RIGHT)


def test_guesses_that_leave_no_imports_are_warned_of():
    rows = [
        ["code", *CODES, *DEMAND],
        *lines(CODES, DOMESTIC),
        *lines(["Rinda"], [IMPORTED.sum(axis=0)[:4]]),
        *income(),
    ]
    with pytest.raises(UnmappedLabelsError, match="next to no imports"):
        read(rows)
    assert "next to no imports" in read(rows, accept_guesses=True).doubts[1].message
    assert "next to no imports" not in str(read(rows, mapping={"Rinda": "imports"}).doubts)


def test_a_code_before_a_label_hides_no_hint():
    assert hinted_role(["152 Personal expenditures, travel abroad by non-residents"], DEMAND)[0] == "household"
    assert hinted_role(["Non-resident households"], DEMAND)[0] == "exports"
    assert hinted_role(["Non-residential construction"], DEMAND)[0] == "investment"


def test_a_small_negative_column_keeps_no_large_row_from_being_imports():
    drawn = np.array([10.0, 60, 5, 30])
    uses = np.column_stack([DOMESTIC, -drawn])
    uses[:, 4] += drawn
    rows = [["code", *CODES, *DEMAND, "Aile"], *lines(CODES, uses), *lines(["Rinda"], [IMPORTED.sum(axis=0)])]
    flows = read([*rows, *income()], accept_guesses=True).flows["2019"]
    np.testing.assert_array_equal(flows.iloc[-2:, :4], standard()[-2:, :4])
