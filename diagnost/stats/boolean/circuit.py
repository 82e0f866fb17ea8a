"""The diagrams of all modules, joined into one list of nodes that a single pass can evaluate."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from diagnost.stats.boolean.diagram import Diagram
from diagnost.stats.boolean.formula import FALSE, TRUE

FIRST_EVENT = 2


@dataclass(frozen=True)
class Circuit:
    """Places 0 and 1 are the constants, the events follow, and then the nodes.

    A node is (asked, low, high): three earlier places. It asks about an event or about the root
    of a module alike.
    """

    events: int
    asked: Sequence[int]
    low: Sequence[int]
    high: Sequence[int]
    root: int

    @property
    def first_node(self) -> int:
        return FIRST_EVENT + self.events

    def nodes(self) -> Iterator[tuple[int, int, int]]:
        return zip(self.asked, self.low, self.high, strict=True)

    def node(self, place: int) -> tuple[int, int, int]:
        at = place - FIRST_EVENT - self.events
        return self.asked[at], self.low[at], self.high[at]


def joined(events: int, top: int, diagrams: Iterable[tuple[int, Diagram]]) -> Circuit:
    """`diagrams` are by the number of their module's top, each before those that use it."""
    place = {FALSE: 0, TRUE: 1} | {event: FIRST_EVENT + event for event in range(events)}
    asked: list[int] = []
    low: list[int] = []
    high: list[int] = []
    for number, diagram in diagrams:
        start = FIRST_EVENT + events + len(asked)
        moved = [0, 1, *range(start, start + len(diagram.level) - 2)]
        variables = [place[each] for each in diagram.variables]
        asked += map(variables.__getitem__, diagram.level[2:])
        low += map(moved.__getitem__, diagram.low[2:])
        high += map(moved.__getitem__, diagram.high[2:])
        place[number] = moved[diagram.root]
    return Circuit(events, asked, low, high, place[top])
