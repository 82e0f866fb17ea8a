"""A sheet of experts' answers ⇄ a ranking."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import get_args

from diagnost.document.phrases import counted, exact, listed
from diagnost.errors import InputError
from diagnost.methods.contract import Hints, Imported
from diagnost.methods.forms.settings import TEXT, TITLES, Setting
from diagnost.methods.ranking.assessor_sheet import (
    ASSESSOR,
    assessor_lines,
    assessor_sheets,
    listed_assessors,
    saved_assessors,
)
from diagnost.methods.ranking.layouts import Grid, find_grid
from diagnost.methods.ranking.model import Blanks, Expert, RankedFactor, Ranking
from diagnost.methods.ranking.orientation import (
    Panel,
    find_panel,
    lacks_first_place,
    likeness,
    ranked_share,
)
from diagnost.methods.ranking.words import is_one_of, mentions
from diagnost.methods.sheets.recognition import recognizer
from diagnost.methods.sheets.roles import told_roles
from diagnost.methods.sheets.settings import settings_sheet, split_settings
from diagnost.tables.cells import OutSheet, Value, Workbook
from diagnost.tables.table import Table, first_table
from diagnost.tables.values import yes_or_no
from diagnost.text import choose, folded

SETTINGS = {
    "scores": "yes: a high answer is important. no: the answers are ranks, whatever their size.",
    "experts": "rows or columns: where the experts are.",
    "blanks": "drop: leave out an expert with a blank. last: tie the blanks for last place.",
    "ignore": "Columns that hold no answers, by header or letter: B,C.",
}
QUESTION = Setting("question", "question", "Question", "What the experts are asked.", TEXT)
STORED = (QUESTION, *TITLES)
_BLANKS: Sequence[Blanks] = get_args(Blanks)


def read(workbook: Workbook, hints: Hints) -> Imported[Ranking]:
    hints = replace(hints, columns=told_roles(hints.columns, ("name", "weight")))
    workbook, saved = split_settings(workbook)
    table = first_table(workbook)
    panel = find_panel(find_grid(table, hints), hints)
    grid = panel.grid
    if not panel.weights and hints.columns.get("weight", "none") != "none":
        choose(hints.columns["weight"], [*grid.columns, "none"], "column", where="--map weight")
    scores, blanks = _are_scores(grid, hints), _blanks(grid, hints)
    _check_size(table, panel)
    _check_direction(table, panel)
    _check_answers(grid, blanks, ranks=not scores and "scores" not in hints.settings)
    factors = [
        RankedFactor(id=f"f{number}", name=name or f"Factor {number}")
        for number, name in enumerate(grid.columns, 1)
    ]
    experts = [
        Expert(
            id=f"e{row + 1}",
            name=f"Expert {name or row + 1}" if not name or name.isdigit() else name,
            answers={f.id: a for f, a in zip(factors, answers, strict=True) if a is not None},
            weight=_weight(panel.weights, row),
        )
        for row, (name, answers) in enumerate(zip(grid.rows, grid.answers, strict=True))
    ]
    question = "" if is_one_of(grid.question, "ranks", "scores") else grid.question
    study = Ranking(
        id="ranking",
        question=question,
        scale="scores" if scores else "ranks",
        blanks=blanks,
        factors=tuple(factors),
        experts=tuple(experts),
        assessors=tuple(listed_assessors(workbook, table, experts))
        or tuple(saved_assessors(saved, experts)),
    )
    saved = saved.without(name for name in saved.texts if name.startswith(ASSESSOR))
    study = saved.applied(study, STORED)
    return Imported([study], [*table.notices, *_how_read(study, panel, hints), *saved.notices])


@recognizer("ranking")
def recognizes(workbook: Workbook) -> bool:
    table = first_table(workbook)
    panel = find_panel(find_grid(table, Hints()), Hints())
    grid = panel.grid
    named = is_one_of(grid.corner, "experts") or all(mentions(r, "experts") for r in grid.rows)
    varied = any(len(set(row)) > 2 for row in grid.answers)
    answered = sum(any(answer is not None for answer in row) for row in grid.answers)
    ranked = answered > 2 and varied and ranked_share(grid) >= 0.75
    return len(grid.columns) > 1 and (named or ranked)


def write(study: Ranking) -> list[OutSheet]:
    how = study.scale + ("" if study.blanks == "refuse" else f", blanks {study.blanks}")
    weighted = any(expert.weight for expert in study.experts)
    head = [f"Expert ({how})", *(factor.caption() for factor in study.factors)]
    rows: list[list[Value]] = [
        [
            expert.caption(),
            *(expert.answers.get(factor.id) for factor in study.factors),
            *([expert.weight] if weighted else []),
        ]
        for expert in study.experts
    ]
    sheets = [OutSheet("Answers", head + (["Competence"] if weighted else []), rows)]
    sheets += assessor_sheets(study)
    settings = settings_sheet(study, STORED)
    return [*sheets, replace(settings, lines={**settings.lines, **assessor_lines(study)})]


def _are_scores(grid: Grid, hints: Hints) -> bool:
    if grid.graded:
        return True
    if told := hints.settings.get("scores"):
        if (scores := yes_or_no(told)) is None:
            raise InputError(f'"{told}" should be yes or no.', where="--set scores")
        return scores
    return mentions(grid.corner, "scores") or is_one_of(grid.question, "scores")


def _blanks(grid: Grid, hints: Hints) -> Blanks:
    if told := hints.settings.get("blanks"):
        return _BLANKS[choose(told, _BLANKS, "way with blanks", where="--set blanks")]
    return next((way for way in _BLANKS if f"blanks {way}" in folded(grid.corner)), "refuse")


def _check_size(table: Table, panel: Panel) -> None:
    grid = panel.grid
    for what, names in (("factor", grid.columns), ("expert", grid.rows)):
        if len(names) == 1:
            line = "row" if panel.in_rows == (what == "expert") else "column"
            raise InputError(
                f"there is only one {what}" + (f', "{names[0]}".' if names[0] else "."),
                where=grid.place(0, 0) if grid.rows and grid.columns else table.sheet.place(),
                advice=f"A ranking takes at least two: add a {line} for each {what}.",
            )
    seen: set[str] = set()
    for column, name in enumerate(grid.columns):
        if name and folded(name) in seen and grid.rows:
            raise InputError(
                f'the factor "{name}" is listed twice.',
                where=grid.place(0, column),
                advice="Rename one of the two, or delete it.",
            )
        seen.add(folded(name))


def _check_direction(table: Table, panel: Panel) -> None:
    if panel.guessed and likeness(panel.grid.turned()) > max(likeness(panel.grid), 0) + 0.4:
        raise InputError(
            "nothing says whether the rows are experts or factors, and the columns agree far "
            "better than the rows do.",
            where=table.columns[0].place(),
            advice='Head the first column "Factor" or "Expert", for what its rows are. '
            "Or add --set experts=columns or --set experts=rows.",
        )


def _check_answers(grid: Grid, blanks: Blanks, *, ranks: bool) -> None:
    count = len(grid.columns)
    for row, answers in enumerate(grid.answers):
        for column, answer in enumerate(answers):
            if answer is None and blanks == "refuse" and any(a is not None for a in answers):
                raise InputError(
                    f"{grid.rows[row] or 'this expert'} has no answer for "
                    f'"{grid.columns[column]}", and a blank is not a zero.',
                    where=grid.place(row, column),
                    advice="Fill it in, drop that expert with --set blanks=drop, "
                    "or tie the blanks for last place with --set blanks=last.",
                )
            if ranks and answer is not None and not 1 <= answer <= count:
                raise InputError(
                    f"{exact(answer)} is no rank: here they run from 1 to {count}.",
                    where=grid.place(row, column),
                    advice="Correct the cell. If the answers are scores, where high is important, "
                    "add --scores; if low is important, --set scores=no.\n"
                    "If this column holds no answers, add --set ignore=COLUMN.",
                )


def _weight(weights: Grid | None, row: int) -> float | None:
    weight = weights.answers[row][0] if weights else None
    if weights and weight is not None and weight <= 0:
        raise InputError(
            f"the weight is {exact(weight)}, but it must be above 0.",
            where=weights.place(row, 0),
            advice="Correct the cell, or delete that expert.",
        )
    return weight


def _how_read(study: Ranking, panel: Panel, hints: Hints) -> Iterator[str]:
    grid = panel.grid
    across, down = ("rows", "columns") if panel.in_rows else ("columns", "rows")
    sense = "scores: high is important" if study.scale == "scores" else "ranks: 1 is most important"
    yield (
        f"Read {counted(len(study.experts), 'expert')} in {across} and "
        f"{counted(len(study.factors), 'factor')} in {down}, as {sense}."
    )
    if panel.guessed:
        yield (
            "Nothing shows which way round the table is. If the experts are in columns, add "
            "--set experts=columns."
        )
    answered = any(expert.answers for expert in study.experts)
    assumed = study.scale == "ranks" and "scores" not in hints.settings
    if assumed and answered and ranked_share(grid) < 0.5:
        yield "These do not look like ranks. If high is important, add --scores."
    elif assumed and any(map(lacks_first_place, grid.answers)):
        yield "Not every expert has a rank 1. If high is important, add --scores."
    if panel.weights:
        yield f'"{panel.weights.columns[0]}" holds the experts\' weights.'
    if study.assessors:
        yield f"{counted(len(study.assessors), 'assessor')} ranked the experts."
    unused = [*(f"{c.header} ({c.letter})".strip() for c in grid.unused), *panel.sums]
    if unused:
        yield f"Not read as answers: {listed(unused, most=12)}."
