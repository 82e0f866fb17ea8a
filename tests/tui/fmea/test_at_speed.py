"""Typing while a room talks: keys come in bursts, and none is lost or lands in the wrong cell."""

from datetime import date

from textual import events

from diagnost.methods.fmea.model import Fmea, Row
from diagnost.store.session import Session

FAILURE = {"item": "Drum", "mode": "Cracks", "effect": "Load drops"}
NAMES = {"\t": "tab", "\n": "enter", " ": "space", "/": "slash"}


def drum(**ratings):
    causes = ("Porosity", "Thin wall")
    rows = (Row(id=f"r{n}", **FAILURE, cause=cause, **ratings) for n, cause in enumerate(causes))
    return Fmea(id="fmea", rows=tuple(rows))


def ratings(user):
    return [(row.severity, row.occurrence, row.detection) for row in user.study.rows]


async def burst(user, *parts):
    """All at once, as one read from the terminal. A tuple holds names of keys."""
    for part in parts:
        for key in part:
            character = key if isinstance(part, str) else None
            user.app.post_message(events.Key(NAMES.get(key, key), character))
    await user.wait()


async def test_text_after_the_actions_key_goes_into_the_action(ui):
    async with ui(drum()) as user:
        await burst(user, ("ctrl+a",), "Add a rib\tDesigner\t2099-01-15\t", ("escape",), "Voids\n")
        row = user.study.rows[0]
        assert row.cause == "Voids"
        assert [(a.text, a.owner, a.due) for a in row.actions] == [
            ("Add a rib", "Designer", date(2099, 1, 15))
        ]


async def test_keys_pass_through_find_menus_and_findings_in_order(ui):
    async with ui(drum(severity=9, occurrence=5, detection=5)) as user:
        await burst(user, "/thin\nSharp corner\t\t\t\t 3\n", ("f4", "enter"), "Degas\n")
        first, second = user.study.rows
        assert (first.cause, [action.text for action in first.actions]) == ("Porosity", ["Degas"])
        assert (second.cause, second.occurrence) == ("Sharp corner", 3)


async def test_keys_follow_the_guide_through_its_menu(ui):
    async with ui(Fmea(id="fmea")) as user:
        await burst(user, ("ctrl+g",), "Seal\nHold\nLeaks\nDrips\n5\nWear\n2\n\nRig\n3\n\nDirt\n4")
        assert [row.cause for row in user.study.rows] == ["Wear", "Dirt"]
        assert ratings(user) == [(5, 2, 3), (5, 4, None)]


async def test_digits_in_a_row_fill_the_ratings_and_enter_returns_to_the_first(ui):
    async with ui(drum()) as user:
        user.app.screen.grid.go_to(0, "severity")
        await burst(user, "8104\n\t25")
        assert ratings(user) == [(8, 10, 4), (8, 2, 5)]


async def test_a_correction_overwrites_no_neighbour(ui):
    async with ui(drum(severity=8)) as user:
        user.app.screen.grid.go_to(0, "occurrence")
        await burst(user, "4", ("backspace",), "567", ("left",), "32")
        assert ratings(user)[0] == (8, 2, 7)


async def test_ten_is_one_step_of_undo_and_one_line_of_history(ui, tmp_path):
    async with ui(drum()) as user:
        user.app.screen.grid.go_to(0, "severity")
        await user.press("1")
        user.app.session.save()
        await user.press("0")
        assert ratings(user) == [(10, None, None)] * 2
        user.app.session.save()
        (entry,) = Session.open(tmp_path / "base.json").base.history
        assert {change.new for change in entry.changes} == {10}
        await user.press("ctrl+z")
        assert user.study == drum()
