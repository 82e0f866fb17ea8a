"""An FMEA in plain words: what needs attention first, then all that an auditor retraces."""

from collections.abc import Sequence
from datetime import date
from heapq import nlargest

from diagnost.document.blocks import (
    Block,
    Details,
    Paragraph,
    Span,
    Table,
    Text,
    Verdict,
    anchor_of,
)
from diagnost.document.phrases import MISSING, counted, listed, quoted
from diagnost.errors import Incomplete
from diagnost.methods.fmea.analysis import Risk, revised_risk_of
from diagnost.methods.fmea.checks import (
    is_overdue,
    is_unanswered,
    open_actions,
    real_actions,
    response,
)
from diagnost.methods.fmea.model import Action, Fmea
from diagnost.methods.fmea.pictures import risk_matrices, rpn_pareto
from diagnost.methods.fmea.record import audit_record, rating_cells
from diagnost.methods.fmea.standing import Standing, standings
from diagnost.methods.fmea.wording import product_text

_TOP_RISKS = 10
_ACTIONS_SHOWN = 15


def summarize(study: Fmea, today: date) -> list[Block]:
    if not study.rows:
        raise Incomplete(
            "the worksheet has no rows yet.", advice="Name an item, how it can fail, and why."
        )
    rows = standings(study)
    return [
        verdict(study, rows),
        *_progress(study, rows, today),
        *_top_risks(study, rows),
        *risk_matrices(study, rows),
        *rpn_pareto(study, rows),
        *_open_actions(study, rows, today),
        Details(audit_record(study, rows)),
    ]


def verdict(study: Fmea, rows: Sequence[Standing]) -> Verdict:
    rated = [s for s in rows if s.before.rpn]
    if not rated:
        text = f"No risk can be ranked yet: of {counted(len(rows), 'cause')}, none has all three"
        return Verdict(f"{text} ratings.", "warn")
    high = [s for s in rated if s.before.high]
    unrated = len(rows) - len(rated)
    causes = counted(len(rated), "rated cause" if unrated else "cause")
    if high:
        verb = "is a high risk" if len(high) == 1 else "are high risks"
        text = f"{len(high):,} of {causes} {verb}"
        bare = sum(is_unanswered(s.row) for s in high)
        answered = ", with an action or a reason" + ("" if len(high) == 1 else " for each")
        text += f"; {bare:,} with no action or reason." if bare else f"{answered}."
    else:
        bare, text = 0, f"No high risk among {causes}."
    current = [(s, _current(study, s)) for s in rated]
    still = [(s, risk) for s, risk in current if risk.high]
    changed = any(risk != s.before for s, risk in current)
    if changed and (high or still):
        left = counted(len(still), "high risk remains", "high risks remain")
        text += f" After the actions that are done, {left if still else 'none remains'} today."
    first, risk = max(still or current, key=lambda pair: pair[1].urgency)
    priority = f", Action Priority {risk.priority}" if risk.priority else ""
    text += f" First {'now ' if changed else ''}comes {quoted(first.row.caption())}"
    text += f" (RPN {risk.rpn}{priority})."
    if unrated:
        text += f" {counted(unrated, 'row is', 'rows are')} not fully rated."
    return Verdict(text, "bad" if bare else "warn" if still or unrated else "good")


def _current(study: Fmea, standing: Standing) -> Risk:
    """The risk today: only actions that are done count."""
    if not standing.is_target:
        return standing.after
    return revised_risk_of(standing.row, study, done_only=True) or standing.before


def _progress(study: Fmea, rows: Sequence[Standing], today: date) -> list[Block]:
    actions = [action for s in rows if s.row.actions for action in real_actions(s.row)]
    sentences = []
    if actions:
        done = sum(action.status == "done" for action in actions)
        late = sum(is_overdue(action, today) for action in actions)
        overdue = f" ({late:,} overdue)" if late else ""
        sentences.append(f"Actions: {done:,} done, {len(actions) - done:,} open{overdue}.")
    rated = [s for s in rows if s.before.rpn]
    before = [s.before for s in rated]
    earned = [_current(study, s) for s in rated]
    if earned != before:
        sentences.append(f"What is done {_change(before, earned)}.")
    if any(s.is_target for s in rated):
        sentences.append(f"Meeting every target {_change(earned, [s.after for s in rated])}.")
    return [Paragraph(" ".join(sentences))] if sentences else []


def _change(before: Sequence[Risk], after: Sequence[Risk]) -> str:
    old, new = (sum(risk.rpn or 0 for risk in risks) for risks in (before, after))
    high = sum(risk.high for risk in after)
    left = counted(high, "high risk") if high else "no high risk"
    return f"takes the sum of RPNs from {old:,} to {new:,} and leaves {left}"


def _link(study: Fmea, standing: Standing) -> Span:
    row = standing.row
    return Span(row.caption(), link=anchor_of(study.id, row.id))


def _top_risks(study: Fmea, rows: Sequence[Standing]) -> list[Block]:
    known = (s for s in rows if s.before.rpn or s.before.severity)
    top = nlargest(_TOP_RISKS, known, key=lambda s: (s.before.high, s.before.urgency))
    if not top:
        return []
    lines: list[Sequence[Text]] = []
    for s in top:
        failure = listed(filter(None, (s.row.item, s.row.mode)), "›")
        word = response(s.row)
        answer = Span(word, "bad" if s.before.high and word == "none" else "plain")
        ratings = rating_cells(s.before, study.limits.single)
        lines.append((str(s.number), failure, _link(study, s), *ratings, answer))
    note = (
        f"A high risk has an RPN above {study.limits.risk}"
        f"{' or Action Priority (AP) H' if study.scales.top == 10 else ''}."
    )
    if any(s.before.flagged for s in top):
        note += f" * marks a rating above {study.limits.single}."
    head = ("No.", "Failure", "Cause", "S", "O", "D", "RPN", "AP", "Action")
    return [Table("Top risks", head, lines, numeric=(0, 3, 4, 5, 6), note=note)]


def _open_actions(study: Fmea, rows: Sequence[Standing], today: date) -> list[Block]:
    pending = [(s, action) for s in rows if s.row.actions for action in open_actions(s.row)]
    if not pending:
        return []
    pending.sort(key=lambda pair: pair[1].due or date.max)
    lines = [_action_line(study, s, action, today) for s, action in pending]
    head = ("No.", "Cause", "Action", "Owner", "Due", "Target")
    first, rest = lines[:_ACTIONS_SHOWN], lines[_ACTIONS_SHOWN:]
    note = f"The first {len(first)} of {len(lines):,}, by due date." if rest else ""
    table = Table("Open actions", head, first, numeric=(0,), note=note)
    if not rest:
        return [table]
    return [table, Details([Table("Open actions, continued", head, rest, numeric=(0,))])]


def _action_line(study: Fmea, standing: Standing, action: Action, today: date) -> Sequence[Text]:
    due = Span(f"{action.due} overdue", "bad") if is_overdue(action, today) else None
    revises = action.severity or action.occurrence or action.detection
    return (
        str(standing.number),
        _link(study, standing),
        action.caption(),
        action.owner or Span("nobody", "warn"),
        due or str(action.due or MISSING),
        product_text(standing.after) if revises else MISSING,
    )
