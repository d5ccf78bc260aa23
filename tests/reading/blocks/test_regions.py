"""Each rule for finding tables on a sheet, with the smallest sheet that needs it."""

import pytest

from ccge.reading.blocks.regions import Page
from ccge.reading.files.sheet import as_cells

HEAD, A, B = ["", "x", "y", "z"], ["A", 5, 9, 2], ["B", 7, 1, 8]
ONE = ([2, 3], [1, 2, 3])


def regions(rows):
    return list(Page([as_cells(row) for row in rows]).regions())


# A sheet, and the rows and columns of numbers of each table on it.
SHEETS = {
    "codes with leading zeros are a header": ([["", "01", "05", "02"], A, B], [ONE]),
    "columns that are counted are a header": ([["n", 1, 2, 3], A, B], [ONE]),
    "so are codes of which some have letters": ([["n", "11A", "11B", 22], A, B], [ONE]),
    "and names after a number": ([["n", 22, "y", "z"], A, B], [ONE]),
    "zeros above a header are no row": ([["t", 0, 0, 0], HEAD, A, B], [([3, 4], [1, 2, 3])]),
    "zeros under a header are one": ([HEAD, ["A", 0, 0, 0], B], [ONE]),
    "NaN throughout is no header": ([HEAD, A, ["C", "NaN", "NaN", "NaN"], B], [([2, 3, 4], [1, 2, 3])]),
    "a note with a figure is no row": ([HEAD, A, B, ["Source: survey", 12]], [ONE]),
    "a year in a title is no row": ([HEAD, A, B, [], ["Edition", 2019], [], HEAD, A], [ONE, ([8], [1, 2, 3])]),
    "a heading in the margin starts no table": ([HEAD, A, ["Services"], B], [([2, 4], [1, 2, 3])]),
    "tables abreast": (
        [HEAD + HEAD, A + A, B + B, ["C", 1, 1, 3] * 2],
        [([2, 3, 4], [1, 2, 3]), ([2, 3, 4], [5, 6, 7])],
    ),
    "flags are passed over": ([["", "x", "", "y"], ["A", 5, "p", 2], ["B", 7, "e", 8]], [([2, 3], [1, 3])]),
    "a number before the names is a label": ([["", *HEAD], [70, *A], [40, *B]], [([2, 3], [2, 3, 4])]),
    "a column headed code is a label": ([["", "code", "x", "y"], A, B], [([2, 3], [2, 3])]),
    "a column that counts is a label": ([HEAD, ["A", 1, 9, 2], ["B", 2, 4, 8], ["C", 3, 8, 1]], [([2, 3, 4], [2, 3])]),
    "labels repeated at the far end": ([[*HEAD[:3], "n"], [70, 5, 9, 70], [40, 7, 1, 40]], [([2, 3], [1, 2])]),
    "a last row of zeros is one too": ([HEAD, A, ["B", 0, 0, 0], [], HEAD, A], [ONE, ([6], [1, 2, 3])]),
    "a row of two years is a header": ([[2017, 2018, 2019], ["A", 5, 9], ["B", 7, 1]], [([2, 3], [1, 2])]),
    "amounts that count 1, 2, 3 beside a zero": ([[*HEAD, "w"], [*A, 4], ["B", 1, 2, 3, 0]], [([2, 3], [1, 2, 3, 4])]),
    "codes that rise with gaps": (
        [["n", 1, 2, 5, 7, 10, 13, 16, 20, 25], ["A", *[5, 9, 2] * 3]],
        [([2], [*range(1, 10)])],
    ),
    "two words amid a wide table are no header": (
        [["", *"rstuvwxyz"], ["A", *[5, 9, 2] * 3], ["", "Pay", "Tax"], ["B", *[7, 1, 8] * 3]],
        [([2, 4], [*range(1, 10)])],
    ),
    "two numbers before the names": ([["i", "n", *HEAD], [70, 6, *A], [40, 9, *B]], [([2, 3], [3, 4, 5])]),
    "one mark all down a column parts no tables": (
        [[*HEAD, "v", "w"], [*A, "X", 2], [*B, "X", 8]],
        [([2, 3], [1, 2, 3, 4, 5])],
    ),
    "codes that start again": ([HEAD, A, B, A, B], [ONE, ([4, 5], [1, 2, 3])]),
}


@pytest.mark.parametrize("rule", SHEETS)
def test_where_the_numbers_are(rule):
    rows, expected = SHEETS[rule]
    assert [(region.rows, region.columns) for region in regions(rows)] == expected


@pytest.mark.parametrize(
    ("above", "is_title"),
    [
        ([["", "Flows"]], True),
        ([["", "", "", "EUR million"]], True),
        ([["", "", "Far"], []], True),
        ([["", "", "Net"]], False),
    ],
)
def test_a_lone_cell_is_a_title_unless_it_begins_one_columns_label(above, is_title):
    (region,) = regions([*above, HEAD, A, B])
    assert (above[0][-1] in region.titles, 1 not in region.headers) == (is_title, is_title)


def test_over_a_single_column_it_is_a_title_and_over_an_otherwise_bare_one_its_label():
    assert "Imports" in regions([["Table", "Imports"], ["", "2019 values"], A[:2], B[:2]])[0].titles
    assert 1 in regions([["", "Farms"], ["", "", "y", "z"], A, B])[0].headers


def test_a_zero_in_a_header_is_no_label():
    (region,) = regions([["", "p", "q", "r", 0], ["", "x", "y", "z", "w"], [*A, 3], [*B, 4]])
    assert region.headers[1][4] == ""


def test_the_codes_are_those_on_both_axes_or_else_short_ones_that_do_more_than_count():
    side = [[k + 1, code, f"The long name of sector {code}", 5, 9, 2] for k, code in enumerate("ABC")]
    (shared,) = regions([["", "", "", *"ABC"], ["", "", "", *"xyz"], *side])
    (apart,) = regions([["", "", "", *"xyz"], *side])
    assert (next(iter(shared.headers)), shared.paired) == (1, True)
    assert (apart.labels[0], apart.paired) == (1, False)


def test_a_column_of_years_or_of_origins_and_a_heading_name_their_tables():
    body = [A, B, ["C", 1, 1, 3]]
    for first, second in ((2018, 2019), ("Domestic", "Imports")):
        rows = [["", *HEAD], *([row[0], said, *row[1:]] for said in (first, second) for row in body)]
        rows = [[row[1], row[0], *row[2:]] for row in rows]
        assert [region.part for region in regions(rows)] == [str(first), str(second)]
    assert regions([HEAD, *body, ["Imports"], *body])[1].part == "Imports"


def test_a_column_of_years_dates_its_tables():
    rows = [["", *HEAD], *([year, *row] for year in (2018, 2019) for row in (A, B, ["C", 1, 1, 3]))]
    assert [region.year for region in regions(rows)] == ["2018", "2019"]


@pytest.mark.parametrize(
    "side",
    [[["G", f"The long name of sector {k}"] for k in "ABCD"], [[f"The long name of sector {k}", k] for k in "ABCD"]],
    ids=["names before a code that tells nothing apart", "short codes before names"],
)
def test_which_labels_are_the_codes(side):
    assert regions([["", *HEAD], *([*labels, 5, 9, 2] for labels in side)])[0].labels[0] == 1
