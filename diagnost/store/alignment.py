"""Matching the rows of two spreadsheets, whose ids say only where each row stood."""

from collections.abc import Sequence
from difflib import SequenceMatcher

from diagnost.methods.stored import Entity, Study
from diagnost.store.diff import are_entities
from diagnost.store.model import KnowledgeBase
from diagnost.store.references import mentions

_NAMES = ("id", "origin")


def aligned(old: KnowledgeBase, new: KnowledgeBase) -> KnowledgeBase:
    """`old` under the names that `new` uses, so that a diff shows only what people changed."""
    studies = list(old.studies)
    for place, (before, after) in enumerate(zip(old.studies, new.studies, strict=False)):
        if type(before) is type(after):
            studies[place] = _aligned_study(before, after, old.product)
    return old.model_copy(update={"product": new.product, "studies": tuple(studies)})


def _aligned_study(old: Study, new: Study, file_name: str) -> Study:
    changes: dict[str, object] = {"id": new.id}
    if old.title == file_name:
        changes["title"] = new.title
    referred_to = set(mentions(old))
    for name, items in old.__dict__.items():
        if are_entities(items) and referred_to.isdisjoint(item.id for item in items):
            changes[name] = _aligned_rows(items, getattr(new, name))
    return old.model_copy(update=changes)


def _aligned_rows(old: Sequence[Entity], new: Sequence[Entity]) -> tuple[Entity, ...]:
    """Rows match if equal, else by their texts, their caption, or the rows they stand between."""
    partner: dict[int, int] = {}
    for key in (_values, _texts, _caption):
        free: dict[object, list[int]] = {}
        for place in sorted(set(range(len(new))) - set(partner.values()), reverse=True):
            free.setdefault(key(new[place]), []).append(place)
        for place, row in enumerate(old):
            if place not in partner and (places := free.get(key(row))):
                partner[place] = places.pop()
    taken = set(partner.values())
    marks = [partner.get(place, -1) for place in range(len(old))]
    for sort, *bounds in SequenceMatcher(None, marks, range(len(new)), False).get_opcodes():
        if sort == "replace":
            before = [place for place in range(*bounds[:2]) if place not in partner]
            after = [place for place in range(*bounds[2:]) if place not in taken]
            partner.update(zip(before, after, strict=False))
    return tuple(
        _renamed(row, new[partner[place]])
        if place in partner
        else row.model_copy(update={"id": f"old-{row.id}"})
        for place, row in enumerate(old)
    )


def _values(row: Entity) -> object:
    return repr([value for name, value in row.__dict__.items() if name not in _NAMES])


def _texts(row: Entity) -> object:
    fields = row.__dict__.items()
    return tuple(text for name, text in fields if isinstance(text, str) and name not in _NAMES)


def _caption(row: Entity) -> object:
    return row.caption()


def _renamed(old: Entity, new: Entity) -> Entity:
    changes = {name: getattr(new, name) for name in _NAMES if name in new.__dict__}
    for name, items in old.__dict__.items():
        if are_entities(items):
            changes[name] = _aligned_rows(items, getattr(new, name))
    return old.model_copy(update=changes)
