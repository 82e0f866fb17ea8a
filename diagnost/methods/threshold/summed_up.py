"""Sheets that sum the readings up: counts at each value, or a mean and deviation for each state."""

import re
from collections.abc import Mapping, Sequence

from diagnost.errors import InputError
from diagnost.methods.sheets.columns import label_of, numbers_rows
from diagnost.methods.threshold import labels
from diagnost.methods.threshold.model import STATES, Normal, State, Threshold
from diagnost.tables.table import Column, Table

_MOST_COUNTED = 200_000
_CLASS = re.compile(r"[<>≤≥]=? ?[\d.,]+|[\d.,]+ ?(?:-|–|to) ?[\d.,]+")


def counted_values(
    table: Table, measures: Sequence[Column], by_state: Mapping[State, Column]
) -> Column | None:
    """The column whose values the two states' columns count; None if those hold readings."""
    numbers = [[n for n in column.numbers() if n is not None] for column in by_state.values()]
    if not all(n >= 0 and n.is_integer() for each in numbers for n in each):
        return None
    rest = [column for column in table.columns if column not in by_state.values()]
    both = " ".join(f"--map {state}={by_state[state].letter}" for state in STATES)
    for column in rest:
        if column not in measures and all(map(_CLASS.fullmatch, column.texts())):
            raise InputError(
                "these seem to be classes of readings, with counts beside them.",
                where=column.place(),
                advice=f"Write the middle of each class. If the others are readings, say {both}.",
            )
    values = next((column for column in rest if column in measures and _in_order(column)), None)
    # Two populations that differ each have a value that the other does not reach.
    if values is None or all(0 in each for each in numbers):
        return values
    if numbers_rows(values) and not values.header:
        return None
    raise InputError(
        f"the two states could hold readings, or counts of the values in {label_of(values)}.",
        where=table.sheet.place(),
        advice=f"For readings, say {both}. For counts, add --map reading={values.letter}.",
    )


def _in_order(column: Column) -> bool:
    values = [number for number in column.numbers() if number is not None]
    return len(set(values)) == len(values) and values in (sorted(values), sorted(values)[::-1])


def repeated(values: Column, counts: Column) -> list[float]:
    found: list[float] = []
    for place, (value, count) in enumerate(zip(values.numbers(), counts.numbers(), strict=True)):
        if not count:
            continue
        if value is None:
            raise InputError("this count has no reading.", where=values.place(place))
        if not count.is_integer() or not 0 < count <= _MOST_COUNTED - len(found):
            problem = f"counts are whole numbers that add up to at most {_MOST_COUNTED:,}."
            raise InputError(problem, where=counts.place(place), advice="Correct the cell.")
        found += [value] * int(count)
    return found


def moment_columns(table: Table) -> tuple[Column, Column] | None:
    mean, sd = (table.find(labels.words(name)) for name in ("mean", "sd"))
    return (mean, sd) if mean and sd and table.row_count == len(STATES) else None


def from_moments(mean: Column, sd: Column, states: Sequence[State | None]) -> Threshold:
    if set(states) != set(STATES):
        raise InputError("one row must be sound, and the other faulty.", where=mean.sheet.place())
    normals = {
        str(state): Normal.checked(
            sd.place(place), mean=mean.numbers()[place], sd=sd.numbers()[place]
        )
        for place, state in enumerate(states)
    }
    return Threshold(id="threshold", unit=mean.unit).edited(**normals)
