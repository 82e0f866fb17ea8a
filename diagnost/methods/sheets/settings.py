"""Settings in an exported file: on a sheet of their own, or in a csv as lines above the table."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from diagnost.document.phrases import listed
from diagnost.methods.forms.settings import Setting, with_settings
from diagnost.methods.stored import Study
from diagnost.tables.cells import OutSheet, Sheet, Workbook
from diagnost.tables.values import cell_text
from diagnost.text import choose, folded

S = TypeVar("S", bound=Study)

KIND = "kind"
_HEAD = ("Setting", "Value")
_LINE = "# Setting: "
_FIRST_ROWS = 12
"""Where the lines start at the latest: people put a title above them."""

_Rows = dict[int, str]
"""The name of the setting in each row."""


@dataclass(frozen=True)
class SettingsSheet(OutSheet):
    lines: Mapping[str, str] = field(default_factory=dict)
    """What a file of one sheet must say above its table."""


def settings_sheet(
    study: Study, settings: Iterable[Setting] = (), more: Mapping[str, str] | None = None
) -> SettingsSheet:
    """`more` is whatever else the first sheet leaves out."""
    settings, others = list(settings), {name: text for name, text in (more or {}).items() if text}
    changed = {s.name: s.text(study) for s in settings if not s.is_default(study)} | others
    every = {KIND: study.kind} | {s.name: s.text(study) for s in settings} | others
    rows = [(name, text or None) for name, text in every.items()]
    return SettingsSheet("Settings", _HEAD, rows, {KIND: study.kind} | changed if changed else {})


def as_one_sheet(sheets: Sequence[OutSheet]) -> OutSheet:
    """The first sheet, under a line for each setting that is not the default."""
    saved = (sheet.lines for sheet in sheets if isinstance(sheet, SettingsSheet))
    lines = [(_LINE + name, text) for each in saved for name, text in each.items()]
    first = sheets[0]
    return OutSheet(first.name, lines[0], [*lines[1:], first.head, *first.rows]) if lines else first


@dataclass(frozen=True)
class Saved:
    """The settings that a file holds, by name."""

    texts: Mapping[str, str] = field(default_factory=dict)
    places: Mapping[str, str] = field(default_factory=dict)

    @property
    def kind(self) -> str:
        return folded(self.texts.get(KIND, ""))

    @property
    def notices(self) -> list[str]:
        names = listed((name for name, text in self.texts.items() if text and name != KIND), most=8)
        return [f"Took the file's own settings: {names}."] if names else []

    def without(self, names: Iterable[str]) -> "Saved":
        gone = set(names)
        return replace(self, texts={n: text for n, text in self.texts.items() if n not in gone})

    def applied(self, study: S, settings: Sequence[Setting]) -> S:
        """In a file of ours, a name that is not known is a slip. Another's may hold anything."""
        if self.kind == study.kind:
            known = [KIND, *(setting.name for setting in settings)]
            for name in self.texts:
                choose(name, known, "setting", where=self.places[name])
        texts = {folded(name): text for name, text in self.texts.items()}
        places = {folded(name): f"{place} ({name})" for name, place in self.places.items()}
        return with_settings(study, settings, texts, places.__getitem__)


def split_settings(workbook: Workbook) -> tuple[Workbook, Saved]:
    """The workbook without its settings, and what they say. Rows keep their numbers."""
    for sheet in workbook.sheets[1:]:
        if rows := _listed_rows(sheet):
            others = [each for each in workbook.sheets if each is not sheet]
            return replace(workbook, sheets=others), _saved(sheet, rows)
    for sheet in workbook.sheets[:1]:
        if rows := _title_rows(sheet):
            kept = [() if row in rows else cells for row, cells in enumerate(sheet.rows)]
            sheets = [replace(sheet, rows=kept), *workbook.sheets[1:]]
            return replace(workbook, sheets=sheets), _saved(sheet, rows)
    return workbook, Saved()


def _saved(sheet: Sheet, rows: _Rows) -> Saved:
    return Saved(
        {name: cell_text(sheet.cell(row, 1)) for row, name in rows.items()},
        {name: sheet.place(row, 1) for row, name in rows.items()},
    )


def _listed_rows(sheet: Sheet) -> _Rows:
    top = next((row for row, cells in enumerate(sheet.rows) if any(cells)), 0)
    if (sheet.cell(top, 0), sheet.cell(top, 1)) != _HEAD:
        return {}
    names = ((row, cell_text(sheet.cell(row, 0))) for row in range(top + 1, len(sheet.rows)))
    return {row: name for row, name in names if name}


def _title_rows(sheet: Sheet) -> _Rows:
    rows: _Rows = {}
    row, end = 0, _FIRST_ROWS
    while row < end:
        text = cell_text(sheet.cell(row, 0))
        if text.lower().startswith(_LINE.lower()):
            name = text[len(_LINE) :]
            rows[row], end = name.lower() if name.isupper() else name, row + _FIRST_ROWS
        row += 1
    return rows
