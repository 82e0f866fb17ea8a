"""From a study to its sample, and to the curve that stands for it."""

import math
from collections.abc import Iterable, Mapping

from diagnost.errors import Incomplete
from diagnost.methods.life.model import Life, Record
from diagnost.methods.life.repairable import LEVEL, laplace_test
from diagnost.stats.lifetimes.curve import PARAMETER_COUNTS, Curve, Family
from diagnost.stats.lifetimes.empirical import positions, rank_regression
from diagnost.stats.lifetimes.fit import FEWEST_FOR_THRESHOLD, Fit, fit
from diagnost.stats.lifetimes.sample import Sample
from diagnost.text import choose

CLEARLY_BETTER = 4
"""A lead in AICc that leaves the rival little support (Burnham & Anderson 2002)."""


def fitted_curve(study: Life) -> Curve[float]:
    """The curve that the study reports: `fitted_curve(study).failed_by(ages)`.

    Ages are in `study.unit`. Raises Incomplete if the data allow no curve.
    """
    if study.repairable and (trend := laplace_test(study.log)) and trend.p < LEVEL:
        raise Incomplete("the times between failures have a trend, so no life curve holds.")
    sample = sample_of(study)
    fits = fit_all(sample, [study.distribution] if study.distribution else PARAMETER_COUNTS)
    if reason := why_no_curve(sample, fits):
        raise Incomplete(f"no life curve can be fitted: {reason}.")
    return estimated(study, sample, chosen(study, sample, fits))


def records_of(study: Life) -> list[Record]:
    """The records that count. Each run of a log is the life of one repair."""
    if study.repairable:
        return [
            Record.model_construct(id=run.id, time=run.up, failed=run.failed)
            for run in study.log
            if run.up
        ]
    records = [each for each in study.records if each.time is not None and not each.excluded]
    if not study.group or not records:
        return records
    groups = list(dict.fromkeys(record.group for record in records if record.group))
    group = groups[choose(study.group, groups, "group")]
    return [record for record in records if record.group == group]


def sample_of(study: Life) -> Sample:
    records = records_of(study)
    if not records:
        raise Incomplete(
            "there are no ages yet.",
            advice="Enter each unit's age, and whether it failed or is still running.",
        )
    return sample_from(records, mode_of(study))


def mode_of(study: Life) -> str:
    """The one mode that is analysed, as the records spell it; '' for all."""
    if not study.mode or study.repairable:
        return ""
    modes = modes_of(study.records)
    return modes[choose(study.mode, modes, "failure mode")]


def modes_of(records: Iterable[Record]) -> list[str]:
    return list(dict.fromkeys(record.mode for record in records if record.failed and record.mode))


def sample_from(records: Iterable[Record], mode: str = "") -> Sample:
    """With a mode, a unit that failed otherwise is suspended when it was last seen working."""
    lower, upper, counts = [], [], []
    for record in records:
        time = record.time or 0.0
        lower.append(time if record.after is None else record.after)
        upper.append(time if record.failed and mode in ("", record.mode) else math.inf)
        counts.append(record.count)
    return Sample.between(lower, upper, counts)


def fit_all(sample: Sample, families: Iterable[Family]) -> dict[Family, Fit]:
    """Weibull, and each of these families that has a most likely curve."""
    wanted: list[Family] = ["weibull", *families]
    return {family: found for family in dict.fromkeys(wanted) if (found := fit(sample, family))}


def why_no_curve(sample: Sample, fits: Mapping[Family, Fit]) -> str:
    """'' if there is one."""
    if "weibull" in fits:
        return ""
    if sample.failures < 2:
        return "one failure shows no spread" if sample.failures else "no unit has failed"
    if sample.grouped:
        return "the intervals are too few or too wide to show the spread of the failures"
    return "all the failures are at the same age"


def chosen(study: Life, sample: Sample, fits: Mapping[Family, Fit]) -> Fit:
    """The family asked for; else Weibull, unless another is clearly better."""
    if study.distribution and study.distribution in fits:
        return fits[study.distribution]
    if study.distribution:
        raise Incomplete(
            f"the {study.distribution} curve has no most likely fit to these ages.",
            advice=f"A failure-free time needs at least {FEWEST_FOR_THRESHOLD} failures and a "
            "shape above 1. Choose weibull instead.",
        )
    weibull = fits["weibull"]
    # With a handful of units, AICc would favour the exponential for its penalty alone.
    rivals = [
        rival
        for rival in fits.values()
        if rival.aicc(sample.units) < weibull.aicc(sample.units) - CLEARLY_BETTER
        and rival.log_likelihood > weibull.log_likelihood
    ]
    return min(rivals, key=lambda rival: rival.aicc(sample.units), default=weibull)


def estimated(study: Life, sample: Sample, best: Fit) -> Curve[float]:
    if study.estimator == "likelihood":
        return best.curve
    lines = rank_regression(positions(sample), best.curve)
    if lines is None:
        raise Incomplete(
            "rank regression needs two points on the plot.", advice="Fit by likelihood instead."
        )
    return lines.time_on_rank
