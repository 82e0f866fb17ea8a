"""xlsx → sheets."""

import io
import math
import posixpath
import zipfile
from collections.abc import Mapping, Sequence
from datetime import date, time, timedelta

from defusedxml.ElementTree import fromstring
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from diagnost.tables import limits
from diagnost.tables.cells import Sheet, Value, Workbook
from diagnost.tables.formulas import Place, put, work_out
from diagnost.tables.strays import stray_notices
from diagnost.tables.values import clock_text
from diagnost.tables.xlsx_survey import (
    Survey,
    bounds_without_strays,
    chunks,
    survey,
    within_bounds,
)


def read_xlsx(archive: zipfile.ZipFile, content: bytes, name: str) -> Workbook:
    members = _sheet_members(archive)
    limits.within_limit(len(members), limits.SHEETS, "sheets")
    _check_other_members(archive, set(members.values()))
    surveys = {member: survey(archive.open(member)) for member in set(members.values())}
    bounds = {member: bounds_without_strays(found) for member, found in surveys.items()}
    areas = (math.prod(bounds[m] or [surveys[m].area]) for m in members.values())
    limits.within_limit(sum(areas), limits.WORKBOOK_CELLS, "cells")
    strays: dict[str, list[str]] = {member: [] for member in bounds}
    if any(bounds.values()):
        content = _trimmed(archive, bounds, strays)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [
        _sheet(
            name,
            book.get_sheet_by_name(about.name),
            surveys[members[about.name]],
            bounds[members[about.name]],
            hidden=about.visible != SheetVisibleEnum.Visible,
        )
        for about in book.sheets_metadata
        if about.typ == SheetTypeEnum.WorkSheet and about.name in members
    ]
    notices = [n for title, member in members.items() for n in stray_notices(title, strays[member])]
    return Workbook(name, sheets, notices)


def _sheet_members(archive: zipfile.ZipFile) -> dict[str, str]:
    """The file inside the archive that holds each sheet."""
    members = {member.lower().replace("\\", "/"): member for member in archive.namelist()}
    for part in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels"):
        size = archive.getinfo(members[part]).file_size
        limits.within_limit(size, limits.TEXT_BYTES // 4, "bytes in its list of sheets")
    links = fromstring(archive.read(members["xl/_rels/workbook.xml.rels"]))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    sheets = {}
    for sheet in fromstring(archive.read(members["xl/workbook.xml"])).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        target = targets.get(link, "").lower().lstrip("/").removeprefix("xl/")
        if member := members.get(posixpath.normpath(f"xl/{target}")):
            sheets[sheet.get("name", "")] = member
    return sheets


def _check_other_members(archive: zipfile.ZipFile, sheets: set[str]) -> None:
    """calamine holds these whole, whatever size the archive states for them."""
    held = [
        info
        for info in archive.infolist()
        if info.filename not in sheets
        and info.filename.lower().endswith(("sharedstrings.xml", "styles.xml"))
    ]
    size = sum(info.file_size for info in held)
    limits.within_limit(size, limits.TEXT_BYTES, "bytes of text when unpacked")
    for info in held:
        with archive.open(info) as member:
            # Reading to the end fails the checksum of one that is bigger than it says.
            while member.read(1_000_000):
                pass


def _trimmed(
    archive: zipfile.ZipFile, bounds: Mapping[str, Place | None], strays: dict[str, list[str]]
) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for member in dict.fromkeys(archive.namelist()):
            if not member.lower().endswith((".xml", ".rels")):
                continue
            with archive.open(member) as source, copy.open(member, "w") as target:
                if bound := bounds.get(member):
                    for chunk in chunks(source):
                        target.write(within_bounds(chunk, bound, strays[member]))
                else:
                    while more := source.read(1_000_000):
                        target.write(more)
    return out.getvalue()


def _sheet(
    file: str, sheet: CalamineSheet, found: Survey, bounds: Place | None, *, hidden: bool
) -> Sheet:
    rows = [_values(row) for row in sheet.to_python(skip_empty_area=False)]
    height, width = bounds or (limits.ROWS, limits.COLUMNS)
    for (row, column), error in found.errors.items():
        if 0 <= row < height and column < width:
            put(rows, row, column, error)
    formulas = found.formulas if found.calculated else found.formulas | found.zeros
    work_out(rows, {p: f for p, f in formulas.items() if 0 <= p[0] < height and p[1] < width})
    merged = [
        (*first, last[0], min(last[1], limits.COLUMNS))
        for first, last in sheet.merged_cell_ranges or ()
        if first[0] < len(rows) and first[1] < len(rows[first[0]])
    ]
    return Sheet(file, sheet.name, rows, merged, hidden=hidden)


def _values(row: Sequence[object]) -> list[Value]:
    cells = [
        (cell.strip() or None)
        if type(cell) is str
        else cell
        if type(cell) is float
        else _other(cell)
        for cell in row
    ]
    while cells and cells[-1] is None:
        cells.pop()
    return cells


def _other(cell: object) -> Value:
    if isinstance(cell, bool | date):
        return cell
    if isinstance(cell, timedelta):
        return clock_text(cell.total_seconds())
    return cell.isoformat() if isinstance(cell, time) else float(str(cell))
