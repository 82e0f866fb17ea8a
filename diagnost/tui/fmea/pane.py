"""Below the grid: what the cursor's cell asks, its whole text or its scale, and the findings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual.strip import Strip
from textual.widget import Widget

from diagnost.document.phrases import counted, quoted, sentence
from diagnost.methods.findings import LEVELS
from diagnost.methods.fmea.cells import cell_of
from diagnost.methods.fmea.model import Aspect, Row
from diagnost.methods.fmea.standing import standing_of
from diagnost.methods.fmea.suggestions import RATED_TEXT, similar_row
from diagnost.methods.fmea.wording import action_text, product_text, step_text
from diagnost.terminal.lines import ACCENT, MUTED, STYLES, fitted, key_lines, line, wrapped
from diagnost.tui.fmea.grid import WorksheetGrid
from diagnost.tui.fmea.source import MARKS, Worksheet

_MORE = "… F3 shows the whole row"
_MORE_FINDINGS = " F3: more"
_LONGEST_TEXT = 2000
_CONTEXT = ("cause", "effect", "mode", "prevention", "control", "function")


class Pane(Widget):
    """Its lines are made when it is painted, so that a burst of keys costs one of each."""

    ALLOW_SELECT = False

    def __init__(self, make: Callable[[int, int], list[Text]], id: str) -> None:
        super().__init__(id=id)
        self._make = make
        self._lines: list[Text] | None = None

    def renew(self) -> None:
        self._lines = None
        self.refresh()

    def on_resize(self) -> None:
        self.renew()

    def render_line(self, y: int) -> Strip:
        width, height = self.size
        if self._lines is None:
            self._lines = cut(self._make(width, height), height)
        text = self._lines[y] if y < len(self._lines) else Text()
        segments = Text.assemble(text, end="").render(self.app.console)
        strip = Strip(Segment.apply_style(segments, self.rich_style))
        return strip.adjust_cell_length(width, self.rich_style)


def cut(lines: list[Text], most: int) -> list[Text]:
    return lines if len(lines) <= most else [*lines[: max(0, most - 1)], Text(_MORE, MUTED)]


def row_facts(sheet: Worksheet, row: Row) -> list[tuple[str, str]]:
    standing = standing_of(row, sheet.study)
    texts = [c for c in sheet.columns if c.editable and not c.pinned]
    facts = [(column.title, cell_of(row, column.field)) for column in texts]
    facts += [("Action", action_text(action)) for action in row.actions]
    risk = product_text(standing.before)
    if standing.revised:
        risk += f" → {product_text(standing.revised)}{' (target)' if standing.is_target else ''}"
    facts += [("S·O·D", risk), ("Field cases", str(sheet.cases.get(row.id) or ""))]
    return [(name, text) for name, text in [*facts, ("Read from", row.origin)] if text]


def record_lines(grid: WorksheetGrid, width: int, _height: int) -> list[Text]:
    """The whole of the cursor's row, for a screen with room for it."""
    facts = row_facts(grid.sheet, grid.current) if grid.current else []
    return [
        part
        for name, text in facts
        for part in wrapped(line(text[:_LONGEST_TEXT]), width, fitted(line(name, MUTED), 13) + " ")
    ]


@dataclass
class CellHelp:
    grid: WorksheetGrid
    step: str = ""
    """Where the guide is, while it runs."""

    def lines(self, width: int, height: int) -> list[Text]:
        grid, sheet = self.grid, self.grid.sheet
        if grid.band_at(grid.row):
            return [Text("This item is folded. Enter, F8 or a click opens it.", MUTED)]
        row = grid.current or sheet.row_to_be(grid.field)
        question = line(sheet.columns[grid.column].asks(row), "bold")
        step = [line(self.step, f"bold reverse {ACCENT}"), Text("  ")] if self.step else []
        head = wrapped(Text.assemble(*step, question), width)[:2]
        notice = wrapped(grid.notice, width)[:3] if grid.notice else []
        found = self._findings(width) if not (notice or self.step) else []
        room = height - len(head) - len(notice) - min(len(found), 1 if height < 9 else 3)
        if grid.aspect:
            body = self._scale(grid.aspect, row, width, room)
        else:
            body = cut(self._text(row, width), room)
        left = height - len(head) - len(notice) - len(body)
        if len(found) > left > 0:
            found[left - 1].truncate(width - len(_MORE_FINDINGS), overflow="ellipsis")
            found = [*found[: left - 1], found[left - 1] + Text(_MORE_FINDINGS, MUTED)]
        lines = [*head, *body, *notice, *found]
        return [*lines, *self._context(width, height - len(lines))][:height]

    def _context(self, width: int, room: int) -> list[Text]:
        """A line each for the row's other texts, where no second pane shows them."""
        grid, row = self.grid, self.grid.current
        if row is None or self.step or grid.aspect or not grid.sheet.outline.banded:
            return []
        columns = [grid.sheet.columns[grid.sheet.column_of(field)] for field in _CONTEXT]
        facts = [(c.title, cell_of(row, c.field)) for c in columns if c.field != grid.field]
        lines = [line(f"{name}: {text[:width]}", MUTED) for name, text in facts if text]
        return [fitted(text, width) for text in lines[: max(0, room)]]

    def _findings(self, width: int) -> list[Text]:
        row, field = self.grid.current, self.grid.field
        remarks = self.grid.sheet.remarks(row) if row else []
        return [
            part
            for r in sorted(remarks, key=lambda r: (r.level != "error", r.field != field))
            for part in wrapped(
                line(r.message, STYLES[LEVELS[r.level]]), width, f"{MARKS[r.level]} "
            )
        ]

    def _text(self, row: Row, width: int) -> list[Text]:
        grid, column = self.grid, self.grid.sheet.columns[self.grid.column]
        if typing := grid.typing:
            keys = (
                "Enter takes the completion; Del keeps what you typed." if typing.completion else ""
            )
            texts = [line(typing.value[-_LONGEST_TEXT:]), Text(keys or column.hint, MUTED)]
        elif column.field == "action":
            texts = [line(action_text(action)) for action in row.actions]
            texts += [
                line(f"Accepted: {row.reason}" if row.reason else ""),
                Text(column.hint, MUTED),
            ]
        elif not column.editable:
            names = ("S·O·D", "Field cases")
            texts = [line(f"{n}: {t}") for n, t in row_facts(grid.sheet, row) if n in names]
            if grid.is_on_written_rpn:
                texts.append(Text("Correct a rating, or press Del to accept the product.", ACCENT))
        else:
            text = cell_of(row, column.field)[:_LONGEST_TEXT]
            texts = [line(text), Text(column.hint if self.step or not text else "", MUTED)]
        if not (grid.current or grid.typing or self.step):
            texts.append(Text(self._how_to_start(), ACCENT))
        return [part for text in texts if text for part in wrapped(text, width)]

    def _how_to_start(self) -> str:
        if not self.grid.sheet.study.rows:
            return "Type here, paste rows from a spreadsheet, or press ^g to be guided."
        return "Type here for a new row. It takes what stands to the left from the last row."

    def _scale(self, aspect: Aspect, row: Row, width: int, room: int) -> list[Text]:
        steps, chosen = self.grid.sheet.study.scales.of(aspect), row.rating(aspect)
        evidence = self._evidence(aspect, row)
        aside = [fitted(evidence, width)] if evidence else []
        room = max(1, room - len(aside))
        if chosen is None and room < len(steps):
            labels = [_rating(n, line(step.label)) for n, step in enumerate(steps, 1)]
            ten = ", 0 for 10" if len(steps) == 10 else ""
            how = Text(f"Press a digit{ten}. Space lists the criteria; F9 edits them.", MUTED)
            return [*[*key_lines(labels, width), how][:room], *aside]
        texts = [step_text(step) for step in steps]
        return [*_criteria(texts, chosen, width, room), *aside]

    def _evidence(self, aspect: Aspect, row: Row) -> Text:
        sheet, told = self.grid.sheet, []
        if aspect == "occurrence" and (cases := sheet.cases.get(row.id)):
            told.append(f"{counted(cases, 'case')} in the field.")
        if written := row.written.get(aspect):
            told.append(f"Space rates every {quoted(written.text, 30)} of this column at once.")
        elif self.grid.current and (other := similar_row(sheet.study, self.grid.place, aspect)):
            text = quoted(getattr(other, RATED_TEXT[aspect]), 40)
            told.append(f"Similar row: {text}, rated {other.rating(aspect)}.")
        return line(" ".join(told), ACCENT)


def _rating(rating: int, text: Text) -> Text:
    clickable = Text.assemble((f"{rating} ", "bold"), text)
    clickable.stylize(Style(meta={"@click": f"screen.rate({rating})"}))
    return clickable


def _criteria(texts: Sequence[str], chosen: int | None, width: int, room: int) -> list[Text]:
    """The chosen step whole, and a line for each of as many of its neighbours as fit."""
    whole = []
    if chosen:
        text = line(texts[chosen - 1], f"bold {ACCENT}")
        whole = wrapped(text, width, Text(f"▸{chosen:>2} ", "bold"))[:room]
    others = [n for n in range(1, len(texts) + 1) if n != chosen]
    near = sorted(others, key=lambda n: abs(n - (chosen or 0)))[: room - len(whole)]
    lines = {chosen or 0: whole}
    for n in near:
        indent = Text(" " * (3 - len(str(n))))
        lines[n] = [fitted(indent + _rating(n, line(texts[n - 1])), width)]
    return [part for _, parts in sorted(lines.items()) for part in parts]


def refusal(problem: str) -> Text:
    return line(sentence(problem), f"bold {STYLES['bad']}")
