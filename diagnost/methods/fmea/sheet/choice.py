"""Which sheets of a workbook are FMEA worksheets, and which of them is the main one."""

from collections.abc import Sequence
from dataclasses import dataclass

from diagnost.methods.fmea.sheet.own_reading import own_header_row
from diagnost.methods.fmea.sheet.parts import Part, first_part
from diagnost.methods.fmea.sheet.ratings import figure_in
from diagnost.methods.fmea.sheet.roles import RATINGS, STORY
from diagnost.methods.fmea.sheet.scales import find_scales
from diagnost.methods.fmea.sheet.turning import turned
from diagnost.methods.fmea.sheet.vocabulary import phrases
from diagnost.tables.cells import Sheet, Workbook
from diagnost.tables.words import word_key

_ROWS_OF_A_SPECIMEN = 2


@dataclass(frozen=True)
class _Candidate:
    sheet: Sheet
    likeness: int
    rated: int
    """How many of the sampled rows have all three ratings."""
    has_rows: bool


def is_worksheet(sheet: Sheet) -> bool:
    return likeness(first_part(sheet, {})) >= 2 or on_its_side(sheet) is not None


def on_its_side(sheet: Sheet) -> Sheet | None:
    """The sheet turned, if it is plainly a rated worksheet that way."""
    other = turned(sheet)
    if other is None:
        return None
    part = first_part(other, {})
    headed = part.layout.has("mode") and not part.layout.guesses
    return other if headed and likeness(part) == 3 and _rated(part) > 1 else None


def likeliest_sheet(workbook: Workbook) -> Sheet:
    """The first worksheet with ratings that is no example or summary; else the one most like it."""
    if len(workbook.sheets) == 1:
        return workbook.sheets[0]
    candidates = [_candidate(sheet) for sheet in workbook.sheets]
    if worksheets := [each for each in candidates if each.likeness >= 2]:
        return max(worksheets, key=lambda each: _rank(each, worksheets)).sheet
    return max(workbook.sheets, key=_promise)


def likeness(part: Part) -> int:
    """3 for a worksheet with ratings, 2 for one without, 1 for what may be one, else 0."""
    layout = part.layout
    ratings = [c for c, role in layout.roles.items() if role in (*RATINGS, "ratings")]
    rated = any(layout.kinds[column] != "nothing" for column in ratings)
    story = sum(map(layout.has, STORY))
    has_three = len(ratings) == len(RATINGS) or layout.has("ratings")
    headed = layout.has("mode", "cause") and not layout.guesses
    worded = any(layout.kinds[c] == "text" for c, role in layout.roles.items() if role in STORY)
    texts = sum(kind == "text" for kind in layout.kinds.values())
    plainly = (
        (layout.proof is not None and story > 0 and (texts > 2 or part.band.strength > 2))
        or (has_three and (headed or (story > 0 and layout.has("rpn") and part.band.strength > 2)))
        or (headed and len(ratings) == 2 and (story > 1 or layout.has("severity")))
        or (layout.has("mode") and layout.has("effect") and (layout.has("cause", "rpn") or rated))
    )
    if plainly and not part.is_legend:
        return 2 + (rated and worded)
    return int(bool(ratings) or story > 0)


def _candidate(sheet: Sheet) -> _Candidate:
    if own_header_row(sheet) is not None:
        return _Candidate(sheet, 4, len(sheet.rows), True)
    part = first_part(sheet, {})
    if likeness(part) < 2 and (other := on_its_side(sheet)):
        part = first_part(other, {})
    return _Candidate(sheet, likeness(part), _rated(part), bool(part.rows))


def _rated(part: Part) -> int:
    layout = part.layout
    if (together := layout.column("ratings")) is not None:
        return sum(value is not None for value in layout.cells[together])
    columns = [layout.cells[c] for c, role in layout.roles.items() if role in RATINGS]
    rows = zip(*columns, strict=True) if len(columns) == len(RATINGS) else ()
    return sum(all(map(figure_in, row)) for row in rows)


def _rank(candidate: _Candidate, rivals: Sequence[_Candidate]) -> tuple[int, ...]:
    """Among equals the first sheet wins."""
    most = max(each.rated for each in rivals if not _is_side_sheet(each.sheet) or each is candidate)
    specimen = candidate.rated <= _ROWS_OF_A_SPECIMEN and candidate.rated * 3 < most
    return (
        candidate.likeness == 4,
        candidate.rated > 0,
        not specimen,
        not _is_side_sheet(candidate.sheet),
        candidate.likeness,
        candidate.has_rows,
    )


def _is_side_sheet(sheet: Sheet) -> bool:
    words = word_key(sheet.name).split()
    return sheet.hidden or not phrases("phrases", "side_sheets").isdisjoint(words)


def _promise(sheet: Sheet) -> float:
    part = first_part(sheet, {})
    return -100 if find_scales(sheet) else len(part.layout.labels) + part.band.strength
