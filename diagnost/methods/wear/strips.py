"""What every layout of readings comes down to: columns, with each cell's age and machine."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from diagnost.methods.sheets.ages import unit_named
from diagnost.methods.sheets.columns import numeric
from diagnost.methods.sheets.roles import Roles
from diagnost.tables.table import Column


@dataclass(frozen=True)
class Strip:
    """One column of readings, with the age and the machine of each."""

    column: Column
    ages: Sequence[float | None]
    machines: Sequence[str]


@dataclass(frozen=True)
class Layout:
    strips: Sequence[Strip]
    age_unit: str
    how: str
    dated: bool = False
    """Whether the ages are moments on the calendar: hours, until `on_the_calendar` has run."""


def rises(values: Sequence[float | None]) -> bool:
    known = [value for value in values if value is not None]
    return len(known) > 1 and all(a < b for a, b in pairwise(known))


def machine_names(roles: Roles, among: Sequence[Column], *, wide: bool) -> list[str]:
    def may_name(column: Column) -> bool:
        return column in among and not all(map(unit_named, set(column.texts())))

    def repeats(column: Column) -> bool:
        return may_name(column) and (wide or len(set(column.texts())) < len(column.rows))

    named = roles.take("machine", may_name) or roles.take("machine", may_name, words="unit")
    named = named or roles.take("machine", repeats, words="name")
    for words in ("machine", "unit"):
        named = named or roles.take(
            "machine", lambda c: repeats(c) and not numeric(c), words=words, loosely=True
        )
    if named is None and wide:
        named = roles.give("machine", [column for column in among if all(column.texts())])
    if named is None:
        return [f"row {number}" if wide else "" for number in roles.table.row_numbers]
    # A name may stand only beside the first reading of its machine.
    names = named.texts()
    for place in range(1, len(names)):
        names[place] = names[place] or (
            f"row {named.rows[place] + 1}" if wide else names[place - 1]
        )
    return names
