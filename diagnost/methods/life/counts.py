"""Columns that say how many units a row stands for."""

from collections.abc import Sequence
from itertools import pairwise

from diagnost.errors import InputError
from diagnost.methods.life.model import MOST_UNITS
from diagnost.methods.sheets.columns import label_of
from diagnost.methods.sheets.roles import Roles
from diagnost.methods.sheets.words import keys_of, mentions
from diagnost.tables.table import Column


def counts_in(column: Column, blank: int) -> list[int]:
    numbers = column.numbers()
    for place, number in enumerate(numbers):
        if number is not None and not (0 <= number <= MOST_UNITS and number == int(number)):
            raise InputError(
                f"{number:g} is not a count of units, which is a whole number from 0 on.",
                where=column.place(place),
                advice="Correct the cell, or say what the column holds with --map.",
            )
    return [blank if number is None else int(number) for number in numbers]


def suspensions_beside(roles: Roles, failures: Sequence[int], notices: list[str]) -> list[int]:
    """For each row of failures, the units that were last seen running at its age."""
    if column := roles.taken.get("suspensions"):
        counts = counts_in(column, blank=0)
        lost = [before - now for before, now in pairwise(counts)]
        if len(lost) < 2 or lost != list(failures[1:]) or not any(lost):
            return counts
        notices.append(f"In {label_of(column)} are the survivors so far: only the last still run.")
        return [0] * len(lost) + counts[-1:]
    if column := roles.take("inspected"):
        return _left_of(column, failures, "inspected")
    if column := roles.take("at-risk"):
        later = [*counts_in(column, blank=0)[1:], 0]
        gone = [failed + rest for failed, rest in zip(failures, later, strict=True)]
        return _left_of(column, gone, "at risk")
    return [0] * len(failures)


def _left_of(column: Column, gone: Sequence[int], what: str) -> list[int]:
    left = [had - lost for had, lost in zip(counts_in(column, blank=0), gone, strict=True)]
    if min(left) < 0:
        where = column.place(left.index(min(left)))
        raise InputError(f"more units are accounted for than were {what}.", where=where)
    return left


def is_cumulative(column: Column) -> bool:
    return mentions(column.header, keys_of("life", "headers", "cumulative"))


def increments(column: Column, ages: Sequence[float | None], groups: Sequence[str]) -> list[int]:
    """What each row adds to the running total of its group."""
    totals, added = counts_in(column, blank=-1), [0] * len(ages)
    before: dict[str, int] = {}
    for _, total, place in sorted(
        zip((a or 0 for a in ages), totals, range(len(ages)), strict=True)
    ):
        if total < 0:
            continue
        if ages[place] is None:
            advice = "Give its age, or delete the row."
            raise InputError("this count has no age.", where=column.place(place), advice=advice)
        added[place], before[groups[place]] = total - before.get(groups[place], 0), total
        if added[place] < 0:
            raise InputError(
                f"a cumulative count cannot fall, but this one falls to {total:,}.",
                where=column.place(place),
                advice="Correct the cell, or name the column of groups with --map group=COLUMN.",
            )
    return added


def losses(column: Column, ages: Sequence[float | None]) -> list[int] | None:
    """The failures since the row above, if the column counts the units that are left."""
    left = [number for number in column.numbers() if number is not None]
    known = [age for age in ages if age is not None]
    falls = left == sorted(left, reverse=True) and len(set(left)) > 2
    if not falls or len(left) != len(ages) or sorted(set(known)) != list(ages):
        return None
    if ages[0]:
        raise InputError(
            "these count the survivors, but not how many units there were at first.",
            where=column.place(),
            advice="Add a first row with age 0 and the number of units.",
        )
    return [0, *(before - now for before, now in pairwise(counts_in(column, blank=0)))]
