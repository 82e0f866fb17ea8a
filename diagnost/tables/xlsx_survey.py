"""A look through an xlsx sheet's XML, before calamine reads it.

calamine lays a sheet out as one full rectangle, so a single far cell would exhaust memory; and it
returns error cells and unsaved formulas as empty.
"""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO

from diagnost.errors import InputError
from diagnost.tables import limits
from diagnost.tables.cells import address, column_index
from diagnost.tables.formulas import Place
from diagnost.tables.strays import bounds_of

_CHUNK = 4_000_000
_LONGEST_ROW = 50_000_000
# Below this, a rectangle costs too little to look for strays.
_ROOMY = 2_000_000
_TAG = rb"<(?:\w{1,9}:)?"
_ROW_END = re.compile(rb"(?s:.*)(?:</(?:\w{1,9}:)?row>|" + _TAG + rb"row [^<>]*/>)")
_FILLED = re.compile(
    _TAG + rb"""c (?:[^<>]*? )?r=["']([A-Za-z]{1,7})(\d{1,10})["'][^<>]*(?<!/)>(?!</)"""
)
_USUAL_FILLED = re.compile(rb'<c r="([A-Za-z]{1,7})([0-9]{1,10})"[^>]*+(?<!/)>(?!</)')
_OPENED = re.compile(_TAG + rb"c(?: [^<>]*(?<!/))?>(?!</)")
_ROW_NUMBER = re.compile(_TAG + rb"""row (?:[^<>]*? )?r=["'](\d{1,10})""")
_ERROR = re.compile(
    rb"""<c r="([A-Z]{1,3})(\d+)"[^<>]* t="e"[^<>]*>"""
    rb"""(?:<f[^<>]*/>|<f[^<>]*>[^<]*</f>)?<v>([^<]+)"""
)
_DOUBTFUL_RESULT = re.compile(rb"</f>(?!<v>[^0<])")
_FORMULA = re.compile(
    rb'<c r="([A-Z]{1,3})(\d+)"([^<>]*)>'
    rb"<f([^<>]*?)(?:/>|>([^<]*)</f>)(?:<v>([^<]*)</v>|<v ?/>)?</c>"
)


@dataclass
class Survey:
    widths: dict[int, int] = field(default_factory=dict)
    """How far each row that holds anything reaches."""
    cells: int = 0
    errors: dict[Place, str] = field(default_factory=dict)
    formulas: dict[Place, tuple[str, Place]] = field(default_factory=dict)
    """Those with no saved result."""
    zeros: dict[Place, tuple[str, Place]] = field(default_factory=dict)
    """Those whose saved result is 0, which is what XlsxWriter saves for every formula."""
    calculated: bool = False
    unaddressed: bool = False

    @property
    def area(self) -> int:
        return (max(self.widths, default=-1) + 1) * max(self.widths.values(), default=0)


def chunks(xml: IO[bytes]) -> Iterator[bytes]:
    """Pieces that end with a row, so that no cell is cut in two."""
    rest = b""
    while more := xml.read(_CHUNK):
        rest += more
        if end := _ROW_END.match(rest, max(0, len(rest) - len(more) - 200)):
            yield rest[: end.end()]
            rest = rest[end.end() :]
        limits.within_limit(len(rest), _LONGEST_ROW, "bytes in one row")
    yield rest


def survey(xml: IO[bytes]) -> Survey:
    found = Survey()
    shared: dict[bytes, tuple[str, Place]] = {}
    for chunk in chunks(xml):
        if not any(mark in chunk for mark in (b"v>", b"is>", b"f>")):
            continue
        _note_extent(found, chunk)
        if b't="e"' in chunk:
            for letters, digits, text in _ERROR.findall(chunk):
                found.errors[_place(letters, digits)] = text.decode("utf-8", "replace")
        if b"<f" in chunk:
            _note_formulas(found, chunk, shared)
    return found


def _place(letters: bytes, digits: bytes) -> Place:
    return int(digits) - 1, column_index(letters.decode())


def _note_extent(found: Survey, chunk: bytes) -> None:
    is_usual = chunk.count(b'<c r="') == chunk.count(b"<c ") > 0 and not any(
        other in chunk for other in (b"<c>", b":c ", b":c>")
    )
    filled = (_USUAL_FILLED if is_usual else _FILLED).findall(chunk)
    columns = {letters: column_index(letters.decode()) + 1 for letters in {x for x, _ in filled}}
    by_digits: dict[bytes, int] = {}
    for letters, digits in filled:
        if columns[letters] > by_digits.get(digits, 0):
            by_digits[digits] = columns[letters]
    if not is_usual and (opened := len(_OPENED.findall(chunk)) - len(filled)) > 0:
        # Cells need not name their address; they then follow one another.
        rows = re.split(_TAG + rb"row\b", chunk)
        last = max(
            [len(rows) + max(found.widths, default=0), *map(int, _ROW_NUMBER.findall(chunk))]
        )
        longest = max(len(re.findall(_TAG + rb"c\b", row)) for row in rows)
        by_digits[b"%d" % last] = longest + max(columns.values(), default=0)
        found.unaddressed = True
        found.cells += opened
    for digits, width in by_digits.items():
        row = int(digits) - 1
        found.widths[row] = max(width, found.widths.get(row, 0))
    found.cells += len(filled)
    limits.within_limit(found.cells, limits.WORKBOOK_CELLS, "cells")


def _note_formulas(found: Survey, chunk: bytes, shared: dict[bytes, tuple[str, Place]]) -> None:
    if b" si=" not in chunk and not _DOUBTFUL_RESULT.search(chunk):
        found.calculated |= b"</f>" in chunk
        return
    for letters, digits, of_cell, attributes, text, saved in _FORMULA.findall(chunk):
        is_saved = saved not in (b"", b"0") or (not saved and b't="str"' in of_cell)
        found.calculated |= saved not in (b"", b"0")
        group = re.search(rb'si="(\d+)"', attributes) if attributes else None
        if is_saved and not (group and text):
            continue
        place = _place(letters, digits)
        formula = html.unescape(text.decode("utf-8", "replace")), place
        if group:
            formula = shared.setdefault(group[1], formula)
        if not is_saved:
            (found.zeros if saved else found.formulas)[place] = formula


def bounds_without_strays(found: Survey) -> Place | None:
    """The rows and columns to read, if a few far cells are to be left out; None to read all."""
    if found.area <= max(_ROOMY, min(found.cells * 20, limits.WORKBOOK_CELLS)):
        return None
    height, width = bounds_of(found.widths)
    if found.unaddressed:
        height, width = max(found.widths) + 1, max(found.widths.values())
    if height * width > limits.WORKBOOK_CELLS:
        raise InputError(
            f"its cells reach as far as {address(height - 1, width - 1)}, which spans more "
            f"than the {limits.WORKBOOK_CELLS:,} cells that can be read.",
            advice="Copy the table that you need into a file of its own.",
        )
    return height, width


def within_bounds(chunk: bytes, bounds: Place, strays: list[str]) -> bytes:
    """The XML with the cells out of bounds removed, and their addresses added to `strays`."""

    def kept(match: re.Match[bytes]) -> bytes:
        row, column = _place(match[1], match[2])
        if row < bounds[0] and column < bounds[1]:
            return match[0]
        strays.append(address(row, column))
        return b""

    return re.sub(_FILLED.pattern + rb"(?s:.*?)</(?:\w{1,9}:)?c>", kept, chunk)
