"""FMEA → diagnosis: the offer to draft, and the notice that a draft has fallen behind."""

from datetime import date
from functools import partial
from typing import TYPE_CHECKING, cast

from diagnost.document.blocks import Block, Paragraph, Span, anchor_of
from diagnost.document.phrases import counted
from diagnost.errors import Incomplete
from diagnost.links.contract import Link
from diagnost.methods.editor import Call, Command, Done
from diagnost.methods.findings import Finding
from diagnost.methods.fmea.model import Fmea
from diagnost.methods.stored import Study
from diagnost.store.model import KnowledgeBase

if TYPE_CHECKING:
    from diagnost.methods.diagnosis.model import DiagnosisStudy


def diagnoses_of(base: KnowledgeBase, fmea: Study) -> "list[DiagnosisStudy]":
    """The diagnosis studies that are tied to this worksheet."""
    studies = [study for study in base.studies if study.kind == "diagnosis"]
    return [s for s in cast("list[DiagnosisStudy]", studies) if fmea.id in _worksheets(s)]


def draft_from(
    base: KnowledgeBase, fmea: Fmea, into: "DiagnosisStudy | None"
) -> Done[KnowledgeBase]:
    """Update `into`, or else add a new study."""
    from diagnost.links.draft import drafted
    from diagnost.methods.diagnosis.model import DiagnosisStudy

    before = into or DiagnosisStudy(
        id=base.unused_id(f"{fmea.id[:60]}-diagnosis"), title=f"Diagnosis from {fmea.caption()}"
    )
    after = drafted(fmea, before)
    if not after.diagnoses:
        raise Incomplete("the worksheet has no cause yet.", where=fmea.caption())
    faults = counted(len(after.diagnoses) - len(before.diagnoses), "fault")
    signs = counted(len(after.signs) - len(before.signs), "sign")
    if into is None:
        message = f"Drafted {faults} and {signs}. Their figures are marked until you confirm them."
    elif _same(before, after):
        return Done(base, "The diagnosis is up to date with the worksheet.", show=after.id)
    else:
        message = f"Added {faults} and {signs}, and refreshed what nobody had edited."
    return Done(base.with_study(after), message, show=after.id)


def _worksheets(study: "DiagnosisStudy") -> set[str]:
    linked = {ref.study for diagnosis in study.diagnoses for ref in diagnosis.causes}
    return linked | {study.fmea.study} if study.fmea else linked


def _pairs(base: KnowledgeBase, study: Study) -> "list[tuple[Fmea, DiagnosisStudy]]":
    return [
        (fmea, diagnosis)
        for fmea in base.all_of(Fmea)
        for diagnosis in diagnoses_of(base, fmea)
        if study.id in (fmea.id, diagnosis.id)
    ]


def _same(before: "DiagnosisStudy", after: "DiagnosisStudy") -> bool:
    return (before.diagnoses, before.signs) == (after.diagnoses, after.signs)


def _offers(base: KnowledgeBase, study: Study) -> list[Command[KnowledgeBase]]:
    def run(fmea: Fmea, into: "DiagnosisStudy | None", _: Call) -> Done[KnowledgeBase]:
        return draft_from(base, fmea, into)

    offers = [
        Command[KnowledgeBase](
            "Update the diagnosis",
            partial(run, fmea, into),
            hint=f'Add what is new in the FMEA to "{into.caption()}"',
        )
        for fmea, into in _pairs(base, study)
    ]
    if isinstance(study, Fmea):
        label = "Draft another diagnosis" if offers else "Draft a diagnosis"
        hint = "Causes become faults; effects and controls, signs"
        offers.append(Command(label, partial(run, study, None), hint=hint))
    return offers


def _review(base: KnowledgeBase, study: Study, today: date) -> list[Finding]:
    if isinstance(study, Fmea):
        return []
    from diagnost.links.draft import drafted

    return [
        Finding(
            "note",
            "draft-behind",
            study.caption(),
            f'"{fmea.caption()}" has causes or changes that this study lacks. '
            "Update it with the link key, or with diagnost draft.",
        )
        for fmea, into in _pairs(base, study)
        if into.fmea and not _same(into, drafted(fmea, into))
    ]


def _describe(base: KnowledgeBase, study: Study) -> list[Block]:
    return [
        Paragraph(("Its faults stand for causes in ", Span(f.caption(), link=anchor_of(f.id)), "."))
        for f, _ in _pairs(base, study)
        if f.id != study.id
    ]


LINK = Link(review=_review, describe=_describe, offers=_offers)
