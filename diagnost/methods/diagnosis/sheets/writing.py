"""A study → sheets. The first holds all of the matrix; links to other studies stay behind."""

from collections.abc import Sequence

from diagnost.methods.diagnosis.chances import YES_NO, Cell, spread
from diagnost.methods.diagnosis.model import Diagnosis, DiagnosisStudy, Limits, Sign
from diagnost.methods.diagnosis.naming import heading
from diagnost.methods.diagnosis.sheets.cases import case_sheet
from diagnost.tables.cells import OutSheet, Value
from diagnost.tables.values import cell_text

_ALWAYS = ("remedy", "repair_cost", "miss_cost", "no_fault")
_SIGN_ROWS = ("question", "how", "warning", "unit", "cuts", "evident", "weight", "counts")
_STRUCTURE_ROWS = ("ratio", "joins", "drafted")


def write(study: DiagnosisStudy) -> list[OutSheet]:
    after = [*_ALWAYS, *(["drafted"] if any(d.drafted for d in study.diagnoses) else []), "id"]
    head = [
        *(heading("columns", role) for role in ("name", "prior")),
        *(text for sign in study.signs for text in _heads(sign)),
        *(heading("columns", role) for role in after),
    ]
    rows = [_diagnosis_row(study, diagnosis, after) for diagnosis in study.diagnoses]
    rows += [*_sign_rows(study.signs), *_study_rows(study)]
    matrix = OutSheet("Matrix", head, [[*row, *[None] * (len(head) - len(row))] for row in rows])
    return [matrix, case_sheet(study)] if study.cases else [matrix]


def _heads(sign: Sign) -> list[str]:
    if sign.levels == YES_NO:
        return [sign.caption()]
    return [f"{sign.caption()}: {level}" for level in sign.levels]


def _cells(sign: Sign, cell: Cell | None) -> list[Value]:
    if cell is None:
        return [None] * len(_heads(sign))
    if isinstance(cell, tuple):
        return list(cell)
    if sign.levels == YES_NO:
        return [cell]
    return [chance if chance == cell else round(chance, 12) for chance in spread(cell, sign.levels)]


def _value(value: object) -> Value:
    if isinstance(value, bool):
        return "yes" if value else None
    if isinstance(value, dict):
        return "; ".join(f"{key}={cell_text(count)}" for key, count in value.items()) or None
    if isinstance(value, tuple):
        return value[0] if len(value) == 1 else "; ".join(map(cell_text, value)) or None
    return value if isinstance(value, str | int | float) else None


def _diagnosis_row(
    study: DiagnosisStudy, diagnosis: Diagnosis, after: Sequence[str]
) -> list[Value]:
    cells = [value for sign in study.signs for value in _cells(sign, sign.cells.get(diagnosis.id))]
    return [
        diagnosis.name,
        diagnosis.prior,
        *cells,
        *(_value(getattr(diagnosis, r)) for r in after),
    ]


def _sign_rows(signs: Sequence[Sign]) -> list[list[Value]]:
    def row(role: str, cells: Sequence[Sequence[Value]]) -> list[Value]:
        return [heading("sign_rows", role), None, *(value for each in cells for value in each)]

    def once(role: str) -> list[Value]:
        return row(role, [[_value(getattr(s, role)), *_cells(s, None)[1:]] for s in signs])

    def throughout(role: str) -> list[Value]:
        return row(role, [[getattr(sign, role)] * len(_heads(sign)) for sign in signs])

    used = [
        role
        for role in (*_SIGN_ROWS, *_STRUCTURE_ROWS)
        if any(getattr(sign, role) != Sign.model_fields[role].default for sign in signs)
    ]
    # A colon in a name would be taken for the one before a level.
    unclear = any(": " in sign.name and sign.levels != YES_NO for sign in signs)
    return [
        row("background", [_cells(sign, sign.background) for sign in signs]),
        once("cost"),
        *map(once, used),
        *([throughout("name")] if unclear else []),
        throughout("id"),
    ]


def _study_rows(study: DiagnosisStudy) -> list[list[Value]]:
    settings = {
        role: getattr(study, role)
        for role in ("id", "title", "note", "expert_weight", "overlap", "learned_from")
        if getattr(study, role) != DiagnosisStudy.model_fields[role].default
    }
    settings |= {role: value for role, value in study.limits if value != getattr(Limits(), role)}
    return [[heading("study_rows", role), value] for role, value in settings.items()]
