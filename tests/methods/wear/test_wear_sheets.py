import pytest

from diagnost.methods.contract import Hints
from diagnost.methods.wear.method import METHOD
from diagnost.methods.wear.model import Reading, Wear
from diagnost.tables.reading import read_workbook
from diagnost.tables.writing import write_workbook

FLEET = {((1000, 11), (2000, 23), (3000, 34)), ((1000, 14), (2000, 27), (3000, 41))}
ONE = {((1000, 11), (2000, 23), (3000, 34))}


def book(text):
    return read_workbook(text.replace(" / ", "\n").encode(), "readings.csv")


def read(text, **settings):
    return METHOD.read(book(text), Hints(settings=settings)).studies[0]


def paths(study):
    machines = {}
    for reading in study.readings:
        machines.setdefault(reading.machine, []).append((reading.age, reading.value))
    return {tuple(sorted(path)) for path in machines.values()}


def long(head, a="A", b="B", again=True):
    rows = [
        (a, 1000, 11),
        (a, 2000, 23),
        (a, 3000, 34),
        (b, 1000, 14),
        (b, 2000, 27),
        (b, 3000, 41),
    ]
    return " / ".join([head, *(f"{m if again or t == 1000 else ''},{t},{v}" for m, t, v in rows)])


@pytest.mark.parametrize(
    "sheet",
    [
        long("unit,hours,wear"),
        long("Machine,Age (h),Clearance (µm)", again=False),
        long("id,t,y", "1", "2"),
        long("Truck no,km,depth_mm", "7", "9"),
        long("who,when,what"),
        long("Агрегат,Наработка,Износ"),
        "wear,hours,path / 11,1000,1 / 14,1000,2 / 23,2000,1 / 27,2000,2 / 34,3000,1 / 41,3000,2",
        "unit,1000,2000,3000 / A,11,23,34 / B,14,27,41",
        "unit,1e3,2.0E+03,3000,Mean / A,11,23,34,23 / B,14,27,41,27",
        "No,1000,2000,3000 / 1,11,23,34 / 2,14,27,41",
        ",1000,2000,3000 / A,11,23,34 / B,14,27,41",
        "Pump,1000 h,2000 h,3000 h / A,11,23,34 / B,14,27,41",
        'Pump,"1,000 h","2,000 h","3,000 h" / A,11,23,34 / B,14,27,41',
        "1000 h,2000 h,3000 h / 11,23,34 / 14,27,41",
        "id,wear_1000h,wear_2000h,wear_3000h / A,11,23,34 / B,14,27,41",
        "Hours,1000,2000,3000 / A,11,23,34 / B,14,27,41",
        "1000,2000,3000 / 11,23,34 / 14,27,41",
        "Wear of bushes /  / 1000,2000,3000 / 11,23,34 / 14,27,41",
        "hours,A,B / 1000,11,14 / 2000,23,27 / 3000,34,41",
        "hours,A,B,Mean / 1000,11,14,12.5 / 2000,23,27,25 / 3000,34,41,37.5",
        "hours,1,2 / 1000,11,14 / 2000,23,27 / 3000,34,41",
        "hours,Unit 1,Unit 2 / 1000,11,14 / 2000,23,27 / 3000,34,41",
        "hours,wear 1,wear 2 / 1000,11,14 / 2000,23,27 / 3000,34,41",
        "km,North,South / 1000,11,14 / 2000,23,27 / 3000,34,41",
        "1000,11,14 / 2000,23,27 / 3000,34,41",
    ],
)
def test_every_layout_gives_the_same_fleet(sheet):
    assert paths(read(sheet)) == FLEET


@pytest.mark.parametrize(
    "sheet",
    [
        "hours,wear / 1000,11 / 2000,23 / 3000,34",
        "1000,11 / 2000,23 / 3000,34",
        "x,y / 1000,11 / 2000,23 / 3000,34",
        "No,hours,wear,temperature / 1,1000,11,60 / 2,2000,23,61 / 3,3000,34,60",
        "rownames,x,y / 1,1000,11 / 2,2000,23 / 3,3000,34",
        "Date,Hours,Vibration / 2025-01-01,1000,11 / 2025-02-01,2000,23 / 2025-03-01,3000,34",
        "hours,1000,2000,3000 / wear,11,23,34",
        "hours,wear,unit / 1000,11,mm / 2000,23,mm / 3000,34,mm / 4000,,mm",
    ],
)
def test_every_layout_gives_the_same_machine(sheet):
    assert paths(read(sheet)) == ONE


def test_dates_count_in_days_from_the_first_reading():
    for sheet in (
        "Date,Thickness / 2025-01-01,12 / 2025-01-31,11",
        "Wall,2025-01-01,2025-01-31 / A,12,11",
    ):
        study = read(sheet)
        assert (paths(study), study.age_unit) == ({((0, 12), (30, 11))}, "days")


def test_the_sheet_may_give_the_limit_and_the_new_value():
    above = read("Limit (mm),3 / New,12 /  / km,Thickness (mm) / 100,11 / 200,10 / 300,9")
    beside = read("km,Thickness (mm),Limit,New / 100,11,3,12 / 200,10,3,12")
    for study in (above, beside):
        assert (study.limit, study.new_value, study.unit, study.age_unit) == (3, 12, "mm", "km")
    assert read("km,wear,limit / 100,1,3", limit="4").limit == 4
    own = {((0, 12), (500, 11), (900, 10)), ((0, 13), (500, 12), (900, 10))}
    assert paths(read("Pad,New,500,900 / A,12,11,10 / B,13,12,10")) == own


@pytest.mark.parametrize(
    ("sheet", "said"),
    [
        ("hours,wear / 100,1 / -200,2", "cell A3"),
        ("hours,wear / 100,1 / 200,lots / 300,3", "cell B3"),
        ("hours,wear / 100,1 / ,2 / 300,3", "cell B3"),
        ("unit,100,200 / A,1,2 / B,x,3 / C,1,2", "cell B3"),
        ("hours,Oil (bar),Heat (°C) / 100,3,60 / 200,3.5,70", "--map value="),
        ("a,b,c / 900,950,990 / 400,420,450 / 500,520,560", "--map age="),
        ("unit,#REF!,200,300 / A,1,2,3 / B,1,2,4", "cell B1"),
        ("1,2,3 / 4,5,6 / 7,8,9", "--set ages="),
    ],
)
def test_a_bad_or_doubtful_sheet_is_refused(wear, sheet, said):
    refused = wear(sheet, "--limit", "50")
    assert refused.code == 2
    assert said in refused.err


def test_the_missing_limit_is_named(wear):
    assert "--limit" in wear("hours,wear / 100,1 / 200,2").err


def test_export_then_import_loses_nothing():
    readings = (
        Reading(id="r1", age=0, value=12.125, machine="A"),
        Reading(id="r2", age=100, value=11, machine="A", excluded=True),
        Reading(id="r3", age=100, value=10.5, machine="B"),
    )
    bare = Wear(
        id="wear", parameter="Reading", unit="mm", age_unit="km", limit=3, readings=readings
    )
    full = bare.edited(title="T", parameter="Pad", exponent=1.1, running_in=50, risk=0.001)
    for study, ending in ((full, ".xlsx"), (bare, ".csv")):
        workbook = read_workbook(write_workbook(METHOD.write(study), ending), f"x{ending}")
        assert METHOD.recognizes(workbook)
        assert METHOD.read(workbook, Hints()).studies[0] == study


def test_only_plain_wear_data_are_recognised():
    assert METHOD.recognizes(book("hours,wear / 100,1 / 200,2"))
    assert not METHOD.recognizes(book("time,value / 1,20 / 2,21"))
    assert not METHOD.recognizes(book("time,status / 1,F / 2,S"))
