"""Categories in falling order, with their running share (Juran's "vital few")."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from diagnost.document.phrases import listed
from diagnost.errors import Incomplete
from diagnost.methods.pareto.model import Category, Measure, Pareto
from diagnost.methods.sheets.words import keys_of
from diagnost.tables.words import word_key
from diagnost.text import folded

UNNAMED = "(not stated)"
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Ranked:
    id: str
    name: str
    value: float
    share: float
    cumulative: float
    vital: bool
    after: float | None


@dataclass(frozen=True)
class Result:
    categories: Sequence[Ranked]
    total: float
    total_after: float | None

    @property
    def vital(self) -> list[Ranked]:
        return [category for category in self.categories if category.vital]


def is_other(name: str) -> bool:
    return word_key(name) in keys_of("pareto", "words", "other")


def spelling_key(name: str) -> str:
    """Spellings that differ only in case or spaces are one category."""
    return folded(name).replace(" ", "")


def amounts(category: Category, by: Measure) -> tuple[float | None, float | None]:
    """Before and after; None where the tally does not say."""
    if by == "count":
        return category.count, category.count_after
    return (
        cost_of(category.cost, category.count, category.unit_cost),
        cost_of(category.cost_after, category.count_after, category.unit_cost),
    )


def cost_of(total: float | None, count: float | None, each: float | None) -> float | None:
    if total is not None or count is None:
        return total
    return None if each is None else count * each


def analyse(study: Pareto) -> Result:
    _require_figures(study)
    groups: dict[str, list[Category]] = {}
    for category in study.categories:
        if category.name or amounts(category, study.by) != (None, None):
            groups.setdefault(spelling_key(category.name or UNNAMED), []).append(category)
    compared = any(amounts(category, study.by)[1] is not None for category in study.categories)
    sums = [(group[0], *_added_up(group, study.by)) for group in groups.values()]
    sums.sort(key=lambda each: (is_other(each[0].name), -each[1], folded(each[0].name)))
    total = math.fsum(value for _, value, _ in sums)
    if total == 0:
        raise Incomplete(f"every {study.by} is zero, so there is nothing to rank.")
    ranked, running = [], 0.0
    for category, value, after in sums:
        needed = running / total < study.vital_share - _ROUNDING
        running += value
        ranked.append(
            Ranked(
                category.id,
                category.name or UNNAMED,
                value,
                value / total,
                1.0 if running / total > 1 - _ROUNDING else running / total,
                needed and value > 0 and not is_other(category.name),
                after if compared else None,
            )
        )
    return Result(ranked, total, math.fsum(after for *_, after in sums) if compared else None)


def _added_up(group: Sequence[Category], by: Measure) -> tuple[float, float]:
    pairs = [amounts(category, by) for category in group]
    return math.fsum(a or 0 for a, _ in pairs), math.fsum(b or 0 for _, b in pairs)


def _require_figures(study: Pareto) -> None:
    if study.by == "cost":
        unpriced = [
            f'"{category.name or UNNAMED}"'
            for category in study.categories
            for count, cost in zip(
                amounts(category, "count"), amounts(category, "cost"), strict=True
            )
            if count and cost is None
        ]
        if unpriced:
            raise Incomplete(
                f"there is no cost for {listed(dict.fromkeys(unpriced), most=4)}.",
                advice="Give the cost of one or the total cost, or rank by count.",
            )
    if all(amounts(category, study.by)[0] is None for category in study.categories):
        priced = any(category.cost is not None for category in study.categories)
        raise Incomplete(
            f"there is no {study.by} to rank yet.",
            advice="Rank by cost." if priced else f"List each kind of defect with its {study.by}.",
        )
