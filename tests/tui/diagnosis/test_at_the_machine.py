"""A technician's journeys at 80×24. The turbine's posteriors are Zhuk & Malyshev's (2007)."""

import re

import pytest

from diagnost.methods.diagnosis.model import Diagnosis, DiagnosisStudy, Sign
from diagnost.resources import examples
from diagnost.store.parsing import parse_base
from diagnost.store.unfinished import unfinished
from diagnost.tui.diagnosis.visit import Visit

TURBINE = DiagnosisStudy(
    id="d",
    diagnoses=(
        Diagnosis(id="fuel", name="Fuel regulator", prior=0.05, remedy="Reset the regulator."),
        Diagnosis(id="gap", name="Clearance grown", prior=0.15, remedy="Overhaul the turbine."),
        Diagnosis(id="ok", name="Normal", prior=0.8, no_fault=True),
    ),
    signs=(
        Sign(
            id="hot",
            name="Gas hot",
            how="Read the panel.",
            warning="Keep off the [red]exhaust.",
            unit="bar",
            cuts=(50,),
            cells={"fuel": 0.2, "gap": 0.4, "ok": 0},
        ),
        Sign(id="slow", name="Slow spool-up", evident=True, cells={"fuel": 0.3, "gap": 0.5}),
    ),
)


def words(user):
    return " ".join(user.sees.split())


async def test_from_the_first_tick_to_the_service_report(ui, tmp_path):
    async with ui(TURBINE) as user:
        await user.press("space")
        assert "[x] Slow spool-up" in user.sees
        await user.press("enter")
        seen = words(user)
        assert seen.index("SAFETY Keep off the [red]exhaust.") < seen.index("Read the panel.")
        assert "Likely: Clearance grown (58%)" in seen
        await user.type("62,5 bar\n")
        assert "Decided: Clearance grown (91%). You can stop checking." in words(user)
        assert "Remedy: Overhaul the turbine." in words(user)
        assert "2 times as likely with Clearance grown" in words(user)
        await user.press("r", "enter")
        await user.type("GT-2\n<b>Rub\n\n")
        (case,) = user.study.cases
        assert case.answers == {"slow": "yes", "hot": 62.5}
        assert (case.diagnosis, case.machine, case.who) == ("gap", "GT-2", "Tester")
        assert case.id in (tmp_path / "base.json").read_text()
        assert unfinished(tmp_path / "base.json", "d") is None
        await user.press("p", "enter")
        assert "&lt;b&gt;Rub" in next(tmp_path.glob("service-GT-2-*.html")).read_text("utf-8")
        await user.press("enter")
        assert "[ ] Slow spool-up" in user.sees


async def test_cannot_check_is_not_no_and_any_answer_can_be_undone_or_changed(ui):
    async with ui(TURBINE) as user:
        await user.press("enter", "s", "y")
        assert "Clearance grown (58%). No check is left." in words(user)
        await user.press("l", "enter", "N")
        assert "Undecided" in user.sees
        assert "Clearance grown 46%" in words(user)
        await user.press("u", "u", "u", "n")
        assert "Normal (87%)" in words(user)


async def test_a_mistyped_reading_is_refused_and_kept_to_mend(ui):
    async with ui(TURBINE) as user:
        await user.type("\n5 psi\n")
        assert "5 psi_ Type a number in bar" in words(user)
        await user.press("escape")
        await user.type("1,234\n")
        assert "could be" in user.sees


async def test_search_forgives_a_slip_and_ticks_what_it_finds(ui):
    async with ui(TURBINE) as user:
        await user.type("spol-up\n")
        assert "[x] Slow spool-up" in user.sees


async def test_an_interrupted_diagnosis_is_resumed_with_its_undo(ui, tmp_path):
    async with ui(TURBINE) as user:
        await user.press("enter", "n")
        assert unfinished(tmp_path / "base.json", "d").given == {"hot": "no"}
    async with ui(tmp_path / "base.json") as user:
        assert "Is this the same machine?" in user.sees
        await user.press("y")
        assert "Normal (86%)" in words(user)
        await user.press("u")
        assert "Nothing is checked yet" in user.sees


async def test_contradicting_answers_are_named_and_can_be_checked_again(ui):
    slow = TURBINE.signs[1].edited(cells={"fuel": 0, "gap": 0, "ok": 0.5})
    async with ui(TURBINE.edited(signs=(TURBINE.signs[0], slow))) as user:
        await user.press("space", "down", "space", "enter")
        assert 'no known fault gives "Slow spool-up: yes" and "Gas hot: yes"' in words(user)
        await user.press("1", "n")
        assert "Conflict" not in user.sees


async def test_a_poor_fit_is_not_shown_as_decided_and_something_else_is_recorded(ui):
    odd = tuple(Sign(id=f"s{n}", name=f"Odd {n}", background=0.01) for n in range(2))
    async with ui(TURBINE.edited(signs=(*TURBINE.signs, *odd))) as user:
        await user.press(*["space", "down"] * 4, "enter")
        assert "fit no known fault well" in words(user)
        assert "Decided" not in user.sees
        await user.press("r")
        await user.type("some\n")
        await user.type("Bird strike\n\n\n\n")
        assert [(c.diagnosis, c.other) for c in user.study.cases] == [(None, "Bird strike")]
        await user.press("u")
        assert user.study.cases == ()


async def test_a_rare_costly_fault_is_the_best_course(ui):
    fuel, gap, normal = TURBINE.diagnoses
    costly = (fuel.edited(miss_cost=1000), gap.edited(miss_cost=10), normal)
    async with ui(TURBINE.edited(diagnoses=costly)) as user:
        await user.press("space", "enter", "y")
        assert "treat it as Fuel regulator. Clearance grown is more likely" in words(user)
        assert "To do that: Reset the regulator." in words(user)


async def test_an_empty_study_is_built_at_the_desk_and_then_diagnoses(ui):
    async with ui(DiagnosisStudy(id="d")) as user:
        assert "Start here" in user.sees
        await user.type("Worn\nNo fault\n", "ctrl+t")
        await user.type("Noise\n", "ctrl+t")
        await user.type("95%\n")
        assert "in 95% of cases" in words(user)
        await user.press("escape", "space", "enter")
        assert "Decided: Worn (95%)" in words(user)


@pytest.mark.parametrize("name", ["centrifugal-pump", "three-phase-motor", "hydraulic-power-unit"])
async def test_every_shipped_check_fits_the_screen_with_no_word_of_statistics(ui, name):
    study = parse_base(examples()[name].read_bytes(), name).find("diagnosis")
    async with ui(study) as user:
        first = study.signs[0]
        for sign in study.signs:
            user.app.screen._go(Visit({first.id: first.levels[1]}, False, sign.id))
            await user.wait()
            for text in (sign.warning, sign.question, sign.how, "can't check", "Why:"):
                assert text in words(user)
            assert not re.search("probab|posterior|prior|bits|entropy|bayes", user.sees, re.I)


async def test_the_mouse_ticks_and_answers(ui):
    async with ui(TURBINE) as user:
        for target in ("Slow spool-up", "start the checks", "yes (over"):
            y, row = next(each for each in enumerate(user.sees.split("\n")) if target in each[1])
            await user.pilot.click(offset=(row.index(target), y))
            await user.wait()
        assert "Decided: Clearance grown (91%)" in words(user)


async def test_an_answer_to_a_level_deleted_at_the_desk_is_asked_again(ui):
    async with ui(TURBINE) as user:
        await user.press("space", "enter", "f2", "ctrl+t", "down", "right", "right")
        await user.type("quick; usual; slow\n", "escape")
        assert "Nothing is checked yet" in user.sees


async def test_a_finely_cut_measurement_is_one_line_that_asks_for_the_reading(ui):
    iron = Sign(id="iron", name="Iron", cuts=(1, 2, 5, 9), cells={"gap": [0, 0, 0, 0, 1]})
    async with ui(TURBINE.edited(signs=(iron,))) as user:
        assert user.sees.count("Iron:") == 1
        await user.press("space")
        await user.type(">9")
        assert "over 9)" in words(user)
