"""The diagram as the lines of an outline. A line moves, and goes, with all that is under it."""

from collections.abc import Sequence

from diagnost.errors import InputError
from diagnost.methods.ishikawa.model import DEEPEST, Cause, Ishikawa
from diagnost.methods.stored import inserted, new_id, replaced

Line = tuple[int, Cause]
"""A depth, which is 0 for a branch, and what stands there."""


class Outline:
    def __init__(self, study: Ishikawa) -> None:
        self._study = study
        self.lines: list[Line] = [(len(path) - 1, path[-1]) for path in study.paths()]

    def depth(self, row: int) -> int:
        return self.lines[row][0] if 0 <= row < len(self.lines) else 0

    def cause(self, row: int) -> Cause:
        if not 0 <= row < len(self.lines):
            raise InputError("there is no cause here.", advice="Move to a branch or a cause.")
        return self.lines[row][1]

    def edit(self, row: int, **changes: object) -> Ishikawa:
        line = (self.depth(row), self.cause(row).edited(**changes))
        return self._built(replaced(self.lines, row, line))

    def insert(self, row: int) -> Ishikawa:
        """A cause under the branch above, or beside the cause above."""
        depth = max(self.depth(row - 1), self.depth(row), 1) if row else 0
        return self._built(inserted(self.lines, row, (depth, Cause(id=new_id("cause")))))

    def add_under(self, row: int, names: Sequence[str]) -> Ishikawa:
        end, depth = self._end(row), self.depth(row) + 1
        added = [(depth, Cause(id=new_id("cause"), name=name)) for name in names]
        return self._built([*self.lines[:end], *added, *self.lines[end:]])

    def remove(self, row: int) -> Ishikawa:
        return self._built([*self.lines[:row], *self.lines[self._end(row) :]])

    def indent(self, row: int, by: int) -> Ishikawa:
        if by < 0 and self.depth(row) == 0:
            raise InputError("this is a main branch already.")
        if by > 0 and (row == 0 or self.depth(row - 1) < self.depth(row)):
            raise InputError("there is nothing above it to go under.")
        end = self._end(row)
        family = [(depth + by, cause) for depth, cause in self.lines[row:end]]
        return self._built([*self.lines[:row], *family, *self.lines[end:]])

    def move(self, row: int, by: int) -> tuple[Ishikawa, int]:
        """Past its neighbour; from the end of one branch, on into the next."""
        depth, end = self.depth(row), self._end(row)
        family, rest = self.lines[row:end], [*self.lines[:row], *self.lines[end:]]
        for place in range(row + by, len(rest) + 1 if by > 0 else -1, by):
            above = rest[place - 1][0] if place else -1
            below = rest[place][0] if place < len(rest) else 0
            if below <= depth <= above + 1:
                return self._built([*rest[:place], *family, *rest[place:]]), place
        return self._study, row

    def _end(self, row: int) -> int:
        later = range(row + 1, len(self.lines))
        return next((n for n in later if self.depth(n) <= self.depth(row)), len(self.lines))

    def _built(self, lines: Sequence[Line]) -> Ishikawa:
        if any(depth > DEEPEST for depth, _ in lines):
            raise InputError(
                f"causes go {DEEPEST} levels deep.",
                advice="For more, make this cause the effect of a diagram of its own.",
            )
        return self._study.edited(branches=nested(lines))


def nested(lines: Sequence[Line]) -> tuple[Cause, ...]:
    below: dict[int, list[Cause]] = {}
    for depth, cause in reversed(lines):
        causes = tuple(reversed(below.pop(depth + 1, [])))
        same = causes == cause.causes
        below.setdefault(depth, []).append(
            cause if same else cause.model_copy(update={"causes": causes})
        )
    return tuple(reversed(below.get(0, [])))
