"""Ages that are really the calendar: years, or a spreadsheet's numbers for dates."""

from dataclasses import replace
from itertools import pairwise

from diagnost.methods.sheets.ages import DAY_NUMBERS, unit_named
from diagnost.methods.sheets.words import keys_of, mentions
from diagnost.methods.wear.strips import Layout

_YEARS = (1900, 2100)
_LONGEST_GAP = 10


def on_the_calendar(layout: Layout, header: str) -> Layout:
    """The layout with its ages in days or years, if they must count from the first reading."""
    if layout.dated:
        return _scaled(replace(layout, age_unit="days"), 1 / 24)
    ages = sorted({age for strip in layout.strips for age in strip.ages if age is not None})
    unit = unit_named(layout.age_unit) or layout.age_unit
    if not ages:
        return layout
    dates = unit == "days" or (not unit and mentions(header, keys_of("wear", "headers", "date")))
    if dates and DAY_NUMBERS[0] < ages[0] and ages[-1] < DAY_NUMBERS[1]:
        return replace(layout, age_unit="days", dated=True)
    yearly = len(ages) > 1 and all(b - a <= _LONGEST_GAP for a, b in pairwise(ages))
    if (unit == "years" or (not unit and yearly)) and _YEARS[0] < ages[0] and ages[-1] < _YEARS[1]:
        return replace(layout, age_unit="years", dated=True)
    return layout


def _scaled(layout: Layout, factor: float) -> Layout:
    strips = [replace(s, ages=[age and age * factor for age in s.ages]) for s in layout.strips]
    return replace(layout, strips=strips)
