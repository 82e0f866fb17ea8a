"""The lines of a part without its totals, signatures, legends and spare rows."""

from collections.abc import Sequence
from math import prod

from diagnost.methods.fmea.sheet.breaks import PAGE, Skipped
from diagnost.methods.fmea.sheet.header import may_head
from diagnost.methods.fmea.sheet.labels import filled
from diagnost.methods.fmea.sheet.lines import Line, lines_of
from diagnost.methods.fmea.sheet.parts import Part
from diagnost.methods.fmea.sheet.ratings import figure_in, is_grade
from diagnost.methods.fmea.sheet.roles import RATINGS, REVISED, STORY
from diagnost.methods.fmea.sheet.vocabulary import meaning, phrases
from diagnost.tables.cells import Sheet
from diagnost.tables.extent import is_note, is_total_label
from diagnost.tables.values import cell_text
from diagnost.tables.words import word_key

_NO_FAILURE = "no failure in them"
_UNDER = "under the table"


def read_lines(sheet: Sheet, part: Part, skipped: Skipped) -> list[Line]:
    lines = list(lines_of(sheet, part))
    last = _last_failure(lines)
    kept: list[Line] = []
    for place, line in enumerate(lines):
        if not line.cells and not line.extra:
            continue
        is_after = place > last >= 0
        why = _why_left_out(line, is_after and line.row > lines[place - 1].row + 1)
        if not why and is_after and line is lines[-1] and _heads_the_next(sheet, line):
            why = "headings"
        if not why:
            kept.append(line)
            continue
        skipped.setdefault(why, []).append(line.row)
        if why != _NO_FAILURE and is_after:
            skipped.setdefault(_UNDER, []).extend(x.row for x in lines[place + 1 :])
            break
    return kept


def _heads_the_next(sheet: Sheet, line: Line) -> bool:
    """A text on its own after a gap, with a header under it."""
    under = sheet.rows[line.row + 1 : line.row + 3]
    alone = len(line.cells) + len(line.extra) == 1 and not filled(sheet, line.row - 1)
    return alone and any(map(may_head, under))


def _last_failure(lines: Sequence[Line]) -> int:
    """The place of the last rated failure. A legend or a matrix below has figures too."""
    for place in reversed(range(len(lines))):
        line = lines[place]
        if _is_rated(line) and not _is_spare(line):
            texts = (line.text("mode"), line.text("cause"))
            if any(any(map(str.isalpha, t)) and not is_grade(t) for t in texts) or _multiplies(
                line
            ):
                return place
    return next((n for n in reversed(range(len(lines))) if _is_rated(lines[n])), -1)


def _multiplies(line: Line) -> bool:
    written = figure_in(line.cells.get("rpn"))
    return bool(written) and written == prod(figure_in(line.cells.get(r)) or 0 for r in RATINGS)


def _is_spare(line: Line) -> bool:
    """A template's row that nobody has touched, with the same rating preset three times."""
    figures = {figure_in(line.cells.get(role)) for role in RATINGS}
    untold = line.cells.keys().isdisjoint(STORY) and not line.dittoed and not line.warning
    return untold and figures in ({1}, {10}) and not any(len(t) > 9 for t in _texts(line))


def _is_rated(line: Line) -> bool:
    rated = [figure_in(line.cells[r]) for r in RATINGS if r in line.cells]
    wanted = min(2, sum(role in line.columns for role in RATINGS))
    return sum(map(bool, rated)) >= max(wanted, 1) and not _is_total(line)


def _texts(line: Line) -> Sequence[str]:
    """Those that are not figures; the first is the one that stands furthest left."""
    values = [value for role, value in line.cells.items() if line.owns(role)]
    extras = [text for name, text in line.extra.items() if name not in line.merged]
    return [v for v in (*values, *extras) if isinstance(v, str) and any(map(str.isalpha, v))]


def _is_total(line: Line) -> bool:
    if sum(line.owns(role) for role in STORY) > 1:
        return False
    for text in _texts(line)[:3]:
        words = text.replace(":", " ").split()
        closing = [w for w in (text, *words[:1], *words[-1:]) if _is_summary_label(w)]
        rest = " ".join(word for word in words if word not in closing)
        if closing and (closing[0] == text or meaning(rest).concepts & {"rpn", "risk"}):
            return True
    return False


def _is_summary_label(text: str) -> bool:
    return is_total_label(text, summaries=True) or word_key(text) in phrases("phrases", "limits")


def _why_left_out(line: Line, below_a_gap: bool) -> str:
    told = len(line.cells.keys() & STORY) + len(line.dittoed)
    rated = any(map(figure_in, map(line.cells.get, RATINGS)))
    if rated and told > 1 and (not below_a_gap or _texts(line)):
        return ""
    if _is_total(line):
        return "totals"
    texts = _texts(line)
    if rated:
        adrift = below_a_gap and not texts and "rpn" not in line.cells
        return _NO_FAILURE if _is_spare(line) else _UNDER if adrift else ""
    if any(map(_is_signature, texts if told < 3 else texts[:1])) or _heads_signatures(texts):
        return "signatures and notes"
    if below_a_gap and texts and _heads_a_footer(line, texts):
        return _UNDER
    return _NO_FAILURE if _is_hollow(line, texts, told) else ""


def _is_hollow(line: Line, texts: Sequence[str], told: int) -> bool:
    """A rule of dashes, or a template's spare row with its number and its formulas."""
    if line.warning or any(figure_in(line.cells.get(role)) for role in REVISED):
        return False
    if told:
        return not line.dittoed and not "".join(map(cell_text, line.cells.values())).strip("-–—=_ ")
    if line.cells.keys() & {"due", "closed"}:
        return False
    worded = any(isinstance(v, str) for role, v in line.cells.items() if "rpn" not in role)
    ids = ("id" in meaning(name).concepts and len(text) < 10 for name, text in line.extra.items())
    return not texts or (not worded and all(ids))


def _heads_signatures(texts: Sequence[str]) -> bool:
    known = sum(
        word_key(text) in phrases("phrases", "sign_off") for text in texts if len(text) < 20
    )
    return known > max(1, len(texts) / 2)


def _is_signature(text: str) -> bool:
    if PAGE.fullmatch(text) or text.startswith(("© ", "* ")) or "_____" in text:
        return True
    label, colon, _ = text[:60].replace("：", ":").partition(":")
    words = word_key(label).split()
    starts = {" ".join(words[:length]) for length in (1, 2) if length == len(words) or length == 2}
    return not starts.isdisjoint(phrases("phrases", "signatures")) or bool(
        colon and is_note(label) and len(words) < 3
    )


def _heads_a_footer(line: Line, texts: Sequence[str]) -> bool:
    """After the last rated row and a gap: anything but the beginning of an unrated failure."""
    first = meaning(texts[0])
    if (
        first.concepts & {"rating", "rpn", *RATINGS}
        or texts[0].endswith(":")
        or (len(texts) == 1 and is_note(texts[0]))
    ):
        return len(texts) < 3 or first.known == 1
    leftmost = min(line.columns.values()) == line.columns.get("mode")
    sentence = len(texts[0].split()) > 6 or ":" in texts[0] or line.is_banner
    return len(texts) == 1 and sentence and (leftmost or "mode" not in line.cells)
