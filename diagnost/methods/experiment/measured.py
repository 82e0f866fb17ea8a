"""An experiment's finished runs as numbers, or else what it still needs; and its terms' names."""

import re
from collections.abc import Sequence

import numpy as np

from diagnost.document.phrases import counted, listed
from diagnost.errors import Incomplete, InputError
from diagnost.methods.experiment.model import Experiment
from diagnost.methods.findings import Finding
from diagnost.stats.two_level_fit import Floats, Observations, Term, observations

MOST_FACTORS = 150
MOST_SETTINGS = 1024
_UNIT = re.compile(r"(?<=\S)(?:, \S{1,6}| \[\S{1,8}\])$")


def check_factors(study: Experiment) -> None:
    count = len(study.factors)
    if count < 2:
        raise Incomplete(
            f"an experiment needs at least two factors, and this has {count}.",
            advice="List them, each with its two levels.",
        )
    if count > MOST_FACTORS:
        raise InputError(f"there are {count} factors, and at most {MOST_FACTORS} can be handled.")
    labels: set[str] = set()
    for number, factor in enumerate(study.factors, 1):
        if not factor.name:
            raise Incomplete(f"factor {number} has no name.", advice="Name it, or delete it.")
        if (factor.minus is None) != (factor.plus is None):
            raise Incomplete(f'"{factor.name}" has only one level.', advice="Give the other too.")
        if factor.minus is not None and factor.minus == factor.plus:
            raise InputError(f'the two levels of "{factor.name}" are the same.')
        if factor.label in labels:
            raise InputError(f'two factors are named "{factor.label}".', advice="Rename one.")
        labels.add(factor.label)


def planned_levels(study: Experiment) -> Floats:
    """Of every run, made or not."""
    check_factors(study)
    if not study.runs:
        raise Incomplete("there are no runs yet.", advice="Make a plan, or import a run sheet.")
    for number, run in enumerate(study.runs, 1):
        if unset := [factor.name for factor in study.factors if factor.id not in run.levels]:
            raise Incomplete(
                f"run {number} has no level for {listed(unset, most=3)}.",
                advice="Fill it in, or make the plan again.",
            )
    return np.array([[run.levels[f.id] for f in study.factors] for run in study.runs], dtype=float)


def measured(study: Experiment) -> Observations:
    levels = planned_levels(study)
    waiting = [str(n) for n, run in enumerate(study.runs, 1) if run.result is None and not run.lost]
    if waiting:
        raise Incomplete(
            f"{len(waiting)} of {counted(len(study.runs), 'run')} still "
            f"{'needs' if len(waiting) == 1 else 'need'} a result: no. {listed(waiting, most=5)}.",
            advice='Type or import the results. Write "lost" for a run that cannot be made.',
        )
    made = [not run.lost for run in study.runs]
    results = np.array([run.result for run in study.runs if not run.lost], dtype=float)
    corners = np.unique(levels[made & np.all(levels != 0, axis=1)], axis=0)
    if len(corners) < 3:
        raise Incomplete("fewer than three different settings have a result.", advice="Add runs.")
    if len(corners) > MOST_SETTINGS:
        raise InputError(f"at most {MOST_SETTINGS:,} different settings can be handled.")
    _check_columns(study, corners)
    if np.abs(results).max() > 1e100 or np.ptp(results) < 1e-90:
        how = "is beyond 1e100" if np.abs(results).max() > 1e100 else "is the same in every run"
        raise InputError(
            f'"{study.response_name}" {how}, so no effect can be found.',
            advice="Check the results, or measure them more finely.",
        )
    return observations(levels[made], results)


def _check_columns(study: Experiment, corners: Floats) -> None:
    seen: dict[bytes, str] = {}
    for factor, column in zip(study.factors, corners.T, strict=True):
        if not np.ptp(column):
            raise InputError(
                f'"{factor.name}" never changes, so its effect cannot be found.',
                advice="Add runs at its other level, or delete it.",
            )
        twin = seen.setdefault((column * column[0]).tobytes(), factor.label)
        if twin != factor.label:
            raise InputError(
                f'"{twin}" and "{factor.label}" always change together, so their effects cannot '
                "be told apart.",
                advice="Add runs in which they differ, or delete one of them.",
            )


def lost_runs(study: Experiment) -> list[Finding]:
    return [
        Finding("note", "lost-run", f"run {number}", "It gave no result, and is left out.")
        for number, run in enumerate(study.runs, 1)
        if run.lost
    ]


def term_key(study: Experiment, term: Term) -> str:
    """For JSON: by the columns' headers."""
    return "*".join(study.factors[j].label for j in term) or "mean"


def term_name(study: Experiment, term: Term) -> str:
    """For a sentence: "Gap, mm" loses its unit, unless that alone tells it from another factor."""
    short = [_UNIT.sub("", factor.caption()) for factor in study.factors]
    names = (short[j] if short.count(short[j]) == 1 else study.factors[j].label for j in term)
    return " × ".join(names) or "Mean"


def term_names(study: Experiment, terms: Sequence[Term], most: int | None = None) -> str:
    return listed((term_name(study, term) for term in terms), most=most)
