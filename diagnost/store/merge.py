"""Three-way merge by id. What both sides changed differently is a conflict, and is named."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import JsonValue

from diagnost.errors import InputError
from diagnost.methods.stored import Entity, Stored, Study
from diagnost.store.diff import Place, are_aligned, are_entities, recorded, value_words
from diagnost.store.history import with_entry
from diagnost.store.model import Change, KnowledgeBase
from diagnost.store.references import dangling, mentions, without_dangling

Side = Literal["ours", "theirs"]

_ABSENT: Any = object()


@dataclass(frozen=True)
class Conflict:
    path: tuple[str, ...]
    where: str
    message: str
    base: JsonValue = None
    ours: JsonValue = None
    theirs: JsonValue = None

    def __str__(self) -> str:
        return f"{self.where}: {self.message}"


@dataclass(frozen=True)
class Merged:
    base: KnowledgeBase
    conflicts: Sequence[Conflict]


def merge_bases(
    ancestor: KnowledgeBase, ours: KnowledgeBase, theirs: KnowledgeBase, prefer: Side = "ours"
) -> Merged:
    """In a conflict the result holds the preferred side's value, and its history the other's."""
    merging = _Merging(prefer)
    fields = {
        name: merging.value(
            getattr(ancestor, name),
            getattr(ours, name),
            getattr(theirs, name),
            Place().at_field(name),
        )
        for name in ("product", "note", "studies", "revisions")
    }
    merged = ours.model_copy(update={**fields, "history": _united_history(ours, theirs)})
    conflicts = [*merging.conflicts, *_broken_links(merged, ours, theirs)]
    if len(conflicts) > len(merging.conflicts):
        merged = without_dangling(merged)
    if merging.overruled:
        merged = with_entry(merged, merging.overruled, f"Merge conflict: {prefer} kept")
    return Merged(merged, conflicts)


def _united_history(ours: KnowledgeBase, theirs: KnowledgeBase) -> tuple[Entity, ...]:
    entries = {entry.id: entry for entry in ours.history}
    for entry in theirs.history:
        if entry.id not in entries or not entries[entry.id].reason:
            entries[entry.id] = entry
    return tuple(sorted(entries.values(), key=lambda entry: entry.when))


def _broken_links(merged: KnowledgeBase, *sides: KnowledgeBase) -> list[Conflict]:
    known = {f for side in sides for study in side.studies for f in dangling(side, study)}
    message = "one side linked it to something that the other deleted. The link is cleared."
    return [
        Conflict(("studies", study.id), f"{study.caption()} › {finding.where}", message)
        for study in merged.studies
        for finding in dangling(merged, study)
        if finding not in known
    ]


class _Merging:
    def __init__(self, prefer: Side) -> None:
        self._prefer = prefer
        self.conflicts: list[Conflict] = []
        self.overruled: list[Change] = []

    def value(self, base: Any, ours: Any, theirs: Any, place: Place) -> Any:
        if ours == theirs or theirs == base:
            return ours
        if ours == base:
            return theirs
        if isinstance(ours, Stored) and type(ours) is type(theirs) is type(base):
            return self._model(base, ours, theirs, place)
        if are_entities(base, ours, theirs):
            return self._entities(base, ours, theirs, place)
        if all(isinstance(side, dict) for side in (base, ours, theirs)):
            return self._keys(base, ours, theirs, place)
        if are_aligned(base, ours, theirs):
            rows = enumerate(zip(base, ours, theirs, strict=True))
            return tuple(self.value(a, b, c, place.at_position(at)) for at, (a, b, c) in rows)
        return self._conflict(base, ours, theirs, place)

    def _model(self, base: Stored, ours: Stored, theirs: Stored, place: Place) -> Stored:
        sides = {name: [getattr(s, name) for s in (base, ours, theirs)] for name in ours.__dict__}
        fields = {
            name: mine | {key: new for key, new in other.items() if was.get(key) != new}
            if name in ours.bookkeeping
            else self.value(was, mine, other, place.at_field(name))
            for name, (was, mine, other) in sides.items()
        }
        if isinstance(ours, Study):
            fields |= self._still_used(ours.model_copy(update=fields), ours, theirs, place)
        try:
            return ours.edited(**fields)
        except InputError:
            pass
        # Two edits, each valid, may be invalid together. Take every one that can be taken.
        kept = ours if self._prefer == "ours" else theirs
        for name, value in fields.items():
            try:
                kept = kept.edited(**{name: value})
            except InputError as error:
                clash = f"the two sides' edits cannot hold together ({error.problem.rstrip('.')})"
                was, mine, other = sides[name]
                self._conflict(was, mine, other, place.at_field(name), clash)
        return kept

    def _still_used(
        self, merged: Study, ours: Stored, theirs: Stored, place: Place
    ) -> dict[str, tuple[Entity, ...]]:
        """The lists, with each item back that one side deleted and the other came to refer to."""
        lists: dict[str, tuple[Entity, ...]] = {}
        used = set(mentions(merged))
        for deleter, keeper, side in ((ours, theirs, "ours"), (theirs, ours, "theirs")):
            newly_used = used.difference(mentions(deleter))
            for name, items in keeper.__dict__.items():
                if not are_entities(items):
                    continue
                missing = newly_used - {item.id for item in getattr(merged, name)}
                for item in (item for item in items if item.id in missing):
                    lists[name] = (*lists.get(name, getattr(merged, name)), item)
                    at = place.at_field(name).at_item(item)
                    message = f"{side} deleted it, and the other side refers to it. It is kept."
                    self.conflicts.append(Conflict(at.path, at.in_words(), message))
        return lists

    def _keys(self, base: Any, ours: Any, theirs: Any, place: Place) -> dict[Any, Any]:
        merged = {}
        for key in ours | theirs:
            sides = [side.get(key, _ABSENT) for side in (base, ours, theirs)]
            at = place if sides[1] == sides[2] else place.at_key(str(key))
            merged[key] = self.value(sides[0], sides[1], sides[2], at)
        return {key: value for key, value in merged.items() if value is not _ABSENT}

    def _entities(self, base: Any, ours: Any, theirs: Any, place: Place) -> tuple[Entity, ...]:
        was, mine, other = ({item.id: item for item in side} for side in (base, ours, theirs))
        merged = (
            self.value(
                was.get(key, _ABSENT),
                mine.get(key, _ABSENT),
                other.get(key, _ABSENT),
                place.at_item(mine.get(key) or other[key]),
            )
            for key in _merged_order(list(was), list(mine), list(other))
        )
        return tuple(item for item in merged if item is not _ABSENT)

    def _conflict(self, base: Any, ours: Any, theirs: Any, place: Place, why: str = "") -> Any:
        plain = [None if side is _ABSENT else recorded(side) for side in (base, ours, theirs)]
        kept, lost = (ours, theirs) if self._prefer == "ours" else (theirs, ours)
        if ours is _ABSENT or theirs is _ABSENT:
            deleter, editor = ("ours", "theirs") if ours is _ABSENT else ("theirs", "ours")
            message = f"{deleter} deleted it, and {editor} changed it. It is kept."
            kept = theirs if ours is _ABSENT else ours
        else:
            was, mine, other = map(value_words, plain)
            why = why or f"it was {was}; ours has {mine}, and theirs has {other}"
            if base is _ABSENT and isinstance(ours, Entity):
                why = "both sides added it under one id, with different contents"
            message = f"{why}. The result has {self._prefer}."
            self.overruled.append(place.change("changed", lost, kept))
        self.conflicts.append(Conflict(place.path, place.in_words(), message, *plain))
        return kept


def _merged_order(base: list[str], ours: list[str], theirs: list[str]) -> list[str]:
    """The order of the side that reordered, with the other's new ids after their neighbours."""
    known, kept = set(base), set(ours)
    unmoved = [key for key in ours if key in known] == [key for key in base if key in kept]
    shared = known & set(theirs)
    theirs_moved = [key for key in theirs if key in known] != [k for k in base if k in shared]
    leading, other = (theirs, ours) if unmoved and theirs_moved else (ours, theirs)
    present = set(leading)
    following: dict[str | None, list[str]] = {}
    previous = None
    for key in other:
        if key in present:
            previous = key
        else:
            following.setdefault(previous, []).append(key)
    in_other = set(other)
    order: list[str] = []
    waiting = following.get(None, [])
    for key in leading:
        # What the leading side added at the same spot goes first.
        if key in in_other:
            order += waiting
            waiting = following.get(key, [])
        order.append(key)
    return order + waiting
