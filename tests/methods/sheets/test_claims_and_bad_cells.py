import re

import pytest

from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.registry import KINDS
from diagnost.tables.reading import read_workbook


def book(text):
    return read_workbook(text.replace(" / ", "\n").encode(), "a.csv")


@pytest.mark.parametrize(
    ("sheet", "kind"),
    [
        ("6800 / 24000 / 4800+", "life"),
        ("Failures,Suspensions / 6800,4800 / 24000,5600", "life"),
        ("Supplier,Hours / A,67 / A,120 / B,290 / B,400", "life"),
        ("From,To,Count / 0,100,2 / 100,200,5 / 200,,9", "life"),
        ("time,is_censored / 68,False / 240,True / 290,False", "life"),
        ("Unit,Iron,faulty / 1,10.6,0 / 2,11.6,0 / 3,20.6,1", "threshold"),
        ("Unit,Iron,Result / 1,10.6,Pass / 2,11.6,Pass / 3,20.6,Fail", "threshold"),
        ("Hours,Result / 106,Pass / 116,Pass / 206,Fail", "life"),
        ("Hours,Unit 1,Unit 2 / 1000,161,148 / 2000,280,218 / 3000,430,372", "wear"),
        ("Износ, мкм;Наработка, ч / 161;1000 / 280;2000 / 430;3000", "wear"),
        ("Error code,Count / 101,5 / 205,50 / 307,12", "pareto"),
        ("Fault,Cases,Hot,Slow / Reg,5,1,2 / Turb,15,6,8 / Normal,80,0,4", None),
    ],
)
def test_a_sheet_is_claimed_by_its_own_kind_alone(sheet, kind):
    kinds = ("life", "wear", "pareto", "threshold", "ishikawa")
    assert [k for k in kinds if KINDS[k].method.recognizes(book(sheet))] == [kind] * bool(kind)


@pytest.mark.parametrize(
    ("kind", "sheet", "cells"),
    [
        ("life", "hours,state / 100,F / -250,F / abc,S / 520,Q / 600,S", "A3 A4 B5"),
        ("life", "hours / 1 / 2 / -1 / -2 / -3 / -4 / -5 / -6", "A4 A5 A6 A7 A8"),
        ("wear", "Hours,Wear / 1,2 / -2,3 / 3,x / 4,5", "A3 B4"),
        ("pareto", "Defect,Count / A,1 / B,many / C,-1 / D,4", "B3 B4"),
        ("threshold", "Iron,State / 1,sound / 2,fualty / x,sound / 4,faulty", "A4 B3"),
    ],
)
def test_up_to_five_bad_cells_are_named_at_once(kind, sheet, cells):
    with pytest.raises(InputError) as caught:
        KINDS[kind].method.read(book(sheet), Hints())
    assert sorted(re.findall(r"cell (\w\d):", str(caught.value))) == cells.split()
