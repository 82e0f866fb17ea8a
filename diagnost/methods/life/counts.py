"""Columns that say how many units a row stands for."""

from collections.abc import Sequence
from itertools import pairwise

from diagnost.errors import InputError
from diagnost.methods.life.model import MOST_UNITS
from diagnost.methods.sheets.columns import label_of
from diagnost.methods.sheets.roles import Roles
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
