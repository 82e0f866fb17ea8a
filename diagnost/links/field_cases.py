"""Cases → FMEA: each cause's field cases, and where they show the worksheet to be wrong."""

from collections.abc import Mapping
from datetime import date
from functools import partial
from typing import cast

from diagnost.document.blocks import Block, Details, Formula, Span, Table, Text, anchor_of
from diagnost.document.phrases import MISSING, counted, figure, listed
from diagnost.links.contract import Link
from diagnost.links.frequency import (
    FEWEST_CASES,
    FieldTest,
    Frequency,
    Seen,
    field_test,
    seen_in_field,
)
from diagnost.links.proposals import Proposal, is_declined, proposals
from diagnost.links.recurrence import recurrences
from diagnost.methods.editor import Call, Command, Done, Question
from diagnost.methods.findings import Finding
from diagnost.methods.fmea.model import Fmea
from diagnost.methods.stored import Study
from diagnost.store.model import KnowledgeBase

_ACCEPT, _DECLINE = "Accept", "Decline"


def cases_by_row(base: KnowledgeBase, study: Fmea) -> Mapping[str, int]:
    """How many confirmed cases each row has, for the rows that have any."""
    groups = seen_in_field(base, study)
    return {row.id: len(seen.cases) for seen in groups if seen.cases for row in seen.rows}


def _review(base: KnowledgeBase, study: Study, today: date) -> list[Finding]:
    fmea = cast(Fmea, study)
    findings = [
        Finding("warning", p.rule, p.subject, f"{p.evidence} Proposed: {p.change}.", p.row)
        for p in proposals(base, fmea)
    ]
    if fmea.service.hours and not fmea.service.design_life:
        message = "Hours in service are given, but cannot be used without the design life."
        findings.append(Finding("note", "no-design-life", fmea.caption(), message))
    return [*findings, *recurrences(base, seen_in_field(base, fmea))]


def _offers(base: KnowledgeBase, study: Study) -> list[Command[KnowledgeBase]]:
    def decide(proposal: Proposal, call: Call) -> Done[KnowledgeBase]:
        if call.answers["decision"] == _ACCEPT:
            return Done(proposal.accepted(), f"Accepted. {proposal.subject}: {proposal.change}.")
        return Done(proposal.declined(), "Declined. It comes back if new cases ask for more.")

    offers: list[Command[KnowledgeBase]] = []
    for proposal in proposals(base, cast(Fmea, study)):
        label = f"{proposal.subject}: {proposal.change}"
        question = Question("decision", label, _ACCEPT, proposal.evidence, (_ACCEPT, _DECLINE))
        offers.append(
            Command(f"Proposal from the field. {label}", partial(decide, proposal), [question])
        )
    return offers


def _describe(base: KnowledgeBase, study: Study) -> list[Block]:
    fmea = cast(Fmea, study)
    groups = seen_in_field(base, fmea)
    if not any(seen.cases for seen in groups):
        return []
    test = field_test(fmea, groups)
    tested = {frequency.seen.lead.id: frequency for frequency in test.frequencies}
    busiest = sorted((seen for seen in groups if seen.cases), key=lambda seen: -len(seen.cases))
    rows = [_table_row(fmea, seen, tested.get(seen.lead.id)) for seen in busiest]
    head = ("Cause", "O", "Cases", "Expected", "p", "Reading")
    return [Table("Field cases", head, rows, numeric=(1, 2, 3, 4)), Details([_formula(fmea, test)])]


def _table_row(fmea: Fmea, seen: Seen, found: Frequency | None) -> tuple[Text, ...]:
    names = listed(dict.fromkeys(row.caption() for row in seen.rows), "or")
    cause = Span(names, link=anchor_of(fmea.id, seen.lead.id))
    if found is None:
        return cause, MISSING, str(len(seen.cases)), MISSING, MISSING, "not rated yet"
    reading: Text = "no evidence against the rating"
    if found.proposed:
        outcome = "declined" if is_declined(found) else "proposed"
        reading = Span(f"too frequent: rating {found.proposed} {outcome}", "warn")
    figures = (figure(found.expected), figure(found.p, 2))
    return cause, str(seen.lead.occurrence), str(len(seen.cases)), *figures, reading


def _formula(fmea: Fmea, test: FieldTest) -> Formula:
    service = fmea.service
    if test.lives:
        lives = (
            f"{figure(service.hours)} h in service / {figure(service.design_life)} h of design life"
            if service.hours and service.design_life
            else "units in service"
        )
        lines = [
            f"L = {lives} = {figure(test.lives)}",
            "expected = L · r, where r is the rate of the rating's step",
            "p = P(X ≥ cases), X ~ Poisson(expected)",
            "proposed: the step whose rate is nearest to cases / L, in logs",
        ]
    else:
        lines = [
            f"N = {counted(test.total, 'case')} of rated causes; no units in service are given",
            "expected = N · r / Σ r, where r is the rate of the rating's step",
            "p = P(X ≥ cases), X ~ Binomial(N, r / Σ r)",
            "proposed: the lowest rating with p ≥ 0.05",
        ]
    lines.append(
        f"too frequent: at least {FEWEST_CASES} cases, and p < 0.05 / {test.tested} causes"
    )
    if not all(step.rate for step in fmea.scales.occurrence):
        lines.append("a step with no rate: r = 0.5 · 10^(−6 · (top − rating) / (top − 1))")
    return Formula("Cases against ratings", lines, "Exact one-sided tests, with Bonferroni's bound")


LINK = Link(review=_review, describe=_describe, offers=_offers)
