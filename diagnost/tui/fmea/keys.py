"""The worksheet's keys. Letters are typed into cells, so none of these is a plain letter."""

from textual.binding import Binding


def _key(keys: str, action: str, short: str, told: str, display: str | None = None) -> Binding:
    """Without a short name it is in the menu and the help, but not in the key bar."""
    return Binding(keys, action, short or told, bool(short), key_display=display, tooltip=told)


WORKSHEET_KEYS = (
    _key("ctrl+n", "new_row('cause')", "new cause", "New cause of this failure mode"),
    _key("ctrl+o", "new_row('mode')", "", "New failure mode of this item"),
    _key("ctrl+t", "new_row('item')", "", "New item"),
    _key("ctrl+d", "delete_row", "", "Delete the row"),
    _key("alt+up,shift+up", "move_row(-1)", "", "Move the row up", "⇧↑"),
    _key("alt+down,shift+down", "move_row(1)", "", "Move the row down", "⇧↓"),
    _key("ctrl+g", "guide", "guide", "Guide me through the five questions"),
    _key("ctrl+a", "actions", "actions", "Actions: owner, date, revised ratings"),
    _key("f3", "whole_row", "", "Show the whole row"),
    _key("f4", "findings", "findings", "Findings of the review"),
    _key("f5", "risks", "risks", "Risks: matrix and Pareto chart"),
    _key("f6", "sort", "sort", "Sort"),
    _key("f7", "filter", "filter", "Filter"),
    _key("f8", "fold(False)", "fold", "Fold or open this item"),
    _key("shift+f8,f20", "fold(True)", "", "Fold or open all items", "⇧f8"),
    _key("f9", "setup", "", "Scales, header and limits"),
    _key("ctrl+f,slash", "find", "find", "Find a text", "/"),
)

CELL_KEYS = (
    ("type", "Replace the cell. Tab goes right; Enter goes down, to where the Tabs began"),
    ("F2, Del", "Edit the cell, or clear it"),
    ("1 … 9, 0", "Rate at once; 0 is 10. 834 fills S, O and D. + and - change a rating by one"),
    ("Space", "List a rating's criteria, or what the column already holds"),
    ("paste", "Fill cells from the cursor on. A block with its headers is added as new rows"),
    ("〃", "The same as above. Editing a group's first row changes the whole group"),
    ("▲ ! ·", "A high risk or an error; a warning; a note"),
    ("mouse", "Click a column's head to sort, an item's ▾ to fold, a criterion to rate"),
)
