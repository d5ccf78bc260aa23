"""However an office lays out a table of total flows, the same flows are read."""

import gzip

import numpy as np
import pytest

import ccge
from ccge.reading.files.limits import WEB
from ccge.reading.questions import ChoiceError
from tests.reading.forms import csv_bytes, old_workbook, workbook
from tests.reading.offices import (
    ADDED,
    CAPITAL,
    CODES,
    DEMAND,
    DOMESTIC,
    IMPORTED,
    IMPORTS,
    LABOR,
    NAMES,
    OUTPUT,
    TOTAL,
    coefficients,
    domestic_flows,
    import_matrix,
    income,
    inverse,
    lines,
    records,
    standard,
    total_flows,
)

USES = np.column_stack([TOTAL, -IMPORTS])
NAMED = [list(pair) for pair in zip(CODES, NAMES, strict=True)]
ESA = dict(zip([*DEMAND, "imports"], ["P3_S14", "P3_S13", "P51G", "P6", "P7"], strict=True))
ESA |= {"Imports": "IMP", "Compensation of employees": "D1", "Gross operating surplus": "B2A3G"}


def read(source, **options):
    tables = ccge.read_tables(source, **options)
    np.testing.assert_allclose(list(tables.flows.values())[-1], standard(), atol=1e-9)
    return tables


def book(**sheets):
    return {"download.xlsx": workbook(sheets)}


def test_flows_among_contents_notes_and_coefficients():
    contents = [
        ["Input-output tables of Ruritania, 2019"],
        ["Released 3 May 2022"],
        ["Values are in millions of euros"],
    ]
    tables = read(book(Contents=contents, A=coefficients(), T1=total_flows(), L=inverse(), Key=[["Key"], *NAMED]))
    assert list(tables.flows) == ["2019"]
    assert (tables.about.currency, tables.about.unit) == ("EUR", "million")
    assert tables.about.title == "Input-output tables of Ruritania, 2019"
    assert list(tables.sectors["name"]) == NAMES


@pytest.mark.parametrize("gap", [[], [[]]], ids=["tight", "spaced"])
def test_tables_under_each_other(gap):
    rows = [["Coefficients"], *coefficients(), *gap, ["Flows, 2019"], *total_flows(), *gap, ["Inverse"], *inverse()]
    read({"table.csv": csv_bytes(rows)})


def test_tables_side_by_side():
    flows = [row + [""] * (11 - len(row)) for row in [["", "", *total_flows()[0][1:]], *lines(NAMED, USES)]]
    flows += [["", *row] for row in income()]
    right = [["", "", *CODES], *lines(NAMED, TOTAL[:, :4] / OUTPUT), [], []]
    read(book(T=[[*left, "", *more] for left, more in zip(flows, right, strict=True)]))


def test_a_table_over_two_pages():
    rows = total_flows()
    second = [[row[0], *row[5:]] for row in rows[:5]]
    read(book(T=[["Table 1"], *(row[:5] for row in rows), [], ["Table 1, continued"], *second]))


def test_a_quadrant_a_sheet():
    rows = total_flows()
    read(book(Z=[r[:5] for r in rows[:5]], Y=[[r[0], *r[5:]] for r in rows[:5]], W=[rows[0][:5], *rows[5:]]))


@pytest.mark.parametrize(
    "rows",
    [
        [["Table for 2018"], *total_flows(0.9), [], ["Table for 2019"], *total_flows()],
        [["Year", *total_flows()[0]], *([y, *r] for y, s in ((2018, 0.9), (2019, 1)) for r in total_flows(s)[1:])],
    ],
    ids=["titles", "a column of years"],
)
def test_years_down_one_sheet(rows):
    tables = read(book(T=rows))
    np.testing.assert_allclose(tables.flows["2018"], 0.9 * standard())
    assert list(ccge.read_tables(book(T=rows), year=2018).flows) == ["2018"]


def test_a_fault_in_one_year_stops_all_unless_another_is_chosen():
    broken = total_flows()
    broken[2][5] += 900
    source = book(**{"2017": broken, "2018": total_flows(), "2019": total_flows()})
    with pytest.raises(ccge.TableError, match=r"sheet 2017.* balance.*choose one year, such as 2019"):
        ccge.read_tables(source)
    read(source, year=2019)


@pytest.mark.parametrize("form", ["{} - {}", "{} {}", "{}\n{}", "{1} [{0}]"])
def test_code_and_name_in_one_cell(form):
    labels = {code: form.format(code, name) for code, name in NAMED} | {"exports": "P.6 - Exports"}
    tables = read(book(T=[[labels.get(cell, cell) for cell in row] for row in total_flows()]))
    assert tables.sectors["name"].to_dict() == dict(NAMED)


def test_headings_over_columns_and_labels_over_several_rows():
    header = [
        ["", "Industries", "", "", "", "Consumption", "", "Gross fixed", "Exports", "", "Less:"],
        ["", *CODES, "Households", "Government", "capital formation", "To America", "Elsewhere", "imports"],
    ]
    split = np.column_stack([TOTAL[:, :7], TOTAL[:, 7] - 50, np.full(4, 50), -IMPORTS])
    read(book(T=[*header, *lines(CODES, split), *income()]))


def numbered_on(rows, columns):
    """A table whose value added and final demand are numbered on from the sectors, so that the numbers collide."""
    uses = np.column_stack([TOTAL[:, :4], TOTAL[:, :4].sum(axis=1), USES[:, 4:], OUTPUT])
    down = [*NAMES, *rows]
    values = [*uses, uses.sum(axis=0), LABOR, CAPITAL, ADDED, OUTPUT]
    return [
        ["", "", *range(1, 12)],
        ["", "", *NAMES, *columns],
        *lines([[k + 1, x] for k, x in enumerate(down)], values),
    ]


LANGUAGES = {
    "Japanese": (
        ["内生部門計", "雇用者所得", "営業余剰", "粗付加価値部門計", "国内生産額"],
        ["内生部門計", "民間消費支出", "一般政府消費支出", "国内総固定資本形成（民間）",
         "輸出", "（控除）輸入", "国内生産額"],
    ),
    "German": (
        ["Vorleistungen der Produktionsbereiche", "Arbeitnehmerentgelt im Inland", "Nettobetriebsüberschuss",
         "Bruttowertschöpfung", "Produktionswert"],
        ["zusammen", "Konsum-\nausgaben privater Haushalte im Inland", "Konsumausgaben des Staates", "Bauten",
         "Exporte", "Importe gleichartiger Güter", "Gesamte Verwendung von Gütern"],
    ),
    "French": (
        ["Total", "Rémunération des salariés", "Excédent brut d'exploitation", "Valeur ajoutée brute",
         "Production des branches"],
        ["Total", "Dépense de consommation finale des ménages", "Dépense de consommation finale des APU", "FBCF",
         "Exportations de biens et services", "Importations", "Total des emplois"],
    ),
    "Spanish": (
        ["Total", "Remuneración de los asalariados", "Excedente bruto de explotación", "Valor añadido bruto",
         "Producción a precios básicos"],
        ["Demanda intermedia", "Gasto en consumo final de los hogares", "Consumo de gobierno",
         "Formación bruta de capital fijo", "Exportaciones", "Importaciones", "Total empleos"],
    ),
    "Portuguese": (
        ["Total", "Remunerações", "Excedente operacional bruto (EOB)", "Valor adicionado bruto", "Valor da produção"],
        ["Total do produto", "Consumo das famílias", "Consumo do governo", "Formação bruta de capital fixo",
         "Exportação de bens e serviços (1)", "Importação de bens e serviços", "Demanda total"],
    ),
    "Korean": (
        ["중간투입계", "피용자보수", "영업잉여", "부가가치계", "총투입계"],
        ["중간수요계", "민간소비지출", "정부소비지출", "민간고정자본형성", "수출", "수입", "총산출"],
    ),
    "Chinese": (
        ["中间投入合计", "劳动者报酬", "营 业 盈 余", "增加值合计", "总投入"],
        ["中间使用合计", "城镇居民消费支出", "政府消费支出", "固定资本形成总额", "出口", "进口", "总产出"],
    ),
}  # fmt: skip


@pytest.mark.parametrize("language", LANGUAGES)
def test_languages_with_one_number_for_a_row_and_another_kind_of_column(language):
    tables = read(book(T=numbered_on(*LANGUAGES[language])))
    assert list(tables.sectors["name"]) == NAMES
    assert {check.what: check.stated for check in tables.reading.checks} == {
        "output": OUTPUT.sum(),
        "value added": ADDED.sum(),
        "imports": IMPORTS.sum(),
    }


def test_a_shared_code_in_an_unknown_language_is_asked_about_and_is_no_sector():
    rows = numbered_on(
        ["Σ", "Bér", "Többlet", "Hozzáadott", "Kibocsátás"], ["Σ", "Lakosság", "Állam", "Gép", "Ki", "Be", "Kibocsátás"]
    )
    with pytest.raises(ccge.TableError, match=r"(?s)Bér.*Többlet.*Lakosság.*Be\b"):
        ccge.read_tables(book(T=rows))
    roles = {"Bér": "labor", "Többlet": "capital", "Kibocsátás": "ignore"}
    roles |= zip(["Lakosság", "Állam", "Gép", "Ki", "Be"], [*DEMAND, "imports"], strict=True)
    read(book(T=rows), mapping=roles)
    by_code = {"row:6": "labor", "row:7": "capital", "Kibocsátás": "ignore"}
    read(book(T=rows), mapping=by_code | {f"column:{6 + k}": role for k, role in enumerate([*DEMAND, "imports"])})


def test_the_oecds_domestic_and_imported_rows():
    rows = [["", *(f"D{code}" for code in CODES), "HFCE", "GGFC", "GFCF", "EXPO"]]
    rows += lines([f"DOM_{code}" for code in CODES], DOMESTIC) + lines([f"IMP_{code}" for code in CODES], IMPORTED)
    tables = read({"XYZ2019dom.csv": csv_bytes(rows + income("LABR", "GOPS"))})
    assert tables.doubts == ()


def eurostat(countries=("HU",)):
    """(origin, row, column, country, value) for a domestic table and its imports."""
    return [
        (origin, *(ESA.get(label, f"CPA_X{label}") for label in (row, column)), country, value * (k + 1))
        for k, country in enumerate(countries)
        for origin, table in (("DOM", domestic_flows()), ("IMP", import_matrix()))
        for row, column, value in records(table)
    ]


def sdmx(cells):
    header = [
        "DATAFLOW",
        "freq",
        "unit",
        "stk_flow",
        "prd_use",
        "prd_ava",
        "geo",
        "TIME_PERIOD",
        "OBS_VALUE",
        "OBS_FLAG",
    ]
    rows = [["ESTAT:NAIO(1.0)", "A", "MIO_EUR", o, c, r, g, "2019", v, "p" * (v > 500)] for o, r, c, g, v in cells]
    return csv_bytes([header, *rows])


def test_eurostats_csv_even_gzipped():
    tables = read({"estat_naio.csv.gz": gzip.compress(sdmx(eurostat()))})
    assert (list(tables.flows), tables.about.currency, tables.about.unit) == (["2019"], "EUR", "million")


def test_eurostats_tsv_with_flags_and_a_column_a_year():
    rows = [f"A,MIO_EUR,{o},{c},{r},{g}\t: \t{v / 2} \t{v} p" for o, r, c, g, v in eurostat()]
    text = "\n".join(["freq,unit,stk_flow,prd_use,prd_ava,geo\\TIME_PERIOD\t2017 \t2018 \t2019 ", *rows])
    assert list(read({"naio.tsv": text.encode()}).flows) == ["2018", "2019"]


def test_several_countries_need_a_choice():
    source = {"naio.csv": sdmx(eurostat(["HU", "SK"]))}
    with pytest.raises(ChoiceError) as caught:
        ccge.read_tables(source)
    assert caught.value.choices == ("HU", "SK")
    read(source, sheet="HU")
    assert ccge.read_tables(source, sheet="sk").flows["2019"].loc["labor"].sum() == 2 * LABOR.sum()


def test_e_stats_long_form_with_codes_names_and_a_preamble():
    table = numbered_on(*LANGUAGES["Japanese"])
    header = [
        "tab_code",
        "表章項目",
        "cat01_code",
        "列部門",
        "cat02_code",
        "行部門",
        "time_code",
        "時間軸",
        "unit",
        "value",
    ]
    rows = [
        ["01", "生産者価格", f"{code:03}", name, f"{row[0]:03}", row[1], "2015000000", "2015年", "百万円", value]
        for row in table[2:]
        for code, name, value in zip(table[0][2:], table[1][2:], row[2:], strict=False)
    ]
    tables = read({"FEH.csv": csv_bytes([["統計名：", "産業連関表"], [], header, *rows], encoding="cp932")})
    assert (list(tables.flows), tables.about.currency, list(tables.sectors["name"])) == (["2015"], "JPY", NAMES)


def test_a_cell_given_twice_in_long_form():
    cells = records(total_flows())
    with pytest.raises(ccge.TableError, match=r'row 46: the cell of "01" and "01" is given a second time'):
        ccge.read_tables({"long.csv": csv_bytes([["from", "to", "value"], *cells, cells[0]])})


def test_total_flows_are_preferred_and_the_other_table_is_named_and_can_be_chosen():
    source = book(Domestic=domestic_flows(), Total=total_flows())
    reading = read(source).reading
    assert reading.choices == ("Total", "Domestic")
    assert any('also be taken from "Domestic"' in note for note in reading.notes)
    assert [doubt.kind for doubt in ccge.read_tables(source, sheet="domestic").doubts] == ["estimated-imports"]
    with pytest.raises(ChoiceError, match=r'No table is called "Totl".*"Domestic", "Total"'):
        ccge.read_tables(source, sheet="Totl")


def test_two_economies_in_one_workbook_need_a_choice():
    source = book(North=total_flows(2), South=total_flows())
    with pytest.raises(ChoiceError, match="could each be the flows"):
        ccge.read_tables(source)
    read(source, sheet="South")


def test_an_old_workbook_within_the_upload_pages_limits():
    read({"old.xls": old_workbook({"T": total_flows()})}, limits=WEB)
    with pytest.raises(ccge.TableError, match="as far as cell IV65536"):
        ccge.read_tables({"old.xls": old_workbook({"T": total_flows()}, far=(65_535, 255))}, limits=WEB)
    rows = total_flows()
    rows[1][1] = "#DIV/0!"
    with pytest.raises(ccge.TableError, match=r"row 2 .*column B .* is not a number"):
        ccge.read_tables({"old.xls": old_workbook({"T": rows})}, limits=WEB)


def test_running_numbers_codes_and_names_with_three_rows_of_headings():
    """As Germany's tables are printed: every line has a number, and final demand is named down a tree."""
    codes, exports = ["01", "05.1-05.3", "10-12", "45"], TOTAL[:, 7]
    rows = [
        ["Input-Output-Tabelle 2019"],
        ["Nr.", "CPA", "", "Input der Produktionsbereiche", "", "", "", "Letzte Verwendung", "", "", "", "", "Nr."],
        ["", "", "", "", "", "", "", "Konsumausgaben", "", "Bauten", "Exporte"],
        ["", "", "", *NAMES, "privater Haushalte", "des Staates", "", "insgesamt", "darunter: in EU-Länder"],
        ["", "", "", *codes],
        ["", "", "", *range(1, 10)],
    ]
    names = [f"{name} ......" for name in NAMES] + ["Arbeitnehmerentgelt", "Nettobetriebsüberschuss", "Importe"]
    values = [*np.column_stack([TOTAL, exports // 2]), LABOR, CAPITAL, IMPORTS]
    body = lines([[k + 1, "".join(codes[k : k + 1]), name] for k, name in enumerate(names)], values)
    tables = read(book(T=rows + [[*row, *[""] * (12 - len(row)), row[0]] for row in body]))
    assert tables.sectors["name"].to_dict() == dict(zip(codes, NAMES, strict=True))


def test_a_databases_workbook_with_its_dimensions_above_and_a_column_of_flags_after_each():
    top = [
        ["Dataset: ", "Symmetric input-output table"],
        ["Last updated: ", "01/02/2024 23:00"],
        ["Unit of measure", "", "Million euro"],
        ["Geopolitical entity (reporting)", "", "Ruritania"],
        ["Time", "", "2019"],
        [],
    ]
    header, *body = total_flows()
    flagged = [[row[0], *(x for cell in row[1:] for x in (cell, "p" * (cell > 100)))] for row in body]
    tables = read(book(T=[*top, [header[0], *(x for cell in header[1:] for x in (cell, ""))], *flagged]))
    assert (list(tables.flows), tables.about.title) == (["2019"], "Ruritania: Symmetric input-output table")


@pytest.mark.parametrize("name", ["IO by sector.xlsx", "Notes and tables.xlsx", "constant prices.xlsx", "1700.xlsx"])
def test_a_download_may_be_called_anything(name):
    read({name: workbook({"T": total_flows(), "A": coefficients()})})


def test_an_offices_sheets_may_sound_like_the_optional_files():
    prose = [["These tables were compiled in 2022."], ["All values are in thousands of euros."], ["Thank you."]]
    spending = [["", "Food", "Rent"], *lines(CODES, -TOTAL[:, :2])]
    tables = read(book(About=prose, Households=spending, T=total_flows(), **{"Sector 1": prose, "Sector 2": prose}))
    assert (tables.about.unit, tables.households) == ("thousand", None)


def test_nominal_and_real_sheets_in_japanese():
    sheets = {"2011 名目": total_flows(0.9), "2011 実質": total_flows(0.75), "2015 名目": total_flows()}
    factors = {factor: {"2011": 1, "2015": 1} for factor in ("labor", "capital")}
    tables = read(book(**sheets, **{"2015 実質": total_flows()}), factor_prices=factors)
    np.testing.assert_allclose(tables.prices["2011"][CODES], 1.2)


def test_products_coded_like_the_accounts_own_totals():
    codes = dict(zip(CODES, ["P1", "P2", "P3", "P4"], strict=True))
    read(book(T=[[codes.get(cell, cell) for cell in row] for row in [*total_flows(), ["Sum", *OUTPUT]]]))


def test_codes_in_the_last_column_without_a_heading():
    rows = [row[::-1] for row in total_flows()]
    rows[0][-1] = ""
    rows[5:] = [[""] * 5 + row for row in rows[5:]]
    np.testing.assert_allclose(ccge.read_tables({"io 2019.csv": csv_bytes(rows)}).flows["2019"], standard())
