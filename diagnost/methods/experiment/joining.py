"""A filled-in sheet joins the study that it was printed from."""

from collections import defaultdict
from typing import TypeVar

from diagnost.document.phrases import counted, listed
from diagnost.errors import InputError
from diagnost.methods.editor import Done
from diagnost.methods.experiment.model import Experiment, Factor
from diagnost.methods.stored import new_id
from diagnost.text import folded

E = TypeVar("E", bound=Experiment)


def joined(study: E, sheet: Experiment) -> Done[E]:
    """Runs are matched by their settings, so the sheet may have been sorted or extended."""
    own = {folded(name): f for f in study.factors for name in (f.name, f.label)}
    matches = {f.id: own.get(folded(f.label)) or own.get(folded(f.name)) for f in sheet.factors}
    pairs = [(new, old) for new in sheet.factors if (old := matches[new.id])]
    response = study.response or sheet.response
    if not (sheet.runs and len(pairs) == len(sheet.factors) == len(study.factors)):
        _check_replaceable(study, sheet)
        changed = study.edited(factors=sheet.factors, runs=sheet.runs, response=response, seed=None)
        return Done(changed, f"Read {len(sheet.factors)} factors and {len(sheet.runs)} runs.")
    turns = {new.id: _turn(new, old) for new, old in pairs}
    runs = list(study.runs)
    places: dict[frozenset[tuple[str, int]], list[int]] = defaultdict(list)
    for place, run in enumerate(runs):
        places[frozenset(run.levels.items())].append(place)
    for run in sheet.runs:
        levels = {old.id: run.levels[new.id] * turns[new.id] for new, old in pairs}
        if not (same := places[frozenset(levels.items())]):
            runs.append(run.edited(id=new_id("r"), levels=levels))
            continue
        place = same.pop(0)
        if run.result is not None or run.lost:
            runs[place] = runs[place].edited(result=run.result, lost=run.lost)
    levelled = {o.id: o.edited(minus=n.minus, plus=n.plus) for n, o in pairs if o.minus is None}
    factors = [levelled.get(factor.id, factor) for factor in study.factors]
    results = counted(sum(run.result is not None for run in sheet.runs), "result")
    added = len(runs) - len(study.runs)
    message = f"Read {results}" + (f", and added {counted(added, 'run')}." if added else ".")
    return Done(study.edited(factors=factors, runs=runs, response=response), message)


def _check_replaceable(study: Experiment, sheet: Experiment) -> None:
    if study.runs:
        differing = {f.name for f in study.factors} ^ {f.name for f in sheet.factors}
        raise InputError(
            f"the sheet and this plan differ in {listed(sorted(differing), most=4)}."
            if differing
            else "the sheet holds no runs.",
            advice="Pick this plan's run sheet, or import the sheet as a study of its own.",
        )


def _turn(new: Factor, old: Factor) -> int:
    """−1 if what the sheet took for the − level is the study's + level."""
    theirs, ours = ([folded(str(level)) for level in (f.minus, f.plus)] for f in (new, old))
    if new.minus is None or old.minus is None or theirs == ours:
        return 1
    if theirs == ours[::-1]:
        return -1
    if theirs in (["0.0", "1.0"], ["low", "high"]):
        return 1
    raise InputError(
        f'the sheet has "{old.name}" at {new.setting(-1)} and {new.setting(1)}, but this study at '
        f"{old.setting(-1)} and {old.setting(1)}.",
        advice="Correct the one or the other.",
    )
