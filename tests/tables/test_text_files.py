import csv
import io
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from diagnost.errors import InputError
from diagnost.tables import delimited, limits
from diagnost.tables.cells import OutSheet
from diagnost.tables.reading import read_workbook
from diagnost.tables.table import first_table
from diagnost.tables.writing import write_workbook


def rows(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return [list(row) for row in read_workbook(content, "in.csv", **options).sheets[0].rows]


WESTERN = [
    "Gehäuse",
    "Größe",
    "Défaillance à chaud",
    "Vibração",
    "20 °C",
    "5 µm",
    "Rotor – tip",
    "€",
]
CYRILLIC = ["Износ", "подшипник", "ОТКАЗ", "Знос підшипника", "Теч на масло", "Вал №2"]
CHINESE = ["轴承磨损", "电池", "潜在失效模式", "漏油", "BMS通信异常", "密封不严，进水"]


@pytest.mark.parametrize(
    ("encoding", "word"),
    [(e, "Größe Износ 电池") for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")]
    + [("cp1252", word) for word in WESTERN]
    + [("cp1251", word) for word in CYRILLIC]
    + [("gbk", word) for word in CHINESE],
)
def test_one_word_is_enough_to_tell_the_encoding(encoding, word):
    assert rows(f"name,count\n{word},3\n".encode(encoding))[1] == [word, "3"]


def test_a_guessed_encoding_is_said_and_can_be_overruled():
    content = "name\nŁożysko\n".encode("cp1250")
    assert "--encoding" in read_workbook(content, "in.csv").notices[0]
    assert rows(content, encoding="cp1250")[1] == ["Łożysko"]


@pytest.mark.parametrize(
    "text",
    [
        'name,size\n"a, b; c",1.5\n',
        'name;size\r\n"a, b; c";1,5\r\n',
        "name\tsize\ra, b; c\t1,5\r",
        "name|size\na, b; c|1.5",
        'sep=;\nname;size\n"a, b; c";1,5\n',
        'name, size\n"a, b; c", 1.5\n',
        'Sizes, by name, in mm\n\nname;size\n"a, b; c";1,5\n',
        "# Sizes\n\nText.\n\n| name | size |\n|:--|--:|\n| a, b; c | **1.5** |\n",
        "<html><table><tr><th>name<th>size<tr><td>a, b&#59; c</td><td>1.5</td></table>",
    ],
)
def test_every_separator_gives_the_same_table(text):
    table = first_table(read_workbook(text.encode(), "in.xls"))
    assert table.column("name").texts() == ["a, b; c"]
    assert table.column("size").numbers() == [1.5]


def test_a_single_column_keeps_its_decimal_commas():
    assert rows("hours\n12,5\n13,25\n") == [["hours"], ["12,5"], ["13,25"]]


def test_a_table_quoted_whole_by_a_spreadsheet_program_is_split_again():
    assert rows('"name,size,kind"\n"a,1,""x, y"""\n"b,2,z"\n')[1] == ["a", "1", "x, y"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n,,\n", "empty"),
        (b'a,b\n1,"cut off', "row 2: a quotation mark"),
        ("a,b\nИзнос,Износ".encode()[:-1], "cut short"),
        (bytes(range(256)) * 4, "binary"),
        (b"%PDF-1.7 ...", "PDF"),
    ],
)
def test_what_cannot_be_read_is_named(content, message):
    with pytest.raises(InputError, match=message) as caught:
        rows(content)
    assert caught.value.where.startswith("in.csv")


@pytest.mark.parametrize(
    ("limit", "text"),
    [
        ("ROWS", "1\n" * 200),
        ("COLUMNS", "1," * 200),
        ("TEXT_CELLS", "1,2\n" * 99),
        ("FILE_BYTES", "1" * 200),
    ],
)
def test_limits_are_stated_when_passed(limit, text, monkeypatch):
    monkeypatch.setattr(limits, limit, 100)
    with pytest.raises(InputError, match="more than 100 "):
        rows(text)


def test_a_big_file_reads_the_same_in_little_memory(monkeypatch):
    lines = [",".join(f"{r}.{c}" for c in range(20 - r % 3)) for r in range(5000)]
    content = "\n".join([*lines[:1500], "", *lines[1500:]]).encode()
    plain = rows(content)
    monkeypatch.setattr(delimited, "_PACKED_FROM", 0)
    tracemalloc.start()
    book = read_workbook(content, "in.csv")
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 4 * len(content)
    assert [list(row) for row in book.sheets[0].rows] == plain
    assert first_table(book).column("T").numbers()[:4] == [0.19, None, None, 3.19]


def test_a_csv_export_runs_no_formula_in_excel():
    cells = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", -2.5, "-"]
    content = write_workbook([OutSheet("", list("abcdefg"), [cells])], ".csv")
    written = list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))[1]
    assert written == ["'=1+1", "'+A1", "'-2+3", "'@SUM(A1)", "'\t=1", "-2.5", "-"]
    assert rows(content)[1] == ["=1+1", "+A1", "-2+3", "@SUM(A1)", "=1", "-2.5", "-"]


TEXT = st.text("ab1 ,;\t|\"'=-+@*_`<>&\\\n.é电", min_size=1, max_size=6).map(str.strip).filter(bool)


@pytest.mark.parametrize("ending", [".csv", ".tsv", ".md", ".xlsx"])
@given(st.lists(st.lists(TEXT, min_size=3, max_size=3), min_size=1, max_size=4))
def test_text_survives_writing_and_reading(ending, body):
    content = write_workbook([OutSheet("Data", ["x", "y", "z"], body)], ending)
    assert [row for row in rows(content) if row] == [["x", "y", "z"], *body]


@given(st.binary(max_size=60) | st.text('a1,;"\n\r|-\t:<>', max_size=40).map(str.encode))
def test_any_bytes_give_a_table_or_a_clear_error(content):
    try:
        assert first_table(read_workbook(content, "in.csv")).columns
    except InputError as error:
        assert error.where.startswith("in.csv")
