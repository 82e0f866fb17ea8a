"""Ages from two columns: the limits of an interval, or when a unit was put in and taken out."""

from collections.abc import Mapping

from diagnost.errors import InputError
from diagnost.methods.life import marks
from diagnost.methods.life.written_ages import Ages, Found, Notations
from diagnost.methods.sheets.ages import ages_in, moments_in, unit_of
from diagnost.methods.sheets.columns import holds_dates, label_of, numeric
from diagnost.methods.sheets.roles import Roles
from diagnost.methods.sheets.words import keys_of, mentions
from diagnost.tables.table import Column
from diagnost.tables.values import parse_date
from diagnost.tables.words import word_key


def from_two_columns(
    roles: Roles, notations: Notations, settings: Mapping[str, str], notices: list[str]
) -> Found | None:
    if "installed" not in roles.told and (found := _from_and_to(roles, notations, notices)):
        return found
    timed = roles.headed("life", numeric) or roles.headed("time", numeric)
    if timed and "installed" not in roles.told:
        return None
    return _from_meter(roles, notices) or _from_dates(roles, settings)


def _words(name: str) -> tuple[str, ...]:
    return keys_of("life", "headers", name)


def _refuse_meter_readings(roles: Roles, start: Column, end: Column) -> None:
    """Start and end, with a row for each unit, are as likely to be read off an hour meter."""
    if "from" in roles.told or not mentions(start.header, _words("start")):
        return
    if any(roles.headed(words, numeric, loosely=True) for words in ("count", "failures")):
        return
    if "name" in roles.taken or "status" in roles.told or roles.headed("status"):
        raise InputError(
            f"{label_of(start)} and {label_of(end)} could be a meter's readings when each unit was "
            "put in and taken out, or the ages between which it failed.",
            where=roles.table.sheet.place(),
            advice=f"For a meter, say --map installed={start.letter} --map removed={end.letter}. "
            f"For ages, say --map from={start.letter} --map to={end.letter}.",
        )


def _from_meter(roles: Roles, notices: list[str]) -> Found | None:
    starts, ends = (
        [roles.told[role]] if role in roles.told else roles.headed(role, numeric, loosely=True)
        for role in ("installed", "removed")
    )
    if not starts or not ends or not numeric(starts[0]) or marks.is_two_valued(ends[0]):
        return None
    start, end = starts[0], ends[0]
    pairs = zip(ages_in(start), ages_in(end), strict=True)
    times = [None if low is None or high is None else round(high - low, 9) for low, high in pairs]
    bad = [place for place, time in enumerate(times) if time is None or time < 0]
    if "installed" not in roles.told and 2 * len(bad) > len(times):
        return None
    if bad:
        raise InputError(
            "this unit needs a reading when it was put in, and a later one when it was last seen.",
            where=end.place(bad[0]),
            advice="Correct the row.",
        )
    if len({unit_of(start), unit_of(end)} - {""}) > 1:
        problem = f"{label_of(start)} and {label_of(end)} are in different units."
        raise InputError(problem, where=end.place(), advice="Convert them to one unit.")
    roles.taken |= {"installed": start, "removed": end}
    notices.append(f"Each age is column {end.letter} less column {start.letter}.")
    ages = Ages(times, [None] * len(times), [False] * len(times))
    return Found(end, ages, unit_of(end) or unit_of(start))


def _from_and_to(roles: Roles, notations: Notations, notices: list[str]) -> Found | None:
    starts, ends = _limit_columns(roles, "from"), _limit_columns(roles, "to")
    if roles.headed("last_good", numeric) or "from" in roles.told:
        ends = ends or [c for words in ("life", "time") for c in roles.headed(words, numeric)]
    ends = [column for column in ends if column not in starts]
    if not starts or not ends:
        return None
    start, end = roles.give("from", starts), roles.give("to", ends)
    assert start is not None and end is not None
    _refuse_meter_readings(roles, start, end)
    notices.append(
        f"Each failure is read as somewhere between the ages in columns {start.letter} and "
        f"{end.letter}. If those are a meter's readings, say --map installed={start.letter} "
        f"--map removed={end.letter}."
    )
    lower, upper = ages_in(start), notations.ages(end)
    times, afters, running = [], [], []
    for low, high, open_above in zip(lower, upper.times, upper.running, strict=True):
        times.append(low if high is None else high)
        afters.append(None if high is None or low == high else low or 0.0)
        running.append(open_above or (high is None and low is not None))
    return Found(end, Ages(times, afters, running), unit_of(end) or unit_of(start))


def _limit_columns(roles: Roles, role: str) -> list[Column]:
    """Headed "From", or "from_h" or "Hours from"; but not "Time to failure"."""
    if role in roles.told:
        return [roles.told[role]]
    fillers = {*_words("time"), *_words("interval")}
    return roles.headed(role, numeric) or [
        column
        for column in roles.left
        if " ".join(w for w in word_key(column.name).split() if w not in fillers) in _words(role)
        and numeric(column)
    ]


def _from_dates(roles: Roles, settings: Mapping[str, str]) -> Found | None:
    installed = roles.take("installed", holds_dates, loosely=True)
    removed = installed and roles.take("removed", holds_dates, loosely=True)
    if installed is None or removed is None:
        return None
    until = parse_date(settings["until"]).toordinal() * 24 if "until" in settings else None
    times: list[float | None] = []
    starts, ends = moments_in(installed), moments_in(removed)
    for place, (start, end) in enumerate(zip(starts, ends, strict=True)):
        end = until if end is None else end
        if start is None or end is None or end < start:
            raise InputError(
                "this unit needs a date of installation, and a later one when it was last seen.",
                where=(installed if start is None else removed).place(place),
                advice="For units that still run, give the day with --set until=2026-03-31.",
            )
        times.append((end - start) / 24)
    return Found(removed, Ages(times, [None] * len(times), [end is None for end in ends]), "days")
