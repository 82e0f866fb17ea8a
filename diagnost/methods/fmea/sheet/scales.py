"""A workbook's own rating scales, from sheets of their own or from a legend by the worksheet."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from diagnost.document.phrases import listed
from diagnost.methods.fmea.model import Scales, ScaleStep, Subject, starter_scales
from diagnost.methods.fmea.sheet.ratings import rating_in
from diagnost.methods.fmea.sheet.roles import RATINGS
from diagnost.methods.fmea.sheet.vocabulary import meaning
from diagnost.tables.cells import Sheet
from diagnost.tables.table import with_merges_filled
from diagnost.tables.values import cell_text

_MOST_ROWS = 200
_MOST_COLUMNS = 80
_LONGEST_LABEL = 40
_RANGE = re.compile(r"(\d\d?) ?(?:[-–—,/]|to|or) ?(\d\d?)")
_ONE_IN = re.compile(
    r"(\d{1,4}) ?(?:in|per|of|von|sur|en|em|su|из|на|/|:) ?(\d{1,3}(?:[,. ]\d{3})+|\d{1,9})\b"
)


@dataclass(frozen=True)
class FoundScale:
    aspect: str
    steps: tuple[ScaleStep, ...]
    sheet: str


@dataclass(frozen=True)
class _Ladder:
    """A column that counts through every rating, up or down."""

    column: int
    rungs: dict[int, range]
    """The ratings that each row stands for."""


def find_scales(sheet: Sheet) -> list[FoundScale]:
    rows = [row[:_MOST_COLUMNS] for row in sheet.rows[:_MOST_ROWS]]
    whole = with_merges_filled(Sheet(sheet.file, sheet.name, rows, sheet.merged))
    ladders = [
        ladder
        for column in range(max(map(len, rows), default=0))
        for ladder in _ladders(Sheet("", "", rows), column)
    ]
    return [scale for ladder in ladders for scale in _scales_at(whole, ladder, ladders)]


def scales_for(found: Sequence[FoundScale], subject: Subject, top: int) -> Scales:
    """The workbook's scales of this length; starter criteria for any that it lacks."""
    own = {each.aspect: each for each in reversed(found) if len(each.steps) == top}
    starter = starter_scales(subject, top)
    if not own:
        return starter
    sheets = dict.fromkeys(own[aspect].sheet for aspect in RATINGS if aspect in own)
    named = listed(f'"{name}"' for name in sheets if name)
    origin = f"The workbook's own criteria{f', from {named}' if named else ''}."
    if lacking := [aspect for aspect in RATINGS if aspect not in own]:
        origin += f" It has none for {listed(lacking, 'or')}. {starter.origin}".rstrip()
    return starter.edited(origin=origin, **{aspect: each.steps for aspect, each in own.items()})


def _ratings(sheet: Sheet, row: int, column: int) -> range:
    value = sheet.cell(row, column)
    if match := _RANGE.fullmatch(cell_text(value)):
        low, high = sorted(map(int, match.groups()))
        return range(low, high + 1) if low >= 1 and high <= 10 else range(0)
    rating = rating_in(value)
    return range(rating, rating + 1) if rating else range(0)


def _ladders(sheet: Sheet, column: int) -> Iterator[_Ladder]:
    rungs: dict[int, range] = {}
    for row in range(len(sheet.rows) + 1):
        ratings = _ratings(sheet, row, column)
        if not ratings and row < len(sheet.rows) and sheet.cell(row, column) is None:
            continue
        if not ratings or any(ratings[0] in earlier for earlier in rungs.values()):
            steps = [rating for each in rungs.values() for rating in each]
            firsts = [each[0] for each in rungs.values()]
            in_order = firsts in (sorted(firsts), sorted(firsts, reverse=True))
            if len(rungs) > 2 and in_order and sorted(steps) == list(range(1, len(steps) + 1)):
                yield _Ladder(column, rungs)
            rungs = {}
        if ratings:
            rungs[row] = ratings


def _scales_at(sheet: Sheet, ladder: _Ladder, ladders: Sequence[_Ladder]) -> Iterator[FoundScale]:
    head = min(ladder.rungs) - 1
    columns = _columns_of(sheet, ladder, ladders)
    if "id" in meaning(cell_text(sheet.cell(head, ladder.column))).concepts or not columns:
        return
    own = {column: _aspect(cell_text(sheet.cell(head, column))) for column in columns}
    span = range(min(*columns, ladder.column), max(*columns, ladder.column) + 1)
    above = [" ".join(cell_text(sheet.cell(head - up, c)) for c in span) for up in range(4)]
    if len(set(own.values()) - {""}) > 1:
        by_aspect = {a: [c for c in columns if own[c] == a] for a in RATINGS}
    else:
        by_aspect = {next(filter(None, map(_aspect, (*above, sheet.name))), ""): columns}
    for aspect, texts in by_aspect.items():
        if aspect and texts:
            yield FoundScale(aspect, _steps(sheet, ladder, texts, aspect), sheet.name)


def _columns_of(sheet: Sheet, ladder: _Ladder, ladders: Sequence[_Ladder]) -> list[int]:
    """The columns of text that belong to the ladder: up to a gap, or to the next ladder."""
    others = {x.column for x in ladders if x is not ladder and x.rungs.keys() & ladder.rungs.keys()}
    bridged = {
        c
        for top, left, _, right in sheet.merged
        if top in ladder.rungs
        for c in range(left, right + 1)
    }

    def side(step: int) -> tuple[list[int], bool]:
        columns, column = [], ladder.column + step
        while column >= 0 and column not in others:
            if any(sheet.cell(row, column) is not None for row in ladder.rungs):
                columns.append(column)
            elif column not in bridged:
                break
            column += step
        return sorted(columns), column in others

    (left, left_shared), (right, right_shared) = side(-1), side(1)
    if not left_shared and not right_shared:
        return left + right
    # Tables that touch: all have their ratings first, or all have them last.
    first = min(ladder.column, *others)
    ratings_lead = all(sheet.cell(row, first - 1) is None for row in ladder.rungs)
    return right if ratings_lead else left


def _aspect(text: str) -> str:
    said = meaning(text)
    named = [aspect for aspect in RATINGS if aspect in said.concepts]
    if len(named) == len(RATINGS):
        return ""
    return named[-1] if named else dict(zip("sod", RATINGS, strict=True)).get(said.letter, "")


def _steps(
    sheet: Sheet, ladder: _Ladder, columns: Sequence[int], aspect: str
) -> tuple[ScaleStep, ...]:
    texts = {
        row: {column: " ".join(cell_text(sheet.cell(row, column)).split()) for column in columns}
        for row in ladder.rungs
    }
    naming = _label_column(texts, columns)
    steps: dict[int, ScaleStep] = {}
    label = ""
    for row, ratings in ladder.rungs.items():
        if naming is not None:
            label = texts[row].pop(naming) or label
        short, _, rest = label.partition(":")
        criterion = "; ".join(filter(None, (rest.strip(), *texts[row].values())))
        rate = _rate(criterion) if aspect == "occurrence" and len(ratings) == 1 else None
        steps |= dict.fromkeys(ratings, ScaleStep(label=short, criterion=criterion, rate=rate))
    return tuple(steps[rating] for rating in sorted(steps))


def _label_column(texts: Mapping[int, Mapping[int, str]], columns: Sequence[int]) -> int | None:
    for column in columns:
        names = [line[column].partition(":")[0] for line in texts.values() if line[column]]
        wordy = not any(char.isdigit() for name in names for char in name)
        if wordy and max(map(len, names), default=0) <= _LONGEST_LABEL:
            return column
    return None


def _rate(criterion: str) -> float | None:
    """ "1 in 2,000", but not "1 in 5 years"."""
    match = _ONE_IN.search(criterion)
    if not match or re.match(r" ?(?:y|mo|w|d|h|sh)", criterion[match.end() :], re.I):
        return None
    failures, units = int(match[1]), int(re.sub(r"\D", "", match[2]))
    return failures / units if 0 < failures <= units else None
