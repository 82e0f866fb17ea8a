"""What every stored model shares: it is frozen, closed to unknown keys, and has a stable id."""

import os
from collections.abc import Iterable, Sequence
from typing import Annotated, ClassVar, Self, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from diagnost.errors import InputError
from diagnost.methods.faults import describe_faults

Id = Annotated[str, Field(pattern=r"^[A-Za-z0-9_][A-Za-z0-9_.-]*$", max_length=80)]
Probability = Annotated[float, Field(ge=0, le=1)]
Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]


class Stored(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    bookkeeping: ClassVar[tuple[str, ...]] = ()
    """Dictionaries that the program keeps for itself: one line of a diff, and never a conflict."""

    @classmethod
    def checked(cls, where: str = "", /, **fields: object) -> Self:
        """Build one from a user's values: a fault is an InputError at `where`."""
        try:
            return cls.model_validate(fields)
        except ValidationError as error:
            raise InputError("\n".join(describe_faults(error, cls)), where=where) from None

    def edited(self, **changes: object) -> Self:
        """A checked copy with these fields changed. All else is shared with the original."""
        return self.checked("", **(self.__dict__ | changes))


class Entity(Stored):
    """One of a list. History, merging and links all follow it by its id."""

    id: Id = Field(description="Stable name by which other parts of the file refer to this one.")

    def caption(self) -> str:
        """What a person would call it."""
        return str(self.__dict__.get("name") or self.id)


class Ref(Stored):
    """A link to a study, or to an item in one. It is cleared when its target is deleted.

    So declare it as `Ref | None`, or as a member of a tuple.
    """

    study: Id = Field(description="The id of the study.")
    item: Id | None = Field(None, description="The id of an item in that study.")


class Study(Entity):
    """Inputs only: every result is computed again. An empty or half-finished study is valid."""

    kind: str
    title: str = Field("", description="What this study is about.")
    note: str = Field("", description="Where the figures are from, and what else a reader needs.")

    def caption(self) -> str:
        return self.title or self.id


E = TypeVar("E", bound=Entity)
T = TypeVar("T")


def _with_unique_ids(items: tuple[E, ...]) -> tuple[E, ...]:
    seen: set[str] = set()
    for item in items:
        if item.id in seen:
            raise ValueError(f'the id "{item.id}" is used twice; give one of the two another id')
        seen.add(item.id)
    return items


Entities = Annotated[tuple[E, ...], AfterValidator(_with_unique_ids)]


def new_id(prefix: str) -> str:
    """Random, so that items added on two laptops stay apart when the files are merged."""
    return f"{prefix}-{os.urandom(5).hex()}"


def free_id(wanted: str, taken: Iterable[str]) -> str:
    """`wanted`, or else the first of `wanted-2`, `wanted-3` ... that is not taken."""
    used, candidate, number = set(taken), wanted, 1
    while candidate in used:
        number += 1
        candidate = f"{wanted}-{number}"
    return candidate


def replaced(items: Sequence[T], place: int, item: T) -> tuple[T, ...]:
    return (*items[:place], item, *items[place + 1 :])


def inserted(items: Sequence[T], place: int, item: T) -> tuple[T, ...]:
    return (*items[:place], item, *items[place:])


def removed(items: Sequence[T], place: int) -> tuple[T, ...]:
    return (*items[:place], *items[place + 1 :])


def moved(items: Sequence[T], place: int, to: int) -> tuple[T, ...]:
    return inserted(removed(items, place), to, items[place])
