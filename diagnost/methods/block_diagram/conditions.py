"""A list of parts with its structure in one cell: works if (A or B) and (C or D)."""

import ast
import re
from dataclasses import dataclass

from diagnost.errors import InputError
from diagnost.methods.system.definitions import Definition, Use
from diagnost.methods.system.reading import Reader
from diagnost.tables.cells import Sheet
from diagnost.tables.values import cell_text
from diagnost.text import did_you_mean, folded

_OPENING = re.compile(r"(?:(?:the )?system )?(works|fails) (?:if|when)\b[ :=]*(.*)", re.I | re.S)
_MARKS = re.compile(r"(\(|\)|\band\b|\bor\b)", re.I)
_FORM = "Write it with the parts' names, and, or and brackets: (A or B) and C."


@dataclass(frozen=True)
class Condition:
    text: str
    works: bool
    row: int
    where: str


def find_condition(sheet: Sheet) -> Condition | None:
    for row, cells in enumerate(sheet.rows):
        first = next((place for place, cell in enumerate(cells) if cell), 0)
        if cells and (found := _OPENING.fullmatch(cell_text(cells[first]))):
            text = " ".join([found[2], *map(cell_text, cells[first + 1 :])]).strip()
            where = sheet.place(row, first + (not found[2]))
            return Condition(text, found[1].lower() == "works", row, where)
    return None


def apply_condition(condition: Condition, reader: Reader) -> str:
    parts, used = list(reader.definitions), list[str]()
    source = " ".join(_token(text, condition, reader, used) for text in _pieces(condition))

    def key_of(node: ast.expr, name: str = "") -> str:
        if isinstance(node, ast.Name):
            return used[int(node.id[1:])]
        if not isinstance(node, ast.BoolOp):
            raise SyntaxError
        inputs = [Use(key) for key in dict.fromkeys(map(key_of, node.values))]
        kind = "series" if isinstance(node.op, ast.And) == condition.works else "parallel"
        name = name or f"Group {len(reader.definitions) - len(parts) + 1}"
        group = Definition(condition.where, {"name": name, "type": kind}, inputs)
        reader.definitions[f"\n{name}"] = group
        return f"\n{name}"

    try:
        key_of(ast.parse(source, mode="eval").body, "System")
    except (SyntaxError, RecursionError, MemoryError):
        problem = f'"{condition.text[:60]}" cannot be read.'
        raise InputError(problem, where=condition.where, advice=_FORM) from None
    inside = {use.key for key in parts for use in reader.definitions[key].inputs}
    if left := [key for key in parts if key not in used and key not in inside]:
        raise InputError(
            f'the part "{left[0]}" is not in this condition.',
            where=condition.where,
            advice="Add it, or delete its row.",
        )
    return f"The system {'works' if condition.works else 'fails'} if {condition.text}."


def _pieces(condition: Condition) -> list[str]:
    return [piece.strip() for piece in _MARKS.split(condition.text) if piece.strip()]


def _token(text: str, condition: Condition, reader: Reader, used: list[str]) -> str:
    """Names give way to p0, p1 ..., so that Python's parser sees none of the user's text."""
    if _MARKS.fullmatch(text):
        return folded(text)
    if (key := reader.key_of(text)) not in reader.definitions:
        raise InputError(
            f'"{text}" is not among the parts.',
            where=condition.where,
            advice=did_you_mean(text, reader.definitions) + _FORM,
        )
    used.append(key)
    return f"p{len(used) - 1}"
