"""A machine's time as spells of one state, and those as runs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from diagnost.errors import InputError
from diagnost.methods.life.model import Run

State = Literal["up", "down", "planned"]


@dataclass(frozen=True)
class Spell:
    state: State
    length: float | None
    note: str = ""


@dataclass(frozen=True)
class Change:
    """The moment at which a state begins."""

    time: float
    state: State
    note: str
    place: str


def spells_between(
    changes: Sequence[Change], since: float | None, until: float | None
) -> list[Spell]:
    """A failure that follows a failure was repaired in between, in a time that is not known."""
    if not changes:
        return []
    first, last = changes[0], changes[-1]
    if since is not None and first.state != "up":
        changes = [Change(since, "up", "", first.place), *changes]
    spells = []
    for change, following in pairwise(changes):
        # A date is a large number of hours, whose last digits are noise.
        length = round(following.time - change.time, 7)
        if length < 0:
            raise InputError(
                "this time comes before the start, stop or restart that it should follow.",
                where=following.place,
                advice="Correct it. If the log holds several machines, say --map machine=COLUMN.",
            )
        if change.state == following.state == "down":
            spells += [Spell("down", None, change.note), Spell("up", length)]
        elif length or change.state != "planned":
            spells.append(Spell(change.state, length, change.note))
    rest = None if until is None or last.state != "up" else round(max(until - last.time, 0), 7)
    return [*spells, Spell(last.state, rest, last.note)]


def runs_of(machine: str, spells: Sequence[Spell]) -> Iterator[Run]:
    up: float | None = None
    for spell in spells:
        if spell.state == "up":
            up = up if spell.length is None else (up or 0) + spell.length
        elif up is not None or spell.length:
            failed = spell.state == "down"
            yield Run(
                id="r", up=up, down=spell.length, failed=failed, machine=machine, note=spell.note
            )
            up = None
    if up:
        yield Run(id="r", up=up, failed=False, machine=machine)
