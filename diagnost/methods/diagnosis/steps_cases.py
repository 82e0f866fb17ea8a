"""The desk's cases, and what they have made of the expert's figures."""

from collections.abc import Sequence
from functools import partial

from diagnost.document.blocks import Block, Paragraph, Verdict
from diagnost.document.phrases import counted
from diagnost.errors import InputError
from diagnost.methods.diagnosis import edits, listings
from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.model import Case, DiagnosisStudy
from diagnost.methods.diagnosis.service import checks_in, found_in, service_report
from diagnost.methods.editor import (
    Call,
    Command,
    Done,
    Download,
    GridColumn,
    GridSpec,
    Question,
    Step,
)
from diagnost.tables.values import parse_date
from diagnost.text import choose

_ELSE = "Something else: "


def learned_step(study: DiagnosisStudy) -> Step[DiagnosisStudy]:
    def result() -> Sequence[Block]:
        tables = listings.learned_table(Engine(study))
        if not tables:
            return [
                Paragraph("No case has changed a figure yet. Cases are recorded at the machine.")
            ]
        return [inner for table in tables for inner in getattr(table, "blocks", [table])]

    guide = "Your figures beside what the cases have made of them. Diagnosis uses the learned ones."
    return Step("Learned", guide, result=result)


def cases_step(study: DiagnosisStudy) -> Step[DiagnosisStudy]:
    cases = study.cases[::-1]
    if not cases:
        return Step(
            "Cases",
            "What technicians have found will be listed here.",
            result=partial(_tally, study),
        )

    def at(call: Call) -> Case:
        return cases[min(call.row, len(cases) - 1)]

    def withdraw(call: Call) -> Done[DiagnosisStudy]:
        if not call.answers["reason"].strip():
            raise InputError("Give a reason: it stays on record.")
        changed = edits.withdraw_case(study, at(call).id, call.answers["reason"])
        return Done(changed, f"Withdrawn: {at(call).caption()}. It no longer counts.")

    def restore(call: Call) -> Done[DiagnosisStudy]:
        if not at(call).withdrawn:
            raise InputError("This case is not withdrawn.")
        return Done(edits.withdraw_case(study, at(call).id, ""), "The case counts again.")

    def report(call: Call) -> Download:
        return service_report(study, at(call))

    why = [Question("reason", "Why should it not count?")]
    return Step(
        "Cases",
        "Newest first. Withdraw a wrong case: it stays on record, and no longer counts.",
        grid=_grid(study, cases),
        commands=[
            Command("Withdraw", withdraw, why, "The figures are learned again without it."),
            Command("Restore", restore, hint="Let a withdrawn case count again"),
            Command("Service report", report, hint="One page to print"),
        ],
        result=partial(_tally, study),
    )


def _grid(study: DiagnosisStudy, cases: Sequence[Case]) -> GridSpec[DiagnosisStudy]:
    names = [diagnosis.caption() for diagnosis in study.diagnoses]
    columns = {
        "when": GridColumn("When", 10),
        "machine": GridColumn("Machine", 9),
        "found": GridColumn("Found", 24, hint=f'A fault, or "{_ELSE}…".', choices=names),
        "withdrawn": GridColumn("Withdrawn", 14, hint="Why it does not count; empty if it does."),
        "note": GridColumn("Note", 16),
        "who": GridColumn("Who", 10),
        "seen": GridColumn("Seen", 30, editable=False),
    }
    fields = list(columns)

    def text(row: int, column: int) -> str:
        case, field = cases[row], fields[column]
        if field == "seen":
            return "; ".join(f"{name}: {answer}" for name, answer in checks_in(study, case))
        return found_in(study, case) if field == "found" else str(getattr(case, field) or "")

    def edit(row: int, column: int, typed: str) -> DiagnosisStudy:
        change, field = partial(edits.edit_case, study, cases[row].id), fields[column]
        if field == "when":
            return change(when=parse_date(typed) if typed else None)
        if field != "found":
            return change(**{field: typed})
        if typed.casefold().startswith(_ELSE.casefold().rstrip(": ")):
            return change(diagnosis=None, other=typed[len(_ELSE) - 1 :].strip())
        return change(diagnosis=study.diagnoses[choose(typed, names, "fault")].id, other="")

    return GridSpec(list(columns.values()), len(cases), text, edit, frozen=2)


def _tally(study: DiagnosisStudy) -> Sequence[Block]:
    if not study.cases:
        return [Paragraph("There is no case yet. Esc goes to the machine, where r records one.")]
    counting = study.confirmed()
    unknown = sum(case.diagnosis is None for case in counting)
    return [
        Verdict(
            f"{counted(len(study.cases), 'case')}: {len(counting) - unknown:,} with a known fault, "
            f"{unknown:,} with something else, {len(study.cases) - len(counting):,} withdrawn."
        )
    ]
