"""Sheets that look like one layout of life data, and are another."""

import pytest

METER = (
    "Unit,Start hours,End hours,Status / A,1000,1067,F / B,500,620,F / C,200,330,F / "
    "D,100,320,F / E,10,300,F"
)
FIVE = "Hours / 67 / 120 / 130 / 220 / 290"


@pytest.mark.parametrize(
    ("sheet", "plain"),
    [
        (
            "Hours,Cumulative failures / 100,2 / 200,5 / 300,10 / 400,11",
            "Hours,Failures / 100,2 / 200,3 / 300,5 / 400,1",
        ),
        (
            "Hours,Failures (cumulative),Batch / 200,5,a / 100,2,a / 100,1,b / 300,4,b",
            "Hours,Failures,Batch / 200,3,a / 100,2,a / 100,1,b / 300,3,b",
        ),
        (
            "Hours,Units still working / 0,100 / 100,95 / 200,80 / 300,55",
            "From,To,Count / 0,100,5 / 100,200,15 / 200,300,25 / 300,,55",
        ),
        (
            "Last inspection,Found failed at / 0,100 / 100,200 / 100,200 / 200,300 / 300,",
            "From,To,Count / 0,100,1 / 100,200,2 / 200,300,1 / 300,,1",
        ),
        ("Hours,Failure mode / 67,Seal / 120,Seal / 130, / 220,Seal", "h / 67 / 120 / 130+ / 220"),
        ("Hours,Failure mode / 67,Seal / 120, / 130+, / 220,Seal", "h / 67 / 120 / 130+ / 220"),
        ("Time / 67:30 / 120:00 / 130:15:00", "Hours / 67.5 / 120 / 130.25"),
        ('km / "6,800" / "24,000" / "148,000"', "km / 6800 / 24000 / 148000"),
        (METER.replace("Start hours,End hours", "Installed at (h),Removed at (h)"), FIVE),
        ("No,Hours / 1,67 / 2,120 / 3,130 / 4,220 / 5,290 / ,827", FIVE),
        ("Year built,Odometer / 2010,67 / 2011,120 / 2011,130 / 2009,220 / 2012,290", FIVE),
        ("Details,Values / Unit,Hours / a,67 / b,120 / c,130 / d,220 / e,290", FIVE),
    ],
)
def test_it_gives_the_result_of_the_plain_sheet(life, sheet, plain):
    found, wanted = life(sheet).json, life(plain).json
    assert (found["failures"], found["suspensions"]) == (wanted["failures"], wanted["suspensions"])
    assert found["b10"] == pytest.approx(wanted["b10"], rel=1e-4)


def test_start_and_end_for_each_unit_must_be_explained(life):
    assert "--map installed=B --map removed=C" in life(METER).err
    meter = life(METER, "--map", "installed=B", "--map", "removed=C")
    assert meter.json["b10"] == pytest.approx(life(FIVE).json["b10"])
    assert "somewhere between" in life(METER, "--map", "from=B", "--map", "to=C").err


@pytest.mark.parametrize(
    ("sheet", "problem"),
    [
        ("Hours,Cumulative failures / 100,2 / 200,5 / 300,4", "B4: a cumulative count cannot fall"),
        ("Hours,Cumulative failures / ,2 / 200,5 / 300,9", "B2: this count has no age"),
        ("Hours,Survivors / 100,95 / 200,80 / 300,55", "first row with age 0"),
        ("Hours,Failure mode / 67,Seal / 120,running / 130,", "B4: an empty cell"),
        ("km;Status / 6.800;F / 24.000;F", "--decimal"),
        ("hello world", "no row of ages"),
    ],
)
def test_what_cannot_be_known_is_refused(life, sheet, problem):
    outcome = life(sheet)
    assert outcome.code == 2
    assert problem in outcome.err
