"""A workbook → a study for each of its FMEA worksheets."""

import re
from collections.abc import Mapping, Sequence

from diagnost.document.phrases import counted, listed
from diagnost.errors import InputError
from diagnost.methods.contract import Hints, Imported
from diagnost.methods.fmea.model import Fmea
from diagnost.methods.fmea.sheet import turning
from diagnost.methods.fmea.sheet.choice import is_worksheet, likeliest_sheet, likeness, on_its_side
from diagnost.methods.fmea.sheet.own_reading import own_header_row, read_own
from diagnost.methods.fmea.sheet.parts import Part, first_part
from diagnost.methods.fmea.sheet.roles import RATINGS, AmbiguousColumns
from diagnost.methods.fmea.sheet.scale_length import told_top
from diagnost.methods.fmea.sheet.scales import FoundScale, find_scales
from diagnost.methods.fmea.sheet.worksheet import read_worksheet
from diagnost.methods.stored import free_id
from diagnost.tables.cells import Sheet, Workbook
from diagnost.tables.words import word_key

SETTINGS = {"scale": "The highest rating, if the sheet does not show it: 5 for ratings of 1 to 5."}
_MAP_ADVICE = (
    "Name the columns by letter or header, like --map mode=B,cause=D,severity=E,occurrence=F,"
    "detection=G."
)


def recognizes(workbook: Workbook) -> bool:
    return any(
        own_header_row(sheet) is not None or is_worksheet(sheet) for sheet in workbook.sheets
    )


def read(workbook: Workbook, hints: Hints) -> Imported[Fmea]:
    """One study for each worksheet. `hints.columns` speaks of the first of them."""
    top = told_top(hints.settings.get("scale"))
    main = likeliest_sheet(workbook)
    others = [sheet for sheet in workbook.sheets if sheet is not main]
    further = [sheet for sheet in others if is_worksheet(sheet)]
    rest = [sheet for sheet in others if not any(sheet is each for each in further)]
    legends = [*rest, *(s for s in workbook.unchosen if not is_worksheet(s))]
    scales = [scale for sheet in legends for scale in find_scales(sheet)]
    study, notices = _read_sheet(workbook, main, hints.columns, scales, top)
    studies = [_titled(study, main) if further else study]
    for sheet in further:
        try:
            study, _ = _read_sheet(workbook, sheet, {}, scales, top)
        except InputError as error:
            notices.append(f'Left out sheet "{sheet.name}": {error.problem}')
            continue
        slug = re.sub(r"[^a-z0-9]+", "-", word_key(sheet.name)).strip("-")[:60] or "fmea"
        study_id = free_id(slug, [each.id for each in studies])
        studies.append(_titled(study, sheet).model_copy(update={"id": study_id}))
        notices.append(
            f'Sheet "{sheet.name}" is another FMEA, of {counted(len(study.rows), "row")}: '
            f'it is study "{study_id}".'
        )
    return Imported(studies, [*notices, *_unused(rest, scales)])


def _titled(study: Fmea, sheet: Sheet) -> Fmea:
    return study if study.title else study.model_copy(update={"title": sheet.name})


def _unused(sheets: Sequence[Sheet], scales: Sequence[FoundScale]) -> list[str]:
    names = [f'"{s.name}"' for s in sheets if all(scale.sheet != s.name for scale in scales)]
    noun = "sheets" if len(names) > 1 else "sheet"
    return [f"Skipped {noun} {listed(names, most=8)}: no FMEA worksheet."] if names else []


def _read_sheet(
    workbook: Workbook,
    sheet: Sheet,
    told: Mapping[str, str],
    scales: Sequence[FoundScale],
    top: int | None,
) -> tuple[Fmea, list[str]]:
    if not told and (row := own_header_row(sheet)) is not None:
        return read_own(workbook, sheet, row, top)
    part = first_part(sheet, told)
    if not told and likeness(part) < 2:
        if other := on_its_side(sheet):
            study, notices = _read_sheet(workbook, other, told, scales, top)
            return turning.turned_back(study), [turning.NOTICE, *notices]
        _refuse_unless_worksheet(sheet, part)
    if part.layout.doubts:
        doubts = f"{'; and '.join(part.layout.doubts)}."
        raise AmbiguousColumns(doubts, where=sheet.place(), advice=_MAP_ADVICE)
    study, notices = read_worksheet(sheet, part, scales, top)
    if not study.rows:
        raise InputError(
            "there is a header, but no failure under it.",
            where=sheet.place(),
            advice='Fill in a row first, or begin an empty worksheet with "diagnost new".',
        )
    return study, notices


def _refuse_unless_worksheet(sheet: Sheet, part: Part) -> None:
    layout = part.layout
    if part.is_legend or (not layout.has("mode", "cause") and find_scales(sheet)):
        raise InputError(
            "this holds rating scales, but no FMEA worksheet.",
            where=sheet.place(),
            advice="Give the file or the --sheet that lists the failure modes.",
        )
    telling = sum(map(layout.has, ("mode", "effect", "cause", *RATINGS, "ratings", "rpn")))
    if (
        telling < 2
        and not layout.proof
        and len(layout.doubts) < 2
        and not (telling and layout.doubts)
    ):
        raise AmbiguousColumns(
            "this is not an FMEA worksheet: it has no columns for failure modes and their ratings.",
            where=sheet.place(),
            advice=f"If it is one: {_MAP_ADVICE[0].lower()}{_MAP_ADVICE[1:]}",
        )
