"""An experiment's factors and runs, as grids to type into."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from diagnost.errors import InputError
from diagnost.methods.editor import GridColumn, GridSpec
from diagnost.methods.experiment.model import Experiment, Factor, Run, level_text
from diagnost.methods.experiment.run_sheet import level_cell, result_cell
from diagnost.methods.experiment.words import is_word, named_sign, typed_level
from diagnost.methods.forms.grids import (
    Cell,
    Field,
    entity_grid,
    optional_number,
)
from diagnost.methods.stored import new_id
from diagnost.text import folded

E = TypeVar("E", bound=Experiment)


def factor_grid(study: E) -> GridSpec[E]:
    def cell(column: GridColumn, field: str, parse: Callable[[str], object]) -> Cell[Factor]:
        def changes(factor: Factor, typed: str) -> Mapping[str, object]:
            change = {field: parse(typed)}
            _check_factor(factor.edited(**change), study.factors)
            return change

        return Cell(column, lambda factor: level_text(getattr(factor, field)), changes)

    smaller = "A number or a word. It may be the smaller number."
    cells = [
        cell(GridColumn("Factor", 28), "name", str.strip),
        cell(GridColumn("− level", 10, hint="A number or a word."), "minus", typed_level),
        cell(GridColumn("+ level", 10, hint=smaller), "plus", typed_level),
        cell(GridColumn("Unit", 8), "unit", str.strip),
    ]
    return entity_grid(
        study, "factors", cells, lambda _: Factor(id=new_id("x")), _without_loose_levels
    )


def _check_factor(factor: Factor, factors: Sequence[Factor]) -> None:
    if factor.minus is not None and factor.minus == factor.plus:
        raise InputError("the two levels must differ.")
    if factor.name and folded(factor.label) in {
        folded(f.label) for f in factors if f.id != factor.id
    }:
        raise InputError(f'"{factor.label}" is on the list already.')


def _without_loose_levels(study: E) -> E:
    ids = {factor.id for factor in study.factors}
    runs = [
        run.edited(levels={key: sign for key, sign in run.levels.items() if key in ids})
        for run in study.runs
    ]
    return study.edited(runs=runs)


def run_grid(study: E, *, results_first: bool) -> GridSpec[E]:
    """With the results first, they stay in view beside any number of factors."""
    number = GridColumn("Run", 4, True, editable=False)
    lead: list[Cell[Run] | Field[E]] = [Field(number, lambda row: str(row + 1), lambda *_: study)]
    if results_first:
        hint = f'{study.response_name}. Type "lost" to leave the run out.'
        lead.append(Cell(GridColumn("Result", 9, True, hint), result_cell, _result))
    cells = [*lead, *(_level(study, factor) for factor in study.factors)]
    grid = entity_grid(study, "runs", cells, lambda _: Run(id=new_id("r")))
    # The order of the runs was drawn at random, and must stay so.
    return replace(grid, move=None, frozen=len(lead))


def _result(_: Run, typed: str) -> Mapping[str, object]:
    lost = is_word(typed.strip(), "lost")
    return {"result": None if lost else optional_number(typed), "lost": lost}


def _level(study: Experiment, factor: Factor) -> Cell[Run]:
    def changes(run: Run, typed: str) -> Mapping[str, object]:
        levels: dict[str, int] = {key: sign for key, sign in run.levels.items() if key != factor.id}
        if typed.strip():
            levels[factor.id] = _sign(factor, typed.strip())
        return {"levels": {f.id: levels[f.id] for f in study.factors if f.id in levels}}

    hint = f"{factor.caption()}: − is {factor.setting(-1)}, + is {factor.setting(1)}."
    column = GridColumn(factor.caption(), min(max(len(factor.caption()), 6), 12), True, hint)
    return Cell(column, lambda run: level_cell(factor, run), changes)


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
