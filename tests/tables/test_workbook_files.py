import io
import random
import zipfile
from datetime import date, datetime

import openpyxl
import pytest
import xlsxwriter
import xlwt

from diagnost.errors import InputError
from diagnost.tables import limits, xlsx
from diagnost.tables.cells import OutSheet, Unsaved
from diagnost.tables.reading import read_workbook
from diagnost.tables.table import first_table
from diagnost.tables.writing import write_workbook


def sheet_of(content, **options):
    return read_workbook(content, "book", **options).sheets[0]


def saved(book):
    book.save(out := io.BytesIO())
    return out.getvalue()


def xlsx_of(*rows, **cells):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for place, value in cells.items():
        book.active[place] = value
    return saved(book)


def zipped(members):
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def members_of(content):
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {name: archive.read(name) for name in archive.namelist()}


def with_sheet_xml(content, old, new):
    members, name = members_of(content), "xl/worksheets/sheet1.xml"
    assert old in members[name]
    return zipped(members | {name: members[name].replace(old, new)})


def ods_of(rows):
    table = f'<table:table table:name="Data">{rows}</table:table>'
    return zipped({"content.xml": f"<office:document-content>{table}</office:document-content>"})


def ods_row(*cells, repeat=1):
    return (
        f'<table:table-row table:number-rows-repeated="{repeat}">{"".join(cells)}</table:table-row>'
    )


def ods_cell(text="", **attributes):
    named = " ".join(
        f'{k.replace("__", ":").replace("_", "-")}="{v}"' for k, v in attributes.items()
    )
    return f"<table:table-cell {named}>{text and f'<text:p>{text}</text:p>'}</table:table-cell>"


def ods_number(number, **attributes):
    return ods_cell(office__value_type="float", office__value=number, **attributes)


def xls_book():
    book = xlwt.Workbook()
    page = book.add_sheet("Data")
    page.write_merge(0, 1, 0, 0, " Seal ")
    page.write(0, 1, 2.5)
    page.write(0, 2, date(2026, 3, 31), xlwt.easyxf(num_format_str="YYYY-MM-DD"))
    page.write(1, 1, True)
    page.row(1).set_cell_error(2, "#DIV/0!")
    return saved(book)


def xlsx_book():
    book = openpyxl.Workbook()
    book.active.append([" Seal ", 2.5, date(2026, 3, 31)])
    book.active.append([None, True, "#DIV/0!"])
    book.active.merge_cells("A1:A2")
    return saved(book)


def ods_book():
    return ods_of(
        ods_row(
            ods_cell(
                "Seal<office:annotation><text:p>aside</text:p></office:annotation>",
                table__number_rows_spanned=2,
            ),
            ods_number(2.5),
            ods_cell(office__value_type="date", office__date_value="2026-03-31"),
        )
        + ods_row(
            "<table:covered-table-cell/>",
            ods_cell(office__value_type="boolean", office__boolean_value="true"),
            ods_cell("#DIV/0!", office__value_type="string", calcext__value_type="error"),
        )
    )


BOOKS = [xls_book, xlsx_book, ods_book]


@pytest.mark.parametrize("build", BOOKS)
def test_every_format_gives_the_same_cells_whatever_its_name(build):
    sheet = read_workbook(build(), "data.csv").sheets[0]
    assert sheet.rows == [["Seal", 2.5, date(2026, 3, 31)], [None, True, "#DIV/0!"]]
    assert sheet.merged == [(0, 0, 1, 0)]


def test_excel_2003_xml_keeps_its_places_and_merges():
    xml = b"""<?xml version="1.0"?><Workbook><Worksheet ss:Name="Data"><Table>
        <Row><Cell ss:MergeDown="1"><Data>Seal</Data></Cell>
        <Cell ss:Index="3"><Data>8</Data></Cell></Row>
        <Row><Cell ss:Index="2"><Data>x</Data></Cell></Row></Table></Worksheet></Workbook>"""
    sheet = sheet_of(xml)
    assert (sheet.name, sheet.merged) == ("Data", [(0, 0, 1, 0)])
    assert sheet.rows == [["Seal", None, "8"], [None, "x"]]


@pytest.mark.parametrize(
    ("formula", "result"),
    [
        ("=A1*B1*C1", 24),
        ("=PRODUCT(A1:C1)", 24),
        ("=SUM($A$1:B1)/2-C1", -1.5),
        ('=IF(OR(A1="",Z1=""),"",A1*Z1)', None),
        ('=IF(COUNT(A1:C1)=3,MAX(A1,C1),"no")', 4),
        ("=A2+1", 7),
    ],
)
def test_a_formula_saved_without_its_result_is_worked_out(formula, result):
    assert sheet_of(xlsx_of([2, 3, 4, formula], ["=A1*B1"])).cell(0, 3) == result


@pytest.mark.parametrize("formula", ["=VLOOKUP(A2,X:Y,2)", "=Other!A1", "=B2", "=1/0", "=2^3"])
def test_any_other_formula_is_never_taken_for_an_empty_cell(formula):
    table = first_table(read_workbook(xlsx_of(["a", "b"], [1, formula]), "book"))
    assert isinstance(table.column("b").values[0], Unsaved)
    with pytest.raises(InputError, match=r"cell B2: the formula .* without its result"):
        table.column("b").numbers()


def test_the_zero_that_a_library_saves_for_every_formula_is_not_believed():
    with xlsxwriter.Workbook(out := io.BytesIO()) as book:
        book.add_worksheet().write_row(0, 0, [2, 3, "=A1*B1"])
    assert sheet_of(out.getvalue()).rows == [[2, 3, 6]]


def test_a_shared_formula_moves_with_its_cell():
    content = xlsx_of([2, "=A1*2"], [5, "=0"])
    content = with_sheet_xml(content, b"<f>A1*2", b'<f t="shared" ref="B1:B2" si="0">A1*2')
    content = with_sheet_xml(content, b"<f>0</f>", b'<f t="shared" si="0"/>')
    assert sheet_of(content).rows == [[2, 4], [5, 10]]


def test_an_ods_formula_without_its_result_is_worked_out():
    formula = ods_cell(table__formula="of:=PRODUCT([.A1:.B1])*[.$A$1]")
    assert sheet_of(ods_of(ods_row(ods_number(2), ods_number(3), formula))).cell(0, 2) == 12


def test_a_sheet_formatted_to_the_last_row_is_ordinary():
    styled = b"".join(
        b'<row r="%d"><c r="P%d" s="0"/></row>' % (n, n) for n in range(948_577, 1_048_577)
    )
    content = with_sheet_xml(xlsx_of(["a"], [1]), b"</sheetData>", styled + b"</sheetData>")
    assert sheet_of(content).rows == [["a"], [1]]


def test_an_ods_padded_with_empty_cells_is_ordinary():
    padding = ods_cell(table__number_columns_repeated=16_383)
    rows = ods_row(ods_cell("a"), padding) + ods_row(padding, repeat=1_048_575)
    assert sheet_of(ods_of(rows)).rows == [["a"]]


@pytest.mark.parametrize("far", ["XFD1048576", "C1048576"])
def test_a_stray_far_cell_is_skipped_by_name(far):
    book = read_workbook(xlsx_of(["a", "b"], [1, 2], **{far: "x"}), "book")
    assert book.sheets[0].rows == [["a", "b"], [1, 2]]
    assert far in book.notices[0]


def test_a_stray_far_cell_of_an_ods_does_not_join_the_table():
    far = ods_row(ods_cell(table__number_columns_repeated=16_000), ods_cell("x"))
    rows = ods_row(ods_cell("a")) + ods_row(ods_number(1)) + ods_row(repeat=1_000_000) + far
    book = read_workbook(ods_of(rows), "book")
    assert book.sheets[0].rows == [["a"], [1]]
    assert "1000003" in book.notices[0]


def test_repeats_of_filled_cells_are_refused_before_they_are_made():
    rows = ods_row(ods_number(1, table__number_columns_repeated=16_000), repeat=1_000_000)
    with pytest.raises(InputError, match="more than 10,000,000 cells"):
        sheet_of(ods_of(rows))


def test_an_archive_is_refused_by_its_unpacked_size(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 100_000)
    with pytest.raises(InputError, match="when unpacked"):
        sheet_of(zipped(members_of(xlsx_book()) | {"xl/sharedStrings.xml": b" " * 200_000}))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "password"),
        (
            zipped({"META-INF/manifest.xml": "<manifest:encryption-data/>", "content.xml": "?"}),
            "password",
        ),
        (zipped({"word/document.xml": ""}), "Word document"),
        (zipped({"content.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a/>'}), "document type"),
        (xlsx_of(), "empty"),
        *(
            (build()[:-200] if build is not xls_book else build()[:1500], "cut short")
            for build in BOOKS
        ),
    ],
    ids=range(8),
)
def test_what_cannot_be_read_is_named(content, message):
    with pytest.raises(InputError, match=f"book: .*{message}"):
        sheet_of(content)


def test_a_panic_of_the_native_library_is_an_input_error(monkeypatch):
    class Panicking:
        def from_filelike(self):
            raise BaseException("index out of bounds")

    monkeypatch.setattr(xlsx, "CalamineWorkbook", Panicking)
    with pytest.raises(InputError, match="damaged"):
        sheet_of(xlsx_book())


@pytest.mark.parametrize("build", BOOKS)
def test_a_mutated_workbook_gives_cells_or_a_clear_error(build):
    chance, content = random.Random(1), build()

    def mutated(data):
        place = chance.randrange(len(data))
        piece = chance.choice([b"", b"9", b"99999", b"ZZ", b"<", b"-", b"\xff"])
        return data[:place] + piece + data[place + chance.randrange(3) :]

    for _ in range(150):
        damaged = mutated(content)
        if build is not xls_book:
            members = members_of(content)
            name = chance.choice([n for n in members if "sheet" in n or "content." in n])
            damaged = zipped(members | {name: mutated(members[name])})
        try:
            assert first_table(read_workbook(damaged, "book")).columns
        except InputError as error:
            assert error.where.startswith("book")


def test_sheets_are_chosen_by_name_or_number_and_hidden_ones_come_last():
    book = openpyxl.Workbook()
    for name in ("Lists", "Data"):
        book.create_sheet(name).append([name])
    book["Lists"].sheet_state = "hidden"
    content = saved(book)
    assert [sheet.name for sheet in read_workbook(content, "book").sheets] == ["Data", "Lists"]
    assert sheet_of(content, sheet="lists").name == sheet_of(content, sheet="2").name == "Lists"
    with pytest.raises(InputError, match='Did you mean "Data"'):
        sheet_of(content, sheet="Dta")


def test_an_xlsx_export_keeps_types_and_makes_sheet_names_valid():
    row = ["=1+1", 2.5, True, date(2026, 3, 31), datetime(2026, 3, 31, 8, 30)]
    sheets = [OutSheet("a/b", list("abcde"), [row]), OutSheet("A:B", ["x"], [])]
    content = write_workbook(sheets, ".xlsx")
    assert openpyxl.load_workbook(io.BytesIO(content)).sheetnames == ["a b", "A B 2"]
    assert sheet_of(content).rows[1] == row
    assert content == write_workbook(sheets, ".xlsx")
