from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.diagnosis import edits
from diagnost.methods.diagnosis.method import METHOD
from diagnost.resources import examples
from diagnost.store.exports import export_study
from diagnost.store.sources import load_source
from diagnost.tables.reading import read_workbook

CLEAN = (
    "Diagnosis,Prior,Hot,Slow\nRegulator,0.05,0.2,0.3\nClearance,0.15,0.4,0.5\nNormal,0.8,0,0.05\n"
)


def workbook(content):
    return read_workbook(content if isinstance(content, bytes) else content.encode(), "m.csv")


def read(content, **settings):
    return METHOD.read(workbook(content), Hints(settings=settings)).studies[0]


@pytest.mark.parametrize(
    "text",
    [
        "Engine 7\n\nFAULT;Prior probability;Hot;Slow\nRegulator;0,05;0,2;0,3\n\n"
        "Clearance;0,15;0,4;0,5\nNormal;0,8;0;0,05\nTotal;1;;\n\nSource: the workshop\n",
        "Diagnosis,P(D),Hot,Slow\nRegulator,5%,20%,30%\nClearance,15%,40%,sometimes\n"
        "Normal,80%,never,5 %\n",
        'No.,Fault,Prior,Hot (%),"Slow, %",Notes\n1,Regulator,.05,20,30,x\n2,Clearance,.15,40,50,\n'
        "3,Normal,.8,0,5,\n",
        "Diagnosis,Prior,Hot,Slow\nRegulator,.05,20,30\nClearance,.15,40,50\nNormal,.8,0,5\n",
        "Sign,Regulator,Clearance,Normal\nPrior,.05,.15,.8\nHot,.2,.4,0\nSlow,.3,.5,.05\n",
        ",Prior,Hot,Slow\nRegulator,0.05,0.2,0.3\nClearance,0.15,0.4,0.5\nNormal,0.8,0,0.05\n",
        "Fault,Prior,Hot,Slow\n,1/year,%,%\nRegulator,.05,20,30\nClearance,.15,40,50\nNormal,.8,0,5\n",
        ",,Signs,\n" + CLEAN,
        "Fault \\ Sign,Prior,Signs,\n,,Hot,Slow\n" + CLEAN.partition("\n")[2],
    ],
)
def test_a_matrix_as_people_write_it_is_the_clean_one(text):
    assert read(text) == read(CLEAN)
    assert METHOD.recognizes(workbook(text))


def test_the_clean_matrix():
    study = read(CLEAN)
    assert study.signs[1].cells == {"regulator": 0.3, "clearance": 0.5, "normal": 0.05}
    assert [(d.prior, d.no_fault) for d in study.diagnoses][1:] == [(0.15, False), (0.8, True)]


@pytest.mark.parametrize(
    "head",
    [
        "Fault,Oil: low,Oil: normal,Oil: high",
        "Fault,Oil=low,Oil=normal,Oil=high",
        "Fault,Oil (low),Oil (normal),Oil (high)",
        "Fault,Oil - low,Oil - normal,Oil - high",
        "Fault,Oil,,\n,low,normal,high",
        "Fault,Oil,Oil,Oil\n,low,normal,high",
        ",Oil,,\nFault,low,normal,high",
    ],
)
def test_levels_in_columns_of_their_own_are_one_sign(head):
    (sign,) = read(f"{head}\nLeak,0.7,0.3,0\nSound,0.1,0.8,0.1\n").signs
    assert (sign.name, sign.levels) == ("Oil", ("low", "normal", "high"))
    assert sign.cells["leak"] == (0.7, 0.3, 0)


def test_signs_that_only_begin_alike_stay_apart():
    study = read("Fault,Noise (pump),Noise (motor)\nA,0.7,0.3\nB,0.1,0.2\nC,0.9,0.8\n")
    assert [sign.name for sign in study.signs] == ["Noise (pump)", "Noise (motor)"]


def test_counts_of_cases_give_the_books_matrix(valves):
    study = read(
        'State,"Abrasive, g/t",,\n,under 10,10 to 20,over 20\nSound,40,20,4\nFaulty,0,6,30\n'
    )
    (sign,) = study.signs
    assert (sign.cells, sign.cuts, sign.unit) == (valves.signs[0].cells, (10, 20), "g/t")
    assert [diagnosis.prior for diagnosis in study.diagnoses] == [64, 36]


def test_ticks_named_levels_and_rows_about_the_signs():
    noise, pressure = read(
        "Fault,Noise,Pressure\nWear,x,low\nBlockage,,High\nCheck cost,2,5\nBackground,1%,\n"
    ).signs
    assert (noise.cells, noise.background, noise.cost) == ({"wear": 0.8}, 0.01, 2)
    assert pressure.chances("blockage") == pytest.approx((0.1, 0.1, 0.8))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLEAN.replace("0.4", "1.4"), "cell C3: the probability is 1.4"),
        (CLEAN.replace("0.4", "40"), "cell C3: .*write 40%"),
        (CLEAN.replace("0.3", "usualy"), 'cell D2: .*Did you mean "usually"'),
        (CLEAN.replace("0.15", "-1"), "cell B3: the prior"),
        (CLEAN.replace("0.15", ""), "cell B3: the prior is blank"),
        (CLEAN + "Cost,,1,-2\n", 'cell D5: the cost of "Slow"'),
        (CLEAN.replace("Hot,Slow", "Oil: low,Oil: high"), "cell C2: .*add up to 0.5"),
        (CLEAN.replace("Clearance", "regulator"), "cell A3: .*has a row already"),
        ("Fault,Cases,Hot,Slow\nA,50,10,20\nB,60,30,5\n", "could be percents or counts"),
    ],
)
def test_bad_sheets_are_refused_by_place(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "Fault,Count,Percent,Cumulative\nA,8,80%,80%\nB,2,20%,100%\n",
        "Cause,Severity,Occurrence,Detection\nA,8,1,2\nB,2,1,1\n",
        "Diagnosis,Hot,Slow\nA,1,0\nA,0,1\nB,1,1\n",
        "Name,Height,Weight\nA,0.5,0.2\nB,0.4,0.1\n",
    ],
)
def test_other_tables_are_not_claimed(text):
    assert not METHOD.recognizes(workbook(text))


def unlinked(study):
    return study.edited(
        fmea=None,
        drafted_from={},
        diagnoses=[diagnosis.edited(causes=()) for diagnosis in study.diagnoses],
        signs=[sign.edited(sources=(), threshold=None) for sign in study.signs],
    )


@pytest.mark.parametrize("ending", [".xlsx", ".csv"])
def test_every_example_comes_back_whole(ending):
    bases = (load_source(path).base for path in examples().values())
    studies = [unlinked(s) for base in bases for s in base.studies if s.kind == "diagnosis"]
    assert len(studies) >= 2
    for study in studies:
        expected = study if ending == ".xlsx" else study.edited(cases=())
        assert read(export_study(study, ending)) == expected


def test_awkward_names_joins_and_cases_come_back_whole(random_study):
    study = edits.edit_diagnosis(random_study(0, 0.5), "d0", name="Total", drafted=True)
    study = edits.edit_diagnosis(study, "d1", name="(minutes)", remedy="=1+1", miss_cost=0)
    study = edits.edit_sign(study, "s2", name="Oil: level", cuts=(1.5, 2), counts={"d0": 3})
    study = edits.add_sign(study, 0, name="Remedy", unit="mm", cells={"d0": 1e-7}, evident=True)
    study = edits.add_case(study, diagnosis="d0", answers={"s2": 1.75, "s0": "a"}, machine="007")
    study = edits.add_case(
        study, other="Mouse", when=date(2026, 3, 1), withdrawn="typo", retired={"Old": "yes"}
    )
    study = study.edited(limits={"decided": 0.95}, expert_weight=25, title="T")
    assert read(export_study(study, ".xlsx")) == study


CELLS = st.sampled_from(
    [
        "",
        "0.5",
        "1",
        "50",
        "-3",
        "x",
        "high",
        "Prior",
        "(id)",
        "(joins)",
        "(cut points)",
        "a: b",
        "a: c",
        "Sign",
        "Diagnosis",
        "(study id)",
        "(past cases)",
        "1e999",
        "Total",
        "Id",
        "5%",
    ]
)


@settings(max_examples=300)
@given(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 4), CELLS), max_size=6))
def test_a_mangled_sheet_gives_a_study_or_a_clear_error(changes):
    rows = [[*line.split(","), ""] for line in CLEAN.splitlines()] + [[""] * 5, [""] * 5]
    for row, column, text in changes:
        rows[row][column] = text
    book = workbook("\n".join(map(",".join, rows)))
    assert METHOD.recognizes(book) in (True, False)
    try:
        assert METHOD.read(book, Hints()).studies[0].diagnoses
    except InputError as error:
        assert error.where


@pytest.mark.parametrize(
    "head", ["Likelihood", "How often", "Fréquence", "Weight", "P0", "Failures per year", "Osuus"]
)
def test_priors_under_another_header_are_no_sign(head):
    assert read(CLEAN.replace("Prior", head)) == read(CLEAN)


def test_a_column_that_may_be_the_priors_is_asked_about():
    text = "Fault,Noise,Hot\nWorn,0.7,0.2\nBent,0.2,0.4\nLoose,0.1,0.9\n"
    with pytest.raises(InputError, match="could be a sign"):
        read(text)
    for role, priors, signs in (("prior", [0.7, 0.2, 0.1], 1), ("sign", [1, 1, 1], 2)):
        (study,) = METHOD.read(workbook(text), Hints(columns={role: "Noise"})).studies
        assert ([d.prior for d in study.diagnoses], len(study.signs)) == (priors, signs)


def test_counts_beside_a_number_of_cases():
    text = "Fault,Number of cases,Hot,Slow\nWorn,50,10,15\nBent,150,60,75\n"
    with pytest.raises(InputError, match="percents or counts"):
        read(text)
    assert read(text, cells="counts").signs[0].cells == {"worn": 0.2, "bent": 0.4}
    assert read(text.replace("60", "120")).signs[0].cells == {"worn": 0.2, "bent": 0.8}


@pytest.mark.parametrize("head", ["Fault,Sign,Probability", "Symptom,Fault,Likelihood"])
def test_a_row_for_each_fault_and_sign_is_told_to_be_pivoted(head):
    with pytest.raises(InputError, match="one row for each fault and sign"):
        read(f"{head}\nA,B,0.2\nA,C,0.3\nD,B,0.4\n")
