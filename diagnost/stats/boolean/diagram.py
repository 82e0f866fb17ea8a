"""A finished decision diagram, plain or zero-suppressed."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import compress, count


@dataclass(frozen=True)
class Diagram:
    """Nodes 0 and 1 are the constants. Each other node comes after its two branches."""

    variables: Sequence[int]
    """The variable that each level asks about."""
    level: Sequence[int]
    low: Sequence[int]
    high: Sequence[int]
    root: int

    def pruned(self) -> "Diagram":
        """Without the nodes that the root does not lead to."""
        level, low, high = self.level, self.low, self.high
        place = renumbered(low, high, [self.root])
        return Diagram(
            self.variables,
            [level[node] for node in place],
            [place[low[node]] for node in place],
            [place[high[node]] for node in place],
            place[self.root],
        )


def renumbered(low: Sequence[int], high: Sequence[int], roots: Collection[int]) -> dict[int, int]:
    """For each node that the roots lead to, its number once all others are gone."""
    last = max(1, *roots)
    used = bytearray(last + 1)
    for node in (0, 1, *roots):
        used[node] = 1
    for node in range(last, 1, -1):
        if used[node]:
            used[low[node]] = used[high[node]] = 1
    return dict(zip(compress(count(), used), count()))


def chain(variables: Sequence[int], *, any_of: bool) -> Diagram:
    """A single OR or AND. Read as zero-suppressed, the same diagram holds its minimal sets."""
    size, settled = len(variables), int(any_of)
    onward = [0, 1, 1 - settled, *range(2, size + 1)]
    decided = [0, 1, *[settled] * size]
    low, high = (onward, decided) if any_of else (decided, onward)
    return Diagram(variables, [size, size, *range(size - 1, -1, -1)], low, high, size + 1)
