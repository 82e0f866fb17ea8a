"""A Pareto study in plain words."""

import math
from dataclasses import replace
from datetime import date

from diagnost.document.blocks import (
    Block,
    Details,
    Formula,
    Paragraph,
    Span,
    Table,
    Text,
    Verdict,
    anchor_of,
)
from diagnost.document.charts import Bar, BarChart
from diagnost.document.phrases import counted, exact, figure, listed, percent
from diagnost.errors import Incomplete
from diagnost.methods.pareto.analysis import Ranked, Result, analyse
from diagnost.methods.pareto.model import Pareto
from diagnost.methods.pareto.review import doubts

_MOST_BARS = 16
_FLAT = 0.6
"""If this share of the categories is needed, there are no vital few to speak of."""

_FORMULA = Formula(
    "Pareto analysis",
    (
        "value = count, or total cost, or count × cost of one",
        "share = value / Σ values, in falling order, with “other” last",
        "cumulative share = Σ shares up to and including this one",
        "vital few = the first categories that together reach the vital share",
    ),
    "Davchev 1992",
)


def summarize(study: Pareto, today: date) -> list[Block]:
    result = analyse(study)
    doubted = doubts(study, result)
    blocks: list[Block] = [_verdict(study, result)]
    if result.total_after is not None:
        change = _change(study, result, result.total_after)
        unsure = any(doubt.rule == "blank-after" for doubt in doubted)
        blocks.append(replace(change, tone="plain") if unsure else change)
    blocks += [Paragraph(doubt.message, "warn") for doubt in doubted[:3]]
    blocks += _by_cost(study, result)
    inputs = [_inputs(study)] if study.by == "cost" else []
    return [*blocks, _chart(study, result), _table(study, result), Details([*inputs, _FORMULA])]


def _by_cost(study: Pareto, result: Result) -> list[Block]:
    """Where the costs are known, and put another defect first."""
    try:
        costed = study.model_copy(update={"by": "cost"})
        first = analyse(costed).categories[0]
    except Incomplete:
        return []
    if first.name == result.categories[0].name:
        return []
    text = f"By cost, {first.name} comes first, with {percent(first.share, 2)} "
    return [Paragraph(f"{text}({_amount(costed, first.value)}). Rank by cost too.", "warn")]


def _amount(study: Pareto, value: float) -> str:
    return f"{figure(value)} {study.unit if study.by == 'cost' else ''}".strip()


def _in_full(value: float) -> str:
    return f"{value:,.2f}".removesuffix(".00") if value >= 1 else figure(value)


def _verdict(study: Pareto, result: Result) -> Verdict:
    vital, count = result.vital, len(result.categories)
    if not vital:
        return Verdict("Nothing is sorted into a named category yet.", "warn")
    names = listed((each.name for each in vital), most=5)
    makes = "make" if len(vital) > 1 else "makes"
    share = f"{percent(vital[-1].cumulative, 2)} of the {study.by}"
    part = figure(math.fsum(each.value for each in vital))
    lead = f"{names} {makes} {share} ({part} of {_amount(study, result.total)})."
    if count >= 5 and len(vital) > _FLAT * count:
        flat = f"That is {len(vital):,} of {count:,} categories: no few stand out."
        return Verdict(f"{lead} {flat} Try sorting the records another way.", "warn")
    if result.total_after is not None:
        return Verdict(f"Before the change: {lead}")
    return Verdict(f"{lead} Start with {vital[0].name}." if len(vital) > 1 else lead)


def _change(study: Pareto, result: Result, after: float) -> Paragraph:
    moved = "fell" if after < result.total else "rose"
    text = f"After the change, the total {moved} from {_amount(study, result.total)} to "
    text += f"{_amount(study, after)} ({_difference(result.total, after)})."
    if after == result.total:
        text = "After the change, the total is the same."
    if after:
        text += f" The largest now is {max(result.categories, key=lambda c: c.after or 0).name}."
    if worse := [each.name for each in result.categories if (each.after or 0) > each.value]:
        text += f" {listed(worse, most=4)} got worse."
    return Paragraph(text, "good" if after < result.total else "warn")


def _difference(before: float, after: float) -> str:
    if not before:
        return "new" if after else "0%"
    return "+" * (after > before) + percent((after - before) / before, 2).replace(">", "")


def _chart(study: Pareto, result: Result) -> BarChart:
    shown, rest = result.categories, result.categories[_MOST_BARS - 1 :]
    if len(rest) > 1:
        after = None if result.total_after is None else math.fsum(c.after or 0 for c in rest)
        name, value = (
            counted(len(rest), "more category", "more categories"),
            math.fsum(c.value for c in rest),
        )
        shown = [*shown[: _MOST_BARS - 1], Ranked("", name, value, 0, 1, False, after)]
    return BarChart(
        f"Pareto chart by {study.by}",
        [Bar(c.name, c.value, "", "plain" if c.vital else "muted", c.after) for c in shown],
        _measure(study),
        None if result.total_after is None else ("Before", "After"),
        cumulative=[each.cumulative for each in shown],
        vital_share=study.vital_share,
    )


def _measure(study: Pareto) -> str:
    return "Count" if study.by == "count" else ", ".join(filter(None, ("Cost", study.unit)))


def _table(study: Pareto, result: Result) -> Table:
    head = ["Category", _measure(study), "Share", "Cumulative", "Vital"]
    rows = []
    for each in result.categories:
        row: list[Text] = [Span(each.name, anchor=anchor_of(study.id, each.id))]
        row += [_in_full(each.value), percent(each.share), percent(each.cumulative)]
        row.append("yes" if each.vital else "")
        if each.after is not None:
            row += [_in_full(each.after), _difference(each.value, each.after)]
        rows.append(row)
    note = (
        f"The total is {_in_full(result.total)}; the vital share is {percent(study.vital_share)}."
    )
    if not result.vital or result.vital[-1].cumulative < study.vital_share - 1e-9:
        note = f"The named categories do not reach the vital share of {percent(study.vital_share)}."
    if result.total_after is not None:
        head += ["After", "Change"]
        note += " Before and after compare fairly only over equal periods or outputs."
    return Table("Categories", head, rows, (1, 2, 3, 5, 6), note)


def _inputs(study: Pareto) -> Table:
    fields = {
        "Count": "count",
        "Cost of one": "unit_cost",
        "Total cost": "cost",
        "Count after": "count_after",
        "Cost after": "cost_after",
    }
    used = {
        head: name
        for head, name in fields.items()
        if any(getattr(c, name) is not None for c in study.categories)
    }
    rows = [
        (c.name, *(exact(getattr(c, name)) for name in used.values())) for c in study.categories
    ]
    return Table("The tally, as entered", ("Category", *used), rows, range(1, 6))
