"""How the technician's screen is laid out."""

from textual.app import ComposeResult
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.widgets import Static

from diagnost.tui.diagnosis.cards import MUTED, line
from diagnost.tui.diagnosis.choices import said
from diagnost.tui.diagnosis.standing import Standing, answers_so_far
from diagnost.tui.diagnosis.ticks import TickList
from diagnost.tui.diagnosis.visit import Advice, Phase

_WIDE, _TALL = 120, 34
_SIDE, _MARGINS = 46, 3
# So that the ranking stays where it is from one check to the next.
_CARD_LINES = 8


class Panes(Horizontal):
    DEFAULT_CSS = f"""
    Panes {{
        #main {{ padding: 0 1; scrollbar-size-vertical: 1; }}
        #last {{ height: 1; text-wrap: nowrap; text-overflow: ellipsis; }}
        #card {{ link-style: none; link-color: $foreground; }}
        #detail {{ min-height: 1; max-height: 4; }}
        TickList {{ height: 2fr; min-height: 4; }}
        #side {{ width: {_SIDE}; padding: 1; border-left: solid $panel-lighten-2; }}
    }}
    """

    def __init__(self) -> None:
        super().__init__()
        self.ticks = TickList()
        self.main = VerticalScroll(id="main", can_focus=False)

    @property
    def card_width(self) -> int:
        width = self.app.size.width
        return width - _MARGINS - (_SIDE if width >= _WIDE else 0)

    def compose(self) -> ComposeResult:
        with self.main:
            yield from (Static(id="last"), Static(id="card"), self.ticks, Static(id="detail"))
            yield Standing()
        with VerticalScroll(id="side", can_focus=False):
            yield Static(id="answers")

    def show(self, phase: Phase, card: Content, advice: Advice | None) -> None:
        """`advice` is None where the card is all that there is to show."""
        ticking, tall = phase == "ticking", self.app.size.height >= _TALL
        self._put(
            "#last", _last_answer(advice) if advice and not ticking else Content(), not ticking
        )
        self._put("#card", card).styles.min_height = _CARD_LINES if phase == "check" else 1
        self._put("#detail", self.ticks.detail(), ticking)
        self.ticks.display = ticking
        self.query_one("#side").display = advice is not None and self.app.size.width >= _WIDE
        standing = self.query_one(Standing)
        standing.display = advice is not None and (
            phase != "end" or advice.result.verdict != "conflict"
        )
        standing.styles.min_height = 5 if ticking else 7
        if advice:
            self._put("#answers", answers_so_far(advice))
            reasons = 0 if ticking else 4 if tall else 2 if phase == "end" else 1
            standing.show(advice.result, headed=phase != "end", reasons=reasons)

    def _put(self, selector: str, content: Content, shown: bool = True) -> Static:
        label = self.query_one(selector, Static)
        label.update(content)
        label.display = shown
        return label


def _last_answer(advice: Advice) -> Content:
    if not advice.given:
        return Content()
    sign, answer = advice.given[-1]
    return line(f"Last answer · {sign.caption()}: {said(sign, answer)}", MUTED)
