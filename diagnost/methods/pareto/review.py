"""What could mislead in a Pareto chart."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from diagnost.document.phrases import listed, percent
from diagnost.methods.findings import Finding
from diagnost.methods.pareto.analysis import (
    UNNAMED,
    Ranked,
    Result,
    amounts,
    analyse,
    is_other,
    spelling_key,
)
from diagnost.methods.pareto.model import Pareto
from diagnost.text import folded

FEW_RECORDS = 30
_MOST_COMPARED = 500


def review(study: Pareto, today: date) -> list[Finding]:
    result = analyse(study)
    findings = doubts(study, result)
    findings += [
        Finding("note", "no-figure", each.name, f"It has no {study.by}, and counts as 0.", each.id)
        for each in study.categories
        if each.name and amounts(each, study.by) == (None, None)
    ]
    counts = [each.count or 0.0 for each in study.categories]
    if 0 < sum(counts) < FEW_RECORDS and all(count.is_integer() for count in counts):
        message = f"With only {sum(counts):g} counted, chance alone could change the order."
        findings.append(Finding("note", "few-records", study.caption(), message))
    return findings


def doubts(study: Pareto, result: Result) -> list[Finding]:
    """The findings that belong beside the chart itself."""
    near = _near_misses(result.categories[:_MOST_COMPARED])
    return [*_blank_after(study, result), *_large_other(result), *near]


def _blank_after(study: Pareto, result: Result) -> Iterator[Finding]:
    given = {
        spelling_key(each.name or UNNAMED)
        for each in study.categories
        if amounts(each, study.by)[1] is not None
    }
    blank = [c for c in result.categories if c.value and spelling_key(c.name) not in given]
    if given and blank:
        message = (
            f"After is blank for {listed((each.name for each in blank), most=4)}, and counts as "
            "0, which may flatter the change. Enter the figure, or 0 if there was none."
        )
        yield Finding("warning", "blank-after", blank[0].name, message, blank[0].id)


def _large_other(result: Result) -> Iterator[Finding]:
    smallest = min((category.value for category in result.vital), default=0)
    for other in result.categories:
        if is_other(other.name) and other.value and other.value >= smallest:
            message = (
                f'"{other.name}" makes {percent(other.share, 2)}, which puts it among the largest. '
                "Split it: it may hide one of the vital few."
            )
            yield Finding("warning", "large-other", other.name, message, other.id)


def _near_misses(categories: Sequence[Ranked]) -> Iterator[Finding]:
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    keys = [" ".join(sorted(re.findall(r"\w+", folded(each.name)))) for each in categories]
    for place, (category, key) in enumerate(zip(categories, keys, strict=True)):
        slips = (len(key) >= 4) + (len(key) >= 9)
        near = process.extract(key, keys[:place], scorer=OSA.distance, score_cutoff=slips)
        if alike := [n for other, _, n in near if key and _labels(other) == _labels(key)]:
            message = (
                f'"{category.name}" is spelt almost like "{categories[alike[0]].name}". '
                "They are counted apart; if they are one, give them one name."
            )
            yield Finding("warning", "near-miss", category.name, message, category.id)


def _labels(key: str) -> list[str]:
    """ "Line 1" and "Line 2", or "Pump A" and "Pump B", differ on purpose."""
    return re.findall(r"\d+|\b\w\b", key)
