"""What could make a forecast wrong: stray readings, and a trend that bends."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from scipy import special

from diagnost.methods.wear.changes import Changes, Floats
from diagnost.methods.wear.model import Reading
from diagnost.methods.wear.trends import Fitted

LEVEL = 0.05
_BEND_LEVEL = 0.01
_LEAST_BEND = 0.15
_FEWEST_FOR_SETBACK = 4


def grubbs_limit(count: int) -> float:
    """The two-sided critical value of |x − mean| / s (Grubbs 1969)."""
    t2 = float(special.stdtrit(count - 2, LEVEL / (2 * count))) ** 2
    return (count - 1) / math.sqrt(count) * math.sqrt(t2 / (count - 2 + t2))


def outliers(changes: Changes) -> list[Reading]:
    by_age: dict[float, list[int]] = {}
    for place, age in enumerate(changes.ages.tolist()):
        by_age.setdefault(age, []).append(place)
    return [changes.readings[i] for _, own in sorted(by_age.items()) for i in _strays(changes, own)]


def _strays(changes: Changes, places: Sequence[int]) -> Iterator[int]:
    left = list(places)
    while len(left) > 2 and len(places) - len(left) < 10:
        amounts = changes.amounts[left]
        gaps = np.abs(amounts - amounts.mean())
        worst = int(gaps.argmax())
        # Beside readings that are all alike, one step of the gauge would always be an outlier.
        others_differ = np.ptp(np.delete(amounts, worst)) > 1e-9 * np.abs(amounts).max()
        if not others_differ or gaps[worst] <= grubbs_limit(len(left)) * amounts.std(ddof=1):
            return
        yield left.pop(worst)


def bend(changes: Changes, fitted: Fitted) -> int:
    """1 if wear has lately been faster than the trend has it, -1 if slower, else 0."""
    x, y, machines = changes.ages, changes.amounts, changes.machines
    if fitted.trend == "power":
        x, y, machines = np.log(x[y > 0]), np.log(y[y > 0]), machines[y > 0]
    freedom = len(x) - len(np.unique(machines)) - 2
    if freedom < 2 or len(np.unique(x)) < 4:
        return 0
    u = (x - x.min()) / np.ptp(x)
    terms = np.column_stack((u, u * u, y))
    for column in terms.T:
        column -= (np.bincount(machines, column) / np.maximum(np.bincount(machines), 1))[machines]
    (slope, curve), squares, rank, _ = np.linalg.lstsq(terms[:, :2], terms[:, 2])
    if rank < 2 or abs(curve) < _LEAST_BEND * abs(slope + curve):
        return 0
    variance = float(squares[0]) / freedom * np.linalg.pinv(terms[:, :2].T @ terms[:, :2])[1, 1]
    clear = abs(curve) > -special.stdtrit(freedom, _BEND_LEVEL / 2) * math.sqrt(variance)
    return int(np.sign(curve)) if clear else 0


def setbacks(changes: Changes) -> list[Reading]:
    """Each machine's first reading that undoes much of its wear, as a new part would."""
    found = []
    for places in changes.by_machine():
        if len(places) < _FEWEST_FOR_SETBACK:
            continue
        _, first, sizes = np.unique(changes.ages[places], return_index=True, return_counts=True)
        amounts = np.add.reduceat(changes.amounts[places], first) / sizes
        if (step := _setback(amounts)) is not None:
            found.append(changes.readings[places[first[step + 1]]])
    return found


def _setback(amounts: Floats) -> int | None:
    steps = np.diff(amounts)
    if len(amounts) < _FEWEST_FOR_SETBACK or steps.min() >= 0:
        return None
    usual, risen = float(np.median(np.abs(steps))), amounts[:-1] - amounts[0]
    falls = (-steps > 1.5 * usual) & (-steps > risen / 2) & (risen > -steps / 3)
    # One high reading falls back too, but it has jumped up first.
    falls[1:] &= steps[:-1] < -0.75 * steps[1:]
    # Scatter falls as often as it rises, so there a fall must be far beyond the usual step.
    if np.mean(steps[~falls] > 0) < 0.85:
        falls &= (-steps > 8 * usual) & (usual > 0)
    return int(falls.argmax()) if falls.any() else None
