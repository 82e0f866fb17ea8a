from diagnost.methods.editor import GridColumn
from diagnost.tui.grid.columns import first_showing, slots
from diagnost.tui.grid.typing import Typing


def typed(text, *candidates):
    typing = Typing("", 0, candidates)
    for character in text:
        typing.insert(character)
    return typing


def test_completion_is_taken_unless_it_is_deleted():
    typing = typed("wo", "Worn die")
    assert typing.value == "Worn die"
    typing.press("backspace")
    assert typing.value == "wo"


def test_whole_entry_is_not_completed_into_a_longer_one():
    assert typed("Wear", "Wear ring", "Wear").value == "Wear"


def test_caret_stays_in_view_of_wide_text():
    assert typed("泵" * 30 + "end").drawn(12).plain.rstrip().endswith("end")


def test_every_column_can_be_brought_into_view_beside_the_frozen_one():
    columns = [GridColumn(str(n), 15) for n in range(20)]
    for wanted in range(20):
        shown = slots(columns, 1, first_showing(columns, 1, 1, 78, wanted), 78)
        assert {0, wanted} <= {slot.column for slot in shown}
        assert shown[-1].left + shown[-1].width <= 78
