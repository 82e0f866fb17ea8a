"""A logic model as a diagnosis study: its fault table is a matrix of zeros and ones."""

from collections.abc import Iterator

from diagnost.document.phrases import counted, listed
from diagnost.methods.diagnosis.model import Diagnosis, DiagnosisStudy, Sign
from diagnost.methods.editor import Call, Command, Done
from diagnost.methods.logic.analysis import Fault, FaultTable, fault_table
from diagnost.methods.logic.cover import members
from diagnost.methods.logic.model import LogicModel
from diagnost.methods.logic.summary import why_alike
from diagnost.methods.stored import Study, free_id
from diagnost.store.model import KnowledgeBase


def diagnosis_offers(base: KnowledgeBase, study: Study) -> list[Command[KnowledgeBase]]:
    if not isinstance(study, LogicModel) or not study.blocks:
        return []

    def make(call: Call) -> Done[KnowledgeBase]:
        made = diagnosis_of(study, base.unused_id(f"{study.id[:60]}-diagnosis"))
        message = f"Made a diagnosis study with {counted(len(made.signs), 'check')}."
        return Done(base.with_study(made), message, show=made.id)

    return [Command("Make a diagnosis", make, hint="It leads a technician from test to test.")]


def diagnosis_of(model: LogicModel, study_id: str) -> DiagnosisStudy:
    table = fault_table(model)
    seen = [fault for fault in table.faults if fault.fails]
    return DiagnosisStudy(
        id=study_id,
        title=f"Find the fault: {model.caption()}",
        note=f'Made from the logic model "{model.caption()}", with one faulty block at a time.',
        diagnoses=(*map(_diagnosis, seen), _nothing_seen(table)),
        signs=tuple(_signs(table, seen)),
    )


def _diagnosis(fault: Fault) -> Diagnosis:
    blocks = fault.blocks
    remedy = blocks[0].remedy or f"Repair or replace: {blocks[0].caption()}."
    if len(blocks) > 1:
        own = (f"{block.caption()}: {block.remedy}" for block in blocks if block.remedy)
        remedy = " ".join((why_alike(fault), *own))
    return Diagnosis(
        id=blocks[0].id,
        name=f"Fault in {listed((block.caption() for block in blocks), 'or', 5)}",
        prior=sum(block.share for block in blocks),
        remedy=remedy,
    )


def _nothing_seen(table: FaultTable) -> Diagnosis:
    """As common as an average block's fault. What no test can see looks just like it."""
    unseen = listed((block.caption() for block in table.undetected), "or", 5)
    return Diagnosis(
        id=free_id("no-fault", (block.id for block in table.blocks)),
        name=f"No fault, or one in {unseen}" if unseen else "No fault",
        prior=sum(block.share for block in table.blocks) / len(table.blocks) or 1.0,
        remedy=f"No test sees {unseen}: inspect it." if unseen else "All outputs are good.",
        no_fault=not unseen,
    )


def _signs(table: FaultTable, faults: list[Fault]) -> Iterator[Sign]:
    """Of tests that always agree, such as those in one loop, only the cheapest."""
    cheapest: dict[tuple[str, ...], int] = {}
    for test in sorted(members(table.testable), key=lambda test: table.cost(1 << test)):
        failing = tuple(fault.blocks[0].id for fault in faults if fault.fails >> test & 1)
        cheapest.setdefault(failing, test)
    for failing, test in sorted(cheapest.items(), key=lambda pair: pair[1]):
        block = table.blocks[test]
        yield Sign(
            id=f"test-{test + 1}",
            name=f"{block.caption()} output bad",
            question=f'Is the output of "{block.caption()}" wrong or missing?',
            how=block.check,
            cost=block.cost or 0.0,
            background=0.0,
            cells=dict.fromkeys(failing, 1.0),
        )
