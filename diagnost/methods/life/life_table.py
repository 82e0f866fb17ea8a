"""The empirical table: failures, reliability, density and hazard in each interval of age."""

import math
from dataclasses import dataclass

import numpy as np

from diagnost.stats.lifetimes.empirical import count_from, survival
from diagnost.stats.lifetimes.sample import Floats, Sample

_MOST_INTERVALS = 60


@dataclass(frozen=True)
class Interval:
    start: float
    end: float
    failures: int
    suspensions: int
    at_risk: int
    """At the start."""
    reliability: float
    """At the end."""
    unreliability: float
    density: float
    hazard: float


def life_table(sample: Sample) -> list[Interval]:
    """Empty unless the failures differ in age. One at an edge counts in the later interval."""
    edges = _edges(sample)
    if len(edges) < 2:
        return []
    # Each cut lies just before the failures of its interval.
    cuts = edges.copy() if sample.grouped else np.append(np.nextafter(edges[:-1], 0), edges[-1])
    if sample.grouped and sample.failed.min(initial=np.inf) <= cuts[0]:
        cuts[0] = np.nextafter(cuts[0], 0)
    ages = np.concatenate((sample.failed, sample.ends))
    counts = np.concatenate((sample.failed_counts, sample.interval_counts))
    beyond = np.nextafter(cuts, np.inf)
    to_fail = count_from(ages, counts, beyond)
    running = count_from(sample.suspended, sample.suspended_counts, beyond)
    # A unit that is suspended at the very end of an interval was at risk all through it.
    lasting = count_from(sample.suspended, sample.suspended_counts, cuts[1:])
    at_risk = (to_fail + running)[:-1]
    failures, widths = -np.diff(to_fail), np.diff(edges)
    mean_at_risk = (at_risk + to_fail[1:] + lasting) / 2
    shares = survival(sample).beyond(cuts)
    return [
        Interval(
            float(edges[i]),
            float(edges[i + 1]),
            round(failures[i]),
            round(running[i] - running[i + 1]),
            round(at_risk[i]),
            float(shares[i + 1]),
            float(1 - shares[i + 1]),
            float((shares[i] - shares[i + 1]) / widths[i]),
            float(failures[i] / (mean_at_risk[i] * widths[i])) if failures[i] else 0.0,
        )
        for i in range(len(widths))
    ]


def _edges(sample: Sample) -> Floats:
    """The data's own intervals; else Sturges' number of them, from first failure to last."""
    known = np.unique(np.concatenate((sample.failed, sample.starts, sample.ends)))
    if len(known) < 2 or (not len(sample.failed) and len(known) <= _MOST_INTERVALS):
        return known
    count = math.ceil(1 + 3.322 * math.log10(sample.failures) - 1e-3)
    return np.unique(np.linspace(known[0], known[-1], count + 1))
