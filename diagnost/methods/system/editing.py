"""Changing an outline. Each change gives the study with its lines in reading order."""

from collections.abc import Iterable
from typing import Generic, TypeVar

from diagnost.errors import InputError
from diagnost.methods.stored import inserted, new_id
from diagnost.methods.system.dialect import REPEAT, Dialect
from diagnost.methods.system.figures import failure_text, parse_failure
from diagnost.methods.system.model import Item, System
from diagnost.methods.system.outline import Outline

S = TypeVar("S", bound=System)
FROM_LIFE_DATA = "from life data"
# What belongs to a line's place, rather than to the thing that stands there.
_PLACE = ("parent", "link")
_DEEPEST_INDENT = 12


class Editor(Generic[S]):
    def __init__(self, study: S, dialect: Dialect) -> None:
        self.study, self.dialect = study, dialect
        self.outline = Outline(study.items)
        self.lines = [item for item, _ in self.outline.rows]

    def thing(self, row: int) -> Item:
        """What stands in this row: for a repeat, the line that it repeats."""
        return self.outline.original(self.lines[row])

    def depth(self, row: int) -> int:
        return min(self.outline.rows[row][1], _DEEPEST_INDENT)

    def with_lines(self, lines: Iterable[Item]) -> S:
        return self.study.edited(items=tuple(item for item, _ in Outline(lines).rows))

    def with_changed(self, *changed: Item) -> S:
        return self.with_lines(self._replaced(*changed))

    def _replaced(self, *changed: Item) -> list[Item]:
        by_id = {item.id: item for item in changed}
        return [by_id.get(item.id, item) for item in self.lines]

    def insert(self, row: int) -> S:
        """Under the line above if that takes inputs, and else beside it."""
        above = self.lines[row - 1] if row else None
        parent, lines = above.parent if above else None, self.lines
        # A fault tree's first line is its top event, and the second can only be a cause of it.
        opens_tree = row == 1 and not self.dialect.counts_success
        if above and (above.is_group or (opens_tree and above.can_fail)):
            parent, lines = above.id, self._replaced(self._as_group(above))
        blank = self.dialect.item(id=new_id("i"), type=self.dialect.leaf, parent=parent)
        return self.with_lines(inserted(lines, row, blank))

    def remove(self, row: int) -> S:
        """With all under it. What is also used elsewhere moves there."""
        lines, gone = list(self.lines), self.lines[row].id
        while True:
            kept = Outline(item for item in lines if item.id != gone).rows
            alive = {item.id for item, _ in kept}
            heir = next((i for i, _ in kept if i.repeats and i.repeats not in alive), None)
            if heir is None:
                return self.with_lines(self._ungrouped([i for i, _ in kept], self.lines[row]))
            ids = [item.id for item in lines]
            here, there = ids.index(heir.id), ids.index(heir.repeats or "")
            gone = heir.id if gone == heir.repeats else gone
            lines[here], lines[there] = _placed(lines[there], heir), _placed(heir, lines[there])

    def move(self, row: int, step: int) -> tuple[S, int]:
        """Past its neighbour under the same line, with all that is under either."""
        item = self.lines[row]
        siblings = self.outline.children(item.parent)
        to = siblings.index(item) + step
        if not 0 <= to < len(siblings):
            return self.study, row
        swapped = {item.id: siblings[to], siblings[to].id: item}
        study = self.with_lines(swapped.get(line.id, line) for line in self.lines)
        return study, study.items.index(item)

    def indent(self, row: int, step: int) -> S:
        item = self.lines[row]
        if step < 0:
            if item.parent is None:
                return self.study
            raised = item.edited(parent=self.outline.by_id[item.parent].parent)
            return self.with_lines(self._ungrouped(self._replaced(raised), item))
        siblings = self.outline.children(item.parent)
        if not (place := siblings.index(item)):
            raise InputError("there is no line above at this level for it to go under.")
        above = siblings[place - 1]
        if above.repeats:
            name = self.outline.original(above).caption()
            raise InputError(f'that line only repeats "{name}". Add to it where it first stands.')
        return self.with_changed(self._as_group(above), item.edited(parent=above.id))

    def _as_group(self, item: Item) -> Item:
        return item if item.is_group else item.edited(type=self.dialect.usual_group)

    def _ungrouped(self, lines: list[Item], left: Item) -> list[Item]:
        """A line that became a group by indenting turns back when its last input has `left`."""
        if any(item.parent == left.parent for item in lines):
            return lines
        return [
            item.edited(type=self.dialect.leaf)
            if item.id == left.parent and item.type == self.dialect.usual_group
            else item
            for item in lines
        ]

    def rename(self, row: int, text: str) -> S:
        """The name of another line makes this one a repeat of it."""
        item, name = self.lines[row], text.strip()
        other = self.outline.named(name)
        if other is None or other.id == item.id:
            return self.with_changed(item.edited(name=name, repeats=None))
        if self.outline.children(item.id) or item.failure or item.life:
            raise InputError(
                f'"{other.name}" is in use, and one name means one and the same thing.',
                advice="Choose another name, or type this one on a new line to repeat it.",
            )
        repeat = _placed(self.dialect.item(id=item.id, type=self.dialect.leaf), item)
        followers = (line for line in self.lines if line.repeats == item.id)
        return self.with_changed(*(i.edited(repeats=other.id) for i in (repeat, *followers)))

    def type_text(self, row: int) -> str:
        item = self.lines[row]
        if item.repeats:
            return REPEAT
        return self.dialect.type_text(item.type, item.k, len(self.outline.children(item.id)))

    def retype(self, row: int, text: str) -> S:
        if text == self.type_text(row):
            return self.study
        item = self.thing(row)
        if text.strip() and not item.name and not self.dialect.type_named(text):
            # Going down from a group's type leaves the cursor here, where a name is meant.
            return self.rename(row, text)
        typed = self.dialect.parse_type(text.strip() or self.dialect.leaf)
        k = (item.k or 2) if typed.k is None else typed.k
        changed = item.edited(type=typed.type, k=k if typed.type == self.dialect.vote else None)
        if self.outline.children(item.id) and not changed.is_group:
            raise InputError(f'"{item.caption()}" has inputs. Move or delete them first.')
        return self.with_changed(changed)

    def figure_text(self, row: int) -> str:
        item = self.thing(row)
        if not item.can_fail:
            return ""
        if item.life:
            return FROM_LIFE_DATA
        return failure_text(item.failure, works=self.dialect.counts_success)

    def refigure(self, row: int, text: str) -> S:
        """A typed figure takes the place of a link to life data."""
        if text == self.figure_text(row):
            return self.study
        item = self.thing(row)
        if self.outline.children(item.id):
            raise InputError(f'"{item.caption()}" gets its figure from the lines under it.')
        failure = parse_failure(text, works=self.dialect.counts_success, unit=self.study.unit)
        leaf = item.edited(type=self.dialect.leaf, k=None, failure=failure, life=None)
        return self.with_changed(leaf)


def _placed(item: Item, where: Item) -> Item:
    return item.edited(**{key: value for key, value in where if key in _PLACE})
