"""The records of a log, added up into categories."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from diagnost.methods.pareto.analysis import cost_of, spelling_key
from diagnost.methods.pareto.model import Category


@dataclass(frozen=True)
class Record:
    name: str
    count: float | None = None
    count_after: float | None = None
    unit_cost: float | None = None
    cost: float | None = None
    cost_after: float | None = None


def tallied(records: Iterable[Record]) -> tuple[list[Category], list[list[str]]]:
    """The categories in the order first seen; and the spellings that were joined, usual first."""
    groups: dict[str, list[Record]] = {}
    keys: dict[str, str] = {}
    for record in records:
        if record.name not in keys:
            keys[record.name] = spelling_key(record.name)
        groups.setdefault(keys[record.name], []).append(record)
    categories, joined = [], []
    for number, group in enumerate(groups.values(), 1):
        counts = Counter(" ".join(record.name.split()) for record in group)
        spellings = sorted(
            counts, key=lambda name: (-counts[name], not name[:1].isupper(), name.isupper(), name)
        )
        categories.append(_category(f"category-{number}", spellings[0], group))
        if len(spellings) > 1:
            joined.append(spellings)
    return categories, joined


def _category(id_: str, name: str, group: Sequence[Record]) -> Category:
    prices = {record.unit_cost for record in group}
    # One price is kept as it stands. Several can only be kept as the total that they make.
    price = prices.pop() if len(prices) == 1 else None
    totalled = price is None or any(r.cost is not None or r.cost_after is not None for r in group)
    totalled &= len(group) > 1
    return Category.checked(
        f'category "{name}"',
        id=id_,
        name=name,
        count=_sum(record.count for record in group),
        count_after=_sum(record.count_after for record in group),
        unit_cost=price,
        cost=_sum(cost_of(r.cost, r.count, r.unit_cost if totalled else None) for r in group),
        cost_after=_sum(
            cost_of(r.cost_after, r.count_after, r.unit_cost if totalled else None) for r in group
        ),
    )


def _sum(values: Iterable[float | None]) -> float | None:
    given = [value for value in values if value is not None]
    return math.fsum(given) if given else None
