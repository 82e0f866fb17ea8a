"""The columns of a table, and the role that each has been given."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from textwrap import shorten

from diagnost.methods.fmea.sheet.evidence import Holds, Product, holds
from diagnost.methods.fmea.sheet.labels import Label
from diagnost.methods.fmea.sheet.roles import MOST_REPEATS, REPEATABLE
from diagnost.tables.cells import Value, column_letters


@dataclass
class Layout:
    labels: Mapping[int, Label]
    """Of every column of the table, headed or not."""
    cells: Mapping[int, Sequence[Value]]
    """A sample of each."""
    roles: dict[int, str] = field(default_factory=dict)
    barred: set[str] = field(default_factory=set)
    """Roles that the user has given to a column, or to none."""
    doubts: list[str] = field(default_factory=list)
    """What only the user can settle."""
    guesses: list[str] = field(default_factory=list)
    """What was settled on less than a header."""
    proof: Product | None = None

    def __post_init__(self) -> None:
        self.kinds: dict[int, Holds] = {c: holds(cells) for c, cells in self.cells.items()}

    def column(self, role: str) -> int | None:
        return min((c for c, each in self.roles.items() if each == role), default=None)

    def has(self, *roles: str) -> bool:
        return any(role in roles for role in self.roles.values())

    def give(self, column: int, role: str) -> None:
        taken = [*self.roles.values()].count(role) >= (MOST_REPEATS if role in REPEATABLE else 1)
        if column not in self.roles and role not in self.barred and not taken:
            self.roles[column] = role

    def free(self) -> list[int]:
        return [column for column in self.labels if column not in self.roles]

    def named(self, column: int) -> str:
        name = self.labels[column].name
        return (
            f'{column_letters(column)} ("{shorten(name, 40, placeholder="…")}")'
            if name
            else column_letters(column)
        )
