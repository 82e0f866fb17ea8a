"""Files that could be taken for something else."""

import pytest

from diagnost.tables.reading import read_workbook
from diagnost.tables.table import first_table


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp949", "고장형태,영향,원인,심각도"),
        ("cp949", "베어링 마모,소음,윤활 부족"),
        ("cp949", "볍씨 껍질,뜰채 찢김,녁셈 꿰맴,늪쪽 뺨"),
        ("gbk", "故障,部件,风机"),
        ("gbk", "潜在失效模式,严重度,频度,探测度"),
        ("cp932", "故障モード,影響,原因,発生頻度"),
        ("cp950", "潛在失效模式,嚴重度,發生度,難檢度"),
        ("cp1251", "Вид отказа,Причина,Значимость"),
        ("cp1251", "ОТКАЗ,ПРИЧИНА"),
        ("cp1252", "Défaillance,Gravité,Fréquence"),
    ],
)
def test_code_pages_are_told_apart(encoding, words):
    workbook = read_workbook(f"{words}\n1,2,3\n".encode(encoding), "a.csv")
    assert workbook.sheets[0].rows[0] == words.split(",")


def test_semicolons_inside_the_cells_of_a_comma_file_separate_nothing():
    text = "Expert,Ranking\n" + "".join(f"E{n},Oil;Seal;Dust;\n" for n in range(9))
    table = first_table(read_workbook(text.encode(), "a.csv"))
    assert table.column("Ranking").texts() == ["Oil;Seal;Dust;"] * 9


@pytest.mark.parametrize("title", ["Pump 4, north\n", ""])
def test_a_semicolon_file_may_have_commas_on_every_line(title):
    text = f"{title}Unit;Wear, mm\n" + "".join(f"P{n};0,5\n" for n in range(30))
    table = first_table(read_workbook(text.encode(), "a.csv"))
    assert table.columns[1].numbers() == [0.5] * 30


def test_a_row_of_units_is_found_over_a_blank_first_reading():
    table = first_table(read_workbook(b"Unit,Time,Wear\n,h,mm\nA,,\nB,10,0.5\n", "a.csv"))
    assert [column.unit for column in table.columns[1:]] == ["h", "mm"]
    assert table.column("Wear").numbers() == [None, 0.5]
