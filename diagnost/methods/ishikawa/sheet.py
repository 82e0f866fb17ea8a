"""A table of causes ⇄ an Ishikawa diagram: a row for each cause, or a column for each branch."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from diagnost.errors import InputError
from diagnost.methods.contract import Hints, Imported
from diagnost.methods.forms.settings import (
    TEXT,
    TITLES,
    Setting,
    with_settings,
)
from diagnost.methods.ishikawa.marks import dominance_of, status_of
from diagnost.methods.ishikawa.model import Cause, Ishikawa
from diagnost.methods.ishikawa.outline import nested
from diagnost.methods.sheets.columns import numeric
from diagnost.methods.sheets.recognition import recognizer
from diagnost.methods.sheets.roles import Roles
from diagnost.methods.sheets.settings import settings_sheet, split_settings
from diagnost.methods.sheets.words import keys_of
from diagnost.tables.cells import OutSheet, Value, Workbook
from diagnost.tables.table import Table, first_table
from diagnost.tables.words import word_key
from diagnost.text import folded

T = TypeVar("T")

EFFECT = Setting("effect", "effect", "Effect", "The problem whose causes are sought.", TEXT)
SETTINGS = (EFFECT, *TITLES)
_LEVELS = ("branch", "cause", "sub-cause", "sub-sub-cause")
_ROLES = (*_LEVELS, "dominant", "status", "evidence", "effect")


class _Growing:
    """Causes by the names that lead to them, so that the rows may come in any order."""

    def __init__(self) -> None:
        self._causes: dict[tuple[int, ...], Cause] = {}
        self._numbers: dict[tuple[str, ...], int] = {}

    def add(self, names: Sequence[str], **marks: object) -> None:
        place: tuple[int, ...] = ()
        for depth, name in enumerate(names, 1):
            key = tuple(map(folded, names[:depth]))
            place += (self._numbers.setdefault(key, len(self._numbers) + 1),)
            if place not in self._causes:
                self._causes[place] = Cause(id=f"cause-{place[-1]}", name=name)
        if given := {field: mark for field, mark in marks.items() if mark and mark != "open"}:
            self._causes[place] = self._causes[place].edited(**given)

    def branches(self) -> tuple[Cause, ...]:
        return nested([(len(place) - 1, self._causes[place]) for place in sorted(self._causes)])


def _usual(names: Sequence[str]) -> int:
    return len(set(map(word_key, names)) & set(keys_of("ishikawa", "words", "branches")))


def _roles(table: Table, hints: Hints) -> Roles:
    roles = Roles(table, "ishikawa", hints.columns, _ROLES)
    for role in _ROLES:
        roles.take(role)
    if "cause" not in roles.taken and "sub-sub-cause" in roles.taken:
        roles.taken["cause"] = roles.taken.pop("sub-sub-cause")
    return roles


@recognizer("ishikawa")
def recognizes(workbook: Workbook) -> bool:
    table = first_table(workbook)
    roles = _roles(table, Hints())
    if branch := roles.taken.get("branch"):
        plainly = word_key(branch.name) == "branch" or _usual(list(set(branch.texts()))) >= 2
        return (
            plainly
            and len(roles.left) <= 2
            and any(
                word_key(c.name) in keys_of("ishikawa", "headers", "cause") for c in table.columns
            )
        )
    headers = [column.header for column in table.columns]
    return _usual(headers) >= max(4, len(headers) - 2) and not any(map(numeric, table.columns))


def read(workbook: Workbook, hints: Hints) -> Imported[Ishikawa]:
    workbook, saved = split_settings(workbook)
    table = first_table(workbook)
    roles, tree = _roles(table, hints), _Growing()
    effects = list(dict.fromkeys(filter(None, roles.texts("effect"))))
    if len(set(map(folded, effects))) > 1:
        raise InputError(
            f'there are several effects: "{effects[0]}" and "{effects[1]}".',
            where=roles.taken["effect"].place(),
            advice="A diagram has one effect. Put each on a sheet of its own.",
        )
    if "branch" in roles.taken:
        roles.give(
            "cause",
            [column for column in roles.left if not numeric(column)][
                : "sub-cause" not in roles.taken
            ],
        )
        _read_rows(roles, tree)
        notices = roles.notices()
    else:
        _read_columns(roles, tree)
        notices = [*table.notices, "Took each column as a branch, with its causes below."]
    study = Ishikawa.checked(
        table.sheet.place(), id="ishikawa", effect="".join(effects[:1]), branches=tree.branches()
    )
    saved = saved.without([EFFECT.name] if effects else [])
    study = with_settings(saved.applied(study, SETTINGS), SETTINGS, hints.settings)
    return Imported([study], [*notices, *saved.notices])


def _read_rows(roles: Roles, tree: _Growing) -> None:
    levels = [roles.taken[role] for role in _LEVELS if role in roles.taken]
    dominant, status = _marks(roles, "dominant", dominance_of), _marks(roles, "status", status_of)
    evidence = roles.texts("evidence")
    path: list[str] = []
    for row, cells in enumerate(zip(*(column.texts() for column in levels), strict=True)):
        if not (filled := [depth for depth, text in enumerate(cells) if text]):
            continue
        if filled[0] > 0 and not path:
            problem = f'"{cells[filled[0]]}" has no branch.'
            raise InputError(problem, where=levels[0].place(row), advice="Name the branch.")
        # Blank cells on the left mean the same as above.
        path = [*path[: filled[0]], *filter(None, cells)]
        tree.add(path, dominant=dominant[row], status=status[row], evidence=evidence[row])


def _marks(roles: Roles, role: str, parse: Callable[[str], T]) -> list[T]:
    marks = []
    for row, text in enumerate(roles.texts(role)):
        try:
            marks.append(parse(text))
        except InputError as error:
            raise error.within(roles.taken[role].place(row)) from None
    return marks


def _read_columns(roles: Roles, tree: _Growing) -> None:
    table = roles.table
    columns = [column for column in table.columns if column is not roles.taken.get("effect")]
    if "cause" in roles.taken or not table.has_header or any(map(numeric, columns)):
        raise InputError(
            "no column names the branches.",
            where=table.sheet.place(),
            advice="Give columns Branch and Cause, or say --map branch=COLUMN,cause=COLUMN.",
        )
    for column in columns:
        name = column.header or f"Column {column.letter}"
        tree.add([name])
        for text in filter(None, column.texts()):
            tree.add([name, text])


def write(study: Ishikawa) -> list[OutSheet]:
    rows: list[list[Value]] = []
    for path in study.paths():
        cause = path[-1]
        names: list[Value] = [*(each.caption() for each in path), None, None, None]
        status = None if len(path) == 1 and cause.status == "open" else cause.status
        marks = ["yes" if cause.dominant else None, status, cause.evidence or None]
        rows.append([*names[:4], *marks, None if rows else study.effect or None])
    head = [role.capitalize() for role in _ROLES]
    return [OutSheet("Ishikawa", head, rows), settings_sheet(study, SETTINGS)]
