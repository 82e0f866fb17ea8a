"""A study's settings, declared once for the form, the command line and the exported sheet."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal, TypeVar

from diagnost.document.phrases import exact
from diagnost.errors import InputError
from diagnost.methods.editor import FormField
from diagnost.methods.stored import Study
from diagnost.tables.cells import OutSheet, Workbook
from diagnost.tables.values import cell_text, parse_number
from diagnost.text import choose

S = TypeVar("S", bound=Study)
_HEAD = ("Setting", "Value")


@dataclass(frozen=True)
class Setting:
    name: str
    """As in `--NAME`."""
    stored_as: str
    label: str
    hint: str = ""
    sort: Literal["text", "number", "numbers", "share"] = "number"
    choices: Mapping[str, object] = field(default_factory=dict)
    """What is typed, and what is then stored."""

    def text(self, study: Study) -> str:
        value = getattr(study, self.stored_as)
        if self.choices:
            return next(text for text, meant in self.choices.items() if meant == value)
        if self.sort == "numbers":
            return "; ".join(map(exact, value))
        if self.sort == "share":
            return f"{exact(100 * value)}%"
        return str(value) if self.sort == "text" else exact(value)

    def applied(self, study: S, text: str) -> S:
        """Empty text restores the default."""
        default = type(study).model_fields[self.stored_as].default
        return study.edited(**{self.stored_as: self._value(text) if text.strip() else default})

    def _value(self, text: str) -> object:
        if self.choices:
            names = list(self.choices)
            return self.choices[names[choose(text, names, self.name)]]
        if self.sort == "text":
            return text.strip()
        if self.sort == "numbers":
            return tuple(parse_number(part) for part in re.split(r";|, ", text) if part.strip())
        number = parse_number(text)
        return number / 100 if self.sort == "share" and number >= 1 else number


TITLES = (
    Setting("title", "title", "Title", sort="text"),
    Setting("note", "note", "Note", sort="text"),
)


def form_of(study: S, settings: Iterable[Setting], *names: str) -> list[FormField[S]]:
    named = {setting.name: setting for setting in settings}
    return [
        FormField(s.label, s.text(study), partial(s.applied, study), s.hint, tuple(s.choices))
        for s in (named[name] for name in names)
    ]


def with_settings(study: S, settings: Iterable[Setting], given: Mapping[str, str | None]) -> S:
    for setting in settings:
        if (text := given.get(setting.name)) is not None:
            try:
                study = setting.applied(study, text)
            except InputError as error:
                raise error.within(f"--{setting.name}") from None
    return study


def settings_sheet(study: Study, settings: Iterable[Setting]) -> OutSheet:
    return OutSheet("Settings", _HEAD, [(s.name, s.text(study) or None) for s in settings])


def split_settings(workbook: Workbook) -> tuple[Workbook, dict[str, str]]:
    """The workbook without the sheet that `settings_sheet` wrote, and what that sheet says."""
    for sheet in workbook.sheets[1:]:
        if (sheet.cell(0, 0), sheet.cell(0, 1)) == _HEAD:
            rows = range(1, len(sheet.rows))
            given = {cell_text(sheet.cell(r, 0)): cell_text(sheet.cell(r, 1)) for r in rows}
            return replace(workbook, sheets=[s for s in workbook.sheets if s is not sheet]), given
    return workbook, {}
