"""A workbook → a study."""

from collections.abc import Sequence

from diagnost.document.phrases import counted, listed, percent
from diagnost.errors import InputError
from diagnost.methods.contract import Hints, Imported
from diagnost.methods.diagnosis.chances import chance_of
from diagnost.methods.diagnosis.model import (
    DEFAULT_BACKGROUND,
    Diagnosis,
    DiagnosisStudy,
    Limits,
    Sign,
)
from diagnost.methods.diagnosis.naming import ids_for, is_no_fault
from diagnost.methods.diagnosis.sheets.cases import is_case_sheet, read_cases
from diagnost.methods.diagnosis.sheets.columns import Group, Scale, scale_of, sign_groups
from diagnost.methods.diagnosis.sheets.layout import Layout, find_layout, is_chance, is_matrix
from diagnost.methods.diagnosis.sheets.lookalikes import refuse_cell_list, settle_prior
from diagnost.methods.diagnosis.sheets.signs import SignReader
from diagnost.tables.cells import Sheet, Workbook
from diagnost.tables.table import row_ranges
from diagnost.text import folded

_SCALE_NOTICES = {
    "percent": "The cells are read as percents.",
    "counts": "The cells are read as counts of cases.",
}


def read(workbook: Workbook, hints: Hints) -> Imported[DiagnosisStudy]:
    sheets = [sheet for sheet in workbook.sheets if is_matrix(sheet)] or workbook.sheets[:1]
    read = [_read_matrix(sheet, hints) for sheet in sheets]
    studies, notices = [study for study, _ in read], [line for _, told in read for line in told]
    if cases := next(filter(is_case_sheet, workbook.sheets), None):
        studies[0] = studies[0].edited(cases=read_cases(cases, studies[0]))
        notices.append(f"Read {cases.place()}: {counted(len(studies[0].cases), 'case')}.")
    return Imported(studies, notices)


def _read_matrix(sheet: Sheet, hints: Hints) -> tuple[DiagnosisStudy, list[str]]:
    refuse_cell_list(sheet)
    layout = find_layout(sheet, hints.columns)
    _refuse_repeats(layout)
    guessed = settle_prior(layout)
    groups = sign_groups(layout)
    scale = scale_of(layout, groups, hints.settings.get("cells"))
    diagnoses = _diagnoses(layout, groups, scale)
    reader = SignReader(layout, dict(zip(layout.diagnoses, diagnoses, strict=True)), scale)
    told = [layout.about("id", group.columns[0]) for group in groups]
    ids = _ids(told, [group.name for group in groups], "sign", [d.id for d in diagnoses])
    signs = [reader.sign(group, key) for group, key in zip(groups, ids, strict=True)]
    _refuse_same_signs(layout, groups, signs)
    fields: dict[str, object] = {"id": "diagnosis", "diagnoses": diagnoses, "signs": signs}
    if scale == "counts":
        fields["learned_from"] = round(sum(diagnosis.prior for diagnosis in diagnoses))
    study = DiagnosisStudy.checked(sheet.place(), **fields | _settings(layout))
    scaled = [_SCALE_NOTICES[scale]] if scale in _SCALE_NOTICES else []
    return study, [*_notices(layout, study, scale), *guessed, *scaled, *sorted(reader.guesses)]


def _refuse_repeats(layout: Layout) -> None:
    seen: set[str] = set()
    for row in layout.diagnoses if "id" not in layout.study_rows else ():
        name = layout.grid.text(row, layout.names)
        if folded(name) in seen:
            raise InputError(
                f'the diagnosis "{name}" has a row already.',
                where=layout.grid.place(row, layout.names),
                advice="Give each diagnosis one row. If the rows are past cases, "
                "use: diagnost learn FILE --label COLUMN -o KB",
            )
        seen.add(folded(name))


def _refuse_same_signs(layout: Layout, groups: Sequence[Group], signs: Sequence[Sign]) -> None:
    seen: set[str] = set()
    for group, sign in zip(groups, signs, strict=True):
        if folded(sign.name) in seen and not layout.about("id", group.columns[0]):
            where = layout.grid.place(layout.header, group.columns[0])
            raise InputError(f'the sign "{sign.name}" has a column already.', where=where)
        seen.add(folded(sign.name))


def _ids(told: Sequence[str], names: Sequence[str], kind: str, taken: Sequence[str]) -> list[str]:
    """A copied row or column brings a copied id, and gets a new one."""
    made = ids_for(names, kind, [*told, *taken])
    firsts = {key: place for place, key in reversed(list(enumerate(told)))}
    return [key if key and firsts[key] == at else made[at] for at, key in enumerate(told)]


def _diagnoses(layout: Layout, groups: Sequence[Group], scale: Scale) -> list[Diagnosis]:
    grid, columns = layout.grid, layout.columns
    names = [grid.text(row, layout.names) for row in layout.diagnoses]
    told = [grid.text(row, columns.get("id", -1)) for row in layout.diagnoses]
    told = told if "id" in layout.study_rows else [""] * len(names)
    diagnoses = []
    for row, name, key in zip(
        layout.diagnoses, names, _ids(told, names, "diagnosis", ()), strict=True
    ):
        sound = grid.flag(row, columns["no_fault"]) if "no_fault" in columns else is_no_fault(name)
        costs = {
            role: grid.amount(row, columns.get(role, -1), f"the {role.replace('_', ' ')}")
            for role in ("repair_cost", "miss_cost")
        }
        diagnoses.append(
            Diagnosis.checked(
                grid.place(row, None),
                id=key,
                name=name,
                prior=_prior(layout, row, groups if scale == "counts" else ()),
                remedy=grid.text(row, columns.get("remedy", -1)),
                no_fault=sound,
                drafted=grid.flag(row, columns.get("drafted", -1)),
                **costs,
            )
        )
    return diagnoses


def _prior(layout: Layout, row: int, counted_groups: Sequence[Group]) -> float:
    grid, column = layout.grid, layout.columns.get("prior")
    if column is None:
        totals = [sum(grid.figure(row, at) or 0 for at in g.columns) for g in counted_groups]
        if not all(group.levels for group in counted_groups):
            raise InputError(
                "counts of a yes/no sign need the number of cases of each diagnosis.",
                where=grid.sheet.place(),
                advice='Add a column "Cases".',
            )
        return max(totals, default=1.0)
    if grid.figure(row, column) is None and is_chance(grid.text(row, column)):
        return chance_of(grid.text(row, column))
    prior = grid.amount(row, column, "the prior")
    if prior is None:
        advice = "Say how common it is, as a share, a count or a rate."
        raise InputError("the prior is blank.", where=grid.place(row, column), advice=advice)
    return prior


def _settings(layout: Layout) -> dict[str, object]:
    grid, at = layout.grid, layout.names + 1
    fields: dict[str, object] = {
        role: grid.text(row, at)
        if role in ("id", "title", "note")
        else grid.amount(row, at, grid.text(row, layout.names))
        for role, row in layout.study_rows.items()
        if grid.text(row, at)
    }
    limits = {role: fields.pop(role) for role in Limits.model_fields if role in fields}
    return fields | {"limits": Limits.checked(grid.sheet.place(), **limits)}


def _notices(layout: Layout, study: DiagnosisStudy, scale: Scale) -> list[str]:
    across, down = ("columns", "rows") if layout.grid.flipped else ("rows", "columns")
    notices = [
        f"Read {layout.grid.sheet.place()} as a diagnostic matrix: "
        f"{counted(len(study.diagnoses), 'diagnosis', 'diagnoses')} in {across}, "
        f"{counted(len(study.signs), 'sign')} in {down}."
    ]
    if layout.skipped and not layout.grid.flipped:
        notices.append(f"Skipped {row_ranges(layout.skipped)}: titles, notes or totals.")
    if ignored := [layout.heads[at][0] for at in layout.ignored if layout.heads[at][0]]:
        notices.append(f"Not used: {listed(ignored)}.")
    if "prior" in layout.columns:
        notices += study.scaling_notice()
    elif scale != "counts":
        notices.append(
            'There is no "Prior" column: every diagnosis is taken as equally common. '
            "If a column says how common each is, name it with --map prior=COLUMN."
        )
    count = len(study.diagnoses)
    if any(sign.background is None and len(sign.cells) < count for sign in study.signs):
        notices.append(
            f"A blank cell is taken as the background: {percent(DEFAULT_BACKGROUND)} for yes, or "
            'equal shares of other levels. Set it in a row named "(background)".'
        )
    return notices
