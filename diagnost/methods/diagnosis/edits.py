"""Changes that keep a study consistent. Each returns a new study, or raises InputError.

Cases refer to diagnoses and signs by id, so renaming those is an ordinary `edit_*`. Whatever a
deletion takes from a case stays in it as text.
"""

import math
from collections.abc import Sequence
from itertools import product
from typing import TypeVar

from diagnost.document.phrases import exact
from diagnost.errors import InputError
from diagnost.methods.diagnosis.chances import YES_NO, Cell, cell_of, levels_between
from diagnost.methods.diagnosis.model import Case, Diagnosis, DiagnosisStudy, Sign
from diagnost.methods.stored import Entity, inserted, new_id, replaced
from diagnost.text import choose

E = TypeVar("E", bound=Entity)
MOST_JOINED_LEVELS = 256


def _place(items: Sequence[Entity], wanted: str, what: str) -> int:
    return choose(wanted, [item.id for item in items], what)


def _edited(items: Sequence[E], wanted: str, what: str, **changes: object) -> tuple[E, ...]:
    place = _place(items, wanted, what)
    return replaced(items, place, items[place].edited(**changes))


def _sign(study: DiagnosisStudy, sign_id: str) -> Sign:
    return study.signs[_place(study.signs, sign_id, "sign")]


def add_diagnosis(study: DiagnosisStudy, place: int, **fields: object) -> DiagnosisStudy:
    """Unless told otherwise it is as common as the average, whatever the priors' scale."""
    priors = [diagnosis.prior for diagnosis in study.diagnoses] or [1.0]
    usual = {"id": new_id("d"), "prior": float(f"{sum(priors) / len(priors):.2g}")}
    diagnosis = Diagnosis.checked("", **usual | fields)
    return study.edited(diagnoses=inserted(study.diagnoses, place, diagnosis))


def edit_diagnosis(study: DiagnosisStudy, diagnosis_id: str, **changes: object) -> DiagnosisStudy:
    return study.edited(diagnoses=_edited(study.diagnoses, diagnosis_id, "diagnosis", **changes))


def remove_diagnosis(study: DiagnosisStudy, diagnosis_id: str) -> DiagnosisStudy:
    """Its cases stay, as "something else" under its name."""
    gone = study.diagnoses[_place(study.diagnoses, diagnosis_id, "diagnosis")]
    return study.edited(
        diagnoses=tuple(item for item in study.diagnoses if item is not gone),
        signs=tuple(_without_cell(sign, gone.id) for sign in study.signs),
        cases=tuple(
            case.edited(diagnosis=None, other=gone.caption()) if case.diagnosis == gone.id else case
            for case in study.cases
        ),
    )


def _without_cell(sign: Sign, diagnosis_id: str) -> Sign:
    if diagnosis_id not in sign.cells and diagnosis_id not in sign.counts:
        return sign
    return sign.edited(
        cells={key: cell for key, cell in sign.cells.items() if key != diagnosis_id},
        counts={key: count for key, count in sign.counts.items() if key != diagnosis_id},
    )


def add_sign(study: DiagnosisStudy, place: int, **fields: object) -> DiagnosisStudy:
    sign = Sign.checked("", **{"id": new_id("s")} | fields)
    return study.edited(signs=inserted(study.signs, place, sign))


def edit_sign(study: DiagnosisStudy, sign_id: str, **changes: object) -> DiagnosisStudy:
    """For its texts, cost and flags. Levels, cut points and cells have functions of their own."""
    return study.edited(signs=_edited(study.signs, sign_id, "sign", **changes))


def remove_sign(study: DiagnosisStudy, sign_id: str) -> DiagnosisStudy:
    """Ratios and joined signs that are made of it go with it."""
    gone = _sign(study, sign_id)
    for whole in study.signs:
        if gone.id in whole.parts and study.sign(whole.id):
            study = remove_sign(study.edited(signs=_without(study.signs, gone)), whole.id)
    cases = tuple(_retired(case, gone) if gone.id in case.answers else case for case in study.cases)
    return study.edited(signs=_without(study.signs, gone), cases=cases)


def _without(signs: Sequence[Sign], gone: Sign) -> tuple[Sign, ...]:
    return tuple(sign for sign in signs if sign.id != gone.id)


def _retired(case: Case, sign: Sign) -> Case:
    answer = case.answers[sign.id]
    text = answer if isinstance(answer, str) else f"{exact(answer)} {sign.unit}".strip()
    answers = {key: value for key, value in case.answers.items() if key != sign.id}
    return case.edited(answers=answers, retired=case.retired | {sign.caption(): text})


def set_cell(
    study: DiagnosisStudy, sign_id: str, diagnosis_id: str | None, written: object
) -> DiagnosisStudy:
    """0.3, "30%", "usually" or "0.1 / 0.2 / 0.7"; blank clears it. None is the background."""
    sign = _sign(study, sign_id)
    blank = written is None or (isinstance(written, str) and not written.strip())
    try:
        cell = None if blank else cell_of(written, sign.levels)
    except ValueError as fault:
        raise InputError(f"{fault}.", where=sign.caption()) from None
    if diagnosis_id is None:
        return edit_sign(study, sign_id, background=cell)
    # A typed figure is the expert's, and no longer rests on past cases.
    bare = _without_cell(sign, diagnosis_id)
    cells = bare.cells if cell is None else sign.cells | {diagnosis_id: cell}
    return edit_sign(study, sign_id, cells=cells, counts=bare.counts)


def set_levels(study: DiagnosisStudy, sign_id: str, levels: Sequence[str]) -> DiagnosisStudy:
    """Rename, reorder, add or delete levels. With as many as before, new names replace old."""
    sign = _sign(study, sign_id)
    if sign.joins:
        raise InputError("the levels of a joined sign follow from its parts.", where=sign.caption())
    cuts = sign.cuts if len(levels) == len(sign.levels) else ()
    return _with_levels(study, sign, _matched(sign.levels, levels), tuple(levels), cuts)


def set_cuts(study: DiagnosisStudy, sign_id: str, cuts: Sequence[float]) -> DiagnosisStudy:
    """Levels that someone has named keep their names; those named after the cuts follow them."""
    sign, cuts = _sign(study, sign_id), tuple(cuts)
    if not cuts:
        return edit_sign(study, sign_id, cuts=())
    if len(cuts) + 1 == len(sign.levels):
        automatic = bool(sign.cuts) and sign.levels == levels_between(sign.cuts)
        levels = levels_between(cuts) if automatic else sign.levels
        return _with_levels(study, sign, list(range(len(levels))), levels, cuts)
    levels = levels_between(cuts)
    return _with_levels(study, sign, _matched(sign.levels, levels), levels, cuts)


def _matched(old: Sequence[str], new: Sequence[str]) -> list[int | None]:
    """For each new level, the place of the old one that it continues."""
    renamed = [place for place, name in enumerate(old) if name not in new]
    spare = iter(renamed if len(old) == len(new) else ())
    return [old.index(name) if name in old else next(spare, None) for name in new]


def _with_levels(
    study: DiagnosisStudy,
    sign: Sign,
    origins: Sequence[int | None],
    levels: tuple[str, ...],
    cuts: tuple[float, ...],
) -> DiagnosisStudy:
    sign.edited(levels=levels, cuts=cuts, cells={}, background=None)
    kept = any(origin is not None for origin in origins)
    cells = {key: _carried(sign.chances(key), origins) for key in sign.cells if kept}
    same_background = sign.background is None and len(levels) != len(sign.levels)
    background = _carried(sign.usual(), origins) if kept and not same_background else None
    changed = sign.edited(levels=levels, cuts=cuts, cells=cells, background=background)
    if sign.background is None and changed.usual() == changed.edited(background=None).usual():
        changed = changed.edited(background=None)
    names = {sign.levels[o]: name for o, name in zip(origins, levels, strict=True) if o is not None}
    study = study.edited(
        signs=replaced(study.signs, study.signs.index(sign), changed),
        cases=tuple(_renamed(case, sign, names) for case in study.cases),
    )
    for whole in study.signs:
        if sign.id in whole.joins and all(map(study.sign, whole.joins)):
            study = _rejoined(study, whole, sign, origins)
    return study


def _carried(chances: Sequence[float], origins: Sequence[int | None]) -> Cell:
    """A new level starts at 5%, so that no answer is impossible until someone says so."""
    shares = [0.05 if origin is None else chances[origin] for origin in origins]
    total = math.fsum(shares)
    return tuple(round(share / total if total else 1 / len(shares), 12) for share in shares)


def _renamed(case: Case, sign: Sign, names: dict[str, str]) -> Case:
    answer = case.answers.get(sign.id)
    if not isinstance(answer, str) or names.get(answer) == answer:
        return case
    if answer not in names:
        return _retired(case, sign)
    return case.edited(answers=case.answers | {sign.id: names[answer]})


def _rejoined(
    study: DiagnosisStudy, whole: Sign, old: Sign, origins: Sequence[int | None]
) -> DiagnosisStudy:
    parts = [_sign(study, part) for part in whole.joins]
    before = [range(len((old if part.id == old.id else part).levels)) for part in parts]
    places: dict[tuple[int | None, ...], int] = {c: n for n, c in enumerate(product(*before))}
    after = [origins if part.id == old.id else range(len(part.levels)) for part in parts]
    if len(places) != len(whole.levels):
        return study
    carried = [places.get(combination) for combination in product(*after)]
    return _with_levels(study, whole, carried, joined_levels(parts), ())


def joined_levels(parts: Sequence[Sign]) -> tuple[str, ...]:
    return tuple(" + ".join(names) for names in product(*(part.levels for part in parts)))


def join_signs(study: DiagnosisStudy, sign_ids: Sequence[str]) -> DiagnosisStudy:
    """Add a joined sign whose cells start as the product of its parts', to be corrected."""
    parts = [_sign(study, sign_id) for sign_id in sign_ids]
    taken = {part for sign in study.signs for part in sign.joins}
    for part in parts:
        if part.parts or part.id in taken:
            raise InputError("it is a ratio, or is joined already.", where=part.caption())
    if math.prod(len(part.levels) for part in parts) > MOST_JOINED_LEVELS:
        raise InputError(f"these signs have over {MOST_JOINED_LEVELS} combinations. Join fewer.")

    def together(diagnosis_id: str) -> Cell:
        each = (part.chances(diagnosis_id) for part in parts)
        return tuple(round(math.prod(chances), 12) for chances in product(*each))

    return add_sign(
        study,
        len(study.signs),
        name=" + ".join(part.caption() for part in parts),
        joins=tuple(sign_ids),
        levels=joined_levels(parts),
        background=together(""),
        cells={key: together(key) for part in parts for key in part.cells},
    )


def add_ratio(
    study: DiagnosisStudy, top_id: str, bottom_id: str, cuts: Sequence[float]
) -> DiagnosisStudy:
    top, bottom = _sign(study, top_id), _sign(study, bottom_id)
    for part in (top, bottom):
        if part.parts or not part.measured:
            raise InputError("it is not a measurement. Give it a unit.", where=part.caption())
    return add_sign(
        study,
        len(study.signs),
        name=f"{top.caption()} / {bottom.caption()}",
        ratio=(top.id, bottom.id),
        cuts=tuple(cuts),
        levels=levels_between(cuts) if cuts else YES_NO,
    )


def add_case(study: DiagnosisStudy, **fields: object) -> DiagnosisStudy:
    """The new case is the study's last."""
    case = Case.checked("", **{"id": new_id("c")} | fields)
    return study.edited(cases=(*study.cases, case))


def edit_case(study: DiagnosisStudy, case_id: str, **changes: object) -> DiagnosisStudy:
    return study.edited(cases=_edited(study.cases, case_id, "case", **changes))


def withdraw_case(study: DiagnosisStudy, case_id: str, reason: str) -> DiagnosisStudy:
    """It stays on record, and no longer counts. A blank reason reinstates it."""
    return edit_case(study, case_id, withdrawn=reason.strip())
