"""What differs between two states of a knowledge base, item by item and by id."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from pydantic import JsonValue
from pydantic_core import to_jsonable_python

from diagnost.document.phrases import counted, exact
from diagnost.methods.stored import Entity, Stored, Study
from diagnost.store.model import Change, KnowledgeBase
from diagnost.text import one_line

_LONGEST_VALUE = 80
_RANDOM = re.compile(r"\w+-[0-9a-f]{10}")


@dataclass(frozen=True)
class Place:
    """Where a value is: by keys and ids for programs, and by captions for people."""

    path: tuple[str, ...] = ()
    study: Study | None = None
    subject: str = ""
    field: str = ""
    earlier: Study | None = None
    """The study as it was, which still knows the names of deleted items."""

    def in_words(self) -> str:
        study = self.study.caption() if self.study else ""
        return " › ".join(filter(None, (study, self.subject, self.field)))

    def at_field(self, name: str) -> "Place":
        return self._deeper(name, name.replace("_", " "))

    def at_key(self, key: str) -> "Place":
        return self._deeper(key, f'for "{self.name_of(key)}"')

    def at_position(self, position: int) -> "Place":
        return self._deeper(str(position), str(position + 1))

    def at_item(self, item: Entity) -> "Place":
        path = (*self.path, item.id)
        if isinstance(item, Study):
            return Place(path, item)
        subject = " › ".join(filter(None, (self.subject, item.caption())))
        return replace(self, path=path, subject=subject, field="")

    def name_of(self, key: str) -> str:
        """The caption of the study's item with this id, if there is one."""
        studies = filter(None, (self.study, self.earlier))
        lists = (value for study in studies for value in study.__dict__.values())
        items = (item for items in lists if are_entities(items) for item in items)
        return next((item.caption() for item in items if item.id == key), key)

    def change(
        self,
        what: Literal["added", "removed", "changed", "reordered"],
        old: object = None,
        new: object = None,
    ) -> Change:
        return Change(
            what=what,
            path=self.path,
            study=self.study.caption() if self.study else "",
            subject=self.subject,
            field=self.field,
            old=self._named(recorded(old)),
            new=self._named(recorded(new)),
        )

    def _named(self, value: JsonValue) -> JsonValue:
        """With the names of the study's items in place of their random ids."""
        if isinstance(value, list):
            return [self._named(item) for item in value]
        return self.name_of(value) if isinstance(value, str) and _RANDOM.fullmatch(value) else value

    def _deeper(self, key: str, words: str) -> "Place":
        return replace(self, path=(*self.path, key), field=f"{self.field} {words}".strip())


def are_entities(*values: object) -> bool:
    if not all(isinstance(value, tuple) for value in values):
        return False
    firsts = [value[0] for value in values if isinstance(value, tuple) and value]
    return bool(firsts) and all(isinstance(first, Entity) for first in firsts)


def are_aligned(*values: object) -> bool:
    """Lists of models without ids that can be matched by position, as the steps of a scale."""
    lists = [value for value in values if isinstance(value, tuple) and value]
    return (
        len(lists) == len(values)
        and len({len(value) for value in lists}) == 1
        and all(isinstance(value[0], Stored) for value in lists)
    )


def recorded(value: object) -> JsonValue:
    """A value as history keeps it. A whole study would double the file, so it is only named."""
    if isinstance(value, Study):
        return None
    if isinstance(value, Stored):
        return value.model_dump(mode="json", exclude_defaults=True)
    plain: JsonValue = to_jsonable_python(value)
    return plain


def changes_between(old: KnowledgeBase, new: KnowledgeBase) -> list[Change]:
    return [
        change
        for name in ("product", "note", "studies")
        for change in _changes(getattr(old, name), getattr(new, name), Place().at_field(name))
    ]


def _changes(old: Any, new: Any, place: Place) -> Iterator[Change]:
    if old is new:
        return
    if isinstance(old, Stored) and type(old) is type(new):
        if isinstance(old, Study):
            place = replace(place, earlier=old)
        for name, value in old.__dict__.items():
            if value is (other := getattr(new, name)):
                continue
            if name not in old.bookkeeping:
                yield from _changes(value, other, place.at_field(name))
            elif value != other:
                yield place.at_field(name).change("changed")
    elif are_entities(old, new):
        yield from _list_changes(old, new, place)
    elif isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            if old.get(key) != new.get(key):
                yield from _changes(old.get(key), new.get(key), place.at_key(str(key)))
    elif are_aligned(old, new):
        for position, pair in enumerate(zip(old, new, strict=True)):
            yield from _changes(*pair, place.at_position(position))
    elif old != new:
        yield place.change("changed", old, new)


def _list_changes(old: Sequence[Entity], new: Sequence[Entity], place: Place) -> Iterator[Change]:
    if len(old) == len(new):
        # An edit shares every untouched item, so a keystroke looks at one row of thousands.
        edited = [(a, b) for a, b in zip(old, new, strict=True) if a is not b]
        old, new = [a for a, _ in edited], [b for _, b in edited]
    before, after = {item.id: item for item in old}, {item.id: item for item in new}
    for item in old:
        if item.id not in after:
            yield place.at_item(item).change("removed", old=item)
    for item in new:
        if item.id not in before:
            yield place.at_item(item).change("added", new=item)
        elif before[item.id] is not item:
            yield from _changes(before[item.id], item, place.at_item(item))
    if [key for key in before if key in after] != [key for key in after if key in before]:
        yield place.change("reordered")


def in_words(change: Change) -> str:
    """ "Worn die: occurrence 4 → 2"."""
    if change.what in ("added", "removed"):
        if not change.subject:
            return f'Study "{change.study}" {change.what}'
        return f"{one_line(change.subject)}: {change.what} {_preposition(change)}"
    subject = one_line(change.subject or change.study or "Knowledge base")
    if change.what == "reordered":
        return f"{subject}: {change.field} put in another order"
    if change.old is None and change.new is None:
        return f'{subject}: "{change.field}" updated'
    return f"{subject}: {change.field} {value_words(change.old)} → {value_words(change.new)}"


def summed_up(changes: Sequence[Change]) -> str:
    if not changes:
        return "no change to the studies"
    more = f", and {counted(len(changes) - 1, 'more change')}" if len(changes) > 1 else ""
    return in_words(changes[0]) + more


def value_words(value: JsonValue) -> str:
    if value is None or value in ("", [], {}):
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return exact(value)
    if isinstance(value, list):
        text = ", ".join(map(value_words, value))
    elif isinstance(value, dict):
        text = ", ".join(f"{key} {value_words(item)}" for key, item in value.items())
    else:
        text = json.dumps(one_line(value), ensure_ascii=False)
    return text if len(text) <= _LONGEST_VALUE else text[: _LONGEST_VALUE - 1] + "…"


def _preposition(change: Change) -> str:
    return f"{'to' if change.what == 'added' else 'from'} the {change.path[-2].replace('_', ' ')}"
