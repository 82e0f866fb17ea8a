"""What every layout of an up/down log has: machines, durations, and a clock."""

from collections.abc import Mapping, Sequence

from diagnost.errors import InputError
from diagnost.methods.life.spells import Change, Spell, State, spells_between
from diagnost.methods.sheets.ages import (
    DAY_NUMBERS,
    ages_in,
    clock_hours,
    hours_in,
    moments_in,
    unit_of,
)
from diagnost.methods.sheets.columns import holds_dates, numeric
from diagnost.methods.sheets.roles import Roles
from diagnost.tables.table import Column
from diagnost.tables.values import parse_date, parse_number

Times = Sequence[float | None]
Spells = dict[str, list[Spell]]
"""By machine."""


def holds_clock_times(column: Column) -> bool:
    """'2:30', with no date."""
    texts = [text for text in column.texts() if text]
    return (
        bool(texts) and all(clock_hours(t) is not None for t in texts) and not holds_dates(column)
    )


def holds_durations(column: Column) -> bool:
    return numeric(column) or holds_clock_times(column)


class LogColumns:
    def __init__(self, roles: Roles, settings: Mapping[str, str]) -> None:
        self.roles, self.settings = roles, settings
        self.forced = settings.get("layout") == "log"
        self.notices: list[str] = []
        self.unit = ""
        self.dated = [column for column in roles.left if holds_dates(column)]
        roles.take("row")
        # Names that never repeat only number the entries.
        if not roles.take("machine"):
            roles.take("machine", lambda c: len(set(c.texts())) < len(c.rows), words="name")
        self.machines: dict[str, list[int]] = {}
        for place, name in enumerate(roles.texts("machine")):
            self.machines.setdefault(name, []).append(place)

    def durations(self, column: Column) -> Times:
        """In the unit of the first column that was read."""
        clocked = holds_clock_times(column)
        times = [clock_hours(text) for text in column.texts()] if clocked else ages_in(column)
        unit = "h" if clocked else unit_of(column)
        self.unit = self.unit or unit
        if unit in ("", self.unit):
            return times
        own, wanted = hours_in(unit), hours_in(self.unit)
        if own is None or wanted is None:
            self.notices.append(f"Down times in {unit} are not used: up times are in {self.unit}.")
            return [None] * len(times)
        if own != wanted:
            self.notices.append(f'"{column.header}" is converted from {unit} to {self.unit}.')
        return [None if time is None else time * own / wanted for time in times]

    def clock(self, column: Column) -> Times:
        """Dates become hours, with the time of day if that has a column of its own."""
        if column not in self.dated:
            times = self.durations(column)
            if not self.unit and all(DAY_NUMBERS[0] < t < DAY_NUMBERS[1] for t in times if t):
                raise InputError(
                    "these could be hours, or a spreadsheet's numbers for dates.",
                    where=column.place(),
                    advice=f'Save them as dates, or name the unit: "{column.name} (h)".',
                )
            return times
        self.unit = "h"
        days = moments_in(column)
        if len(self.dated) > 1 or not (of_day := self.roles.take("time", holds_clock_times)):
            return days
        hours = [clock_hours(text) or 0 for text in of_day.texts()]
        return [day and day + hour for day, hour in zip(days, hours, strict=True)]

    def spells(self, rows: Sequence[Sequence[tuple[float | None, State]]], clock: Column) -> Spells:
        """From each row's changes of state. The rows may come in any order."""
        dated, texts = clock in self.dated, clock.texts()
        since, until = self._edge("since", dated), self._edge("until", dated)
        changes = [
            [Change(at, state, texts[i], clock.place(i)) for at, state in row if at is not None]
            for i, row in enumerate(rows)
        ]
        if since is None or until is None:
            start = (
                "as you said" if since is not None else "at its first entry" if dated else "at 0"
            )
            end = "as you said" if until is not None else "at its last entry"
            self.notices.append(
                f"The log begins {start} and ends {end}; change that with --set since=... and "
                "--set until=... A failure with no run before it counts for the MTTR only."
            )
        since = 0.0 if since is None and not dated else since
        found = {}
        for machine, places in self.machines.items():
            own = sorted(filter(None, (changes[i] for i in places)), key=lambda row: row[0].time)
            found[machine] = spells_between([change for row in own for change in row], since, until)
        return found

    def _edge(self, name: str, dated: bool) -> float | None:
        if (text := self.settings.get(name)) is None:
            return None
        if not dated:
            return parse_number(text)
        return parse_date(text).toordinal() * 24 + (clock_hours(text) or 0)
