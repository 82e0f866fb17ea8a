"""A knowledge base: the studies of one product or process, with their history."""

from collections.abc import Iterable
from datetime import date
from typing import Literal, Self, TypeVar

from pydantic import AwareDatetime, Field, JsonValue

from diagnost.methods.stored import Entities, Entity, Stored, Study, free_id, replaced

FORMAT = 1
SCHEMA_ID = "urn:diagnost:knowledge-base:1"

S = TypeVar("S", bound=Study)


class Change(Stored):
    """One difference between two states of a knowledge base."""

    what: Literal["added", "removed", "changed", "reordered"] = Field(description="Its sort.")
    path: tuple[str, ...] = Field(description="The keys and ids that lead to it.")
    study: str = Field("", description="The title of the study that it is in.")
    subject: str = Field("", description="What a person calls the item that changed.")
    field: str = Field("", description="Which of the item's values changed.")
    old: JsonValue = Field(None, description="The value before.")
    new: JsonValue = Field(None, description="The value after.")


class Entry(Entity):
    """One edit: who changed what, when and why."""

    when: AwareDatetime = Field(description="When the edit was made.")
    who: str = Field(description="Who made it.")
    reason: str = Field("", description="Why, if they said.")
    changes: tuple[Change, ...] = Field(description="What it changed.")


class Revision(Entity):
    """A released state of the studies, kept whole so that later edits cannot alter it."""

    name: str = Field(min_length=1, description="The revision's name or letter.")
    approver: str = Field(min_length=1, description="Who approved it.")
    released: date = Field(description="The day of its release.")
    note: str = Field("", description="What it is for.")
    studies: Entities[Study] = Field((), description="The studies as they were released.")


class KnowledgeBase(Stored):
    product: str = Field("", description="The product or process that the studies are about.")
    note: str = Field("", description="What a reader should know of the whole file.")
    studies: Entities[Study] = Field((), description="The studies, in the order of the report.")
    revisions: Entities[Revision] = Field((), description="Released revisions, oldest first.")
    history: Entities[Entry] = Field((), description="Every edit, oldest first.")

    def find(self, study_id: str) -> Study | None:
        return next((study for study in self.studies if study.id == study_id), None)

    def all_of(self, model: type[S]) -> list[S]:
        return [study for study in self.studies if isinstance(study, model)]

    def unused_id(self, wanted: str) -> str:
        return free_id(wanted, (study.id for study in self.studies))

    def with_study(self, study: Study) -> Self:
        """With this study in place of the one that has its id, or else added at the end."""
        ids = [other.id for other in self.studies]
        place = ids.index(study.id) if study.id in ids else len(ids)
        return self.model_copy(update={"studies": replaced(self.studies, place, study)})

    def with_added(self, studies: Iterable[Study]) -> Self:
        """With these at the end, each under an id that no other study has."""
        base = self
        for study in studies:
            base = base.with_study(study.model_copy(update={"id": base.unused_id(study.id)}))
        return base

    def without_study(self, study_id: str) -> Self:
        kept = tuple(study for study in self.studies if study.id != study_id)
        return self.model_copy(update={"studies": kept})
