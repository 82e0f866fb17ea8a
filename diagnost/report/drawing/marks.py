"""Labels on a chart, placed so that no two collide."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from diagnost.report.drawing import svg
from diagnost.report.drawing.svg import Label
from diagnost.report.paper import FIGURE

Box = tuple[float, float, float, float]
"""Left, top, right, bottom."""

_LANE = 15


def flags(marks: Sequence[tuple[float, str]], top: float, height: float) -> tuple[float, str]:
    """Upright lines through a frame, named in lanes above it. Also gives the frame's top."""
    ends: list[float] = []
    placed = []
    for x, name in sorted(marks):
        words = svg.label(name, FIGURE.width - 4, "halo", 10.5, 1)
        left = min(max(x - words.width / 2, 2), FIGURE.width - 2 - words.width)
        lane = next((n for n, end in enumerate(ends) if end + 8 <= left), len(ends)) if name else 0
        if name:
            ends[lane : lane + 1] = [left + words.width]
        placed.append((x, left + words.width / 2, lane, words))
    frame = top + len(ends) * _LANE + 6
    lines = (
        svg.path("mark", "M", x, frame - 4 - n * _LANE, "V", frame + height)
        for x, _, n, _ in placed
    )
    names = (words.around(x, frame - 11 - n * _LANE) for _, x, n, words in placed)
    return frame, "".join((*lines, *names))


@dataclass
class Placer:
    frame: Box
    taken: list[Box] = field(default_factory=list)

    def beside(self, x: float, y: float, words: Label) -> str:
        """The label at the nearest free place, on a leader if that is far; '' if none is free."""
        for reach, left, top in _places(x, y, words.width, words.height):
            box = (left, top, left + words.width, top + words.height)
            if self._free(box):
                self.taken.append(box)
                end = (min(max(x, box[0]), box[2]), min(max(y, box[1]), box[3]))
                leader = svg.polyline([(x, y), end], "leader") if reach > 8 else ""
                return leader + words.at(left, top)
        return ""

    def above(self, x: float, y: float, words: Label) -> str:
        """The label over its point if there is room, or under it; else wherever there is."""
        for top in (y - 4 - words.height, y + 4):
            for left in (x - words.width / 2, x - words.width - 2, x + 6):
                if self._free(box := (left, top, left + words.width, top + words.height)):
                    self.taken.append(box)
                    return words.at(left, top)
        return self.beside(x, y, words)

    def along(self, y: float, words: Label) -> str:
        """The label of a level line: at a free place on it, from the left."""
        left, _, right, _ = self.frame
        for x in range(int(left) + 5, int(right), 20):
            for top in (y - words.height - 1, y + 2):
                if self._free(box := (x, top, x + words.width, top + words.height)):
                    self.taken.append(box)
                    return words.at(x, top)
        return self.beside((left + right) / 2, y, words)

    def _free(self, box: Box) -> bool:
        left, top, right, bottom = box
        a, b, c, d = self.frame
        inside = a <= left and b <= top and right <= c and bottom <= d
        return inside and not any(
            left < c + 1 and a - 1 < right and top < d and b < bottom for a, b, c, d in self.taken
        )


def _places(
    x: float, y: float, width: float, height: float
) -> Iterator[tuple[float, float, float]]:
    for reach in (6, 16, 30, 46, 64, 90):
        for across, down in ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)):
            left = x + across * (reach + width / 2) - width / 2
            yield reach, left, y + down * (reach + height / 2) - height / 2
