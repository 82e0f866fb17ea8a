"""A sample of lives: exact failures, suspensions, and failures within intervals."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
_NONE: Floats = np.empty(0)


@dataclass(frozen=True)
class Sample:
    """Each age has a count beside it. An interval that starts at 0 means "before its end"."""

    failed: Floats
    failed_counts: Floats
    suspended: Floats
    suspended_counts: Floats
    starts: Floats
    ends: Floats
    interval_counts: Floats

    @classmethod
    def of(cls, failed: ArrayLike, suspended: ArrayLike = ()) -> Self:
        """One unit for each age."""
        failures, running = np.asarray(failed, float), np.asarray(suspended, float)
        return cls.counted(failures, np.ones(len(failures)), running, np.ones(len(running)))

    @classmethod
    def counted(cls, failed: Floats, counts: Floats, suspended: Floats, running: Floats) -> Self:
        return cls(failed, counts, suspended, running, _NONE, _NONE, _NONE)

    @classmethod
    def between(cls, lower: ArrayLike, upper: ArrayLike, counts: ArrayLike) -> Self:
        """From the limits of each life: equal for a failure, open above for a suspension.

        Equal lives are merged and sorted, so that the order of the rows changes nothing.
        """
        low, high = np.asarray(lower, float), np.asarray(upper, float)
        order = np.lexsort((high, low))
        low, high, weights = low[order], high[order], np.asarray(counts, float)[order]
        first = np.ones(len(low), bool)
        first[1:] = (low[1:] != low[:-1]) | (high[1:] != high[:-1])
        weights = np.bincount(np.cumsum(first) - 1, weights).astype(float)
        low, high = low[first], high[first]
        exact, running = low == high, np.isinf(high)
        within = ~exact & ~running
        return cls(
            *(low[exact], weights[exact]),
            *(low[running], weights[running]),
            *(low[within], high[within], weights[within]),
        )

    @property
    def failures(self) -> int:
        return int(self.failed_counts.sum() + self.interval_counts.sum())

    @property
    def suspensions(self) -> int:
        return int(self.suspended_counts.sum())

    @property
    def units(self) -> int:
        return self.failures + self.suspensions

    @property
    def grouped(self) -> bool:
        return len(self.ends) > 0

    @property
    def first_failure(self) -> float:
        """The age by which a unit is known to have failed."""
        return float(min(self.failed.min(initial=np.inf), self.ends.min(initial=np.inf)))

    @property
    def oldest(self) -> float:
        return float(max(ages.max(initial=0) for ages in (self.failed, self.suspended, self.ends)))

    @property
    def has_spread(self) -> bool:
        """Whether the failures differ in age, so that a curve has a shape to be fitted to."""
        ends = np.concatenate((self.failed, self.ends))
        if len(ends) < 2 or ends.min() >= ends.max() * (1 - 1e-12):
            return False
        # If one age agrees with every record, the likelihood has no maximum.
        alive = max(ages.max(initial=0) for ages in (self.failed, self.suspended, self.starts))
        return bool(alive > ends.min())

    def limits(self) -> tuple[Floats, Floats, Floats]:
        """What `between` takes."""
        return (
            np.concatenate((self.failed, self.suspended, self.starts)),
            np.concatenate((self.failed, np.full(len(self.suspended), np.inf), self.ends)),
            np.concatenate((self.failed_counts, self.suspended_counts, self.interval_counts)),
        )

    def older_than(self, age: float) -> Self:
        """With ages counted from `age`, which lies before the first failure."""
        if age == 0 and self.suspended.all():
            return self
        kept = self.suspended > age
        return replace(
            self,
            failed=self.failed - age,
            suspended=self.suspended[kept] - age,
            suspended_counts=self.suspended_counts[kept],
            starts=np.maximum(self.starts - age, 0),
            ends=self.ends - age,
        )
