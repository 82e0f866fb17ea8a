"""A sheet cut into parts, each a header with the rows under it. Most sheets are one part."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from diagnost.methods.fmea.sheet.assigning import assign_roles
from diagnost.methods.fmea.sheet.breaks import Skipped, heads_a_rating, split
from diagnost.methods.fmea.sheet.guessing import concepts_of
from diagnost.methods.fmea.sheet.header import Band, find_band, heads_a_legend
from diagnost.methods.fmea.sheet.labels import Label, filled, labels_of
from diagnost.methods.fmea.sheet.layout import Layout
from diagnost.methods.fmea.sheet.ratings import figure_in
from diagnost.methods.fmea.sheet.roles import RATINGS
from diagnost.methods.fmea.sheet.sides import fullest_run, side_columns
from diagnost.methods.fmea.sheet.told import told_roles
from diagnost.tables.cells import Sheet, Value
from diagnost.tables.extent import find_extent

_SAMPLE = 300
_OF_A_FAILURE = frozenset({"mode", "failure", "risk", "cause"})


@dataclass
class Part:
    band: Band
    rows: list[int]
    layout: Layout
    aside: set[int] = field(default_factory=set)
    """The columns of other tables."""
    is_legend: bool = False


def first_part(sheet: Sheet, told: Mapping[str, str]) -> Part:
    """The first header and a sample of its rows: enough to say what the sheet is."""
    band = _band_apart_from_sides(sheet) or find_band(sheet) or _any_header(sheet)
    rows = _used_rows(sheet, range(band.rows.stop, len(sheet.rows)), _SAMPLE)
    return _part(sheet, band, split(sheet, band, rows, {})[0][1], told)


def all_parts(sheet: Sheet, first: Part, skipped: Skipped) -> list[Part]:
    rows = _used_rows(sheet, range(first.band.rows.stop, len(sheet.rows)), len(sheet.rows))
    (_, first.rows), *others = split(sheet, first.band, rows, skipped, first.aside)
    parts = [first]
    for band, rows in others:
        part = _part(sheet, band, rows, {})
        headed = part.layout.has("mode", "cause") and not part.layout.guesses
        if not headed and not part.is_legend and _goes_on(parts[-1], part):
            skipped.setdefault("the header again", []).extend(band.rows)
            parts.append(replace(parts[-1], rows=rows))
        elif part.layout.has("mode", "cause") and part.layout.has(*RATINGS) and not part.is_legend:
            parts.append(part)
        else:
            skipped.setdefault("another table", []).extend([*band.rows, *rows])
    return parts


def _goes_on(above: Part, part: Part) -> bool:
    """Whether the ratings stand where they did, under a header that says less than the first."""
    ours, theirs = ([*map(each.layout.column, RATINGS)] for each in (above, part))
    proof = part.layout.proof
    in_place = ours == theirs or (proof is not None and {*proof.factors} == {*ours})
    return in_place and ours.count(None) < 2


def _used_rows(sheet: Sheet, rows: range, most: int) -> list[int]:
    used: list[int] = []
    for row in rows:
        if (cells := sheet.rows[row]).count(None) < len(cells):
            used.append(row)
            if len(used) == most:
                break
    return used


def _band_apart_from_sides(sheet: Sheet) -> Band | None:
    """The header of the fullest run of columns, so that a legend beside it cannot blur its rows."""
    columns = fullest_run(sheet.rows[:_SAMPLE])
    if columns is None:
        return None
    rows = [
        [*[None] * columns.start, *x[columns.start : columns.stop]] for x in sheet.rows[:_SAMPLE]
    ]
    band = find_band(replace(sheet, rows=rows))
    if band is None or sum(map(heads_a_rating, band.labels.values())) < 2:
        return None
    beside = {c: label for c, label in labels_of(sheet, band.rows).items() if c not in columns}
    return Band(band.rows, dict(sorted((band.labels | beside).items())))


def _any_header(sheet: Sheet) -> Band:
    """A header in words that we do not know, or none."""
    head = Sheet(
        sheet.file, sheet.name, sheet.rows[:_SAMPLE] if len(sheet.rows) > 50_000 else sheet.rows
    )
    extent = find_extent(head)
    if extent.header is None:
        return Band(range(extent.rows[0], extent.rows[0]), {})
    rows = range(extent.header, extent.header + 1)
    return Band(rows, labels_of(sheet, rows))


def _sample(sheet: Sheet, band: Band, rows: Sequence[int]) -> Sequence[int]:
    """Rows to judge the columns by: not those that have lost or gained a field, if they are few."""
    rows = _above_the_footer(sheet, band, rows[:_SAMPLE])
    if not (sheet.spelling.separator and band.rows):
        return rows
    whole = [row for row in rows if len(sheet.rows[row]) == len(sheet.rows[band.rows[-1]])]
    return whole if len(whole) * 2 >= len(rows) else rows


def _above_the_footer(sheet: Sheet, band: Band, rows: Sequence[int]) -> Sequence[int]:
    """As far as the first gap after the last rated failure: a legend may outweigh a short table."""
    rated = [column for column, label in band.labels.items() if heads_a_rating(label)]
    told = [c for c, label in band.labels.items() if concepts_of(label) & _OF_A_FAILURE]
    for last in reversed(range(len(rows))):
        texts = [sheet.cell(rows[last], column) for column in told]
        figures = [figure_in(sheet.cell(rows[last], column)) for column in rated]
        worded = sum(isinstance(text, str) and figure_in(text) is None for text in texts)
        if worded and sum(map(bool, figures)) > 1:
            gaps = (n for n in range(last + 1, len(rows)) if rows[n] > rows[n - 1] + 1)
            return rows[: next(gaps, len(rows))]
    return rows


def _over_its_cells(sheet: Sheet, band: Band, cells: Mapping[int, Sequence[Value]]) -> Band:
    """A header merged over several columns belongs to the one of them that is filled."""
    labels = dict(band.labels)
    for top, left, _, right in sheet.merged:
        if top in band.rows and right > left and left in labels:
            covered = [column for column in cells if left <= column <= right]
            used = [column for column in covered if any(cells[column])]
            if len(used) == 1 and used[0] not in labels:
                labels[used[0]] = labels.pop(left)
    return Band(band.rows, labels)


def _part(sheet: Sheet, band: Band, rows: list[int], told: Mapping[str, str]) -> Part:
    lines = [filled(sheet, row) for row in _sample(sheet, band, rows)]
    columns = sorted(set(band.labels).union(*lines))
    cells = {column: [line.get(column) for line in lines] for column in columns}
    band = _over_its_cells(sheet, band, cells)
    columns = sorted(set(band.labels).union(*lines))
    cells = {column: cells[column] for column in columns}
    labels = {column: band.labels.get(column, Label()) for column in columns}
    roles, barred = told_roles(sheet, labels, cells, told)
    aside = side_columns(sheet, band, cells) - set(roles)
    kept = [column for column in columns if column not in aside]
    layout = Layout({c: labels[c] for c in kept}, {c: cells[c] for c in kept}, roles, barred)
    assign_roles(layout)
    return Part(band, rows, layout, aside, not told and heads_a_legend(sheet, band))
