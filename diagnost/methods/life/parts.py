"""Parts of the sample, each with its own curve: groups to compare, and failure modes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from diagnost.methods.life.fitting import modes_of, sample_from
from diagnost.methods.life.model import Record
from diagnost.stats.lifetimes.bounds import Estimate, rim
from diagnost.stats.lifetimes.curve import PARAMETER_COUNTS, Family
from diagnost.stats.lifetimes.fit import Fit, fit
from diagnost.stats.lifetimes.sample import Sample

MOST_PARTS = 50
NO_GROUP = "(no group)"


@dataclass(frozen=True)
class Part:
    """With too few failures it has no fit, and none of the figures."""

    name: str
    sample: Sample
    fit: Fit | None = None
    parameters: Mapping[str, Estimate] | None = None
    b10: Estimate | None = None


@dataclass(frozen=True)
class Comparison:
    """One curve for all the groups that have a fit, against a curve for each."""

    distribution: Family
    chi2: float
    degrees_of_freedom: int
    p: float
    longest: str
    shortest: str
    b10_ratio: Estimate | None
    """The longest B10 over the shortest."""


def groups_of(
    records: Sequence[Record], mode: str, family: Family, confidence: float
) -> list[Part]:
    """Empty unless there are several."""
    members: dict[str, list[Record]] = {}
    for record in records:
        members.setdefault(record.group or NO_GROUP, []).append(record)
    if not 1 < len(members) <= MOST_PARTS:
        return []
    return [
        _part(name, sample_from(own, mode), family, confidence) for name, own in members.items()
    ]


def failure_modes(records: Sequence[Record], confidence: float) -> list[Part]:
    """Each mode's Weibull curve, with the failures of the others as suspensions."""
    modes = modes_of(records)
    if not 1 < len(modes) <= MOST_PARTS:
        return []
    return [_part(mode, sample_from(records, mode), "weibull", confidence) for mode in modes]


def _part(name: str, sample: Sample, family: Family, confidence: float) -> Part:
    best = fit(sample, family)
    if best is None:
        return Part(name, sample)
    edge = rim(sample, best, confidence)
    b10 = Estimate.over(best.curve.life(0.1), edge.life(0.1))
    return Part(name, sample, best, Estimate.of_parameters(best.curve, edge), b10)


def compare(groups: Sequence[Part]) -> Comparison | None:
    """A likelihood-ratio test; None unless two groups have a fit."""
    fitted = [(part, part.fit, part.b10) for part in groups if part.fit and part.b10]
    if len(fitted) < 2:
        return None
    family = fitted[0][1].curve.family
    limits = zip(*(part.sample.limits() for part, _, _ in fitted), strict=True)
    together = fit(Sample.between(*map(np.concatenate, limits)), family)
    if together is None:
        return None
    apart = sum(own.log_likelihood for _, own, _ in fitted)
    chi2 = max(0.0, 2 * (apart - together.log_likelihood))
    freedom = PARAMETER_COUNTS[family] * (len(fitted) - 1)
    shortest, *_, longest = sorted(fitted, key=lambda each: each[2].value)
    p, ratio = float(special.chdtrc(freedom, chi2)), _ratio(longest[2], shortest[2])
    return Comparison(family, chi2, freedom, p, longest[0].name, shortest[0].name, ratio)


def _ratio(top: Estimate, bottom: Estimate) -> Estimate | None:
    """Bounds from each one's own, added in squares on the log scale (Zou & Donner 2008)."""
    if min(top.low, bottom.low) <= 0:
        return None
    ratio = top.value / bottom.value
    down = math.hypot(math.log(top.value / top.low), math.log(bottom.high / bottom.value))
    up = math.hypot(math.log(top.high / top.value), math.log(bottom.value / bottom.low))
    return Estimate(ratio, ratio * math.exp(-down), ratio * math.exp(min(up, 700)))
