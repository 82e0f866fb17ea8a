"""Sheets of cases, as plants and laboratories keep them."""

import numpy as np
import pytest

from diagnost.errors import InputError
from diagnost.methods.diagnosis.answers import parse_answer
from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.learning.cutting import blurred
from diagnost.methods.diagnosis.learning.learner import learn
from diagnost.methods.diagnosis.learning.matching import matched_cases
from diagnost.methods.diagnosis.learning.records import read_records
from diagnost.methods.diagnosis.learning.scoring import score
from diagnost.methods.diagnosis.model import Diagnosis, DiagnosisStudy, Sign
from diagnost.methods.diagnosis.steps_matrix import matrix_grid
from diagnost.tables.reading import read_workbook
from diagnost.tables.table import first_table

NAN = float("nan")
IRON = Sign(id="iron", name="Iron", unit="ppm", cuts=(1, 30), cells={"a": [0.1, 0.1, 0.8]})


def table(columns):
    rows = [columns, *zip(*columns.values(), strict=True)]
    text = "\n".join(";".join(map(str, row)) for row in rows)
    return first_table(read_workbook(text.encode(), "cases.csv"))


def read(columns, found=None):
    count = len(next(iter(columns.values())))
    found = found or ["worn" if n % 2 else "bent" for n in range(count)]
    records, notices = read_records(table(columns | {"found": found}), "found")
    return records, " ".join(notices)


@pytest.mark.parametrize(
    ("header", "cell", "reading", "said"),
    [
        ("Iron", "<0,1", 0.05, "cell A2"),
        ("Iron", "≤ 4", 2, "half"),
        ("Iron", ">100", 101, "just over"),
        ("Iron", "ND", 0, "as 0"),
        ("Iron", "<LOD", 0, "as 0"),
        ("Iron", "n/a", NAN, ""),
        ("Iron", "Not measured", NAN, ""),
        ("Iron", "sensor fault", NAN, '"sensor fault" (cell A2) as not checked'),
        ("Iron (ppm)", "<3 PPM", 1.5, "half"),
        ("Load (%)", "45%", 45, ""),
    ],
)
def test_what_a_laboratory_writes_among_readings(header, cell, reading, said):
    records, notices = read({header: [cell, "0,5", "2,5", 7, 12, 20]})
    np.testing.assert_allclose(records.values[:, 0], [reading, 0.5, 2.5, 7, 12, 20])
    assert said in notices


def test_nd_among_temperatures_is_no_data_and_not_zero():
    assert np.isnan(read({"Oil": ["ND", 61, 75, 80, 68, 90]})[0].values[0, 0])


def test_a_unit_in_every_cell_becomes_the_signs():
    records, _ = read({"Shake": ["1,5 mm/s", "7 mm/s", "3mm/s", "4 mm/s"]})
    assert (records.features[0].unit, records.values[:, 0].tolist()) == ("mm/s", [1.5, 7, 3, 4])


def test_spellings_of_one_label_are_one_diagnosis():
    found = ["SEAL_LEAK", "Seal  leak", "seal-leak", "2", "2.0", "02", "A+", "A-"]
    records, _ = read({"Heat": [3, 1, 4, 1, 5, 9, 2, 6]}, found)
    assert sorted(records.diagnoses) == ["2", "A+", "A-", "Seal leak"]
    assert np.bincount(records.found).tolist() == [3, 3, 1, 1]


def test_a_misspelt_label_is_asked_about():
    found = ["Cavitation"] * 6 + ["Cavitaton"] + ["Worn"] * 3
    assert (
        'Is "Cavitaton" (1 case) meant to be "Cavitation"?' in read({"Heat": range(10)}, found)[1]
    )


@pytest.mark.parametrize(
    ("cells", "levels"),
    [
        (["yes", "Ja", "да", "N", "non", "FALSE"], ("no", "yes")),
        (["yes", "Ja", "x", "N", "non", "maybe"], ("no", "yes", "maybe")),
        (["x", "-", "X", "-", "-", "x"], ("no", "yes")),
        (["X", "Y", "X", "X", "Y", "X"], ("X", "Y")),
    ],
)
def test_yes_and_no_in_any_spelling(cells, levels):
    assert read({"Noise": cells})[0].features[0].categories == levels


def test_only_signs_are_kept_of_a_short_log():
    heat = [71.5, 80, 66, 75, 90, 62, 71, 85, 77, 69]
    columns = {
        "WO no": [5, 9, 2, 44, 17, 3, 8, 21, 30, 12],
        "Opened": [20260101 + n for n in range(10)],
        "At": ["06:00", "14:00"] * 5,
        "Notes": ["called in", "", "", "see log", "", "called in", "", "", "", ""],
        "Action taken": ["straightened", "renewed"] * 5,
        "Heat": heat,
        "Heat again": heat,
        "Sn": [1, 0, 4, 1, 2, 2, 0, 7, 1, 3],
        "NO (ppm)": [15, 30, 12, 48, 22, 19, 41, 27, 33, 10],
    }
    records, notices = read(columns)
    assert [feature.name for feature in records.features] == ["Heat", "Sn", "NO"]
    assert "a copy of Heat" in notices
    assert '"Action taken" gives the label away' in notices


def test_evaluation_reads_limits_and_warns_of_another_unit():
    faults = (Diagnosis(id="a", name="Seal leak"), Diagnosis(id="b", name="2"))
    engine = Engine(DiagnosisStudy(id="d", diagnoses=faults, signs=(IRON,)))
    sheet = table({"found": ["SEAL_LEAK", "2.0", "2"], "IRON (mg/l)": [">30", "<1", "<1"]})
    cases, _, notices = matched_cases(engine, sheet, "found", {})
    assert (cases.found.tolist(), cases.levels[:, 0].tolist()) == ([0, 1, 1], [2, 0, 0])
    assert "in ppm in the study, but in mg/l" in " ".join(notices)


def test_a_typed_limit_is_an_answer_only_within_one_level():
    assert [IRON.level_of(parse_answer(IRON, text)) for text in ("<1", ">30 ppm")] == [0, 2]
    with pytest.raises(InputError, match="no level"):
        parse_answer(IRON, "<5")


def test_blurring_agrees_with_shaking_the_ranks():
    counts = np.array([[30.0, 0], [10, 10], [0, 50]])
    random = np.random.default_rng(0)
    ranks = np.append(random.uniform(0, 30, 300_000), random.uniform(30, 50, 100_000))
    shaken = np.searchsorted([30, 50], ranks + random.normal(0, 10, len(ranks)))
    assert blurred(counts)[:, 0] == pytest.approx(np.bincount(shaken) / 10_000, abs=0.1)


def wide(count, seed):
    random, found = np.random.default_rng(seed), np.arange(count) % 2
    bands = {f"band {n}": random.normal(3 * found * (n < 2)).round(2) for n in range(40)}
    return table(bands | {"found": found})


def test_more_columns_than_rows_do_not_make_it_sure_of_noise():
    engine = Engine(learn(read_records(wide(24, 0), "found")[0], "cases.csv").study)
    result = score([(engine, matched_cases(engine, wide(200, 1), "found", {})[0])])
    assert result.accuracy > 0.85
    assert result.log_loss < 0.4


def test_a_learned_matrix_has_its_levels_in_rows_at_the_desk():
    faults = (Diagnosis(id="a", name="Worn"), Diagnosis(id="b", name="Bent"))
    grid = matrix_grid(DiagnosisStudy(id="d", learned_from=9, diagnoses=faults, signs=(IRON,)))
    assert [grid.text(2, column) for column in range(3)] == ["Iron: over 30", "80%", ""]
    assert grid.edit(0, 2, "50%").signs[0].chances("b") == (0.5, 0.25, 0.25)
