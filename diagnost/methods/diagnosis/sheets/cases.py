"""A study's cases as a sheet of their own, and back."""

import json
from collections import Counter
from collections.abc import Sequence

from diagnost.errors import InputError
from diagnost.methods.diagnosis.answers import parse_answer, sign_named
from diagnost.methods.diagnosis.model import Case, Diagnosis, DiagnosisStudy, Sign
from diagnost.methods.diagnosis.sheets.grid import Grid
from diagnost.methods.stored import free_id
from diagnost.tables.cells import OutSheet, Sheet, Value
from diagnost.tables.values import settled_date
from diagnost.text import choose, folded

_HEAD = (
    "Case",
    "Date",
    "Who",
    "Machine",
    "Found",
    "Something else",
    "Note",
    "Withdrawn",
    "Retired",
)


def _labels(items: Sequence[Diagnosis | Sign]) -> dict[str, str]:
    """By id, the name where that is unmistakable, and else the id."""
    used = Counter(folded(item.name) for item in items)
    return {i.id: i.name if used[folded(i.name)] == 1 and i.name.strip() else i.id for i in items}


def case_sheet(study: DiagnosisStudy) -> OutSheet:
    found, signs = _labels(study.diagnoses), _labels([s for s in study.signs if not s.joins])
    rows = [_case_row(case, found, study, list(signs)) for case in study.cases]
    return OutSheet("Cases", [*_HEAD, *signs.values()], rows)


def _case_row(
    case: Case, found: dict[str, str], study: DiagnosisStudy, signs: Sequence[str]
) -> list[Value]:
    """What names something that is gone, as after a merge, is kept as text."""
    answers = {
        key: answer
        for key, answer in case.answers.items()
        if (sign := study.sign(key)) and (not isinstance(answer, str) or answer in sign.levels)
    }
    retired = case.retired | {k: str(a) for k, a in case.answers.items() if k not in answers}
    diagnosis = found.get(case.diagnosis or "")
    return [
        *(case.id, case.when, case.who, case.machine, diagnosis),
        case.other or (None if diagnosis else case.diagnosis),
        *(case.note, case.withdrawn, json.dumps(retired, ensure_ascii=False) if retired else None),
        *map(answers.get, signs),
    ]


def is_case_sheet(sheet: Sheet) -> bool:
    return all(Grid(sheet).text(0, at) == head for at, head in enumerate(_HEAD))


def read_cases(sheet: Sheet, study: DiagnosisStudy) -> tuple[Case, ...]:
    grid, signs = Grid(sheet), {}
    for at in range(len(_HEAD), len(sheet.rows[0])):
        try:
            if grid.text(0, at):
                signs[at] = sign_named(study, grid.text(0, at))
        except InputError as error:
            raise error.within(grid.place(0, at)) from None
    cases: dict[str, Case] = {}
    for row in range(1, len(sheet.rows)):
        if any(value is not None for value in sheet.rows[row]):
            wanted = grid.text(row, 0) or f"case-{row}"
            key = free_id(wanted, cases) if wanted in cases else wanted
            cases[key] = _case(grid, row, key, study, signs)
    return tuple(cases.values())


def _case(grid: Grid, row: int, key: str, study: DiagnosisStudy, signs: dict[int, Sign]) -> Case:
    _, when, who, machine, found, other, note, withdrawn, retired = (
        grid.text(row, at) for at in range(len(_HEAD))
    )
    day = settled_date(grid.value(row, 1), grid.sheet.spelling.dates) if when else None
    if when and day is None:
        raise InputError(f'"{when}" is not a date like 2026-03-31.', where=grid.place(row, 1))
    labels = _labels(study.diagnoses)
    where = grid.place(row, _HEAD.index("Found"))
    place = choose(found, list(labels.values()), "diagnosis", where=where) if found else None
    try:
        old = json.loads(retired or "{}")
    except ValueError:
        old = {"retired": retired}
    return Case.checked(
        grid.place(row, None),
        id=key,
        when=day,
        who=who,
        machine=machine,
        answers={s.id: _answer(grid, row, at, s) for at, s in signs.items() if grid.text(row, at)},
        diagnosis=None if place is None else list(labels)[place],
        other=other,
        note=note,
        withdrawn=withdrawn,
        retired=old,
    )


def _answer(grid: Grid, row: int, column: int, sign: Sign) -> str | float:
    if isinstance(value := grid.value(row, column), str) and value in sign.levels:
        return value
    if sign.measured and (reading := grid.figure(row, column)) is not None:
        return reading
    try:
        return parse_answer(sign, grid.text(row, column))
    except InputError as error:
        raise error.within(grid.place(row, column)) from None
