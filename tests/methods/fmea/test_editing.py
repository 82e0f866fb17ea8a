from datetime import date

import pytest

from diagnost.errors import InputError
from diagnost.methods.fmea.action_steps import action_steps
from diagnost.methods.fmea.cells import with_cell
from diagnost.methods.fmea.editing import entered, with_new_row, with_one_severity
from diagnost.methods.fmea.model import Action, Fmea, Row, starter_scales
from diagnost.methods.fmea.setup_steps import setup_steps
from diagnost.methods.fmea.suggestions import completions

ROW = Row(id="a", item="Seal", mode="Leaks", effect="Drips", cause="Wear", severity=8)
STUDY = Fmea(id="f", rows=(ROW,))
TODAY = date(2026, 6, 1)


def step(study, title):
    return next(step for step in setup_steps(study) if step.title == title)


def field(study, title, label):
    return next(field for field in step(study, title).form if field.label.startswith(label))


def test_a_fresh_row_that_takes_another_mode_drops_the_inherited_effect():
    study = entered(with_new_row(STUDY, 1), 1, "mode", "Cracks", lambda _: None)
    assert (study.rows[1].item, study.rows[1].effect, study.rows[1].severity) == ("Seal", "", None)


def test_a_filled_row_that_takes_another_mode_loses_nothing():
    study = STUDY.edited(rows=(ROW, ROW.edited(id="b", cause="Dirt")))
    row = entered(study, 1, "mode", "Cracks", lambda _: None).rows[1]
    assert (row.effect, row.severity) == ("Drips", 8)


def test_one_severity_reaches_every_row_of_the_effect_and_no_other():
    rows = (ROW, ROW.edited(id="b", effect="drips", severity=3), Row(id="c", severity=2))
    study, count = with_one_severity(STUDY.edited(rows=rows), 0)
    assert ([row.severity for row in study.rows], count) == ([8, 8, 2], 1)


def test_causes_are_completed_from_other_failures_only():
    rows = (ROW.edited(id="b", mode="Cracks", cause="Frost"), ROW)
    assert completions(with_new_row(STUDY.edited(rows=rows), 2), 2, "cause") == ["Frost"]


def test_typing_an_action_never_overwrites_one_that_is_done():
    row = ROW.edited(actions=(Action(id="x", text="Harden", status="done"),))
    assert [a.text for a in with_cell(row, "action", "Filter", 10).actions] == ["Harden", "Filter"]


@pytest.mark.parametrize(("column", "text"), [(2, "03/04/2026"), (3, "maybe"), (5, "11")])
def test_a_doubtful_cell_of_an_action_is_refused(column, text):
    study = STUDY.edited(rows=(ROW.edited(actions=(Action(id="x", text="Harden"),)),))
    with pytest.raises(InputError, match=text):
        action_steps(study, "a", TODAY)[0].grid.edit(0, column, text)


def test_scale_cannot_shrink_below_a_rating_in_use():
    with pytest.raises(InputError, match="Wear"):
        field(STUDY, "Limits", "Ratings run").apply("5")
    short = field(Fmea(id="f"), "Limits", "Ratings run").apply("5")
    assert (short.scales.top, short.limits.single) == (5, 4)


@pytest.mark.parametrize("text", ["1 in 2,000", "1/2000", "0.05%", "5e-4"])
def test_a_failure_rate_is_typed_as_people_say_it(text):
    study = step(STUDY, "Occurrence").grid.edit(0, 3, text)
    assert study.scales.occurrence[0].rate == pytest.approx(0.0005)


def test_a_process_takes_process_criteria_unless_the_team_wrote_its_own():
    assert field(STUDY, "Header", "Studies").apply("process").scales == starter_scales("process")
    own = step(STUDY, "Severity").grid.edit(0, 2, "Ours")
    assert field(own, "Header", "Studies").apply("process").scales == own.scales


def test_a_renamed_column_keeps_its_cells():
    study = STUDY.edited(extra_columns=("Ref",), rows=(ROW.edited(extra={"Ref": "7"}),))
    renamed = step(study, "Columns").grid.edit(0, 0, "Drawing")
    assert (renamed.extra_columns, renamed.rows[0].extra) == (("Drawing",), {"Drawing": "7"})
