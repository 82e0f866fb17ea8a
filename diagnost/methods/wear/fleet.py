"""A fleet: each machine has its own rate of wear, and so its own life."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy import special

from diagnost.methods.wear import lines
from diagnost.methods.wear.changes import Changes, Floats
from diagnost.methods.wear.lines import Line
from diagnost.methods.wear.model import Wear
from diagnost.methods.wear.trends import Fitted, Span

Places = NDArray[np.intp]


@dataclass(frozen=True)
class Machine:
    name: str
    age: float
    """At its last reading."""
    reading: float
    passed: bool
    """Whether that reading is at or past the limit."""
    life: Span
    next_inspection: float
    """An age, which is `age` itself if the inspection is due now."""

    @property
    def remaining(self) -> Span:
        life = self.life
        return Span(*(max(each - self.age, 0.0) for each in (life.value, life.low, life.high)))


@dataclass(frozen=True)
class Fleet:
    """The spread of the lives that are finite, taken to be lognormal."""

    count: int
    exponent: float
    mean: Span
    b10: Span
    life_at_mean_rate: float
    first_inspection: float
    """For a new machine."""


def machine_from(study: Wear, changes: Changes, places: Places, own: Fitted | None) -> Machine:
    """`places` are its readings, youngest first. With no trend, it never reaches the limit."""
    number = int(changes.machines[places[0]])
    ages, allowed = changes.ages[places], changes.allowed(number)
    distinct, which = np.unique(ages, return_inverse=True)
    amounts = np.bincount(which, changes.amounts[places]) / np.bincount(which)
    age, name = float(ages[-1]), changes.names[number]
    reading = float(changes.new_values[number] + changes.direction * amounts[-1])
    if amounts[-1] >= allowed:
        return Machine(name, age, reading, True, _seen_crossing(distinct, amounts, allowed), age)
    if own is None:
        return Machine(name, age, reading, False, Span(math.inf, math.inf, math.inf), math.inf)
    inspect = max(age, own.safe_age(allowed, study.risk))
    return Machine(name, age, reading, False, own.life(allowed, study.confidence), inspect)


def _seen_crossing(ages: Floats, amounts: Floats, allowed: float) -> Span:
    """Between the last reading within the limit and the next one."""
    within = np.flatnonzero(amounts < allowed)
    if not len(within):
        share = allowed / float(amounts[0]) if allowed > 0 else 1.0
        return Span(float(ages[0]) * share, 0.0, float(ages[0]))
    pair = slice(within[-1], within[-1] + 2)
    return Span(float(np.interp(allowed, amounts[pair], ages[pair])), *ages[pair].tolist())


def machines_of(
    study: Wear, changes: Changes, pooled: Fitted, *, from_last: bool
) -> tuple[list[Machine], Line]:
    """Each with its own trend, and the line whose slope they share.

    `from_last` starts each power law at the machine's last reading, for a trend that bends.
    """
    each = changes.by_machine()
    trends: Sequence[Fitted | None]
    if pooled.trend == "line":
        trends = [_own_line(changes, places, pooled) for places in each]
        shared = pooled.line
    else:
        worn = [places[changes.amounts[places] > 0] for places in each]
        logs = [(np.log(changes.ages[p]), np.log(changes.amounts[p])) for p in worn]
        shared, between = _shared_slope([pair for pair in logs if len(pair[0])], pooled.line)
        logs = [(x[-1:], y[-1:]) for x, y in logs] if from_last else logs
        trends = [_own_level(x, y, shared, between) if len(x) else None for x, y in logs]
    pairs = zip(each, trends, strict=True)
    return [machine_from(study, changes, places, own) for places, own in pairs], shared


def _own_line(changes: Changes, places: Places, pooled: Fitted) -> Fitted:
    x, y = changes.ages[places], changes.amounts[places]
    if changes.origin == "estimated" and np.ptp(x) > 0:
        return Fitted("line", lines.least_squares(x, y), len(x))
    line = lines.least_squares(x, y - pooled.start, through_origin=True)
    return Fitted("line", replace(line, level=pooled.start), len(x))


def _shared_slope(logs: Sequence[tuple[Floats, Floats]], pooled: Line) -> tuple[Line, float]:
    """The slope within machines, and the variance of their own slopes beyond chance."""
    centred = [(x - x.mean(), y - y.mean()) for x, y in logs]
    xx, xy, yy = np.array([(x @ x, x @ y, y @ y) for x, y in centred]).T
    freedom = sum(len(x) - 1 for x, _ in logs) - 1
    if pooled.doubted or freedom < 1 or xx.sum() < 1e-12 or xy.sum() <= 0:
        return pooled, 0.0
    slope = float(xy.sum() / xx.sum())
    scatter = max(float(yy.sum() - slope * xy.sum()), 0) / freedom
    sloped = xx > 1e-12
    count, between = int(sloped.sum()), 0.0
    if count > 1 and freedom >= count:
        explained = xy[sloped] ** 2 / xx[sloped]
        noise = float(yy.sum() - explained.sum()) / (freedom + 1 - count)
        excess = float(explained.sum() - slope * xy.sum()) - (count - 1) * noise
        between = max(excess, 0) / float(xx.sum() - xx @ xx / xx.sum())
    variance = scatter / float(xx.sum()) + between / count
    return Line(pooled.centre, pooled.level, slope, 0, variance, scatter, freedom), between


def _own_level(x: Floats, y: Floats, shared: Line, between: float) -> Fitted:
    line = replace(
        shared,
        centre=float(x.mean()),
        level=float(y.mean()),
        level_variance=shared.scatter / len(x),
        slope_variance=shared.slope_variance + between,
        covariance=0.0,
    )
    return Fitted("power", line, len(x))


def lives_of_readings(changes: Changes, pooled: Fitted) -> Floats:
    """For readings that name no machine: the life of one that went on at each reading's rate."""
    worn = changes.amounts > pooled.start
    ratios = (changes.allowed() - pooled.start) / (changes.amounts[worn] - pooled.start)
    with np.errstate(all="ignore"):
        return np.asarray(changes.ages[worn] * ratios ** (1 / pooled.exponent))


@np.errstate(over="ignore")
def fleet_of(study: Wear, lives: Floats, shared: Fitted) -> Fleet | None:
    """None for fewer than two lives."""
    lives = lives[np.isfinite(lives) & (lives > 0)]
    n, m, line = len(lives), shared.exponent, shared.line
    if n < 2:
        return None
    centre, spread = float(np.log(lives).mean()), float(np.log(lives).var(ddof=1))
    # An error in the shared exponent moves every life alike, so it does not average out.
    common = (
        line.slope_variance * ((centre - line.centre) / m) ** 2 if shared.trend == "power" else 0
    )
    z, t = float(special.ndtri(0.9)), float(special.stdtrit(n - 1, (1 + study.confidence) / 2))

    def span(log: float, variance: float) -> Span:
        reach = t * math.sqrt(spread / n + variance + common)
        return Span(*np.exp([log, log - reach, log + reach]).tolist())

    reach = float(special.stdtrit(n - 1, study.risk)) * math.sqrt(spread * (1 + 1 / n) + common)
    return Fleet(
        n,
        m,
        span(math.log(lives.mean()), spread**2 / (2 * (n - 1))),
        span(centre - z * math.sqrt(spread), z * z * spread / (2 * (n - 1))),
        float(np.exp(-(special.logsumexp(-m * np.log(lives)) - math.log(n)) / m)),
        math.exp(centre + reach),
    )
