"""The pipe tables of a Markdown page, as sheets whose row numbers are the page's line numbers."""

import html
import re
from collections.abc import Sequence

from diagnost.tables import limits
from diagnost.tables.cells import Sheet, Value

_RULE = re.compile(r"\|?( *:?-+:? *\|)+( *:?-+:? *)?")
_CELL = re.compile(r"((?:\\.|[^|\\])*\\?)\|")
_SPECIAL = re.compile(r"[\\|*_`<>\[\]&]")
_EMPHASIS = re.compile(r"(?<![\\\w])(\*\*|__|`|\*)(?=\S)(.{1,500}?)(?<=[^\s\\])\1(?!\w)")
_INLINE = re.compile(r"\\([!-/:-@\[-`{-~])|(<br\s*/?>)|</?(?:b|i|strong|em)>|(&#?\w+;)", re.I)


def _is_rule(line: str) -> bool:
    return "|" in line and len(line) < 20_000 and bool(_RULE.fullmatch(line.strip()))


def is_markdown(text: str) -> bool:
    return "|" in text and "-" in text and any(map(_is_rule, text[:1_000_000].split("\n")))


def unfenced(text: str) -> str:
    """Text that was copied together with the fence around its code block, without the fence."""
    return re.sub(r"(?m)^```\w*\r?$", "", text) if text.lstrip().startswith("```") else text


def read_markdown(text: str, file: str) -> list[Sheet]:
    """A sheet for each table, named after the heading above it."""
    lines = text.replace("\r\n", "\n").split("\n")
    limits.within_limit(len(lines), limits.ROWS, "lines")
    limits.within_limit(text.count("|"), limits.WORKBOOK_CELLS, "cells")
    tables: dict[str, list[Sequence[Value]]] = {}
    heading, end = "", 0
    for number, line in enumerate(lines):
        if line.startswith("#"):
            heading = _plain(line.strip("# "))
        if number <= end or not _is_rule(line) or "|" not in lines[number - 1]:
            continue
        limits.within_limit(len(tables) + 1, limits.SHEETS, "tables")
        limits.within_limit(len(tables) * number, limits.TEXT_CELLS, "cells")
        rows: list[Sequence[Value]] = [()] * (number - 1)
        rows += [_cells(lines[number - 1]), ()]
        end = number + 1
        while end < len(lines) and "|" in lines[end]:
            rows.append(_cells(lines[end]))
            end += 1
        unique = heading and heading not in tables
        tables[heading if unique else f"{heading} table {len(tables) + 1}".strip()] = rows
    if list(tables) == ["table 1"]:
        return [Sheet(file, "", tables["table 1"])]
    return [Sheet(file, name, rows) for name, rows in tables.items()]


def markdown_table(rows: Sequence[Sequence[str]]) -> str:
    head, *body = [[_escaped(cell) for cell in row] for row in rows]
    return "".join(f"| {' | '.join(row)} |\n" for row in (head, ["---"] * len(head), *body))


def _escaped(text: str) -> str:
    return re.sub(r"\r\n?|\n", "<br>", _SPECIAL.sub(r"\\\g<0>", text))


def _cells(line: str) -> list[Value]:
    line = line.strip().removeprefix("|")
    cells = _CELL.findall(f"{line}|")
    return [_plain(cell) or None for cell in (cells if cells[-1:] != [""] else cells[:-1])]


def _plain(text: str) -> str:
    def inline(match: re.Match[str]) -> str:
        return match[1] or ("\n" if match[2] else html.unescape(match[3] or ""))

    return _INLINE.sub(inline, _EMPHASIS.sub(r"\2", text.strip())).strip()
