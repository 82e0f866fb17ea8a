import pytest

from diagnost.errors import InputError
from diagnost.methods.diagnosis.figures import figures_of
from diagnost.methods.diagnosis.model import Case, Diagnosis, DiagnosisStudy, Sign
from diagnost.methods.diagnosis.steps import steps
from diagnost.methods.editor import Call

STUDY = DiagnosisStudy(
    id="d",
    diagnoses=(Diagnosis(id="a", name="Worn"), Diagnosis(id="b", name="Bent")),
    signs=(
        Sign(id="noise", name="Noise", cells={"a": 0.8}),
        Sign(id="heat", name="Heat", unit="°C", cuts=(40, 80)),
    ),
    cases=(Case(id="c1", machine="P-1", diagnosis="a", answers={"noise": "no"}),),
)


def step(study, title):
    return next(each for each in steps(study) if each.title == title)


def typed(study, title, row, column, text):
    grid = step(study, title).grid
    titles = [each.title for each in grid.columns]
    return grid.edit(row, titles.index(column) if isinstance(column, str) else column, text)


def ran(study, title, label, **call):
    command = next(each for each in step(study, title).commands if each.label == label)
    return command.run(Call(**call))


@pytest.mark.parametrize(("text", "cell"), [("0,3", 0.3), ("30%", 0.3), ("Always", 1), ("", None)])
def test_a_cell_takes_numbers_percents_and_words(text, cell):
    assert typed(STUDY, "Matrix", 0, 1, text).signs[0].cells.get("a") == cell


@pytest.mark.parametrize("row", [(0.1, 0.2, 0.7), (1, 0, 0), (0, 0, 1), (0.6, 0.4, 0)])
def test_levels_typed_from_the_left_end_as_typed(row):
    study = STUDY
    for column, chance in enumerate(row, 2):
        study = typed(study, "Matrix", 1, column, str(chance))
    assert study.signs[1].cells["b"] == pytest.approx(row)


def test_the_last_row_is_the_background():
    assert typed(STUDY, "Matrix", 2, 1, "2%").signs[0].chances("b") == (0.98, 0.02)


@pytest.mark.parametrize(
    ("title", "column", "text", "said"),
    [
        ("Matrix", 1, "30", "write 30%"),
        ("Matrix", 2, "0.5/0.5/0.5", "add up to 1"),
        ("Matrix", 3, "usualy", 'Did you mean "usually"'),
        ("Faults", "Repair cost", "-5", "negative"),
        ("Faults", "Fault", "bent", "already"),
        ("Signs", "Cuts", "10,20", "one cut or two"),
        ("Signs", "Cuts", "20; 10", "above the one before"),
        ("Cases", "Found", "Wron", "Allowed: Worn, Bent"),
    ],
)
def test_bad_cells_are_refused(title, column, text, said):
    with pytest.raises(InputError, match=said):
        typed(STUDY, title, 0, column, text)


def test_every_cell_takes_back_its_own_text():
    for title in ("Faults", "Signs", "Cases"):
        grid = step(STUDY, title).grid
        for row in range(grid.row_count):
            for place, column in enumerate(grid.columns):
                assert not column.editable or grid.edit(row, place, grid.text(row, place)) == STUDY


def test_drafts_are_marked_until_edited_or_confirmed():
    draft = STUDY.edited(
        diagnoses=[each.edited(drafted=True) for each in STUDY.diagnoses],
        signs=[each.edited(drafted=True) for each in STUDY.signs],
    )

    def left(study):
        return [each.id for each in (*study.diagnoses, *study.signs) if each.drafted]

    assert [step(draft, "Matrix").grid.text(0, column) for column in (0, 1)] == ["? Worn", "80%?"]
    assert left(typed(draft, "Matrix", 0, 1, "70%")) == ["a", "b", "heat"]
    assert left(typed(draft, "Faults", 1, "How common", "3")) == ["a", "noise", "heat"]
    assert left(ran(draft, "Matrix", "Confirm", column=3).changed) == ["a", "b", "noise"]
    assert left(ran(draft, "Faults", "Confirm all").changed) == []
    assert typed(draft, "Faults", 0, "Fault", "? Worn out").diagnoses[0].name == "Worn out"


def test_joined_signs_take_the_place_of_their_parts():
    joined = ran(STUDY, "Signs", "Join signs", answers={"first": "Noise", "second": "Heat"}).changed
    assert len(step(joined, "Matrix").grid.columns) == 1 + 2 * 3


def test_a_withdrawn_case_stops_counting_until_restored():
    def noise_when_worn(study):
        return figures_of(study).signs[0].learned[0, 1]

    assert noise_when_worn(STUDY) == pytest.approx(24 / 31)
    assert ("80%", "0 of 1", "77.4%") in [
        tuple(row[2:]) for row in step(STUDY, "Learned").result()[0].rows
    ]
    withdrawn = ran(STUDY, "Cases", "Withdraw", answers={"reason": "Wrong pump"}).changed
    assert noise_when_worn(withdrawn) == pytest.approx(0.8)
    assert "Wrong pump" in str(ran(withdrawn, "Cases", "Service report").blocks)
    assert ran(withdrawn, "Cases", "Restore").changed == STUDY
