"""The whole of an FMEA as an auditor needs it: header, worksheet, scales and rules."""

from collections.abc import Callable, Sequence
from functools import cache

from diagnost.document.blocks import Block, Facts, Formula, Span, Table, Text, anchor_of
from diagnost.document.phrases import MISSING, exact, sentence
from diagnost.methods.fmea.analysis import (
    DETECTION_BANDS,
    OCCURRENCE_BANDS,
    SEVERITY_BANDS,
    Risk,
    action_priority,
)
from diagnost.methods.fmea.model import ASPECTS, Aspect, Fmea
from diagnost.methods.fmea.standing import Standing
from diagnost.methods.fmea.wording import action_text, product_text, rate_text

_FIGURES = ("No.", "S", "O", "D", "RPN")


def audit_record(study: Fmea, rows: Sequence[Standing]) -> list[Block]:
    return [
        _header(study),
        _worksheet(study, rows),
        *_other_cells(study, rows),
        *scale_tables(study, ASPECTS),
        _formulas(study),
        *([_priority_rule()] if study.scales.top == 10 else []),
    ]


@cache
def rating_cells(risk: Risk, single: int) -> tuple[Text, ...]:
    """S, O, D, RPN and Action Priority."""
    ratings = (risk.severity, risk.occurrence, risk.detection)
    return (
        *(f"{'*' if rating > single else ''}{rating}" if rating else MISSING for rating in ratings),
        Span(str(risk.rpn or MISSING), "bad" if risk.band == "risk" else "plain"),
        Span(risk.priority or MISSING, "bad" if risk.priority == "H" else "plain"),
    )


def _header(study: Fmea) -> Facts:
    service = study.service
    pairs = [
        ("Kind", f"{sentence(study.subject)} FMEA"),
        *((sentence(name), text) for name, text in vars(study.header).items()),
        ("Units in service", exact(service.units)),
        ("Hours in service, all units", exact(service.hours)),
        ("Design life, hours", exact(service.design_life)),
    ]
    return Facts([(name, text) for name, text in pairs if text], "Header")


def _response(standing: Standing) -> str:
    row = standing.row
    reason = [f"Accepted: {row.reason}"] if row.reason else []
    return "\n".join([*map(action_text, row.actions), *reason])


def _revised(standing: Standing) -> str:
    if standing.revised is None:
        return ""
    return product_text(standing.revised) + (" (target)" if standing.is_target else "")


def _worksheet(study: Fmea, rows: Sequence[Standing]) -> Table:
    def optional(title: str, text: Callable[[Standing], str]) -> dict[str, Sequence[Text]]:
        cells = [text(s) for s in rows]
        return {title: cells} if any(cells) else {}

    ratings = zip(*(rating_cells(s.before, study.limits.single) for s in rows), strict=True)
    item = "Item" if study.subject == "design" else "Process step"
    columns: dict[str, Sequence[Text]] = {
        "No.": [str(s.number) for s in rows],
        **optional(item, lambda s: s.row.item),
        **optional("Function", lambda s: s.row.function),
        **optional("Failure mode", lambda s: s.row.mode),
        **optional("Effect", lambda s: s.row.effect),
        "Cause": [Span(s.row.cause or MISSING, anchor=anchor_of(study.id, s.row.id)) for s in rows],
        **optional("Class", lambda s: s.row.characteristic),
        **optional("Prevention", lambda s: s.row.prevention),
        **optional("Detection control", lambda s: s.row.control),
        **dict(zip(("S", "O", "D", "RPN", "AP"), ratings, strict=True)),
        **optional("Actions", _response),
        **optional("Revised", _revised),
    }
    if study.scales.top != 10:
        del columns["AP"]
    return Table(
        "Worksheet",
        list(columns),
        list(zip(*columns.values(), strict=True)),
        numeric=[place for place, title in enumerate(columns) if title in _FIGURES],
        note=f"One row is one cause. * marks a rating above {study.limits.single}; "
        f"{MISSING} is unrated. A target counts on an action that is not done yet.",
        landscape=True,
    )


def _other_cells(study: Fmea, rows: Sequence[Standing]) -> list[Block]:
    """A sheet may bring any number of columns, so they are listed and not ruled."""
    lines = []
    for s in rows:
        cells = [f"{name}: {text}" for name, text in s.row.extra.items() if text]
        cells += [
            f"{sentence(field.replace('_', ' '))}, as written: {written.text}"
            for field, written in s.row.written.items()
            if field != "row"
        ]
        if cells:
            lines.append((str(s.number), "; ".join(cells)))
    return [Table("Other cells of the worksheet", ("No.", "Cells"), lines, (0,))] if lines else []


def scale_tables(study: Fmea, aspects: Sequence[Aspect]) -> list[Block]:
    tables: list[Block] = []
    for aspect in aspects:
        steps = study.scales.of(aspect)
        if not any(step.label or step.criterion or step.rate for step in steps):
            continue
        width = 4 if any(step.rate for step in steps) else 3
        head = ("Rating", "Step", "Criterion", "Failure rate")[:width]
        lines = [
            (str(rating), step.label, step.criterion, rate_text(step.rate))[:width]
            for rating, step in enumerate(steps, 1)
        ]
        note = f"Source: {study.scales.origin}" if study.scales.origin else ""
        figures = (0, 3)[: width - 2]
        tables.append(Table(f"{sentence(aspect)} scale", head, lines[::-1], figures, note))
    return tables


def _formulas(study: Fmea) -> Formula:
    limits, top = study.limits, study.scales.top
    lines = [
        f"RPN = S · O · D, each rated from 1 to {top}; a row that lacks a rating has no RPN",
        f"risk: RPN > {limits.risk};  unclear: RPN > {limits.unclear};  "
        f"flagged: S, O or D > {limits.single}",
        "high risk: a risk by its RPN, or Action Priority H"
        if top == 10
        else "high risk: a risk by its RPN; Action Priority is defined on scales of 1 to 10 only",
        "revised: each action's ratings replace the row's, in order; dropped actions do not count",
    ]
    return Formula("Risk priority number", lines, "Davchev 1992 §3.4; IEC 60812")


def _bands(lowest: Sequence[int]) -> list[tuple[int, str]]:
    ends = [*(rating - 1 for rating in lowest[1:]), 10]
    pairs = zip(lowest, ends, strict=True)
    return [(low, str(low) if low == high else f"{low}–{high}") for low, high in pairs][::-1]


def _priority_rule() -> Table:
    occurrences, detections = _bands(OCCURRENCE_BANDS), _bands(DETECTION_BANDS)
    lines = [
        (
            f"S {name}",
            *(" ".join(action_priority(s, o, d) for d, _ in detections) for o, _ in occurrences),
        )
        for s, name in _bands(SEVERITY_BANDS)
    ]
    note = (
        f"The four letters are for detection {', '.join(name for _, name in detections)}. "
        "H needs an action or a reason, M should have one, L may. After AIAG & VDA 2019; "
        "the handbook itself prevails."
    )
    head = ("Severity", *(f"O {name}" for _, name in occurrences))
    return Table("Action Priority rule", head, lines, note=note)
