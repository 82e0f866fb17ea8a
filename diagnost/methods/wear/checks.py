"""What could make a forecast wrong: stray readings, and a trend that bends."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from scipy import special

from diagnost.methods.wear.changes import Changes
from diagnost.methods.wear.model import Reading
from diagnost.methods.wear.trends import Fitted

LEVEL = 0.05
_BEND_LEVEL = 0.01
_LEAST_BEND = 0.15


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
