from datetime import date

import pytest

from diagnost.errors import InputError
from diagnost.tables.reading import read_workbook
from diagnost.tables.table import first_table
from diagnost.tables.values import cell_text, parse_date, parse_number, yes_or_no

CLEAN = "Unit,Hours\nA,120\nB,340\nC,95\n"


def table(text, **options):
    return first_table(read_workbook(text.encode(), "in.csv", **options))


def column(*cells, separator=",", **options):
    lines = [f'n{n}{separator}"{cell}"' for n, cell in enumerate(cells)]
    return table("\n".join([f"name{separator}value", *lines]), **options).column("value")


@pytest.mark.parametrize(
    "text",
    [
        "Bearing test\n" + CLEAN,
        "Bearing test,\nExported 2026-01-02,\n,\n" + CLEAN,
        "Rig:,North\nDate:,2026-01-02\n" + CLEAN,
        "Rig,North\nDate,2026-01-02\n\n" + CLEAN,
        "Bearing test, north rig\n\n" + CLEAN,
        "# from the logger, version 2\n" + CLEAN,
        "\n\n,Unit,,Hours\n\n,A,,120\n,B,,340\n\n,C,,95\n",
        "Unit,Hours\n,[h]\nA,120\nB,340\nC,95\n",
        "Unit,Hours\nA,120\nB,340\nUnit,Hours\nC,95\n",
        "UNIT , hours (h)\nA,120\nB,340\nC,95\n",
        "Unit,Hours\n,-\nA,120\nB,340\nC,95\n",
        f"```csv\n{CLEAN}```\n",
        CLEAN + "Total,555\n",
        CLEAN + ",555\n",
        CLEAN + "\nTotal:,555\nAverage,185\n\nSource: rig log\n",
        CLEAN + "\n3 units were tested\n",
        CLEAN + "\nChecked by:,Quality\n",
    ],
)
def test_a_file_as_people_save_it_gives_the_clean_table(text):
    found = table(text)
    assert found.column("Unit").texts() == ["A", "B", "C"]
    assert found.column("Hours").numbers() == [120, 340, 95]
    assert len(found.columns) == 2


def test_what_was_skipped_is_said_and_places_are_the_sheets_own():
    found = table("Bearing test\n\n" + CLEAN + "Total,555\n")
    assert found.notices == [
        "Read in.csv: header in row 3, 3 rows in columns A–B.",
        "Skipped row 1 (above the table); row 7 (totals).",
    ]
    assert found.row_numbers == [4, 5, 6]
    assert found.column("B").place(1) == "in.csv, cell B5"


@pytest.mark.parametrize("last", ["Total loss,7", "Note holder,7", "Key,7", "D,"])
def test_a_record_is_not_taken_for_a_footer(last):
    assert table(CLEAN + last).row_count == 4


@pytest.mark.parametrize(
    ("text", "has_header", "count"),
    [
        ("120\n340\n95", False, 3),
        ("120,F\n340,S\n95,F", False, 3),
        ("Scratch,12\nDent,7", False, 2),
        ("Test 4\n\nHours\n120\n340\n95", True, 3),
        ("Unit,0,100,200\nA,1,2,3\nB,1,3,4", True, 2),
        (",Heat,Load\nFirst,1,2\nSecond,2,1", True, 2),
        ("Sign,Worn,Bent,Loose\nNoise,x,,\nHeat,,x,\nPlay,,,x", True, 3),
        ("Unit,Hours", True, 0),
    ],
)
def test_a_header_is_told_from_a_record(text, has_header, count):
    assert (table(text).has_header, table(text).row_count) == (has_header, count)


def test_a_column_far_down_without_a_header_is_not_lost():
    found = table("a,b\n" + "1,2\n" * 12_001 + "1,2,x\n" + "1,2\n" * 9)
    assert [each.letter for each in found.columns] == ["A", "B", "C"]


def test_columns_are_found_whatever_their_case_or_unit():
    found = table('TimeToFailure [h],"Load, kN",Größe\n1,2,3')
    assert (found.find(["age", "time to failure"]).unit, found.find(["load"]).unit) == ("h", "kN")
    assert found.find(["GRÖSSE"]).letter == "C"
    assert found.find(["time"]) is None
    with pytest.raises(InputError, match='Did you mean "Load"'):
        found.column("Laod")


@pytest.mark.parametrize(
    ("cells", "separator", "numbers"),
    [
        (["1,5", "1,234"], ";", [1.5, 1.234]),
        (["1.234,5", "1.234"], ";", [1234.5, 1234]),
        (["1,234.5", "1,234"], ",", [1234.5, 1234]),
        (["950", "1,234"], ",", [950, 1234]),
        (["1.234", "2.345"], ",", [1.234, 2.345]),
        (["1 234,5", "1\u00a0234", "1'234"], ";", [1234.5, 1234, 1234]),
        (["12.5%", "7 %"], ",", [0.125, 0.07]),
        (["−3", "+2", "1e-4", "1,5E3"], ";", [-3, 2, 0.0001, 1500]),
        (["$1,200.50", "3 €"], ",", [1200.5, 3]),
        (["", "n/a", "–", "4"], ",", [None, None, None, 4]),
    ],
)
def test_numbers_are_read_as_the_column_spells_them(cells, separator, numbers):
    assert column(*cells, separator=separator).numbers() == numbers


@pytest.mark.parametrize(("cell", "separator"), [("1,234", ","), ("1.234", ";"), ("1,234", ";")])
def test_a_truly_ambiguous_number_is_asked_about(cell, separator):
    with pytest.raises(InputError, match=r"(?s)cell B2: .* could be .*--decimal"):
        column(cell, separator=separator).numbers()
    mark = "comma" if "," in cell else "point"
    assert column(cell, separator=separator, decimal=mark).numbers() == [1.234]


@pytest.mark.parametrize("cell", ["many", "inf", "1e999", "1_000", "1.2.3", "#DIV/0!", "12,34,5"])
def test_text_among_numbers_is_named_by_cell(cell):
    with pytest.raises(InputError, match=r"cell B3: .* is not a number"):
        column("1", cell).numbers()


@pytest.mark.parametrize(
    "text",
    [
        *("2026-03-31", "2026/3/31", "31.03.2026", "31.3.26", "31/03/2026", "3/31/2026"),
        *("31-Mar-26", "March 31st, 2026", "31. März 2026", "31 марта 2026", "2026年3月31日"),
        *("20260331", "46112", "2026-03-31T08:30:00Z", "3/31/2026 8:30 AM", "Tue, 31 Mar 2026"),
    ],
)
def test_every_spelling_of_a_date(text):
    assert parse_date(text) == date(2026, 3, 31)


def test_the_column_settles_the_order_of_day_and_month():
    assert column("01/02/2026", "13/02/2026").dates()[0] == date(2026, 2, 1)
    assert column("01/02/2026", "02/13/2026").dates()[0] == date(2026, 1, 2)
    assert column("01/02/2026", dates="mdy").dates() == [date(2026, 1, 2)]
    with pytest.raises(InputError, match=r"(?s)cell B2: .* could be .*--dates"):
        column("01/02/2026").dates()


def test_typed_values():
    assert [parse_number(text) for text in ("1,5", " 1.234 ", "5%")] == [1.5, 1.234, 0.05]
    assert [yes_or_no(text) for text in ("Sí", "НЕТ", "maybe")] == [True, False, None]
    assert [cell_text(value) for value in (8.0, 0.1, None, True)] == ["8", "0.1", "", "TRUE"]
    for typed, parse in (("1,234", parse_number), ("2026-02-30", parse_date)):
        with pytest.raises(InputError, match=typed):
            parse(typed)
