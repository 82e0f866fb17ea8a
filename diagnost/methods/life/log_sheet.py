"""An up/down log → runs: from stops and restarts, from a row for each state, or from durations."""

from collections.abc import Sequence
from itertools import pairwise

from diagnost.errors import InputError
from diagnost.methods.life import marks
from diagnost.methods.life.log_columns import LogColumns, Spells, Times, holds_durations
from diagnost.methods.life.model import Run
from diagnost.methods.life.spells import Spell, State, runs_of
from diagnost.methods.sheets.columns import label_of, numbers_rows, numeric
from diagnost.methods.sheets.words import keys_of
from diagnost.tables.table import Column

_STATES: tuple[State, ...] = ("up", "down", "planned")
_FEWEST_TO_SEEM_SORTED = 6


def read_log(log: LogColumns) -> list[Run] | None:
    """None if the table is not a log."""
    for layout in (_from_stops, _from_states, _from_durations):
        if (spells := layout(log)) is not None:
            return [run for machine, own in spells.items() for run in runs_of(machine, own)]
    return None


def _from_stops(log: LogColumns) -> Spells | None:
    roles = log.roles
    # "Up" and "Down" over numbers are durations.
    lengths = [column for words in ("up", "down") for column in roles.headed(words, numeric)]

    def is_clock(column: Column) -> bool:
        return column in log.dated or (numeric(column) and column not in lengths)

    stops, restarts = (roles.headed(role, is_clock) for role in ("stopped", "restored"))
    if stops and not restarts:
        restarts = [column for column in lengths if _take_turns(stops[0], column)]
    if len(log.dated) == 2 and not (stops and restarts):
        restarts = roles.headed("restored", log.dated.__contains__, loosely=True)
        if len(restarts) != 1 and (log.forced or roles.headed("down", numeric, loosely=True)):
            restarts = log.dated[1:]
        stops = [column for column in log.dated if column not in restarts]
    if "stopped" not in roles.told and not (stops and restarts):
        timed = ("up", "time", "life", "meter")
        if len(log.dated) != 1 or roles.told.keys() & set(timed) or _state_column(log):
            return None
        if any(roles.headed(words, numeric, loosely=words == "up") for words in timed):
            return None
        if not (
            log.forced
            or roles.headed("down", holds_durations, loosely=True)
            or "down" in roles.told
        ):
            return None
        stops = log.dated
    stopped = roles.give("stopped", stops)
    assert stopped is not None
    starts = log.clock(stopped)
    ends: Times = [None] * len(starts)
    if restored := roles.give("restored", [c for c in restarts if c is not stopped]):
        ends = log.clock(restored)
    elif down := roles.take("down", holds_durations, loosely=True):
        pairs = zip(starts, log.durations(down), strict=True)
        ends = [
            None if start is None or length is None else start + length for start, length in pairs
        ]
    kind = roles.give("status", [c for c in roles.left if "planned" in map(_state_of, c.texts())])
    planned = [_state_of(text) == "planned" for text in roles.texts("status")]
    if kind:
        log.notices.append(f"Stops that {label_of(kind)} calls planned are not failures.")
    rows: list[list[tuple[float | None, State]]] = [
        [(start, "planned" if by_plan else "down"), (end, "up")]
        for start, end, by_plan in zip(starts, ends, planned, strict=True)
    ]
    return log.spells(rows, stopped)


def _take_turns(stops: Column, other: Column) -> bool:
    """Whether a "repair time" is a time of the clock: each lies between one stop and the next."""
    if not numeric(stops) or len(stops.rows) < 3:
        return False
    return _rises(
        [time for pair in zip(stops.numbers(), other.numbers(), strict=True) for time in pair]
    )


def _state_of(text: str) -> State | None:
    key = marks.mark_key(text)
    return next((state for state in _STATES if key in keys_of("life", "marks", state)), None)


def _state_column(log: LogColumns) -> Column | None:
    """Units are also marked "running" and "failed": a log has its own words, and takes turns."""
    roles = log.roles
    for column in [roles.told["status"]] if "status" in roles.told else roles.left:
        texts = column.texts()
        known = {text: _state_of(text) for text in set(texts[:1000])}
        states = [known.get(text) for text in texts[:1000]]
        if states.count(None) * 5 > len(states) or not {"up", "down"} <= set(states):
            continue
        if log.forced:
            return column
        own_words = any(marks.mark_key(t) in keys_of("life", "marks", "log_only") for t in known)
        only_dated = log.dated and not roles.headed("time", numeric, loosely=True)
        aged = any(roles.headed(words, loosely=True) for words in ("life", "installed"))
        turns = [texts[a] != texts[b] for rows in log.machines.values() for a, b in pairwise(rows)]
        if (own_words or only_dated) and not aged and sum(turns) > 0.75 * len(turns):
            return column
    return None


def _from_states(log: LogColumns) -> Spells | None:
    roles, column = log.roles, _state_column(log)
    if column is None:
        return None
    roles.give("status", [column])
    states = _states_in(column)
    length = roles.take("duration", holds_durations, loosely=True)
    edges = log.dated or [c for words in ("from", "to") for c in roles.headed(words, numeric)]
    timed = length or (None if edges else roles.take("time", numeric, loosely=True))
    if timed:
        times = log.durations(timed)
        if length or not all(_rises([times[i] for i in rows]) for rows in log.machines.values()):
            return {
                name: [Spell(states[i], times[i]) for i in rows]
                for name, rows in log.machines.items()
            }
        log.notices.append(f"As it only rises, {label_of(timed)} is read as the clock.")
        return log.spells([[change] for change in zip(times, states, strict=True)], timed)
    start = roles.give("from", edges)
    if start is None:
        where = roles.table.sheet.place()
        raise InputError("the log has no times.", where=where, advice="Say --map duration=COLUMN.")
    rows = [[change] for change in zip(log.clock(start), states, strict=True)]
    if end := roles.give("to", edges[1:]):
        for row, time, state in zip(rows, log.clock(end), states, strict=True):
            row.append((time, "planned" if state == "up" else "up"))
    return log.spells(rows, start)


def _states_in(column: Column) -> list[State]:
    states = []
    for place, text in enumerate(column.texts()):
        if (state := _state_of(text)) is None:
            raise InputError(
                f'"{text}" is not a known state of a machine.',
                where=column.place(place),
                advice="Write up, down or planned.",
            )
        states.append(state)
    return states


def _rises(times: Times) -> bool:
    return all(a <= b for a, b in pairwise(time for time in times if time is not None))


def _from_durations(log: LogColumns) -> Spells | None:
    roles = log.roles
    roles.take("up", holds_durations)
    down = roles.take("down", holds_durations, loosely=True)
    column = _running_times(log, down is not None)
    if column is None:
        return None
    times = list(log.durations(column))
    is_meter = "meter" in roles.taken
    if not (down or log.forced or is_meter or roles.told) and _seems_sorted(log, times):
        log.notices.append(
            "The times are sorted, so their order is lost and no trend can be tested. If this is "
            "their true order, say --set layout=log."
        )
        return None
    downs = log.durations(down) if down else [None] * len(times)
    failed = _fates(log, times, downs)
    roles.take("note")
    notes, spells = roles.texts("note"), {}
    for machine, rows in log.machines.items():
        if is_meter:
            rows = sorted(
                (i for i in rows if times[i] is not None), key=lambda i: (times[i], not failed[i])
            )
            for i, (before, now) in zip(
                rows, pairwise([0.0, *(times[i] or 0 for i in rows)]), strict=True
            ):
                times[i] = round(now - before, 9)
        stops = [Spell("down" if failed[i] else "planned", downs[i], notes[i]) for i in rows]
        pairs = zip(rows, stops, strict=True)
        spells[machine] = [spell for i, stop in pairs for spell in (Spell("up", times[i]), stop)]
    return spells


def _running_times(log: LogColumns, has_down: bool) -> Column | None:
    """The length of each run, or the hour meter at each stop."""
    roles = log.roles
    named = "meter" not in roles.told and roles.take("up", holds_durations, loosely=has_down)
    if column := named or roles.take("meter", numeric):
        return column
    timed = [c for words in ("life", "time") for c in roles.headed(words, numeric, loosely=True)]
    if not timed and log.forced:
        timed = [c for c in roles.left if numeric(c) and not numbers_rows(c)][:1]
    if not timed:
        return None
    if not (has_down or log.forced):
        if _recurs(log, timed[0]):
            log.notices.append(
                "The ages are read as a running total at each repair of the same machine. If each "
                "row is a unit of its own, say --set layout=units."
            )
            return roles.give("meter", timed)
        return None
    if _seems_sorted(log, timed[0].numbers()):
        raise InputError(
            f"{label_of(timed[0])} only rises: it could be each run's length, or the hour meter.",
            where=timed[0].place(),
            advice=f"Say which with --map up={timed[0].letter} or --map meter={timed[0].letter}.",
        )
    return roles.give("up", timed)


def _seems_sorted(log: LogColumns, times: Times) -> bool:
    steps = len(times) - len(log.machines)
    rising = all(_rises([times[i] for i in rows]) for rows in log.machines.values())
    return steps >= _FEWEST_TO_SEEM_SORTED - 1 and rising and len(set(times)) > 1


def _recurs(log: LogColumns, column: Column) -> bool:
    """Whether named machines fail again and again, at rising ages, until each is last seen."""
    status = log.roles.headed("status") or log.roles.headed("failures")
    if len(log.machines) < 2 or not status or not _seems_sorted(log, column.numbers()):
        return False
    keys = [marks.mark_key(text) for text in status[0].texts()]
    last = {keys[rows[-1]] for rows in log.machines.values()}
    return len(last) == 1 and last.isdisjoint(
        keys[i] for rows in log.machines.values() for i in rows[:-1]
    )


def _fates(log: LogColumns, ups: Times, downs: Times) -> Sequence[bool]:
    roles = log.roles
    counts = roles.headed("failures", numeric, loosely=True) or roles.headed("count", numeric)
    counts = [c for c in counts if not marks.is_two_valued(c) and not numbers_rows(c)]
    if counts:
        raise InputError(
            f"{label_of(counts[0])} counts failures, but a log has one row for each failure.",
            where=counts[0].place(),
            advice="Give each failure its own row, with the time that the machine ran before it.",
        )
    headed = [
        column
        for words in ("status", "suspensions", "failures", "censor")
        for column in roles.headed(words, marks.is_two_valued)
    ]
    if status := roles.give("status", headed or list(filter(marks.looks_like_marks, roles.left))):
        fates = marks.read_fates(status, log.settings.get("failed"))
        log.notices.append(fates.notice)
        return fates.failed
    lasts = {rows[-1] for rows in log.machines.values() if downs[rows[-1]] is None}
    if not lasts or all(down is None for down in downs):
        return [True] * len(ups)
    log.notices.append("A last run with no down time is read as still going on.")
    return [place not in lasts for place in range(len(ups))]
