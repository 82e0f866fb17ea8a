"""What can be asked, and what an answer means."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence

from diagnost.document.phrases import exact, listed
from diagnost.errors import InputError
from diagnost.methods.diagnosis.model import DiagnosisStudy, Sign
from diagnost.methods.diagnosis.naming import words
from diagnost.tables.values import parse_number, yes_or_no
from diagnost.tables.words import word_key
from diagnost.text import choose, did_you_mean, folded

Answers = Mapping[str, str | float]
"""By sign id, the name of a level or a reading. A sign that was not checked is left out."""

UNCHECKED = -1
_LIMIT = re.compile(r"([<≤＜]|[>≥＞])=? *(.*)", re.S)


def askable(study: DiagnosisStudy) -> list[Sign]:
    """The checks that a person makes. Ratios and joined signs are worked out from these."""
    return [sign for sign in study.signs if not sign.parts]


def question_of(sign: Sign) -> str:
    if sign.question:
        return sign.question
    unit = f" ({sign.unit})" if sign.unit else ""
    return f"{sign.caption().rstrip('?？')}{unit}?"


def answer_text(sign: Sign, answer: str | float) -> str:
    return answer if isinstance(answer, str) else f"{exact(answer)} {sign.unit}".strip()


def level_text(sign: Sign, level: int) -> str:
    """A level's name, with the unit if it is a range of readings that lacks one."""
    name = sign.levels[level]
    has_unit = re.search(rf"(?<![^\W\d]){re.escape(sign.unit)}(?!\w)", name)
    if not sign.unit or has_unit or not re.search(r"\d", name):
        return name
    return f"{name} {sign.unit}" if name[-1].isdigit() else f"{name} ({sign.unit})"


def parse_answer(sign: Sign, typed: str) -> str | float:
    """A level in any case, a word for yes or no, or a reading with or without its unit."""
    key = folded(typed)
    # A measured sign's level may be named like a number; the reading says more.
    if sign.measured and (reading := _reading(sign, typed)) is not None:
        return reading
    if typed in sign.levels:
        return typed
    for level in sign.levels:
        if folded(level) == key:
            return level
    if sign.cuts and (reading := _past_the_cuts(sign, typed)) is not None:
        return reading
    if (truth := _truth(typed)) is not None:
        meant = [level for level in sign.levels if _truth(level) is truth]
        if len(meant) == 1:
            return meant[0]
    readings = f", or a reading{f' in {sign.unit}' if sign.unit else ''}" if sign.measured else ""
    raise InputError(
        f'there is no level "{typed}".',
        where=f'sign "{sign.caption()}"',
        advice=f"{did_you_mean(typed, sign.levels)}Allowed: {', '.join(sign.levels)}{readings}.",
    )


def _truth(text: str) -> bool | None:
    for name, truth in (("yes", True), ("no", False)):
        if word_key(text) in words("answers", name):
            return truth
    return yes_or_no(text)


def _reading(sign: Sign, typed: str) -> float | None:
    bare = typed.strip()
    if sign.unit and bare.casefold().endswith(sign.unit.casefold()):
        bare = bare[: -len(sign.unit)]
    try:
        reading = parse_number(bare)
    except InputError:
        if bare.strip() and not bare.strip(" 0123456789.,+-"):
            raise
        return None
    return reading if math.isfinite(reading) else None


def split_limit(text: str) -> tuple[str, str]:
    """ "<0.1" gives ("<", "0.1"), and a bare reading ("", itself)."""
    match = _LIMIT.fullmatch(text.strip())
    return ("<" if match[1] in "<≤＜" else ">", match[2]) if match else ("", text)


def beyond(side: str, limit: float) -> float:
    """What stands for a reading past an instrument's limit: half of it, or just over it."""
    step = abs(limit) or 0.001
    return float(f"{limit - step / 2 if side == '<' else limit + step / 100:.12g}")


def _past_the_cuts(sign: Sign, typed: str) -> float | None:
    """A limit is an answer only if all that lies past it is in one level."""
    side, number = split_limit(typed)
    if not side or (limit := _reading(sign, number)) is None:
        return None
    settled = limit <= sign.cuts[0] if side == "<" else limit >= sign.cuts[-1]
    return beyond(side, limit) if settled else None


def sign_named(study: DiagnosisStudy, typed: str) -> Sign:
    """By its id, its name or its question, in any case."""
    sign = study.sign(typed)
    if sign is None or any(other.name == typed for other in study.signs):
        names = [other.caption() for other in study.signs]
        by_question = {folded(other.question): other.caption() for other in study.signs}
        by_id = {folded(other.id): other.caption() for other in study.signs}
        known = typed if folded(typed) in map(folded, names) else None
        name = known or (by_question | by_id).get(folded(typed) or "?", typed)
        sign = study.signs[choose(name, names, "sign")]
    if sign.joins:
        parts = listed(part.caption() for part in study.signs if part.id in sign.joins)
        raise InputError(f'"{sign.caption()}" is a joined sign.', advice=f"Answer {parts}.")
    return sign


def parse_answers(study: DiagnosisStudy, typed: Iterable[str]) -> dict[str, str | float]:
    """From NAME=VALUE texts. A yes/no sign's name alone means yes."""
    answers: dict[str, str | float] = {}
    for text in typed:
        sign, answer = _named_answer(study, text)
        if answers.setdefault(sign.id, answer) != answer:
            raise InputError(f'"{sign.caption()}" is given two different answers.')
    return answers


def _named_answer(study: DiagnosisStudy, text: str) -> tuple[Sign, str | float]:
    """Either half may hold an equals sign of its own: "Flow=<=5"."""
    names = {folded(name) for sign in study.signs for name in (sign.id, sign.name)} - {""}
    splits = [place for place, character in enumerate(text) if character == "="]
    if splits and folded(text) not in names:
        at = next((place for place in splits if folded(text[:place]) in names), splits[0])
        sign = sign_named(study, text[:at].strip())
        return sign, parse_answer(sign, text[at + 1 :].strip())
    sign = sign_named(study, text.strip())
    if not sign.yes_no:
        raise InputError(
            f'"{text}" should be NAME=VALUE.', advice=f"Its levels: {', '.join(sign.levels)}."
        )
    return sign, parse_answer(sign, "yes")


def levels_of(signs: Sequence[Sign], answers: Answers) -> list[int]:
    """Each sign's level, or UNCHECKED. An answer that names no level counts as unchecked."""
    levels = []
    for sign in signs:
        answer = answers.get(sign.id)
        if answer is None and sign.ratio:
            answer = quotient(answers.get(sign.ratio[0]), answers.get(sign.ratio[1]))
        level = None if answer is None or sign.joins else sign.level_of(answer)
        levels.append(UNCHECKED if level is None else level)
    return levels


def quotient(top: str | float | None, bottom: str | float | None) -> float | None:
    """Something over nothing is above every cut point; nothing over nothing tells nothing."""
    if top is None or bottom is None or isinstance(top, str) or isinstance(bottom, str):
        return None
    if bottom == 0:
        return math.copysign(math.inf, top) if top else None
    return top / bottom
