"""Following the advice, case by case, as a technician would."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from diagnost.methods.diagnosis.analysis import ROUNDING
from diagnost.methods.diagnosis.answers import UNCHECKED
from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.figures import Flags, Floats, Ints

Merit = Callable[[Ints, Floats, Flags], Floats]
"""(levels, posterior, available) → cases × signs. The highest is checked; all 0 means stop."""

_CELLS_AT_ONCE = 400_000


@dataclass(frozen=True)
class Cases:
    """Cases as arrays."""

    found: Ints
    """The place of each case's diagnosis."""
    levels: Ints
    recorded: Flags
    """Cases × signs. A reading that only feeds a ratio is recorded, though it has no level."""

    def taken(self, rows: Ints | slice) -> "Cases":
        return Cases(self.found[rows], self.levels[rows], self.recorded[rows])


@dataclass(frozen=True)
class Guided:
    """Where each case stood when the checking stopped."""

    posterior: Floats
    checks: Ints
    minutes: Floats


def follow(engine: Engine, cases: Cases, merit: Merit | None = None) -> Guided:
    """Make the best check until the advice is to stop. What a case lacks cannot be checked."""

    def advised(levels: Ints, posterior: Floats, available: Flags) -> Floats:
        return engine.merit(engine.bits(levels, posterior, available))

    count = len(cases.found)
    posterior = np.zeros((count, len(engine.priors)))
    asked = np.zeros(cases.levels.shape, dtype=bool)
    size = max(1, _CELLS_AT_ONCE // max(len(engine.table), len(engine.priors)))
    for start in range(0, count, size):
        rows = slice(start, start + size)
        _follow(engine, cases.taken(rows), merit or advised, posterior[rows], asked[rows])
    return Guided(posterior, asked.sum(axis=1), asked @ engine.costs)


def _follow(engine: Engine, cases: Cases, merit: Merit, posterior: Floats, asked: Flags) -> None:
    going = np.arange(len(cases.found))
    while len(going):
        levels = engine.known(cases.levels[going], asked[going])
        posterior[going] = now = engine.posterior(levels)
        highest = now.max(axis=1)
        unsure = (highest > 0) & (highest < engine.study.limits.decided - ROUNDING)
        going, levels, now = going[unsure], levels[unsure], now[unsure]
        if not len(going) or not levels.shape[1]:
            return
        merits = merit(levels, now, cases.recorded[going] & ~asked[going])
        worthwhile = merits.max(axis=1) > 0
        going = going[worthwhile]
        asked[going, merits[worthwhile].argmax(axis=1)] = True


def simulated(engine: Engine, count: int, seed: int = 0) -> Cases:
    """Cases as they would come if the matrix were the whole truth."""
    random = np.random.default_rng(seed)
    # Evenly spaced, so that each diagnosis has just its share of the cases.
    found = np.searchsorted(np.cumsum(engine.priors), (np.arange(count) + 0.5) / count)
    levels = np.full((count, len(engine.study.signs)), UNCHECKED, dtype=np.intp)
    for place, sign in enumerate(engine.study.signs):
        if not sign.joins:
            reached = engine.outlook(levels, place)[np.arange(count), :, found].cumsum(axis=1)
            levels[:, place] = (reached[:, :-1] <= random.random((count, 1))).sum(axis=1)
    return Cases(found, levels, levels != UNCHECKED)
