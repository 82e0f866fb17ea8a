"""A study as it stands among the others: its result, findings and ways on, with links followed."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from importlib import import_module

from diagnost.document.blocks import Block, Verdict
from diagnost.document.phrases import sentence
from diagnost.errors import Incomplete, InputError
from diagnost.links.contract import Link
from diagnost.methods.editor import Command
from diagnost.methods.findings import Finding, worst_first
from diagnost.methods.registry import KINDS
from diagnost.methods.stored import Study
from diagnost.store.model import KnowledgeBase
from diagnost.store.references import dangling

# Each module holds a LINK, and is imported only for a study of one of its kinds.
_LINKS = {
    "field_cases": ("fmea",),
    "drafting": ("fmea", "diagnosis"),
    "trace": ("fmea",),
    "cut_points": ("diagnosis", "threshold"),
    "life_ratings": ("fmea", "life"),
    "experiments": ("ranking", "screening"),
    "systems": ("fmea", "fault_tree", "block_diagram", "logic"),
    "causes": ("diagnosis", "pareto", "ishikawa"),
}


def _links(study: Study) -> Iterator[Link]:
    for module, kinds in _LINKS.items():
        if study.kind in kinds:
            yield import_module(f"diagnost.links.{module}").LINK


def followed(base: KnowledgeBase, study: Study) -> Study:
    """The study with the figures that it takes from other studies filled in."""
    for link in _links(study):
        if link.follow:
            study = link.follow(base, study)
    return study


def result_blocks(base: KnowledgeBase, study: Study, today: date) -> list[Block]:
    """The study's result. Raises InputError if it has none."""
    blocks = list(KINDS[study.kind].method.summarize(followed(base, study), today))
    for link in _links(study):
        if link.describe:
            blocks += link.describe(base, study)
        if (
            link.caveat
            and isinstance(first := blocks[0], Verdict)
            and (said := link.caveat(base, study))
        ):
            blocks[0] = Verdict(f"{first.text} {said}", "bad" if first.tone == "bad" else "warn")
    return blocks


def summary(base: KnowledgeBase, study: Study, today: date) -> list[Block]:
    """The study's result, or else a verdict that says what it still needs."""
    try:
        return result_blocks(base, study, today)
    except InputError as error:
        return [no_result(error)]


def no_result(error: InputError) -> Verdict:
    text = sentence(str(error).replace("\n", " "))
    return Verdict(text, "warn" if isinstance(error, Incomplete) else "bad")


def study_findings(base: KnowledgeBase, study: Study, today: date) -> list[Finding]:
    return _findings(base, study, today, own=True)


def link_findings(base: KnowledgeBase, study: Study, today: date) -> list[Finding]:
    """Only what the other studies say of this one."""
    return _findings(base, study, today, own=False)


def _findings(base: KnowledgeBase, study: Study, today: date, *, own: bool) -> list[Finding]:
    findings = dangling(base, study)
    try:
        if own:
            findings += KINDS[study.kind].method.review(followed(base, study), today)
        for link in _links(study):
            if link.review:
                findings += link.review(base, study, today)
    except InputError as error:
        message = sentence(f"{error.problem} {error.advice}".strip())
        where = error.where or study.caption()
        if isinstance(error, Incomplete):
            findings.append(Finding("warning", "incomplete", where, message))
        else:
            findings.append(Finding("error", "cannot-compute", where, message))
    return worst_first(replace(finding, study=study.id) for finding in findings)


def all_findings(base: KnowledgeBase, today: date) -> list[Finding]:
    return worst_first(f for study in base.studies for f in study_findings(base, study, today))


def offers(base: KnowledgeBase, study: Study) -> list[Command[KnowledgeBase]]:
    return [offer for link in _links(study) if link.offers for offer in link.offers(base, study)]


def partner_kinds(study: Study) -> list[str]:
    shared = (kinds for kinds in _LINKS.values() if study.kind in kinds)
    return list(dict.fromkeys(kind for kinds in shared for kind in kinds if kind != study.kind))
