"""An experiment's factors and runs, as grids to type into."""

from typing import TypeVar

from diagnost.errors import InputError
from diagnost.methods.editor import GridColumn, GridSpec
from diagnost.methods.experiment.model import Experiment, Factor, Run, level_text
from diagnost.methods.experiment.run_sheet import level_cell, result_cell
from diagnost.methods.experiment.words import is_word, named_sign, typed_level
from diagnost.methods.stored import inserted, moved, new_id, removed, replaced
from diagnost.tables.values import parse_number
from diagnost.text import folded

E = TypeVar("E", bound=Experiment)

_FACTOR_COLUMNS = {
    "name": GridColumn("Factor", 28),
    "minus": GridColumn("− level", 10, hint="A number or a word."),
    "plus": GridColumn("+ level", 10, hint="A number or a word. It may be the smaller number."),
    "unit": GridColumn("Unit", 8),
}


def factor_grid(study: E) -> GridSpec[E]:
    factors, fields = study.factors, list(_FACTOR_COLUMNS)

    def edit(row: int, column: int, typed: str) -> E:
        field = fields[column]
        value = typed_level(typed) if field in ("minus", "plus") else typed.strip()
        factor = factors[row].edited(**{field: value})
        if factor.minus is not None and factor.minus == factor.plus:
            raise InputError("the two levels must differ.")
        if factor.name and folded(factor.label) in {folded(f.label) for f in removed(factors, row)}:
            raise InputError(f'"{factor.label}" is on the list already.')
        return study.edited(factors=replaced(factors, row, factor))

    def remove(row: int) -> E:
        gone = factors[row].id
        runs = [
            run.edited(levels={key: sign for key, sign in run.levels.items() if key != gone})
            for run in study.runs
        ]
        return study.edited(factors=removed(factors, row), runs=runs)

    def move(row: int, by: int) -> tuple[E, int]:
        to = min(max(row + by, 0), len(factors) - 1)
        return study.edited(factors=moved(factors, row, to)), to

    return GridSpec(
        columns=list(_FACTOR_COLUMNS.values()),
        row_count=len(factors),
        text=lambda row, column: level_text(getattr(factors[row], fields[column])),
        edit=edit,
        insert=lambda row: study.edited(factors=inserted(factors, row, Factor(id=new_id("x")))),
        remove=remove,
        move=move,
    )


def run_grid(study: E, *, results_first: bool) -> GridSpec[E]:
    """With the results first, they stay in view beside any number of factors."""
    runs = study.runs
    lead = [GridColumn("Run", 4, True, editable=False)]
    if results_first:
        hint = f'{study.response_name}. Type "lost" to leave the run out.'
        lead.append(GridColumn("Result", 9, True, hint))

    def text(row: int, column: int) -> str:
        if column >= len(lead):
            return level_cell(study.factors[column - len(lead)], runs[row])
        return result_cell(runs[row]) if column else str(row + 1)

    def edit(row: int, column: int, typed: str) -> E:
        run, typed = runs[row], typed.strip()
        if column >= len(lead):
            run = _with_level(study, run, study.factors[column - len(lead)], typed)
        elif column:
            lost = is_word(typed, "lost")
            run = run.edited(result=parse_number(typed) if typed and not lost else None, lost=lost)
        return study.edited(runs=replaced(runs, row, run))

    return GridSpec(
        columns=[*lead, *map(_level_column, study.factors)],
        row_count=len(runs),
        text=text,
        edit=edit,
        insert=lambda row: study.edited(runs=inserted(runs, row, Run(id=new_id("r")))),
        remove=lambda row: study.edited(runs=removed(runs, row)),
        frozen=len(lead),
    )


def _level_column(factor: Factor) -> GridColumn:
    hint = f"{factor.caption()}: − is {factor.setting(-1)}, + is {factor.setting(1)}."
    return GridColumn(factor.caption(), min(max(len(factor.caption()), 6), 12), True, hint)


def _with_level(study: Experiment, run: Run, factor: Factor, typed: str) -> Run:
    levels: dict[str, int] = dict(run.levels)
    levels.pop(factor.id, None)
    if typed:
        levels[factor.id] = _sign(factor, typed)
    return run.edited(levels={f.id: levels[f.id] for f in study.factors if f.id in levels})


def _sign(factor: Factor, typed: str) -> int:
    level = typed_level(typed)
    for sign in (-1, 1, 0):
        if folded(level_text(level)) == folded(level_text(factor.real(sign))):
            return sign
    if level in (-1, 1):
        return 1 if level == 1 else -1
    if named_sign(typed) or is_word(typed, "centre"):
        return named_sign(typed)
    raise InputError(
        f'"{typed}" would be a third level of "{factor.caption()}".',
        advice=f"Type {factor.setting(-1)} or {factor.setting(1)}; or −, + or 0 for the centre.",
    )
