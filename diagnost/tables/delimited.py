"""csv, tsv and their kin → rows of text."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from diagnost.errors import InputError
from diagnost.tables import limits
from diagnost.tables.cells import Value
from diagnost.tables.limits import within_limit
from diagnost.tables.packed import BLOCK, PackedRows
from diagnost.tables.values import is_number

_SEPARATORS = "\t;,|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n?|\n)', re.I)
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_WRAPPED_LINE = re.compile(r'"(?:[^"]|"")*"')
_SNIFFED_ROWS = 200
_PACKED_FROM = 4_000_000
_FORMULA_START = re.compile(r"['\s]*[=+\-@]")


def shielded(text: str) -> str:
    """Text that Excel would run as a formula gets the apostrophe that keeps it text."""
    harmless = text in ("+", "-") or is_number(text)
    return f"'{text}" if _FORMULA_START.match(text) and not harmless else text


def _unshielded(text: str) -> str:
    return text[1:] if text[:1] == "'" and _FORMULA_START.match(text) else text


def read_delimited(text: str) -> tuple[Sequence[Sequence[Value]], str]:
    """The rows, and the separator."""
    csv.field_size_limit(limits.CELL_CHARACTERS)
    declared = _DECLARED.match(text)
    if declared and declared[1] not in '"\r':
        text, separator = text[declared.end() :], declared[1]
    else:
        text = _unwrapped(text)
        separator = _separator(text)
    within_limit(text.count(separator), limits.TEXT_CELLS, "cells")
    blocks = _blocks(text, separator)
    if len(text) < _PACKED_FROM:
        rows = [[cell.strip() or None for cell in row] for block in blocks for row in block]
        return rows, separator
    packed = PackedRows()
    for block in blocks:
        packed.add_block(block)
    return packed, separator


def _records(text: str, separator: str) -> "Iterator[list[str]]":
    lines = (match.group() for match in _LINE.finditer(text))
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")


def _blocks(text: str, separator: str) -> Iterator[list[list[str]]]:
    # A closing line of our own shows whether the last quote was ever closed.
    records = _records(f"{text.rstrip()}\n\x00", separator)
    shields = re.search(r"'\s*[=+\-@]", text)
    count = cells = 0
    while True:
        try:
            block = list(islice(records, BLOCK))
        except csv.Error:
            raise _open_quote(f"after row {count}" if count else "") from None
        if not block:
            return
        count += len(block)
        if block[-1] and block[-1][-1].endswith("\x00") and block.pop() != ["\x00"]:
            raise _open_quote(f"row {count}")
        widest = max(map(len, block), default=0)
        cells += widest * len(block)
        within_limit(count - 1, limits.ROWS, "rows")
        within_limit(widest, limits.COLUMNS, "columns")
        within_limit(cells, limits.TEXT_CELLS, "cells")
        yield [list(map(_unshielded, row)) for row in block] if shields else block


def _open_quote(where: str) -> InputError:
    return InputError(
        "a quotation mark opens a cell that never ends; the file may have been cut short.",
        where=where,
        advice="Close or remove that quotation mark, or save the file again.",
    )


def _unwrapped(text: str) -> str:
    """Excel, given the wrong separator, takes each line for one cell and saves it in quotes."""
    lines = text[:20_000].splitlines()[:-1][:20]
    if len(lines) < 2 or not all(_WRAPPED_LINE.fullmatch(line) for line in lines):
        return text
    widths = {len(row) for row in csv.reader(line[1:-1].replace('""', '"') for line in lines)}
    if len(widths) > 1 or min(widths) < 3:
        return text
    return re.sub(r'(?m)^"|"\r?$', "", text).replace('""', '"')


def _separator(text: str) -> str:
    sample = text[:500_000]
    scores = {mark: _regularity(sample, mark) for mark in _SEPARATORS if mark in sample}
    best = max(scores, key=scores.__getitem__, default=",")
    if best == "," and _is_one_column_of_decimals(sample):
        return ";"
    return best if scores.get(best) else ","


def _regularity(sample: str, separator: str) -> float:
    """How well the separator cuts the lines into a table."""
    try:
        rows = [row for row in islice(_records(sample, separator), _SNIFFED_ROWS) if any(row)]
    except csv.Error:
        return 0.0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0.0
    width, alike = max(widths.items(), key=lambda pair: (pair[1], pair[0]))
    cells = [cell for row in rows for cell in row]
    torn = sum(cell.endswith('"') or cell.count('"') % 2 for cell in cells) / len(rows)
    # A mark that cuts the records but not the wide header over them is part of their cells.
    if len(rows[0]) == 1 and _heads_with_another(rows[0][0], sample, separator):
        return 0.01
    regular = (alike + widths.total()) / 2 / len(rows)
    # Commas abound in text and in numbers; a tab or a semicolon on every line is no accident.
    rarity = 1.0 if separator in ",|" else 1.25
    return (regular * rarity + min(width, 20) / 100) / (1 + min(torn, 1))


def _heads_with_another(header: str, sample: str, separator: str) -> bool:
    """Whether commas cut the first line into as many fields as nearly every line after it."""
    if separator == "," or "," not in header:
        return False
    records = "\n".join(sample.splitlines()[2:_SNIFFED_ROWS])
    if records and not re.search(r"\D,|,\D", records):
        return False  # Its only commas are decimal ones.
    try:
        first, *rest = (len(r) for r in islice(_records(sample, ","), _SNIFFED_ROWS) if any(r))
    except csv.Error:
        return False
    # A title with a comma may stand over a true header, which then has none.
    return rest[:1] == [first] and rest.count(first) >= len(rest) * 0.9


def _is_one_column_of_decimals(sample: str) -> bool:
    """'Hours' over '12,5' and '14': a header without a comma, or only some lines with one."""
    lines = [line.strip() for line in sample.splitlines()[:_SNIFFED_ROWS] if line.strip()]
    figures = [bool(re.fullmatch(r"[+-]?[\d. ]+(,\d+)?", line)) for line in lines]
    if True not in figures:
        return False
    start = figures.index(True)
    body = lines[start:]
    if sum(figures) < len(body) * 0.8:
        return False
    return "," not in lines[start - 1] if start else not all("," in line for line in body)
