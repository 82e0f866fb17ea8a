"""Whether a cause comes up in the field more often than its occurrence rating implies."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from diagnost.links.drafting import diagnoses_of
from diagnost.links.occurrence import implied_rate, rating_for_rate
from diagnost.methods.fmea.model import Fmea, Row
from diagnost.store.model import KnowledgeBase
from diagnost.text import folded

if TYPE_CHECKING:
    from diagnost.methods.diagnosis.model import Case

LEVEL = 0.05
FEWEST_CASES = 2
"""One case is an anecdote, however rare its cause was thought to be."""


@dataclass(frozen=True)
class Seen:
    """Rows that a diagnosis cannot tell apart, and the confirmed cases of any of them."""

    rows: Sequence[Row]
    cases: Sequence["tuple[str, Case]"]
    """Each with the id of its study."""

    @property
    def lead(self) -> Row:
        return max(self.rows, key=lambda row: row.occurrence or 0)


@dataclass(frozen=True)
class Frequency:
    seen: Seen
    expected: float
    p: float
    proposed: int | None


@dataclass(frozen=True)
class FieldTest:
    lives: float | None
    """The design lives in service; None if the causes are tested against each other."""
    total: int
    tested: int
    frequencies: Sequence[Frequency]


def seen_in_field(base: KnowledgeBase, fmea: Fmea) -> list[Seen]:
    """Every set of rows that some diagnosis stands for, in the worksheet's order."""
    studies = diagnoses_of(base, fmea)
    if not studies:
        return []
    places = {row.id: place for place, row in enumerate(fmea.rows)}
    group_of: dict[int, frozenset[int]] = {}
    first_row: dict[tuple[str, str | None], int] = {}
    for study in studies:
        for fault in study.diagnoses:
            own = [places[r.item] for r in fault.causes if r.study == fmea.id and r.item in places]
            joined = frozenset(own).union(*(group_of.get(place, ()) for place in own))
            group_of |= dict.fromkeys(joined, joined)
            if own:
                first_row[study.id, fault.id] = own[0]
    cases: dict[frozenset[int], list[tuple[str, Case]]] = {
        group_of[place]: [] for place in sorted(group_of)
    }
    for study in studies:
        for case in study.confirmed():
            if (place := first_row.get((study.id, case.diagnosis))) is not None:
                cases[group_of[place]].append((study.id, case))
    return [Seen([fmea.rows[p] for p in sorted(group)], found) for group, found in cases.items()]


def lives_in_service(fmea: Fmea) -> float | None:
    service = fmea.service
    if service.hours and service.design_life:
        return service.hours / service.design_life
    return service.units


def field_test(fmea: Fmea, groups: Sequence[Seen]) -> FieldTest:
    """One-sided exact tests, at 5% over all the causes together (Bonferroni)."""
    rated = [(seen, _rate(fmea, seen.rows)) for seen in groups if seen.lead.occurrence]
    lives, total = lives_in_service(fmea), sum(len(seen.cases) for seen, _ in rated)
    all_rates = sum(rate for _, rate in rated)
    frequencies = []
    for seen, rate in rated:
        count = len(seen.cases)
        if not count:
            continue
        expected = lives * rate if lives else total * rate / all_rates
        p = _at_least(count, expected, None if lives else total)
        proposed = None
        if count >= FEWEST_CASES and p < LEVEL / len(rated):
            proposed = _proposed(fmea, seen, lives, total, all_rates - rate)
        frequencies.append(Frequency(seen, expected, p, proposed))
    return FieldTest(lives, total, len(rated), frequencies)


def _rate(fmea: Fmea, rows: Sequence[Row]) -> float:
    """One cause in several rows counts once."""
    rates: dict[str, float] = {}
    for row in rows:
        if row.occurrence:
            key = folded(row.cause) or row.id
            rates[key] = max(rates.get(key, 0), implied_rate(fmea.scales, row.occurrence))
    return sum(rates.values())


def _at_least(count: int, expected: float, among: int | None) -> float:
    """Poisson's tail, or the binomial's if the cases are some of `among`."""
    from scipy.special import bdtrc, pdtrc

    if among is None:
        return float(pdtrc(count - 1, expected))
    return float(bdtrc(count - 1, among, min(1.0, expected / among)))


def _proposed(fmea: Fmea, seen: Seen, lives: float | None, total: int, others: float) -> int | None:
    count, scales = len(seen.cases), fmea.scales
    higher = range((seen.lead.occurrence or 0) + 1, scales.top + 1)
    if not higher:
        return None
    if lives:
        nearest = rating_for_rate(scales, count / lives) or min(
            higher, key=lambda r: abs(math.log(implied_rate(scales, r) * lives / count))
        )
        return nearest if nearest in higher else None
    # Shares give no rate, so propose the lowest rating that the cases do not contradict.
    for rating in higher:
        rate = implied_rate(scales, rating)
        if _at_least(count, total * rate / (rate + others), total) >= LEVEL:
            return rating
    return scales.top
