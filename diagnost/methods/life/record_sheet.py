"""A sheet of units' ages → records, in whichever layout people keep them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import isclose

from diagnost.errors import InputError
from diagnost.methods.life import marks
from diagnost.methods.life.age_columns import find_ages
from diagnost.methods.life.counts import (
    counts_in,
    increments,
    is_cumulative,
    losses,
    suspensions_beside,
)
from diagnost.methods.life.model import Record
from diagnost.methods.life.written_ages import Ages, Found, Notations
from diagnost.methods.sheets.columns import holds_dates, label_of, numbers_rows, numeric
from diagnost.methods.sheets.roles import Roles
from diagnost.methods.sheets.words import keys_of
from diagnost.tables.table import Column, row_ranges
from diagnost.tables.values import yes_or_no
from diagnost.tables.words import word_key

_MOST_GROUPS = 8
# Counts of 1, 2, 3, 4 may be chance; a longer run is of serial numbers.
_LONGEST_CHANCE_RUN = 4


@dataclass(frozen=True)
class Tally:
    """For each row, how many units it stands for, and whether they failed."""

    counts: Sequence[int]
    failed: Sequence[bool]


class RecordReader:
    def __init__(self, roles: Roles, notations: Notations, settings: Mapping[str, str]) -> None:
        self._roles, self._notations, self._settings = roles, notations, settings
        self.notices: list[str] = []
        self.unit = ""
        self._made = 0

    def read(self) -> list[Record]:
        roles = self._roles
        roles.take("mode", lambda column: not numeric(column))
        roles.take("excluded")
        found = find_ages(roles, self._notations, self._settings, self.notices)
        self.unit = found[0].unit
        if len(found) > 1:
            return [record for each in found for record in self._records(each, self._plain(each))]
        if blank := self._rows_without_age(found[0]):
            self.notices.append(f"Skipped {row_ranges(blank)}: no age.")
        one = self._without_sum(found[0])
        tallies = self._counted(one)
        if not tallies and (records := self._from_survivors(one)):
            return records
        tallies = tallies or [self._marked(one)]
        return [record for tally in tallies for record in self._records(one, tally)]

    def _without_sum(self, found: Found) -> Found:
        """A last row that holds nothing but the sum of the ages above it."""
        *above, last = found.ages.times
        if len(above) < 3 or not last or not isclose(sum(filter(None, above)), last):
            return found
        others = [c.texts() for c in self._roles.table.columns if c.index != found.column.index]
        if any(texts[-1] for texts in others):
            return found
        row = row_ranges(found.column.rows[-1:])
        if not any(all(texts[:-1]) for texts in others):
            self.notices.append(f"The age in {row} is the sum of the rest. If a total, delete it.")
            return found
        self.notices.append(f"Skipped {row}: the sum of the ages.")
        return replace(found, ages=replace(found.ages, times=[*above, None]))

    def _from_survivors(self, found: Found) -> list[Record]:
        """Where each row only says how many units are left."""
        roles, times = self._roles, found.ages.times
        columns = roles.headed("suspensions", _all_numbers, loosely=True)
        columns = [roles.told["suspensions"]] if "suspensions" in roles.told else columns
        if len(columns) != 1 or "status" in roles.told or not (lost := losses(columns[0], times)):
            return []
        roles.give("suspensions", columns)
        self.notices.append(
            f"In {label_of(columns[0])} are the survivors so far: each drop is read as failures "
            "since the row above."
        )
        rows, left = len(times), counts_in(columns[0], blank=0)[-1]
        found = replace(found, ages=replace(found.ages, afters=[None, *times[:-1]]))
        tallies = Tally(lost, [True] * rows), Tally([0] * (rows - 1) + [left], [False] * rows)
        return [record for tally in tallies for record in self._records(found, tally)]

    def _counts(self, column: Column, found: Found, blank: int) -> list[int]:
        if not is_cumulative(column):
            return counts_in(column, blank)
        if self._roles.headed("inspected"):
            raise InputError(
                "the failures are cumulative, but each row is an inspection of other units.",
                where=column.place(),
                advice="Give the failures that each inspection found.",
            )
        self.notices.append(
            f"In {label_of(column)} is a running total: each row counts for what it adds."
        )
        return increments(column, found.ages.times, self._roles.texts("group"))

    def _rows_without_age(self, found: Found) -> list[int]:
        pairs = zip(self._roles.table.rows, found.ages.times, strict=True)
        return [row for row, time in pairs if time is None]

    def _plain(self, found: Found) -> Tally:
        failed = [found.failed and not running for running in found.ages.running]
        return Tally([1] * len(failed), failed)

    def _counted(self, found: Found) -> list[Tally]:
        """Where a row says how many failed, and perhaps how many did not."""
        roles, rows = self._roles, self._roles.table.row_count
        failures = roles.headed("failures", _all_numbers, loosely=True)
        running = roles.headed("suspensions", _all_numbers, loosely=True)
        failures = [column for column in failures if column not in running]
        if "failures" not in roles.told:
            other = "status" in roles.taken or roles.headed("status") or roles.headed("count")
            paired = running or "suspensions" in roles.told or roles.headed("inspected")
            paired = paired or roles.headed("at-risk")
            if not failures or (other and not paired):
                return []
            if marks.is_two_valued(failures[0]) and not paired and not _is_grid(found.ages):
                return []
        column = roles.give("failures", failures)
        assert column is not None
        self._take_group()
        counts = self._counts(column, found, blank=0)
        roles.give("suspensions", running)
        suspended = suspensions_beside(roles, counts, self.notices)
        if any(suspended[:-1]) and any(found.ages.afters):
            self.notices.append("Units withdrawn in an interval count as running to its end.")
        return [replace(self._plain(found), counts=counts), Tally(suspended, [False] * rows)]

    def _marked(self, found: Found) -> Tally:
        roles, plain = self._roles, self._plain(found)
        count = roles.take("count", _may_count)
        status = self._status_column(found)
        count = count or roles.take("count", _may_count, loosely=True)
        self._take_group()
        if any(found.ages.afters) and len(rest := list(filter(_may_count, roles.left))) == 1:
            count = roles.give("count", rest)
        counts = self._counts(count, found, blank=1) if count else plain.counts
        told = self._settings.get("failed")
        status = status or self._modes_as_marks(found)
        if status is None:
            self._say_how_unmarked(found)
            return replace(plain, counts=counts)
        written = self._notations.as_written(status)
        fates = marks.read_fates(
            written,
            told,
            found.ages.times,
            roles.texts("group"),
            of_modes=status is roles.taken.get("mode"),
        )
        self.notices.append(fates.notice)
        for place, text in enumerate(written.texts()):
            if text and fates.failed[place] and found.ages.times[place] is None:
                where, advice = found.column.place(place), "Give its age, or delete the row."
                raise InputError("this failure has no age.", where=where, advice=advice)
            if text and fates.failed[place] and not plain.failed[place]:
                raise InputError(
                    f'"{text}" marks a failure, but the age says that the unit still runs.',
                    where=status.place(place),
                    advice="Correct one of the two cells.",
                )
        return Tally(counts, [a and b for a, b in zip(fates.failed, plain.failed, strict=True)])

    def _status_column(self, found: Found) -> Column | None:
        roles = self._roles
        headed = [
            column
            for loosely in (False, True)
            for words in ("status", "suspensions", "failures", "censor")
            for column in roles.headed(words, _may_mark, loosely=loosely)
        ]
        if status := roles.give("status", headed):
            return status
        groups = roles.headed("group")
        spoken = [
            column
            for column in roles.left
            if marks.looks_like_marks(column)
            and (
                column not in groups
                or any(marks.word_means(marks.mark_key(t)) for t in column.texts())
            )
        ]
        coded = [c for c in roles.left if c not in groups and marks.is_coded(c)]
        return roles.give("status", spoken or ([] if any(found.ages.running) else coded))

    def _modes_as_marks(self, found: Found) -> Column | None:
        """With no other mark, "running" or an empty cell among the modes is one."""
        mode = self._roles.taken.get("mode")
        if mode is None:
            return None
        keys = set(map(marks.mark_key, mode.texts()))
        if any(found.ages.running):
            keys.discard("")
        return mode if any(keys) and not all(map(marks.names_a_mode, keys)) else None

    def _take_group(self) -> None:
        roles = self._roles
        if roles.take("group", _may_group, loosely=True):
            return
        repeated = [column for column in roles.left if not numeric(column) and _is_grouping(column)]
        if len(repeated) == 1:
            roles.give("group", repeated)

    def _say_how_unmarked(self, found: Found) -> None:
        if "failed" in self._settings:
            raise InputError(
                "no column of marks was found for --failed to apply to.",
                where=self._roles.table.sheet.place(),
                advice="Name it with --map status=COLUMN.",
            )
        if any(found.ages.running):
            self.notices.append("An age with a mark, such as 120+ or 120 S, is still running.")
        else:
            self.notices.append(
                "Nothing marks a unit as still running, so all are read as failed. If a column "
                "does, name it with --map status=COLUMN."
            )

    def _records(self, found: Found, tally: Tally) -> Iterator[Record]:
        roles, ages = self._roles, found.ages
        names, groups, modes, left_out = (
            self._notations.as_written(roles.taken[role]).texts()
            if role in roles.taken
            else roles.texts(role)
            for role in ("name", "group", "mode", "excluded")
        )
        for i, time in enumerate(ages.times):
            if time is None or not tally.counts[i]:
                continue
            failed = tally.failed[i]
            self._made += 1
            try:
                yield Record.checked(
                    id=f"r{self._made}",
                    time=time,
                    failed=failed,
                    after=ages.afters[i] if failed else None,
                    count=tally.counts[i],
                    group=found.group or groups[i],
                    mode=modes[i] if failed else "",
                    name=names[i],
                    excluded=bool(left_out[i] and yes_or_no(left_out[i])),
                )
            except InputError as error:
                raise error.within(found.column.place(i)) from None


def _is_grid(ages: Ages) -> bool:
    """Whether each row is the next closed interval, so that a 0 or a 1 beside it is a count."""
    return len(ages.times) > 1 and list(ages.afters[1:]) == list(ages.times[:-1])


def _all_numbers(column: Column) -> bool:
    return column.numeric_share > 0.8


def _may_count(column: Column) -> bool:
    """A column "N" or "Number" may only count the rows off."""
    if not numeric(column) or (column.index == 0 and numbers_rows(column)):
        return False
    if word_key(column.name) not in keys_of("life", "headers", "vague"):
        return True
    numbers = [number or 0 for number in column.numbers()]
    serial = all(b == a + 1 for a, b in pairwise(numbers))
    return not (serial and len(numbers) > 2 and numbers[-1] > _LONGEST_CHANCE_RUN)


def _may_mark(column: Column) -> bool:
    few = len(set(map(marks.mark_key, column.texts()))) <= _MOST_GROUPS
    return not holds_dates(column) and (few or not numeric(column))


def _may_group(column: Column) -> bool:
    return len(set(column.texts())) < max(3, len(column.rows))


def _is_grouping(column: Column) -> bool:
    texts = column.texts()
    return all(texts) and 1 < len(set(texts)) <= min(_MOST_GROUPS, len(texts) // 3)
