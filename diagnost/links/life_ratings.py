"""Life data → FMEA: a life study backs a row, and proposes its occurrence rating."""

from collections.abc import Sequence
from datetime import date
from functools import partial

from diagnost.document.blocks import Block, Details, Formula, Span, Table, Text, anchor_of
from diagnost.document.phrases import MISSING, listed, percent, sentence
from diagnost.errors import InputError
from diagnost.links.contract import Link
from diagnost.links.life_backing import (
    Backing,
    backings,
    design_age,
    hours_per_age,
    life_proposals,
    with_row,
)
from diagnost.links.proposals import Proposal
from diagnost.methods.editor import Call, Command, Done, Question
from diagnost.methods.findings import Finding
from diagnost.methods.fmea.model import Fmea, Row
from diagnost.methods.life.model import Life
from diagnost.methods.stored import Ref, Study
from diagnost.store.model import KnowledgeBase
from diagnost.text import choose

Offer = Command[KnowledgeBase]
_ACCEPT, _DECLINE = "Accept", "Decline"
_MOST_CHOICES = 300


def _review(base: KnowledgeBase, study: Study, today: date) -> list[Finding]:
    if not isinstance(study, Fmea):
        return []
    findings = []
    for backing in backings(base, study):
        row, found = backing.row, backing.evidence
        if backing.is_open:
            change = f"occurrence {row.occurrence or 'unrated'} → {found.rating}"
            message = f"{found.sentence()} Proposed: {change}."
            findings.append(
                Finding("warning", "occurrence-from-life", row.caption(), message, row.id)
            )
        elif found.obstacle:
            message = f'"{found.life.caption()}" gives no rating: {found.obstacle}'
            findings.append(Finding("note", "life-without-rating", row.caption(), message, row.id))
    return findings


def _caveat(base: KnowledgeBase, study: Study) -> str:
    if not isinstance(study, Fmea):
        return ""
    higher = [
        _raised(each.row, rating)
        for each in backings(base, study)
        if each.is_open and (rating := each.evidence.rating or 0) > (each.row.occurrence or 0)
    ]
    said = f"But life data propose a higher occurrence for {listed(higher, most=3)}."
    return said if higher else ""


def _raised(row: Row, rating: int) -> str:
    rpn = (
        f", for an RPN of {row.severity * rating * row.detection}"
        if row.severity and row.detection
        else ""
    )
    return f'"{row.caption()}" ({row.occurrence or "unrated"} → {rating}{rpn})'


def _describe(base: KnowledgeBase, study: Study) -> list[Block]:
    rows = [_table_row(backing) for backing in backings(base, study)]
    if not rows:
        return []
    head = ("Cause", "Life study", "Design life", "Fail by then", "O", "Reading")
    lines = [
        "F = the probability of failure within the design life, by the life study's curve",
        "proposed: the step of the occurrence scale whose rate is nearest to F, in logs",
    ]
    formula = Formula("Occurrence from life data", lines, "The worksheet's occurrence scale")
    return [Table("Ratings backed by life data", head, rows, (3, 4)), Details([formula])]


def _table_row(backing: Backing) -> tuple[Text, ...]:
    row, found = backing.row, backing.evidence
    reading: Text = "supports the rating"
    if found.obstacle:
        reading = Span(f"no rating: {found.obstacle.rstrip('.')}", "muted")
    elif found.rating != row.occurrence:
        outcome = "declined" if backing.is_declined else "proposed"
        reading = Span(f"rating {found.rating} {outcome}", "warn")
    return (
        Span(row.caption(), link=anchor_of(backing.fmea.id, row.id)),
        Span(found.life.caption(), link=anchor_of(found.life.id)),
        found.within or MISSING,
        percent(found.share),
        str(row.occurrence or MISSING),
        reading,
    )


def _offers(base: KnowledgeBase, study: Study) -> list[Offer]:
    offers = [_decision(proposal) for proposal in life_proposals(base, study)]
    for fmea in [study] if isinstance(study, Fmea) else base.all_of(Fmea):
        for life in [study] if isinstance(study, Life) else base.all_of(Life):
            if fmea.rows:
                offers.append(_tie(base, fmea, life, from_life=study is life))
    return offers + [_untie(base, backing) for backing in backings(base, study)]


def _decision(proposal: Proposal) -> Offer:
    def decide(call: Call) -> Done[KnowledgeBase]:
        if call.answers["decision"] == _ACCEPT:
            return Done(proposal.accepted(), f"Accepted. {proposal.subject}: {proposal.change}.")
        return Done(proposal.declined(), "Declined. It comes back if the data ask for another.")

    label = f"{proposal.subject}: {proposal.change}"
    question = Question("decision", label, _ACCEPT, proposal.evidence, (_ACCEPT, _DECLINE))
    return Command("Proposal", decide, [question], label)


def _tie(base: KnowledgeBase, fmea: Fmea, life: Life, *, from_life: bool) -> Offer:
    names = [_row_name(number, row) for number, row in enumerate(fmea.rows, 1)]
    few = len(names) <= _MOST_CHOICES
    ask = [Question("row", "Which row?", hint="" if few else "its number", choices=names * few)]
    if design_age(fmea, life) is None:
        unit = "hours" if hours_per_age(life) else life.unit
        ask.append(Question("design_life", f"Design life, in {unit}", hint="of one unit"))
    label = "Back an FMEA row" if from_life else "Use life data"
    other = f'in "{fmea.caption()}"' if from_life else f'from "{life.caption()}"'
    hint = f"Propose an occurrence {other}."
    return Command(label, partial(_tied, base, fmea, life, names), ask, hint)


def _row_name(number: int, row: Row) -> str:
    return f"{number}. {row.caption()}" + (f" ({row.mode})" if row.cause and row.mode else "")


def _tied(
    base: KnowledgeBase, fmea: Fmea, life: Life, names: Sequence[str], call: Call
) -> Done[KnowledgeBase]:
    from diagnost.tables.values import parse_number

    typed = call.answers["row"].strip()
    numbered = typed.isdecimal() and 0 < int(typed) <= len(names)
    row = fmea.rows[int(typed) - 1 if numbered else choose(typed, names, "row")]
    if design_age(fmea, life) is None:
        if not (text := call.answers.get("design_life", "").strip()):
            raise InputError("the design life is missing.", advice="How long is one meant to last?")
        if hours_per_age(life):
            fmea = fmea.edited(service=fmea.service.edited(design_life=parse_number(text)))
        else:
            base = base.with_study(life.edited(design_life=parse_number(text)))
    base = with_row(base, fmea, row, life=Ref(study=life.id))
    linked = base.find(fmea.id) or fmea
    backing = next(each for each in backings(base, linked) if each.row.id == row.id)
    proposal = next((p for p in life_proposals(base, linked) if p.row == row.id), None)
    message = f"{sentence(row.caption())} is linked. {backing.evidence.sentence()}"
    return Done(base, message, then=_decision(proposal) if proposal else None)


def _untie(base: KnowledgeBase, backing: Backing) -> Offer:
    def untie(call: Call) -> Done[KnowledgeBase]:
        changed = with_row(base, backing.fmea, backing.row, life=None)
        return Done(changed, "The link is removed. The rating stays as it is.")

    return Command("Unlink life data", untie, hint=f'From "{backing.row.caption()}".')


LINK = Link(review=_review, describe=_describe, caveat=_caveat, offers=_offers)
