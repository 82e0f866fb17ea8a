"""The columns that the user has named, with --map or on the mapping screen."""

from collections.abc import Mapping, Sequence

from diagnost.errors import InputError
from diagnost.methods.fmea.sheet.evidence import holds
from diagnost.methods.fmea.sheet.labels import Label
from diagnost.methods.fmea.sheet.roles import FIGURES, ROLES
from diagnost.tables.cells import Sheet, Value, column_index, column_letters
from diagnost.text import choose, folded

_SHORT_FOR = {"s": "severity", "o": "occurrence", "d": "detection", "failure_mode": "mode"}


def told_roles(
    sheet: Sheet,
    labels: Mapping[int, Label],
    cells: Mapping[int, Sequence[Value]],
    told: Mapping[str, str],
) -> tuple[dict[int, str], set[str]]:
    """The role of each named column, and every role that was spoken of."""
    named = {_role(typed): wanted.strip() for typed, wanted in told.items()}
    # "D" may be the fourth column or the one headed D. It is a letter if all such make sense so.
    by_letter = all(
        column_index(wanted) in cells
        and not (role in FIGURES and holds(cells[column_index(wanted)]) == "text")
        for role, wanted in named.items()
        if _is_letter(wanted) and len(wanted) == 1
    )
    roles: dict[int, str] = {}
    for role, wanted in named.items():
        if wanted in ("", "-"):
            continue
        column = _column(sheet, labels, wanted, by_letter)
        if column in roles:
            raise InputError(
                f"one column cannot be both {roles[column]} and {role}.",
                where=sheet.place(column=column),
            )
        roles[column] = role
    return roles, set(named)


def _role(typed: str) -> str:
    name = typed.strip().lower().replace("-", "_").replace(" ", "_")
    return list(ROLES)[choose(_SHORT_FOR.get(name, name), list(ROLES), "role", where="--map")]


def _is_letter(wanted: str) -> bool:
    return wanted.isascii() and wanted.isalpha()


def _column(sheet: Sheet, labels: Mapping[int, Label], wanted: str, by_letter: bool) -> int:
    headed = [column for column, label in labels.items() if folded(label.name) == folded(wanted)]
    if _is_letter(wanted) and column_index(wanted) in labels and (by_letter or not headed):
        return column_index(wanted)
    if headed:
        return headed[0]
    names = [label.name or column_letters(column) for column, label in labels.items()]
    return list(labels)[choose(wanted, names, "column", where=sheet.place())]
