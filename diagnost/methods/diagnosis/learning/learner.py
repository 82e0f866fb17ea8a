"""Past cases → an ordinary study."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from diagnost.document.phrases import counted, figure, percent
from diagnost.methods.diagnosis.answers import UNCHECKED
from diagnost.methods.diagnosis.chances import Cell, levels_between
from diagnost.methods.diagnosis.edits import joined_levels
from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.figures import Floats
from diagnost.methods.diagnosis.guided import Cases
from diagnost.methods.diagnosis.learning.calibration import Calibration
from diagnost.methods.diagnosis.learning.design import Variable
from diagnost.methods.diagnosis.learning.fitting import Fit
from diagnost.methods.diagnosis.learning.records import Records
from diagnost.methods.diagnosis.learning.scoring import Score, score
from diagnost.methods.diagnosis.learning.search import Fold, Progress, Trial, search
from diagnost.methods.diagnosis.learning.stopping import tuned_limits
from diagnost.methods.diagnosis.model import Diagnosis, DiagnosisStudy, Sign
from diagnost.methods.diagnosis.naming import ids_for, is_no_fault

_DECIMALS = 5
_GUIDED_WORK = 5e7
"""Bounds cases × steps × cells when the advice is followed on held-out cases."""


@dataclass(frozen=True)
class Learned:
    study: DiagnosisStudy
    fitted: bool
    """Whether the cells are fitted, and not plain frequencies."""
    score: Score | None
    """On held-out cases; None if there were too few to hold any out."""


def learn(records: Records, source: str, progress: Progress = lambda share: None) -> Learned:
    fit, trial = search(records, progress)
    progress(0.9)
    study = _study(fit, records, trial.calibration if trial else Calibration())
    held_out = None
    if trial:
        folds = [_held_out(fold, trial) for fold in trial.folds]
        limits = tuned_limits([(engine, _few(engine, cases, trial)) for engine, cases in folds])
        study = study.edited(limits=limits)
        held_out = score([(Engine(e.study.edited(limits=limits)), cases) for e, cases in folds])
    progress(1.0)
    is_fitted = fit.parameters is not None
    note = _note(len(records.found), source, is_fitted, held_out)
    return Learned(study.edited(note=note), is_fitted, held_out)


def _note(count: int, source: str, is_fitted: bool, held_out: Score | None) -> str:
    cells = (
        "The cells are fitted so that their product is right, and so are not plain frequencies."
        if is_fitted
        else "The cells are frequencies, smoothed so that none is zero."
    )
    checked = "There were too few to hold any out, so it is not calibrated."
    if held_out:
        checked = (
            f"On cases held out in learning, it was right in {percent(held_out.accuracy)}, "
            f"and when guided in {percent(held_out.guided_accuracy)} "
            f"(mean number of checks: {figure(held_out.mean_checks)})."
        )
    return f"Learned from {counted(count, 'case')} in {source}. {checked} {cells}"


def _held_out(fold: Fold, trial: Trial) -> tuple[Engine, Cases]:
    engine = Engine(_study(fold.fit, fold.training, trial.calibration))
    known = fold.fit.design.levels(fold.held_out.values)
    levels = np.full((len(known), len(engine.study.signs)), UNCHECKED, dtype=np.intp)
    levels[:, : known.shape[1]] = known
    return engine, Cases(fold.held_out.found, levels, levels != UNCHECKED)


def _few(engine: Engine, cases: Cases, trial: Trial) -> Cases:
    work = len(trial.folds) * len(cases.found) * len(engine.study.signs) * len(engine.table)
    return cases.taken(slice(None, None, int(work / _GUIDED_WORK) + 1))


def _study(fit: Fit, records: Records, calibration: Calibration) -> DiagnosisStudy:
    ids = ids_for(records.diagnoses, "diagnosis")
    counts = np.rint(fit.priors / fit.priors.sum() * len(records.found) * 2) / 2
    diagnoses = [
        Diagnosis(id=key, name=name, prior=max(count, 0.5), no_fault=is_no_fault(name))
        for key, name, count in zip(ids, records.diagnoses, counts.tolist(), strict=True)
    ]
    signs = _bare_signs(fit, records, ids)
    joined = len(fit.design.variables)
    for place, term in enumerate(fit.design.terms):
        rows = slice(*fit.stack.starts[place : place + 2])
        at, joined = (term[0], joined) if len(term) == 1 else (joined, joined + 1)
        checked = zip(ids, fit.counts[rows].sum(axis=0).tolist(), strict=True)
        signs[at] = signs[at].edited(
            background=_cell(fit.cells[rows] @ fit.priors),
            cells={key: _cell(fit.cells[rows, d]) for d, key in enumerate(ids)},
            counts={key: count for key, count in checked if count},
            weight=calibration.weight,
        )
    return DiagnosisStudy(
        id="learned",
        overlap=calibration.overlap,
        learned_from=len(records.found),
        diagnoses=tuple(diagnoses),
        signs=tuple(signs),
    )


def _bare_signs(fit: Fit, records: Records, taken: Sequence[str]) -> list[Sign]:
    """Each variable, with its share of all the cases as background; then the joined signs."""
    design, features = fit.design, records.features
    names = [" / ".join(features[at].name for at in v.columns) for v in design.variables]
    joins = [term for term in design.terms if len(term) > 1]
    names += [" + ".join(names[part] for part in term) for term in joins]
    ids = ids_for(names, "sign", taken)
    signs = [_sign(v, records, ids, at, names[at]) for at, v in enumerate(design.variables)]
    for term in joins:
        parts = [signs[part] for part in term]
        at, levels = len(signs), joined_levels(parts)
        signs.append(
            Sign(id=ids[at], name=names[at], joins=tuple(p.id for p in parts), levels=levels)
        )
    return signs


def _sign(variable: Variable, records: Records, ids: Sequence[str], at: int, name: str) -> Sign:
    feature = records.features[variable.columns[0]]
    if variable.cuts is None:
        sign = Sign(id=ids[at], name=name, levels=feature.categories)
    else:
        cuts = tuple(variable.cuts.tolist())
        sign = Sign(id=ids[at], name=name, cuts=cuts, levels=levels_between(cuts))
        ratio = [ids[column] for column in variable.columns]
        sign = sign.edited(ratio=ratio) if len(ratio) > 1 else sign.edited(unit=feature.unit)
    seen = np.bincount(variable.levels(records.values) + 1, minlength=variable.size + 1)[1:] + 0.5
    return sign.edited(background=_cell(seen / seen.sum()))


def _cell(chances: Floats) -> Cell:
    """Rounded for reading, never to zero; the commonest level takes up the rounding."""
    rounded = np.maximum(chances.round(_DECIMALS), 10.0**-_DECIMALS)
    rounded[rounded.argmax()] += 1 - rounded.sum()
    return tuple(rounded.round(_DECIMALS).tolist())
