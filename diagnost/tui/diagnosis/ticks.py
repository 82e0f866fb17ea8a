"""The list in which a technician ticks, or searches for, what they already see."""

from typing import NamedTuple

from textual import events
from textual.content import Content
from textual.message import Message
from textual.widget import Widget

from diagnost.methods.diagnosis.answers import askable, question_of
from diagnost.methods.diagnosis.model import DiagnosisStudy, Sign
from diagnost.store.unfinished import Given
from diagnost.text import folded
from diagnost.tui.diagnosis.cards import MUTED, line, safety, stacked
from diagnost.tui.diagnosis.choices import choices_of, said

_NEAR_ENOUGH = 80
_LONGEST_SOUGHT = 40
_MOST_RANGES = 4


class Tick(NamedTuple):
    sign: Sign
    level: str
    """'' on the one line of a finely cut measurement, which leads to typing the reading."""
    label: str

    def is_given(self, given: Given) -> bool:
        answer = given.get(self.sign.id)
        if not self.level:
            return answer is not None
        place = None if answer is None else self.sign.level_of(answer)
        return place is not None and self.sign.levels[place] == self.level


def ticks_of(study: DiagnosisStudy) -> list[Tick]:
    """Complaints first, and what tells nothing last. Unticked is not checked, and never "no"."""
    parts = {part for sign in study.signs for part in sign.parts}
    signs = sorted(askable(study), key=lambda s: (not s.evident, not (s.cells or s.id in parts)))
    return [tick for sign in signs for tick in _ticks(sign)]


def _ticks(sign: Sign) -> list[Tick]:
    if len(sign.cuts) >= _MOST_RANGES:
        return [Tick(sign, "", f"{sign.caption()}: a reading…")]
    return [
        Tick(sign, choice.level, sign.caption() + ("" if sign.yes_no else f": {choice.label}"))
        for choice in choices_of(sign)
        if not (sign.yes_no and choice.key == "n")
    ]


def matching(ticks: list[Tick], sought: str) -> list[Tick]:
    """Hits in the name, then in the question; failing both, near misses of spelling."""
    words = folded(sought).split()
    texts = [
        (tick, folded(tick.label), folded(f"{tick.label} {tick.sign.question}")) for tick in ticks
    ]
    hits = [
        (not all(word in label for word in words), tick)
        for tick, label, text in texts
        if all(word in text for word in words)
    ]
    if hits:
        return [tick for _, tick in sorted(hits, key=lambda hit: hit[0])]
    from rapidfuzz.fuzz import partial_ratio

    near = [(sum(partial_ratio(w, text) for w in words) / len(words), t) for t, _, text in texts]
    return [tick for score, tick in sorted(near, key=lambda hit: -hit[0]) if score >= _NEAR_ENOUGH]


class TickList(Widget):
    """The screen hands it the keys, so that they are taken strictly in the order typed."""

    class Clicked(Message):
        pass

    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__()
        self.sought = ""
        self._all: list[Tick] = []
        self._found: list[Tick] = []
        self._given: Given = {}
        self._cursor = self._top = 0

    @property
    def current(self) -> Tick | None:
        return self._found[self._cursor] if self._found else None

    def load(self, study: DiagnosisStudy) -> None:
        self._all = ticks_of(study)
        self.search("")

    def show(self, given: Given) -> None:
        self._given = given
        self.refresh()

    def search(self, sought: str, *, stay: bool = False) -> None:
        at = self.current if stay else None
        self.sought, self._found = sought, matching(self._all, sought)
        self._cursor = self._found.index(at) if at in self._found else 0

    def press(self, key: str, typed: str) -> bool:
        """Whether the key was one for the search."""
        if self.sought and key in ("escape", "backspace"):
            self.search(self.sought[:-1] if key == "backspace" else "")
        elif typed and (self.sought or typed not in " ?/"):
            self.search((self.sought + typed)[:_LONGEST_SOUGHT])
        else:
            return False
        return True

    def move(self, by: int) -> None:
        self._cursor = max(0, min(len(self._found) - 1, self._cursor + by))

    def heading(self) -> Content:
        keys = "Enter ticks it; Esc shows all." if self.sought else "Space ticks; Enter goes on."
        box = Content.styled(f"{self.sought}_".ljust(24), "bold underline")
        title = line("What do you already see?", "bold") + "  " + line(keys)
        return stacked([title, line("Type to search:", MUTED) + " " + box])

    def detail(self) -> Content:
        tick = self.current
        return stacked([*safety(tick.sign), line(question_of(tick.sign), MUTED)] if tick else [])

    def render(self) -> Content:
        if not self._found:
            return line("Nothing matches. Try another word; the checks will cover the rest.", MUTED)
        height = max(1, self.size.height - 1)
        self._top = max(0, min(self._top, self._cursor), self._cursor - height + 1)
        rows = [self._row(place) for place in range(len(self._found))[self._top :][:height]]
        above, below = self._top, len(self._found) - self._top - len(rows)
        more = [f"{arrow} {count} more" for arrow, count in (("↑", above), ("↓", below)) if count]
        return stacked([*rows, Content.styled("      " + "   ".join(more), MUTED)])

    def _row(self, place: int) -> Content:
        tick, here = self._found[place], place == self._cursor
        ticked = tick.is_given(self._given)
        row = Content(f"{'▸' if here else ' '} [{'x' if ticked else ' '}] ") + line(tick.label)
        unsaid = not tick.level or (tick.sign.yes_no and not ticked)
        if unsaid and tick.sign.id in self._given:
            row += Content("  ") + line(f"({said(tick.sign, self._given[tick.sign.id])})", MUTED)
        row = row.truncate(self.size.width, ellipsis=True, pad=True)
        return row.stylize("bold reverse" if here else "bold $text-accent" if ticked else "none")

    def on_click(self, event: events.Click) -> None:
        if event.y < min(self.size.height - 1, len(self._found) - self._top):
            self._cursor = self._top + event.y
            self.post_message(self.Clicked())
