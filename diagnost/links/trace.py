"""For the auditor: each high risk, from its cause to its action, its signs and its field cases."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

from diagnost.document.blocks import Block, Details, Span, Table, Text, anchor_of
from diagnost.document.charts import Tone
from diagnost.links.contract import Link
from diagnost.links.drafting import diagnoses_of
from diagnost.methods.fmea.analysis import risk_of
from diagnost.methods.fmea.model import Fmea, Row
from diagnost.methods.fmea.wording import action_text, product_text
from diagnost.methods.stored import Ref, Study
from diagnost.store.model import KnowledgeBase

if TYPE_CHECKING:
    from diagnost.methods.diagnosis.model import Diagnosis, DiagnosisStudy

_MOST_SIGNS, _MOST_CASES = 3, 5

Faults = Sequence["tuple[DiagnosisStudy, Diagnosis]"]


def _describe(base: KnowledgeBase, study: Study) -> list[Block]:
    fmea = cast(Fmea, study)
    faults: dict[Ref, list[tuple[DiagnosisStudy, Diagnosis]]] = {}
    for other in diagnoses_of(base, fmea):
        for fault in other.diagnoses:
            for ref in fault.causes:
                faults.setdefault(ref, []).append((other, fault))
    high = [row for row in fmea.rows if risk_of(row, fmea).high] if faults else []
    high.sort(key=lambda row: risk_of(row, fmea).urgency, reverse=True)
    rows = [_trace(fmea, row, faults.get(Ref(study=fmea.id, item=row.id), ())) for row in high]
    head = ("Cause", "Risk", "Action", "Diagnosis", "Signs that show it", "Field cases")
    table = Table("Trace of the high risks", head, rows, numeric=(1,), landscape=True)
    return [Details([table])] if rows else []


def _trace(fmea: Fmea, row: Row, faults: Faults) -> tuple[Text, ...]:
    actions = "; ".join(map(action_text, row.actions))
    cases = [
        Span(case.caption().removeprefix("case "), link=anchor_of(study.id, case.id))
        for study, fault in faults
        for case in study.confirmed()
        if case.diagnosis == fault.id
    ]
    earlier = [Span(f"{len(cases) - _MOST_CASES} earlier")] * (len(cases) > _MOST_CASES)
    return (
        Span(row.caption(), link=anchor_of(fmea.id, row.id)),
        product_text(risk_of(row, fmea)),
        actions or (f"None needed: {row.reason}" if row.reason else Span("none", "bad")),
        _joined([Span(f.caption(), link=anchor_of(s.id, f.id)) for s, f in faults], "warn"),
        _joined([span for pair in faults for span in _signs(*pair)], "warn"),
        _joined([*earlier, *cases[-_MOST_CASES:]], "plain"),
    )


def _signs(study: "DiagnosisStudy", fault: "Diagnosis") -> list[Span]:
    """The signs that the fault moves furthest from their background."""
    shifts = [
        (max(abs(a - b) for a, b in zip(sign.chances(fault.id), sign.usual(), strict=True)), sign)
        for sign in study.signs
    ]
    shifts.sort(key=lambda pair: -pair[0])
    telling = [sign for shift, sign in shifts[:_MOST_SIGNS] if shift]
    return [Span(sign.caption(), link=anchor_of(study.id, sign.id)) for sign in telling]


def _joined(spans: Sequence[Span], tone_of_none: Tone) -> Text:
    parts: list[str | Span] = [part for span in spans for part in ("; ", span)][1:]
    return tuple(parts) or Span("none", tone_of_none)


LINK = Link(describe=_describe)
