"""Somebody's worksheet → a study, with an account of how it was read."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from diagnost.document.phrases import counted, listed
from diagnost.methods.fmea.analysis import limits_for
from diagnost.methods.fmea.model import Fmea, Row
from diagnost.methods.fmea.sheet.breaks import Skipped
from diagnost.methods.fmea.sheet.drafts import drafts_of
from diagnost.methods.fmea.sheet.footers import read_lines
from diagnost.methods.fmea.sheet.lines import extra_names
from diagnost.methods.fmea.sheet.parts import Part, all_parts
from diagnost.methods.fmea.sheet.roles import RATINGS, ROLES
from diagnost.methods.fmea.sheet.rows import check_scale, rows_of
from diagnost.methods.fmea.sheet.scale_length import find_top
from diagnost.methods.fmea.sheet.scales import FoundScale, find_scales, scales_for
from diagnost.methods.fmea.sheet.title import read_title, subject_of
from diagnost.tables.cells import Sheet, column_letters
from diagnost.tables.table import row_ranges

_LEGEND_ROWS = 200


def read_worksheet(
    sheet: Sheet, first: Part, scales: Sequence[FoundScale], told_top: int | None
) -> tuple[Fmea, list[str]]:
    skipped: Skipped = {}
    parts = all_parts(sheet, first, skipped)
    drafts = [draft for part in parts for draft in drafts_of(read_lines(sheet, part, skipped))]
    lines = [draft.line for draft in drafts]
    block = read_title(sheet, range(first.band.rows.start))
    scales = [*find_scales(_legends(sheet, parts, skipped)), *scales]
    top, why = (told_top, "") if told_top else find_top(lines, first.layout, block.texts, scales)
    check_scale(lines, sheet, top)
    rows = rows_of(drafts, sheet, top)
    headers = [label.name for label in first.layout.labels.values()]
    subject = subject_of([block.title], [sheet.name], [sheet.file], block.texts, headers)
    study = Fmea(
        id="fmea",
        title=block.title,
        note="\n".join(block.others),
        subject=subject,
        header=block.header,
        limits=limits_for(top),
        extra_columns=_extra_columns(parts, rows),
        rows=tuple(rows),
        scales=scales_for(scales, subject, top),
    )
    notices = [f"Read {sheet.place()}: {_account(first, rows)}", *_columns(parts)]
    if why and top != 10:
        notices.append(f"Ratings run from 1 to {top}, {why}.")
    if any(len(scale.steps) == top for scale in scales):
        notices.append(f"Scales: {study.scales.origin}")
    return study, [*notices, *_left_out(first, skipped, bool(block.texts)), *kept_as_written(rows)]


def _legends(sheet: Sheet, parts: Sequence[Part], skipped: Skipped) -> Sheet:
    """The sheet without its worksheet: what lies above it, beside it and below it."""
    outside = {row for rows in skipped.values() for row in rows}
    first = parts[0]
    rows = [
        cells
        if row < first.band.rows.start or row in outside
        else [value if column in first.aside else None for column, value in enumerate(cells)]
        for row in sorted({*range(min(len(sheet.rows), _LEGEND_ROWS // 2)), *outside})[
            :_LEGEND_ROWS
        ]
        for cells in [sheet.rows[row]]
    ]
    return replace(sheet, rows=rows, merged=())


def _extra_columns(parts: Sequence[Part], rows: Sequence[Row]) -> tuple[str, ...]:
    headed = [
        name
        for part in parts
        for column, name in extra_names(part.layout).items()
        if part.layout.labels[column].name
    ]
    return tuple(dict.fromkeys([*headed, *(name for row in rows for name in row.extra)]))


def _account(part: Part, rows: Sequence[Row]) -> str:
    rated = sum(None not in (row.severity, row.occurrence, row.detection) for row in rows)
    header = f"header in {row_ranges(part.band.rows)}" if part.band.rows else "no header"
    return f"{header}, {counted(len(rows), 'row')}, {rated:,} with all three ratings."


def _columns(parts: Sequence[Part]) -> list[str]:
    notices = []
    said: Mapping[int, str] = {}
    for part in parts:
        layout = part.layout
        if layout.roles == said:
            continue
        said = layout.roles
        roles = ", ".join(f"{column_letters(c)} {_spoken(said[c])}" for c in sorted(said))
        lead = (
            "Columns" if part is parts[0] else f"Under the header in {row_ranges(part.band.rows)}"
        )
        notices += [f"{lead}: {roles}.", *layout.guesses]
        if layout.guesses:
            notices.append("If that is wrong, name the columns with --map ROLE=COLUMN.")
        if kept := [layout.named(c) for c in layout.free() if layout.kinds[c] != "nothing"]:
            notices.append(f"Kept as extra columns: {listed(kept, most=8)}.")
        lacking = [role for role in RATINGS if not layout.has(role, "ratings")]
        if lacking:
            notices.append(f"There is no column for {listed(lacking, 'or')}, so no row has an RPN.")
            if spare := [c for c in layout.free() if layout.kinds[c] == "ratings"]:
                letter = column_letters(spare[-1])
                notices.append(f"If there is one, name it, like --map {lacking[0]}={letter}.")
    return notices


def _spoken(role: str) -> str:
    label = ROLES[role]
    return label if label[1:2].isupper() or role == "ratings" else label[0].lower() + label[1:]


def _left_out(first: Part, skipped: Skipped, titled: bool) -> list[str]:
    notices = []
    if titled:
        notices.append(f"Took {row_ranges(range(first.band.rows.start))} for the title block.")
    parts = [f"{row_ranges(rows)} ({why})" for why, rows in skipped.items() if rows]
    if first.aside:
        letters = listed(map(column_letters, sorted(first.aside)), most=8)
        parts.append(
            f"{'columns' if len(first.aside) > 1 else 'column'} {letters} (beside the table)"
        )
    return [*notices, f"Skipped {'; '.join(parts)}."] if parts else notices


def kept_as_written(rows: Sequence[Row]) -> list[str]:
    notices = []
    if shifted := [
        row.written["row"].cell.removeprefix("row ") for row in rows if "row" in row.written
    ]:
        notices.append(
            f"Shifted against the header: {counted(len(shifted), 'row')} "
            f"({listed(shifted, most=6)}). The findings say how each was read."
        )
    cells = [written.cell for row in rows for role, written in row.written.items() if role != "row"]
    if cells:
        notices.append(
            f"Kept as written, not being valid values: {counted(len(cells), 'cell')} "
            f"({listed(cells, most=6)}). The findings name them."
        )
    return notices
