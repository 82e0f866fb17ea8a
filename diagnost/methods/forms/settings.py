"""A study's settings, declared once for the form, the command line and the exported sheet."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from diagnost.document.phrases import exact
from diagnost.errors import InputError
from diagnost.methods.editor import FormField
from diagnost.methods.stored import Study
from diagnost.tables.values import parse_date, parse_number
from diagnost.text import choose

S = TypeVar("S", bound=Study)


@dataclass(frozen=True)
class Sort:
    """How a value is typed, and shown so that it can be typed again."""

    parse: Callable[[str], object]
    show: Callable[[Any], str]
    choices: Sequence[str] = ()


def one_of(what: str, meanings: Mapping[str, object] | Sequence[str]) -> Sort:
    """From what is typed to what is stored; plain words are stored as they are."""
    stored = meanings if isinstance(meanings, Mapping) else {word: word for word in meanings}
    names = tuple(stored)
    return Sort(
        lambda text: stored[names[choose(text, names, what)]],
        lambda value: next(name for name in names if stored[name] == value),
        names,
    )


def _numbers(text: str) -> tuple[float, ...]:
    return tuple(parse_number(part) for part in re.split(r";|, ", text) if part.strip())


def _share(text: str) -> float:
    number = parse_number(text)
    return number / 100 if number >= 1 and "%" not in text else number


TEXT = Sort(str, str)
NUMBER = Sort(parse_number, exact)
NUMBERS = Sort(_numbers, lambda numbers: "; ".join(map(exact, numbers)))
SHARE = Sort(_share, lambda share: f"{exact(100 * share)}%")
DAY = Sort(parse_date, lambda day: str(day or ""))


@dataclass(frozen=True)
class Setting:
    name: str
    """As in `--NAME`."""
    stored_as: str
    label: str
    hint: str = ""
    sort: Sort = NUMBER

    def text(self, study: Study) -> str:
        return self.sort.show(getattr(study, self.stored_as))

    def is_default(self, study: Study) -> bool:
        return bool(getattr(study, self.stored_as) == self._default(study))

    def applied(self, study: S, text: str) -> S:
        """Empty text restores the default."""
        value = self.sort.parse(text.strip()) if text.strip() else self._default(study)
        return study.edited(**{self.stored_as: value})

    def field(self, study: S) -> FormField[S]:
        apply = partial(self.applied, study)
        return FormField(self.label, self.text(study), apply, self.hint, self.sort.choices)

    def _default(self, study: Study) -> object:
        return type(study).model_fields[self.stored_as].default


TITLES = (
    Setting("title", "title", "Title", "What this study is about.", TEXT),
    Setting("note", "note", "Note", "Where the figures are from.", TEXT),
)


def form_of(study: S, settings: Iterable[Setting], *names: str) -> list[FormField[S]]:
    named = {setting.name: setting for setting in settings}
    return [named[name].field(study) for name in names]


def with_settings(
    study: S,
    settings: Iterable[Setting],
    given: Mapping[str, str | None],
    place: Callable[[str], str] = "--{}".format,
) -> S:
    """`place` says where the setting of a name was given, for an error."""
    for setting in settings:
        if (text := given.get(setting.name)) is not None:
            try:
                study = setting.applied(study, text)
            except InputError as error:
                raise error.within(place(setting.name)) from None
    return study
