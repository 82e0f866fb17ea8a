"""A system as an outline: flat lines, each of which names the line that it stands under."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Annotated, Self

from pydantic import Field, model_validator

from diagnost.methods.stored import Entities, Entity, Id, Ref, Study
from diagnost.methods.system.failures import Amount, Failure

_LONGEST_PATH = 30


class Item(Entity):
    name: str = Field("", description="What it is called.")
    type: str
    k: int | None = Field(None, ge=1, description="For a vote: how many of its inputs it takes.")
    parent: Id | None = Field(None, description="The id of the line that it stands under.")
    repeats: Id | None = Field(
        None, description="The id of another line: this is the very same thing, in a second place."
    )
    failure: Annotated[Failure, Field(discriminator="model")] | None = Field(
        None, description="How it fails; null if that is not known yet."
    )
    life: Ref | None = Field(None, description="The life study that gives its failure model.")
    note: str = Field("", description="A description, or where its figure is from.")

    @property
    def is_group(self) -> bool:
        """Whether it is a gate or a group, which other lines may stand under."""
        return not self.repeats and self.type not in ("event", "part", "true", "false", "wire")

    @property
    def can_fail(self) -> bool:
        """Whether it is a basic event or a part, which has a failure model of its own."""
        return not self.repeats and self.type in ("event", "part")

    def caption(self) -> str:
        return self.name or (f"repeat of {self.repeats}" if self.repeats else "unnamed line")


class System(Study):
    time: Amount | None = Field(None, description="The mission time, in `unit`.")
    unit: str = Field("h", description="The unit of all times and rates.")
    items: Entities[Item] = Field((), description="The lines of the outline.")

    @model_validator(mode="after")
    def _a_sound_outline(self) -> Self:
        by_id = {item.id: item for item in self.items}
        if faults := [fault for item in self.items for fault in _misplaced(item, by_id)]:
            raise ValueError("; ".join(faults[:20]))
        below = defaultdict(list)
        for item in self.items:
            below[item.parent].append(item.repeats or item.id)
        try:
            bottom_up(by_id, lambda each: below.get(each, ()))
        except Cycle as cycle:
            raise ValueError(cycle.described(lambda each: by_id[each].caption())) from None
        return self


def _misplaced(item: Item, by_id: dict[str, Item]) -> Iterator[str]:
    name = f'"{item.caption()}"'
    if item.parent and item.parent not in by_id:
        yield f'{name} stands under "{item.parent}", which is not defined'
    elif item.parent and not by_id[item.parent].is_group:
        yield f'{name} stands under "{by_id[item.parent].caption()}", which takes no inputs'
    if item.repeats and item.repeats not in by_id:
        yield f'the line "{item.id}" repeats "{item.repeats}", which is not defined'
    elif item.repeats and by_id[item.repeats].repeats:
        yield f'the line "{item.id}" repeats "{item.repeats}", which is a repeat itself'


class Cycle(Exception):
    def __init__(self, path: Sequence[str]) -> None:
        self.path = path

    def described(self, name: Callable[[str], str] = str) -> str:
        names = [name(each) for each in self.path]
        if len(names) > _LONGEST_PATH:
            names[_LONGEST_PATH - 5 : -5] = [f"({len(names) - _LONGEST_PATH:,} more)"]
        return f"there is a cycle: {' → '.join(names)}"


def bottom_up(starts: Iterable[str], inputs: Callable[[str], Iterable[str]]) -> list[str]:
    """All that `starts` lead to, each after its inputs. Raises Cycle if that cannot be."""
    done: dict[str, None] = {}
    path: dict[str, None] = {}
    waiting = [iter(starts)]
    while waiting:
        each = next(waiting[-1], None)
        if each is None:
            waiting.pop()
            if path:
                done[path.popitem()[0]] = None
        elif each in path:
            steps = list(path)
            raise Cycle([*steps[steps.index(each) :], each])
        elif each not in done:
            path[each] = None
            waiting.append(iter(inputs(each)))
    return list(done)
