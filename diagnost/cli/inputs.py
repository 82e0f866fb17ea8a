"""What a command was told to read."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar, cast

from diagnost.cli.output import notice
from diagnost.errors import InputError
from diagnost.text import split_pairs

if TYPE_CHECKING:
    from diagnost.methods.contract import Hints
    from diagnost.methods.stored import Study
    from diagnost.store.model import KnowledgeBase
    from diagnost.store.sources import Source
    from diagnost.tables.cells import Workbook

S = TypeVar("S", bound="Study")


@dataclass(frozen=True)
class Input:
    path: Path | None
    study_id: str | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)

    @property
    def file(self) -> Path:
        if self.path is None:
            raise InputError("no file was named.", advice="Give a knowledge base or a sheet.")
        return self.path

    @property
    def hints(self) -> "Hints":
        from diagnost.methods.contract import Hints

        return Hints(self.sheet, self.columns, self.settings)

    def load(self, *kinds: str) -> "Source":
        """The whole file. How a sheet was read is said on stderr."""
        from diagnost.store.sources import load_source

        source = load_source(self.file, kinds, self.hints)
        for line in source.notices:
            notice(line)
        return source

    def workbook(self) -> "Workbook":
        from diagnost.store.sources import open_workbook

        return open_workbook(self.file, self.hints)

    def pick(self, base: "KnowledgeBase", *kinds: str) -> "Study":
        """The chosen study, as it is stored. Others that it might have been are named."""
        from diagnost.store.sources import pick_study

        with self.blamed():
            study = pick_study(base, kinds, self.study_id)
        others = [s.id for s in base.studies if s is not study and (not kinds or s.kind in kinds)]
        if others and self.study_id is None:
            notice(f'Using study "{study.id}". Choose another with --study: {", ".join(others)}.')
        return study

    def study(self, model: type[S]) -> "tuple[KnowledgeBase, S]":
        """The chosen study of this model's kind, with its links followed."""
        from diagnost.links.linked import followed

        kind = model.model_fields["kind"].default
        base = self.load(kind).base
        study = self.pick(base, kind)
        return base, cast(S, followed(base, study) if len(base.studies) > 1 else study)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Name this file in any error from within."""
        try:
            yield
        except InputError as error:
            raise error.within(self.path.name if self.path else "") from None


def named_values(texts: Sequence[str] | None, flag: str, *, commas: bool = False) -> dict[str, str]:
    """NAME=VALUE pairs. With `commas`, one flag may hold several: "severity=G,cause=D"."""
    pairs = {}
    for text in texts or ():
        for pair in split_pairs(text) if commas else [text]:
            name, equals, value = pair.partition("=")
            if not equals or not name.strip():
                raise InputError(f'"{pair}" should be NAME=VALUE.', where=flag)
            pairs[name.strip().lower()] = value.strip()
    return pairs


def day(typed: str | None) -> date:
    try:
        return date.today() if typed is None else date.fromisoformat(typed)
    except ValueError:
        raise InputError(f'"{typed}" is not a date like 2026-03-31.', where="--date") from None
