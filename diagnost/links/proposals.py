"""What the field cases propose for a worksheet. Nothing changes until a person accepts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from diagnost.document.phrases import counted, figure, p_value
from diagnost.links.drafting import diagnoses_of
from diagnost.links.frequency import FieldTest, Frequency, field_test, seen_in_field
from diagnost.methods.fmea.model import Fmea, Row
from diagnost.methods.stored import Ref, free_id, new_id, replaced
from diagnost.store.model import KnowledgeBase
from diagnost.text import folded

if TYPE_CHECKING:
    from diagnost.methods.diagnosis.model import Case, DiagnosisStudy

_DECLINED = "declined"


@dataclass(frozen=True)
class Proposal:
    key: str
    """The id of the row, or of the first case, that it is about."""
    rule: str
    subject: str
    evidence: str
    change: str
    accepted: Callable[[], KnowledgeBase]
    declined: Callable[[], KnowledgeBase]
    row: str = ""


def proposals(base: KnowledgeBase, fmea: Fmea) -> list[Proposal]:
    test = field_test(fmea, seen_in_field(base, fmea))
    ratings = [
        _higher_rating(base, fmea, test, frequency)
        for frequency in test.frequencies
        if frequency.proposed and not is_declined(frequency)
    ]
    rows = [new for study in diagnoses_of(base, fmea) for new in _new_rows(base, fmea, study)]
    return ratings + rows


def is_declined(frequency: Frequency) -> bool:
    return _decline_key(frequency) in frequency.seen.lead.declined


def _decline_key(frequency: Frequency) -> str:
    return f"cases:{frequency.proposed}"


def _higher_rating(base: KnowledgeBase, fmea: Fmea, test: FieldTest, found: Frequency) -> Proposal:
    lead = found.seen.lead
    twins = {row.id for row in found.seen.rows if folded(row.cause) == folded(lead.cause)}

    def with_rows(ids: set[str], **changes: object) -> KnowledgeBase:
        rows = tuple(row.edited(**changes) if row.id in ids else row for row in fmea.rows)
        return base.with_study(fmea.edited(rows=rows))

    among = f"in {figure(test.lives)} design lives" if test.lives else f"of {test.total}"
    return Proposal(
        lead.id,
        "occurrence-too-low",
        lead.caption(),
        f"{counted(len(found.seen.cases), 'field case')} {among}, where occurrence "
        f"{lead.occurrence} implies {figure(found.expected, 2)} ({p_value(found.p)}).",
        f"occurrence {lead.occurrence} → {found.proposed}",
        partial(with_rows, twins, occurrence=found.proposed),
        partial(with_rows, {lead.id}, declined=(*lead.declined, _decline_key(found))),
        lead.id,
    )


def _new_rows(base: KnowledgeBase, fmea: Fmea, study: "DiagnosisStudy") -> Iterator[Proposal]:
    """For what was found but is in no row: "something else", or a fault added at the desk."""
    faults = {fault.id: fault for fault in study.diagnoses}
    by_name: dict[str, tuple[str, list[Case]]] = {}
    for case in study.confirmed():
        fault = faults.get(case.diagnosis or "")
        if fault and (fault.causes or fault.no_fault):
            continue
        name = fault.caption() if fault else case.other.strip() or case.note.strip()
        by_name.setdefault(folded(name), (name or "Unknown cause", []))[1].append(case)
    for name, cases in by_name.values():
        if all(study.drafted_from.get(f"case:{case.id}") == _DECLINED for case in cases):
            continue
        marks = {f"case:{case.id}": _DECLINED for case in cases}
        known = next((row for row in fmea.rows if folded(row.cause) == folded(name)), None)
        yield Proposal(
            cases[0].id,
            "cause-missing",
            name,
            f"{counted(len(cases), 'field case')} matched no cause of this worksheet.",
            "count it for the row of that name" if known else "add a row for it",
            partial(
                _with_new_row, base, fmea, study, known or Row(id=new_id("row"), cause=name), cases
            ),
            partial(
                base.with_study,
                study.model_copy(update={"drafted_from": study.drafted_from | marks}),
            ),
        )


def _with_new_row(
    base: KnowledgeBase, fmea: Fmea, study: "DiagnosisStudy", row: Row, cases: Sequence["Case"]
) -> KnowledgeBase:
    """The row is left unrated, for the team. Its cases now count, and teach the matrix."""
    from diagnost.methods.diagnosis.edits import add_diagnosis

    if row not in fmea.rows:
        base = base.with_study(fmea.edited(rows=(*fmea.rows, row)))
    link = Ref(study=fmea.id, item=row.id)
    place = next(
        (
            place
            for place, fault in enumerate(study.diagnoses)
            if link in fault.causes or folded(fault.caption()) == folded(row.cause)
        ),
        len(study.diagnoses),
    )
    if place == len(study.diagnoses):
        fault_id = free_id(f"cause-{row.id}"[:70], (fault.id for fault in study.diagnoses))
        rarest = min((fault.prior for fault in study.diagnoses if fault.prior), default=1.0)
        study = add_diagnosis(study, place, id=fault_id, name=row.cause, prior=rarest, drafted=True)
    fault = study.diagnoses[place]
    fault = fault.edited(causes=tuple(dict.fromkeys((*fault.causes, link))))
    found = {case.id: case.edited(diagnosis=fault.id, other="") for case in cases}
    return base.with_study(
        study.edited(
            diagnoses=replaced(study.diagnoses, place, fault),
            cases=tuple(found.get(case.id, case) for case in study.cases),
        )
    )
