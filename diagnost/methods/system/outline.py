"""The lines of a system, indexed as a tree."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Generic, TypeVar

from diagnost.methods.system.model import Item, bottom_up
from diagnost.text import folded

L = TypeVar("L", bound=Item)


class Outline(Generic[L]):
    def __init__(self, items: Iterable[L]) -> None:
        self.by_id = {item.id: item for item in items}
        self._children: dict[str | None, list[L]] = {}
        for item in self.by_id.values():
            self._children.setdefault(item.parent, []).append(item)

    def children(self, parent: str | None) -> Sequence[L]:
        """The lines right under this one; for None, those at the margin."""
        return self._children.get(parent, ())

    def inputs(self, parent: str | None) -> list[L]:
        """The same, without those on which nothing has been typed yet."""
        return [item for item in self.children(parent) if not self.is_blank(item)]

    def is_blank(self, item: L) -> bool:
        return item.can_fail and not (item.name or item.failure or item.life)

    def original(self, item: L) -> L:
        return self.by_id[item.repeats] if item.repeats else item

    @cached_property
    def rows(self) -> list[tuple[L, int]]:
        """Every line with its depth, as they are read."""
        return list(self.walk(self.children(None)))

    def walk(self, roots: Sequence[L]) -> Iterator[tuple[L, int]]:
        stack = [(root, 0) for root in reversed(roots)]
        while stack:
            item, depth = stack.pop()
            yield item, depth
            stack += [(child, depth + 1) for child in reversed(self.children(item.id))]

    def needed_by(self, tops: Iterable[L]) -> list[L]:
        """The tops and all that they depend on, once each, inputs first."""
        below = {
            parent: [child.repeats or child.id for child in self.inputs(parent)]
            for parent in self._children
        }
        order = bottom_up((top.repeats or top.id for top in tops), lambda each: below.get(each, ()))
        return [self.by_id[each] for each in order]

    @cached_property
    def repeated(self) -> Counter[str]:
        """By id, in how many further places a line stands."""
        return Counter(item.repeats for item in self.by_id.values() if item.repeats)

    def named(self, name: str) -> L | None:
        originals = [item for item in self.by_id.values() if not item.repeats and item.name]
        exact = next((item for item in originals if item.name == name), None)
        key = folded(name)
        return exact or next((item for item in originals if folded(item.name) == key), None)
