"""A measured sign takes its cut point from a threshold study, and follows it."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import TYPE_CHECKING

from diagnost.document.blocks import Block, Paragraph, Span, anchor_of
from diagnost.document.phrases import exact
from diagnost.errors import InputError
from diagnost.links.contract import Link
from diagnost.methods.diagnosis import edits
from diagnost.methods.diagnosis.answers import sign_named
from diagnost.methods.diagnosis.model import DiagnosisStudy, Sign
from diagnost.methods.editor import Call, Command, Done, Question
from diagnost.methods.findings import Finding
from diagnost.methods.stored import Ref, Study
from diagnost.methods.threshold.model import RULES, Threshold
from diagnost.store.model import KnowledgeBase
from diagnost.text import folded

if TYPE_CHECKING:
    from diagnost.methods.threshold.analysis import Result

# Finer than the spread of the readings calls for, and short enough to show a technician.
_MORE_DIGITS = 3
_FIGURE = re.compile(r"\d+(?:[.,]\d+)?")
_NEW_SIGN = "(a new sign)"


@dataclass(frozen=True)
class Cut:
    value: float
    result: "Result"


def cut_of(sign: Sign, threshold: Threshold) -> Cut:
    """Raises InputError, with the reason, if the study gives this sign no cut point."""
    from diagnost.methods.threshold.analysis import analyse
    from diagnost.methods.threshold.wording import digits_for

    if sign.joins or len(sign.levels) != 2:
        raise InputError("one limit parts two levels, but the sign has more.")
    if sign.unit and threshold.unit and _unit(sign.unit) != _unit(threshold.unit):
        raise InputError(f"the sign is in {sign.unit}, but the study is in {threshold.unit}.")
    result = analyse(threshold)
    if result.best.limit is None:
        raise InputError(f"the study has no limit: it is best {result.best.policy} to act.")
    digits = digits_for(result.problem) + _MORE_DIGITS
    return Cut(float(f"{result.best.limit:.{digits}g}"), result)


def _says_no_to_the_fault(sign: Sign, cut: Cut) -> bool:
    return sign.yes_no and (folded(sign.levels[1]) == "yes") != (cut.result.best.side == "above")


def _unit(text: str) -> str:
    return folded(text).replace(" ", "")


def _ties(base: KnowledgeBase, study: Study) -> Iterator[tuple[DiagnosisStudy, Sign, Threshold]]:
    """Every tie that this study is one end of."""
    for matrix in [study] if isinstance(study, DiagnosisStudy) else base.all_of(DiagnosisStudy):
        for sign in matrix.signs:
            source = base.find(sign.threshold.study) if sign.threshold else None
            if isinstance(source, Threshold) and study.id in (matrix.id, source.id):
                yield matrix, sign, source


def _follow(base: KnowledgeBase, study: Study) -> Study:
    if not isinstance(study, DiagnosisStudy):
        return study
    followed = study
    for _, sign, threshold in _ties(base, study):
        with suppress(InputError):
            followed = _cut(followed, sign, threshold)
    return followed


def _cut(matrix: DiagnosisStudy, sign: Sign, threshold: Threshold) -> DiagnosisStudy:
    """The levels keep their names, under which cases are recorded."""
    return edits.edit_sign(matrix, sign.id, cuts=(cut_of(sign, threshold).value,))


def _tied(matrix: DiagnosisStudy, sign: Sign, threshold: Threshold) -> DiagnosisStudy:
    """Levels that are named after a figure would soon be misnamed."""
    if any(_FIGURE.search(level) for level in sign.levels):
        matrix = edits.set_levels(matrix, sign.id, ("low", "high"))
    unit = sign.unit or threshold.unit
    return edits.edit_sign(matrix, sign.id, unit=unit, threshold=Ref(study=threshold.id))


def _asks_another_figure(sign: Sign, cut: Cut) -> bool:
    figures = [float(text.replace(",", ".")) for text in _FIGURE.findall(sign.question)]
    return bool(figures) and not any(
        math.isclose(f, abs(cut.value), rel_tol=0.005) for f in figures
    )


def _review(base: KnowledgeBase, study: Study, today: date) -> list[Finding]:
    if not isinstance(study, DiagnosisStudy):
        return []
    findings = [
        Finding(
            "error", "cut-not-followed", s.caption(), "Its link is to no threshold study.", s.id
        )
        for s in study.signs
        if s.threshold and not isinstance(base.find(s.threshold.study), Threshold | None)
    ]
    for _, sign, threshold in _ties(base, study):
        about, named = (
            partial(Finding, "warning", where=sign.caption(), item=sign.id),
            threshold.caption(),
        )
        try:
            cut = cut_of(sign, threshold)
        except InputError as error:
            findings.append(
                about("cut-not-followed", message=_not_followed(sign, threshold, error))
            )
            continue
        if cut.result.best.other_limits:
            message = f'"{named}" has a second limit, which this sign does not see.'
            findings.append(about("second-limit", message=message))
        if _asks_another_figure(sign, cut):
            message = f"Its question names another figure than its cut point, {exact(cut.value)}."
            findings.append(about("stale-question", message=message))
        if _says_no_to_the_fault(sign, cut):
            message = f'It says no {cut.result.best.side} the limit, where "{named}" has the fault.'
            findings.append(about("cut-side", message=message))
    return findings


def _not_followed(sign: Sign, threshold: Threshold, error: InputError) -> str:
    kept = f"Its own, {exact(sign.cuts[0])}, is used." if len(sign.cuts) == 1 else ""
    return (
        f'It cannot take its cut point from "{threshold.caption()}": {error.problem} {kept}'.strip()
    )


def _describe(base: KnowledgeBase, study: Study) -> list[Block]:
    blocks: list[Block] = []
    for matrix, sign, threshold in _ties(base, study):
        named = Span(sign.caption(), link=anchor_of(matrix.id, sign.id))
        try:
            cut = cut_of(sign, threshold)
        except InputError as error:
            blocks.append(Paragraph((named, f". {_not_followed(sign, threshold, error)}"), "warn"))
            continue
        value = f"{exact(cut.value)} {sign.unit or threshold.unit}".strip()
        source = Span(threshold.caption(), link=anchor_of(threshold.id))
        text = ("The cut point of the sign “", named, f"”, {value}, is the limit of “", source)
        blocks.append(Paragraph((*text, f"” ({RULES[cut.result.rule]}), and follows it.")))
    return blocks


def _offers(base: KnowledgeBase, study: Study) -> list[Command[KnowledgeBase]]:
    matrices = [study] if isinstance(study, DiagnosisStudy) else base.all_of(DiagnosisStudy)
    thresholds = [study] if isinstance(study, Threshold) else base.all_of(Threshold)
    offers = []
    for matrix in matrices:
        free = [s for s in matrix.signs if len(s.levels) == 2 and not s.joins and not s.threshold]
        free.sort(key=lambda sign: not sign.measured)
        for threshold in thresholds:
            other = threshold if study is matrix else matrix
            run = partial(_tie_chosen, base, matrix, threshold)
            question = _which([sign.caption() for sign in free] + [_NEW_SIGN])
            offers.append(
                Command("Set a sign's cut point", run, question, f'With "{other.caption()}"')
            )
        if study is matrix and (measured := [sign.caption() for sign in free if sign.measured]):
            hint = "A new threshold study, which a measured sign then follows"
            offers.append(
                Command("Study a cut point", partial(_start, base, matrix), _which(measured), hint)
            )
    for matrix, sign, threshold in _ties(base, study):
        run = partial(_untie, base, matrix, sign, threshold)
        offers.append(Command(f"Untie {sign.caption()}", run, hint="It keeps today's cut point"))
    return offers


def _which(names: Sequence[str]) -> list[Question]:
    return [Question("sign", "Which sign?", choices=names)]


def _chosen(matrix: DiagnosisStudy, call: Call) -> Sign:
    return sign_named(matrix, call.answers["sign"])


def _tie_chosen(
    base: KnowledgeBase, matrix: DiagnosisStudy, threshold: Threshold, call: Call
) -> Done[KnowledgeBase]:
    if call.answers["sign"] == _NEW_SIGN:
        name = f"{threshold.quantity or threshold.caption()} past its limit"
        matrix = edits.add_sign(matrix, len(matrix.signs), name=name)
        sign = matrix.signs[-1]
    else:
        sign = _chosen(matrix, call)
    cut = cut_of(sign, threshold)
    if not sign.cuts and _says_no_to_the_fault(sign, cut):
        # Levels run from low to high, and yes is the side that the fault is on.
        matrix = edits.set_levels(matrix, sign.id, sign.levels[::-1])
    matrix = _cut(_tied(matrix, sign, threshold), sign, threshold)
    value = f"{exact(cut.value)} {sign.unit or threshold.unit}".strip()
    message = f"{sign.caption()} is now cut at {value}. Check its question and its matrix column."
    return Done(base.with_study(matrix), message)


def _start(base: KnowledgeBase, matrix: DiagnosisStudy, call: Call) -> Done[KnowledgeBase]:
    sign = _chosen(matrix, call)
    threshold = Threshold(
        id=base.unused_id("threshold"),
        title=f"Limit: {sign.caption()}",
        unit=sign.unit,
        limit_in_use=sign.cuts[0] if sign.cuts else None,
    )
    matrix = _tied(matrix, sign, threshold)
    message = f"{sign.caption()} will follow this study, once it has a limit."
    return Done(base.with_study(matrix).with_study(threshold), message, show=threshold.id)


def _untie(
    base: KnowledgeBase, matrix: DiagnosisStudy, sign: Sign, threshold: Threshold, call: Call
) -> Done[KnowledgeBase]:
    with suppress(InputError):
        matrix = _cut(matrix, sign, threshold)
    matrix = edits.edit_sign(matrix, sign.id, threshold=None)
    return Done(base.with_study(matrix), f"{sign.caption()} keeps its cut point as it is now.")


LINK = Link(follow=_follow, review=_review, describe=_describe, offers=_offers)
