"""Assessors' ranks of the experts ⇄ a sheet of their own, or the lines above a csv's table."""

import re
from collections.abc import Iterator, Sequence

from diagnost.document.phrases import exact
from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.ranking.layouts import find_grid
from diagnost.methods.ranking.model import Assessor, Expert, Ranking
from diagnost.methods.sheets.settings import Saved
from diagnost.tables.cells import OutSheet, Value, Workbook
from diagnost.tables.table import Table, find_table
from diagnost.text import choose, folded

ASSESSOR = "assessor "
"""How the name of such a line begins. A number and the assessor's name follow."""
_RANK = re.compile(r" = (\d{1,9}(?:\.\d+)?)(?:;|$)")


def assessor_sheets(study: Ranking) -> list[OutSheet]:
    rows: list[list[Value]] = [
        [each.caption(), *(each.answers.get(expert.id) for expert in study.experts)]
        for each in study.assessors
    ]
    head = ["Assessor", *map(Expert.caption, study.experts)]
    return [OutSheet("Assessors", head, rows)] if rows else []


def listed_assessors(
    workbook: Workbook, main: Table, experts: Sequence[Expert]
) -> Iterator[Assessor]:
    """From another sheet, which has a column for each expert."""
    ids = {folded(expert.name): expert.id for expert in experts}
    for sheet in workbook.sheets:
        if sheet.name != main.sheet.name and folded(sheet.name) in ("assessors", "competence"):
            grid = find_grid(find_table(sheet), Hints())
            grid = grid if ids.keys() & set(map(folded, grid.columns)) else grid.turned()
            for name in grid.columns:
                choose(name, [expert.name for expert in experts], "expert", where=sheet.place())
            for row, ranks in enumerate(grid.answers):
                pairs = zip(grid.columns, ranks, strict=True)
                answers = {ids[folded(name)]: rank for name, rank in pairs if rank is not None}
                name = grid.rows[row] or f"Assessor {row + 1}"
                yield Assessor(id=f"a{row + 1}", name=name, answers=answers)
            return


def assessor_lines(study: Ranking) -> dict[str, str]:
    """With the experts' names, so that the table's rows may be sorted."""
    return {
        f"{ASSESSOR}{number} {each.caption()}": "; ".join(
            f"{expert.caption()} = {exact(each.answers[expert.id])}"
            for expert in study.experts
            if expert.id in each.answers
        )
        for number, each in enumerate(study.assessors, 1)
    }


def saved_assessors(saved: Saved, experts: Sequence[Expert]) -> Iterator[Assessor]:
    names = [expert.name for expert in experts]
    for number, line in enumerate((name for name in saved.texts if name.startswith(ASSESSOR)), 1):
        text, where = saved.texts[line], saved.places[line]
        pairs = _RANK.split(text)
        if pairs[-1].strip():
            advice = "Write them like: Design = 1; Quality = 2"
            raise InputError("these are not ranks of the experts.", where=where, advice=advice)
        answers = {
            experts[choose(name.strip(), names, "expert", where=where)].id: float(rank)
            for name, rank in zip(pairs[:-1:2], pairs[1::2], strict=True)
        }
        name = line.removeprefix(ASSESSOR).partition(" ")[2]
        yield Assessor.checked(where, id=f"a{number}", name=name, answers=answers)
