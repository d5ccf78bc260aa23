import io

import pytest
import xlsxwriter
import xlwt

import ccge
from ccge.reading.schedule import FractionsError, schedule_from_bytes


def read(text, encoding="utf-8", **options):
    return schedule_from_bytes(text.encode(encoding), "rates.csv", **options)


def test_the_columns_that_are_present_make_the_key():
    assert read("code,rate\n011,50\nSteel,0\n") == {"011": 50, "Steel": 0}
    assert read("sector,partner,percent\n334,China,25\ngoods,,10\n") == {"China/334": 25, "all/goods": 10}
    assert read("exporter,importer,sector,percent\nCHN,USA,C29,-5\n") == {"USA/CHN/C29": -5}
    assert read("importer,sector,percent\nUSA,C29,5\n") == {"USA/all/C29": 5}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_sheet_as_people_save_it(encoding):
    text = (
        "Tariff rates by sector;;;\n\nPartner Country;Sector name;Sector code;Tariff (%)\n"
        "Côte d'Ivoire;Crops;A01;12,5%\n China ;Cars;C29;145\n\nSource: a gazette\n"
    )
    assert read(text, encoding) == {"Côte d'Ivoire/A01": 12.5, "China/C29": 145}


def test_thousands_of_rows(tmp_path):
    (tmp_path / "s.csv").write_text("sector,percent\n" + "".join(f"S{k},{k % 40}\n" for k in range(8000)))
    assert ccge.read_schedule(tmp_path / "s.csv") == {f"S{k}": k % 40 for k in range(8000)}


def test_a_workbook_is_read_as_it_is_shown():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        book.add_worksheet("Read me").write(0, 0, "Rates by sector")
        sheet = book.add_worksheet()
        sheet.write_row(2, 1, ["partner", "sector", "percent"])
        sheet.merge_range(3, 1, 5, 1, "China")
        for row, (rate, form) in enumerate([(1.45, "0%"), (0.07, "0.0%"), (3, '0"%"')], start=3):
            sheet.write(row, 2, 330 + row)
            sheet.write(row, 3, rate, book.add_format({"num_format": form}))
    assert schedule_from_bytes(data.getvalue(), "s.xlsx") == {"China/333": 145, "China/334": 7, "China/335": 3}


def test_an_old_workbook_too():
    book, data = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("s")
    for row, column, value in [(0, 0, "sector"), (0, 1, "percent"), (1, 0, "C29")]:
        sheet.write(row, column, value)
    sheet.write(1, 1, 10, xlwt.easyxf(num_format_str="0%"))
    book.save(data)
    assert schedule_from_bytes(data.getvalue(), "s.xls") == {"C29": 1000}


def test_rates_that_look_like_fractions_draw_a_question():
    text = "sector,percent\nA,0.1\nB,1.45\nC,0\nD,20%\n"
    with pytest.raises(FractionsError, match=r"Does 1\.45 mean 1\.45%, or 145%\?"):
        read(text)
    assert read(text, rates="fractions") == {"A": 10, "B": 145, "C": 0, "D": 20}
    assert read(text, rates="percent") == {"A": 0.1, "B": 1.45, "C": 0, "D": 20}
    assert read("sector,percent\nA,0.5%\nB,0\n") == {"A": 0.5, "B": 0}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("code,rate\n331110,50\n331110,2.5\n", 'rows 2 and 3 are both for "331110"'),
        ("partner,sector,percent\nall,goods,5\n,Goods,5\n", "rows 2 and 3"),
        ("sector,percent,note\nA,12,5%,\nB,3,\n", "row 2 has more cells than the header"),
        ("sector;percent\nA;1,000\n", "could mean 1000 or 1"),
        ("sector;percent\nA;2,5\nB;3.5\n", "in one way"),
        ("sector,percent\nA,free\n", 'row 2, column B ."percent".: "free" is not a number'),
        ("sector,percent\nA,\n", "row 2 has no rate"),
        ("sector,percent\n,5\n", "row 2 has no sector"),
        ("sector,old rate,new rate\nA,5,7\n", "could each be the rate"),
        ("A,5\n", "headings sector and percent"),
        ("", "headings sector and percent"),
    ],
)
def test_what_could_be_misread_is_refused(text, message):
    with pytest.raises(ccge.TableError, match=message):
        read(text)
