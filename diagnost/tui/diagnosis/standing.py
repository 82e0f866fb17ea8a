"""The lower half of the screen: the verdict so far, the ranked diagnoses, and why."""

from collections.abc import Sequence

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Static

from diagnost.document.blocks import Block, Bullets, Facts, Paragraph, Verdict
from diagnost.document.charts import Bar, BarChart
from diagnost.document.phrases import percent
from diagnost.methods.diagnosis import wording
from diagnost.methods.diagnosis.analysis import Candidate, Result
from diagnost.tui.diagnosis.cards import BAD, GOOD, MUTED, WARN, line, stacked
from diagnost.tui.diagnosis.choices import said
from diagnost.tui.diagnosis.visit import Advice

_EIGHTHS = " ▏▎▍▌▋▊▉"
_LONGEST_BAR = 50
_MOST_BARS = 12
_MOST_EXPLAINED = 30


def chance(probability: float) -> str:
    if 0 < probability < 0.01:
        return "<1%"
    return percent(probability, 2) if probability >= 0.1 else f"{probability:.0%}"


class Bars(Widget):
    """As many of the leading diagnoses as there is room for."""

    _ranking: Sequence[Candidate] = ()

    def show(self, ranking: Sequence[Candidate]) -> None:
        self._ranking = ranking[:_MOST_BARS]
        self.styles.max_height = len(self._ranking)
        self.refresh()

    def render(self) -> Content:
        shown = self._ranking[: self.size.height]
        names = [line(candidate.diagnosis.caption()) for candidate in shown]
        name_width = min(self.size.width * 3 // 5, max([30, *(n.cell_length for n in names)]))
        room = max(1, min(_LONGEST_BAR, self.size.width - name_width - 7))
        rows = []
        for name, (_, probability) in zip(names, shown, strict=True):
            whole, eighths = divmod(round(8 * room * probability), 8)
            bar = Content.styled(("█" * whole + _EIGHTHS[eighths]).rstrip(), "$text-primary")
            name = name.truncate(name_width, ellipsis=True, pad=True)
            rows.append(name + f" {chance(probability):>4}  " + bar)
        return stacked(rows)


class Standing(Vertical):
    DEFAULT_CSS = """
    Standing { height: 1fr; border-top: solid $panel-lighten-2; }
    Standing Bars { height: 1fr; min-height: 2; }
    """

    def compose(self) -> ComposeResult:
        yield Static(id="verdict")
        yield Bars()
        yield Static(id="why")

    def show(self, result: Result, *, headed: bool, reasons: int) -> None:
        """`headed` is false where the card above has given the verdict."""
        verdict, why = self.query_one("#verdict", Static), self.query_one("#why", Static)
        verdict.update(_verdict(result))
        verdict.display = headed
        self.query_one(Bars).show([each for each in result.ranking if each.probability])
        lines = [line(reason) for reason in _why(result, reasons)]
        why.update(line("Why:", "bold") + " " + stacked(lines))
        why.display = bool(lines)


def _why(result: Result, most: int) -> list[str]:
    if not result.reasons or not most:
        return []
    first, second = (candidate.diagnosis.caption() for candidate in result.ranking[:2])
    return wording.why(result, most) or [
        f"So far the answers fit {first} and {second} about equally well."
    ]


def _verdict(result: Result) -> Content:
    if result.verdict == "conflict":
        return line(f"▲ {wording.conflict_text(result)}", BAD)
    if not result.answers:
        return line("Nothing is checked yet. These are the most common:", MUTED)
    if result.poor_fit:
        return line(f"! {wording.POOR_FIT}", WARN)
    decided = result.verdict == "decided"
    return line("✓ " * decided + wording.verdict_text(result), GOOD if decided else "bold")


def answers_so_far(advice: Advice) -> Content:
    rows = [line(f"{s.caption()}:", MUTED) + " " + line(said(s, a)) for s, a in advice.given]
    return stacked([line("Your answers", "bold"), *(rows or [line("None yet.", MUTED)])])


def explanation(advice: Advice) -> list[Block]:
    """All that the screen has no room for."""
    result = advice.result
    blocks: list[Block] = [Verdict(f"{wording.verdict_text(result)} {wording.stop_text(result)}")]
    if result.poor_fit:
        blocks.append(Paragraph(wording.POOR_FIT, "warn"))
    if reasons := _why(result, _MOST_EXPLAINED):
        blocks.append(Bullets(reasons, "Why"))
    excluded = wording.ruled_out(result, [sign for sign, _ in advice.given])
    if excluded := [sentence for sentence in excluded if sentence not in reasons]:
        blocks.append(Bullets(excluded, "Ruled out"))
    if course := wording.action_text(result):
        blocks.append(Paragraph(course if result.stop else f"If you must stop now. {course}"))
    possible = [each for each in result.ranking[:_MOST_EXPLAINED] if each.probability]
    if possible:
        bars = [Bar(d.caption(), 100 * p, chance(p)) for d, p in possible]
        blocks.append(BarChart("What may be wrong", bars, maximum=100))
    leading = [d for d, _ in possible[:3]] + ([result.action.diagnosis] if result.action else [])
    if remedies := {d.caption(): d.remedy for d in leading if d.remedy}:
        blocks.append(Facts(list(remedies.items()), "Remedies"))
    return blocks
