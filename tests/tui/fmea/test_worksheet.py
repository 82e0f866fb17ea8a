import json
import subprocess
import sys
from datetime import date

import pytest
from textual import events

from diagnost.methods.diagnosis.model import Case
from diagnost.methods.fmea.model import Action, Fmea, Row, Written, starter_scales
from diagnost.methods.stored import Ref
from diagnost.resources import examples
from diagnost.store.sources import load_source

WIDE = (160, 45)
CLOGGED = "clogged-impeller"
HOUSING = {"item": "Housing", "function": "Hold the gears", "mode": "Deformed", "effect": "Seizes"}
SHAFT = {"item": "Shaft", "function": "Turn", "mode": "Breaks", "effect": "Stops"}


def rated(severity, occurrence, detection):
    return {"severity": severity, "occurrence": occurrence, "detection": detection}


def sheet(*more, **fields):
    rows = (
        Row(id="a", **HOUSING, cause="Worn punch", control="Gauge", **rated(7, 4, 3)),
        Row(id="b", **HOUSING, cause="Worn die", control="Gauge", **rated(7, None, 7)),
        Row(id="c", **SHAFT, cause="Fatigue", control="Rig test", **rated(8, 6, 7)),
    )
    return Fmea(id="fmea", rows=(*rows, *more), **fields)


def cells(user, *fields):
    return [tuple(getattr(row, field) for field in fields) for row in user.study.rows]


def cursor(user):
    grid = user.app.screen.grid
    return grid.current and grid.current.id, grid.field


def line_with(user, text):
    return next(line for line in user.sees.splitlines() if text in line)


async def go(user, place, field):
    user.app.screen.grid.go_to(place, field)
    await user.wait()


async def paste(user, text):
    user.app.post_message(events.Paste(text))
    await user.wait()


async def click(user, text, times=1):
    y, line = next((y, s) for y, s in enumerate(user.sees.splitlines()) if text in s)
    await user.pilot.click(offset=(line.index(text), y), times=times)
    await user.wait()


async def test_empty_worksheet_is_filled_like_a_spreadsheet_and_saved(ui, tmp_path):
    async with ui(Fmea(id="fmea")) as user:
        assert "^g to be guided" in user.sees
        await user.type("Seal\tSeal\tLeaks\tDrips\tWear\t\tRig\t8\t4\t5\n")
        await user.press("right", "right", "right", "right")
        await user.type("Dirt\t\tR\t\t2\t3")
        assert "▲160" in line_with(user, "Wear")
    rows = json.loads((tmp_path / "base.json").read_text("utf-8"))["studies"][0]["rows"]
    names = ("item", "mode", "effect", "cause", "control", "severity", "occurrence", "detection")
    assert [[row[name] for name in names] for row in rows] == [
        ["Seal", "Leaks", "Drips", "Wear", "Rig", 8, 4, 5],
        ["Seal", "Leaks", "Drips", "Dirt", "Rig", 8, 2, 3],
    ]


async def test_a_digit_rates_and_risk_criteria_and_findings_follow(ui):
    async with ui(sheet()) as user:
        await go(user, 1, "occurrence")
        assert 'Similar row: "Worn punch", rated 4' in user.sees
        await user.press("5")
        assert "▲245 ▲H none" in line_with(user, "Worn die ")
        assert "▸ 5 Occasional, about 1 in 400" in user.sees
        assert "A high risk" in user.sees
        assert "2 high" in user.sees
        await user.press("1")
        assert " 49  L" in line_with(user, "Worn die ")
        assert "A high risk" not in user.sees


@pytest.mark.parametrize(
    ("keys", "rating"), [("0", 10), ("10", 10), ("1", 1), ("45", 5), ("4+", 5)]
)
async def test_ten_is_typed_either_way(ui, keys, rating):
    async with ui(sheet()) as user:
        await go(user, 1, "occurrence")
        await user.type(keys)
        assert user.study.rows[1].occurrence == rating


async def test_rating_off_a_short_scale_is_refused_in_words(ui):
    study = Fmea(id="fmea", rows=(Row(id="a", severity=3),), scales=starter_scales("design", 5))
    async with ui(study) as user:
        await go(user, 0, "severity")
        await user.press("7")
        assert "the scale runs from 1 to 5" in user.sees
        assert user.study.rows[0].severity == 3


async def test_new_cause_inherits_its_failure(ui):
    async with ui(sheet()) as user:
        await user.press("ctrl+n", "X", "tab")
        assert cells(user, "mode", "effect", "severity", "cause")[:2] == [
            ("Deformed", "Seizes", 7, "Worn punch"),
            ("Deformed", "Seizes", 7, "X"),
        ]
        assert "〃" in line_with(user, "X  ")


async def test_new_mode_follows_its_group_and_a_known_effect_brings_its_severity(ui):
    async with ui(sheet()) as user:
        await user.press("ctrl+o")
        await user.type("Cracks\tSt\t")
        assert cells(user, "item", "mode", "effect", "severity")[2] == (
            "Housing",
            "Cracks",
            "Stops",
            8,
        )


async def test_first_row_of_a_group_renames_it_and_a_ditto_only_itself(ui):
    async with ui(sheet()) as user:
        await go(user, 0, "mode")
        await user.type("Warped\n")
        assert cells(user, "mode") == [("Warped",), ("Warped",), ("Breaks",)]
        await user.type("Dented\n")
        assert cells(user, "mode") == [("Warped",), ("Dented",), ("Breaks",)]


async def test_severity_is_corrected_for_the_whole_effect_from_its_first_row(ui):
    async with ui(sheet()) as user:
        await go(user, 0, "severity")
        await user.type("10")
        assert cells(user, "severity") == [(10,), (10,), (8,)]
        assert "Changed in 2 rows" in user.sees
        await user.press("down", "6", "up", "9")
        assert cells(user, "severity") == [(9,), (6,), (8,)]


async def test_line_ends_that_a_terminal_doubles_shift_no_pasted_row(ui):
    async with ui(sheet()) as user:
        await go(user, 0, "occurrence")
        await paste(user, "1\t2\r\r3\t4\r\r")
        assert cells(user, "occurrence", "detection") == [(1, 2), (3, 4), (6, 7)]


async def test_pasted_block_is_one_step_of_undo(ui):
    async with ui(sheet()) as user:
        await go(user, 3, "mode")
        await paste(user, 'Bends\tShakes\t"Heat\nsoak"\t\t\t5\t2\t3\r\n\t\tDrop\t\t\t\t4\t4\r\n')
        assert cells(user, "item", "mode", "cause", "severity", "detection")[3:] == [
            ("Shaft", "Bends", "Heat\nsoak", 5, 3),
            ("Shaft", "Bends", "Drop", 5, 4),
        ]
        await user.press("ctrl+z")
        assert user.study == sheet()


@pytest.mark.parametrize(
    ("field", "block", "told"),
    [
        ("severity", "1\t1\n2\t12\n", "Pasted row 2, column 2"),
        ("severity", "8\t2\t3\t48\tAdd a rib\n", '"Add a rib" falls on RPN or AP'),
        ("review", "Accepted\n", "Nothing can be pasted here"),
    ],
)
async def test_block_that_does_not_fit_pastes_nothing(ui, field, block, told):
    async with ui(sheet()) as user:
        await go(user, 0, field)
        await paste(user, block)
        assert told in user.sees
        assert user.study == sheet()


async def test_block_with_headers_may_have_any_column_order(ui):
    async with ui(Fmea(id="fmea")) as user:
        head = "Failure Mode\tSEV\tEffect\tOCC\tCause\tDET\tSupplier\n"
        await paste(user, f"{head}Leaks\t8\tDrips\t3\tWear\t2\tAcme\n")
        assert cells(user, "cause", "severity", "occurrence", "detection", "extra") == [
            ("Wear", 8, 3, 2, {"Supplier": "Acme"})
        ]


async def test_guide_asks_five_questions_then_offers_more(ui):
    async with ui(Fmea(id="fmea")) as user:
        await user.press("ctrl+g")
        for asked, answer in (
            ("Which part", "Seal"),
            ('1 of 5  What must "Seal" do?', "Hold oil"),
            ('2 of 5  How can "Hold oil" fail?', "Leaks"),
            ("3 of 5  What would the user notice", "Drips"),
            ('How bad is "Drips"?', "8"),
            ("4 of 5  What could cause", "Wear"),
            ("How often", "2"),
            ("5 of 5  What prevents", ""),
            ("What detects", "Rig"),
            ("How surely", "3"),
        ):
            assert asked in user.sees
            await user.type(f"{answer}\n")
        assert "8·2·3 = 48" in user.sees
        await user.press("enter")
        await user.type("Dirt\n", "escape")
        assert cells(user, "effect", "cause", "severity") == [
            ("Drips", "Wear", 8),
            ("Drips", "Dirt", 8),
        ]
        assert "of 5" not in user.sees


async def test_sorting_and_filtering_change_only_the_view_and_edits_hit_the_right_row(ui):
    async with ui(sheet()) as user:
        await user.press("f6", "enter")
        assert user.sees.index("Fatigue") < user.sees.index("Worn punch")
        assert user.study == sheet()
        await user.type("Overload\n", "f7")
        await user.type("not fully\n")
        assert "Worn die" in user.sees
        assert "Overload" not in user.sees
        await user.press("ctrl+n")
        await user.type("Rust\n", "escape")
        assert cells(user, "cause") == [("Worn punch",), ("Worn die",), ("Rust",), ("Overload",)]
        assert "Overload" in user.sees


@pytest.mark.parametrize("size", [(80, 24), WIDE])
async def test_find_opens_a_folded_item(ui, size):
    async with ui(sheet(), size) as user:
        await user.press("shift+f8")
        assert "▸ Shaft  1 row, 1 high" in user.sees
        assert "Fatigue" not in user.sees
        await user.press("slash")
        await user.type("RIG\n")
        assert cursor(user) == ("c", "control")


async def test_a_finding_leads_to_the_cell_that_mends_it(ui):
    bad = Row(id="d", **SHAFT, cause="Rust", written={"occurrence": Written(text="12", cell="G9")})
    async with ui(sheet(bad)) as user:
        await user.press("f4", "down")
        assert "cell G9" in user.sees
        await user.press("enter")
        assert cursor(user) == ("d", "occurrence")
        await user.press("2")
        assert user.study.rows[3].written == {}


async def test_a_wrong_written_rpn_is_settled_with_delete(ui):
    wrong = {"rpn": Written(text="99", cell="J9")}
    async with ui(sheet(Row(id="d", cause="Rust", written=wrong, **rated(2, 2, 2)))) as user:
        await go(user, 3, "rpn")
        assert "written as 99" in user.sees
        await user.press("delete")
        assert user.study.rows[3].written == {}


async def test_action_gets_owner_date_and_revised_ratings(ui):
    async with ui(sheet()) as user:
        await go(user, 2, "action")
        await user.type("Shot peen", "ctrl+a")
        await user.type("\tDesigner\t2099-01-31\tdone\t\t2\t")
        assert "8·2·7 = 112" in user.sees
        await user.press("escape")
        (action,) = user.study.rows[2].actions
        assert action == Action(
            id=action.id,
            text="Shot peen",
            owner="Designer",
            due=date(2099, 1, 31),
            status="done",
            closed=date.today(),
            occurrence=2,
        )
        assert "done" in line_with(user, "Fatigue ")


async def test_edited_scale_and_limit_show_in_the_worksheet(ui):
    async with ui(sheet()) as user:
        await go(user, 0, "occurrence")
        await user.press("f9", "down", "down", "down")
        await user.type("Yearly\t\t1 in 3,000\n", "ctrl+b", "ctrl+b", "down")
        await user.type("80\n", "escape")
        assert "▸ 4 Yearly, about 1 in 3,000" in user.sees
        assert "▲84" in user.sees
        assert "team's" in user.study.scales.origin


async def test_risk_view_shows_matrix_and_pareto(ui):
    async with ui(examples()["oil-pump-valve"]) as user:
        await user.press("f5", "ctrl+t")
        assert "Causes before actions" in user.sees
        await user.press("ctrl+t", "ctrl+t")
        assert "450" in line_with(user, "Fitted in reverse")


async def test_mouse_sorts_folds_and_rates(ui):
    async with ui(sheet(), WIDE) as user:
        await click(user, "▾ Shaft")
        assert "Fatigue" not in user.sees
        await click(user, "RPN")
        assert "sorted by RPN" in user.sees
        await go(user, 1, "occurrence")
        await click(user, "Recurring")
        assert user.study.rows[1].occurrence == 6


async def test_rows_move_and_are_deleted_and_undo_goes_to_them(ui):
    async with ui(sheet()) as user:
        await user.press("shift+down")
        assert cells(user, "id") == [("b",), ("a",), ("c",)]
        await user.press("ctrl+d", "ctrl+end", "ctrl+z")
        assert cursor(user)[0] == "a"


@pytest.mark.parametrize("size", [(80, 24), WIDE, (40, 12)])
async def test_markup_and_escapes_stay_text(ui, size):
    odd = "[red]x[/] {a} \x1b[2J"
    row = Row(id="a", item=odd, mode=odd, cause=odd, extra={odd: odd})
    async with ui(Fmea(id="fmea", rows=(row,), extra_columns=(odd,)), size) as user:
        for keys in ((), ("end",), ("f3",), ("escape", "f4"), ("escape", "f6")):
            await user.press(*keys)
            assert "\x1b" not in user.sees
            assert "[red]x" in user.sees or size[0] < 80


async def test_field_cases_show_beside_their_cause(ui):
    base = load_source(examples()["centrifugal-pump"]).base
    study = base.studies[1]
    clogging = next(d for d in study.diagnoses if Ref(study="fmea", item=CLOGGED) in d.causes)
    cases = tuple(Case(id=f"c{n}", diagnosis=clogging.id) for n in range(17))
    async with ui(base.with_study(study.edited(cases=cases)), study="fmea") as user:
        await go(user, [row.id for row in user.study.rows].index(CLOGGED), "occurrence")
        await user.wait_to_see("Cases")
        assert "84  L    17" in line_with(user, " 7  3  4 ")
        assert "17 cases in the field" in user.sees
        assert cursor(user) == (CLOGGED, "occurrence")


async def test_letter_ratings_show_and_are_settled_a_letter_at_a_time(ui):
    rows = (
        Row(id=f"r{n}", cause=f"Cause {n}", written={"severity": Written(text=letter)})
        for n, letter in enumerate("HLh")
    )
    async with ui(Fmea(id="fmea", rows=tuple(rows))) as user:
        assert "L?" in line_with(user, "Cause 1")
        await go(user, 0, "severity")
        assert 'Space rates every "H"' in user.sees
        await user.type(" 8\n")
        assert cells(user, "severity") == [(8,), (None,), (8,)]


async def test_wide_screen_shows_the_rpn_after_the_actions(ui):
    def acted(name, status):
        action = Action(id="x", text="Coat", status=status, occurrence=2)
        return Row(id=name, **SHAFT, cause=name, actions=(action,), **rated(8, 6, 7))

    async with ui(sheet(acted("Rust", "done"), acted("Pitting", "open")), WIDE) as user:
        assert line_with(user, "Rust").split()[-3:-1] == ["done", "112"]
        assert line_with(user, "Pitting").split()[-3:-1] == ["open", "(112)"]
        await go(user, 3, "reason")
        await user.pilot.resize_terminal(80, 24)
        await user.wait()
        assert "After" not in user.sees
        assert cursor(user) == ("Rust", "reason")


async def test_count_of_findings_follows_an_edit(ui):
    async with ui(sheet()) as user:
        await user.wait_to_see("2 findings")
        await go(user, 1, "occurrence")
        await user.press("1")
        await user.wait_to_see("1 finding ")


async def test_whole_text_of_a_row_is_one_key_away(ui):
    base = load_source(examples()["centrifugal-pump"]).base
    async with ui(base.find("fmea")) as user:
        await user.press("f3")
        assert "NPSH available at least 1 m above NPSH3 at rated flow" in user.sees


def test_worksheet_loads_no_heavy_library():
    code = "import sys, diagnost.tui.fmea.screen; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "textual" in loaded.split()
    later = {"numpy", "scipy", "jinja2", "diagnost.methods.fmea.sheet", "diagnost.store.merge"}
    assert not later & set(loaded.split())


async def test_action_key_on_the_empty_line_means_the_row_just_typed(ui):
    async with ui(Fmea(id="f")) as user:
        await user.type("Housing", "enter", "ctrl+a")
        await user.type("Rivet it", "enter")
        assert [action.text for action in user.study.rows[0].actions] == ["Rivet it"]
