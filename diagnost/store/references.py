"""Links by id: finding the ones that lead nowhere, and clearing them."""

from collections.abc import Iterator
from typing import Any

from diagnost.methods.findings import Finding
from diagnost.methods.stored import Entity, Ref, Stored, Study
from diagnost.store.model import KnowledgeBase


def dangling(base: KnowledgeBase, study: Study) -> list[Finding]:
    targets = _Targets(base)
    return [
        Finding(
            "error",
            "dangling-link",
            holder.caption(),
            f'It is linked to "{part.item or part.study}", which is not in this file.',
            item="" if holder is study else holder.id,
        )
        for holder, part in _parts(study, study)
        if isinstance(part, Ref) and not targets.has(part)
    ]


def without_dangling(base: KnowledgeBase) -> KnowledgeBase:
    studies = _cleared(base.studies, _Targets(base))
    return base if studies is base.studies else base.model_copy(update={"studies": studies})


def mentions(value: object) -> Iterator[str]:
    """A study's keys and texts, among which are the ids by which it refers to its own items."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, Stored):
        for name, member in value.__dict__.items():
            if name != "id" and name not in value.bookkeeping and not isinstance(value, Ref):
                yield from mentions(member)
    else:
        if isinstance(value, dict):
            yield from map(str, value)
        for member in _members(value):
            yield from mentions(member)


class _Targets:
    def __init__(self, base: KnowledgeBase) -> None:
        self._base = base
        self._items: dict[str, set[str]] = {}

    def has(self, ref: Ref) -> bool:
        study = self._base.find(ref.study)
        if study is None or ref.item is None:
            return study is not None
        if study.id not in self._items:
            self._items[study.id] = {holder.id for holder, _ in _parts(study, study)}
        return ref.item in self._items[study.id]


def _members(value: object) -> Any:
    if isinstance(value, Stored):
        return value.__dict__.values()
    if isinstance(value, dict):
        return value.values()
    return value if isinstance(value, tuple) else ()


def _parts(value: object, holder: Entity) -> Iterator[tuple[Entity, Stored]]:
    """Every model within the value, with the nearest item that holds it."""
    if isinstance(value, Stored):
        holder = value if isinstance(value, Entity) else holder
        yield holder, value
    for member in _members(value):
        if member and not isinstance(member, str | int | float):
            yield from _parts(member, holder)


def _cleared(value: Any, targets: _Targets) -> Any:
    """The same object wherever nothing within it had to change."""
    if isinstance(value, Ref):
        return value if targets.has(value) else None
    if not value or not isinstance(value, Stored | tuple):
        return value
    old = list(_members(value))
    new = [_cleared(member, targets) for member in old]
    if all(a is b for a, b in zip(old, new, strict=True)):
        return value
    if isinstance(value, Stored):
        return value.model_copy(update=dict(zip(value.__dict__, new, strict=True)))
    return tuple(b for a, b in zip(old, new, strict=True) if b is not None or a is None)
