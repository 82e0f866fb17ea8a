"""The desk's matrix: faults in rows, and a column for each sign, or for each of its levels.

A learned matrix has few faults and many levels, so it stands the other way round.
"""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from diagnost.document.phrases import exact
from diagnost.errors import InputError
from diagnost.methods.diagnosis import edits
from diagnost.methods.diagnosis.chances import WORDS, chance_of, told_level
from diagnost.methods.diagnosis.model import DiagnosisStudy, Sign
from diagnost.methods.diagnosis.steps_lists import confirmations, marked
from diagnost.methods.editor import Command, GridColumn, GridSpec

_USUAL = "(usual, if blank)"
_NARROWEST, _CROWDED, _ROOM = 7, 12, 77
_FAULT_NAMES, _SIGN_NAMES = 22, 29


class _Line(NamedTuple):
    sign: Sign
    level: int


def _lines(study: DiagnosisStudy) -> list[_Line]:
    """The parts of a joined sign have none: its cells stand in for theirs."""
    joined = {part for sign in study.signs for part in sign.joins}
    # Of a learned study's signs, those that tell nothing come last.
    signs = sorted(study.signs, key=lambda sign: bool(study.learned_from and not sign.counts))
    return [
        _Line(sign, level)
        for sign in signs
        if sign.id not in joined
        for level in (
            [told_level(sign.levels)] if len(sign.levels) == 2 else range(len(sign.levels))
        )
    ]


def matrix_grid(study: DiagnosisStudy) -> GridSpec[DiagnosisStudy] | None:
    """The last row is the background, so that a block pasted at the top lines up."""
    lines, faults = _lines(study), study.diagnoses
    if not lines or not faults:
        return None

    def text(row: int, column: int) -> str:
        if column == 0:
            return marked(faults[row]) if row < len(faults) else _USUAL
        sign, level = lines[column - 1]
        if row == len(faults):
            return _percent(sign.usual()[level])
        if faults[row].id not in sign.cells:
            return ""
        return _percent(sign.chances(faults[row].id)[level]) + "?" * sign.drafted

    def edit(row: int, column: int, typed: str) -> DiagnosisStudy:
        sign, level = lines[column - 1]
        fault = faults[row].id if row < len(faults) else None
        written = _written(sign, level, fault, typed.strip().removesuffix("?"))
        return edits.edit_sign(
            edits.set_cell(study, sign.id, fault, written), sign.id, drafted=False
        )

    if study.learned_from:
        titles = [*map(marked, faults), _USUAL]
        widest = max(_CROWDED - 1, (_ROOM - _SIGN_NAMES) // len(titles) - 1)
        return GridSpec(
            [_names("Sign", _SIGN_NAMES), *(_column(title, widest, "") for title in titles)],
            len(lines),
            lambda row, column: text(column - 1, row + 1) if column else _title(lines[row]),
            lambda row, column, typed: edit(column - 1, row + 1, typed),
        )
    widest = max(_CROWDED, (_ROOM - _FAULT_NAMES) // len(lines) - 1)
    columns = [_column(_heading(line), widest, _hint(line)) for line in lines]
    names = _names("Fault", _FAULT_NAMES)
    return GridSpec([names, *columns], len(faults) + 1, text, edit)


def matrix_commands(study: DiagnosisStudy) -> list[Command[DiagnosisStudy]]:
    signs = [line.sign for line in _lines(study)]
    if study.learned_from:
        return confirmations(study, signs)
    return confirmations(study, [None, *signs], by_column=True)


def _names(title: str, width: int) -> GridColumn:
    return GridColumn(title, width, hint=f"{title}s are edited in their own step.", editable=False)


def _title(line: _Line) -> str:
    sign, level = line
    return marked(sign) if sign.yes_no else f"{marked(sign)}: {sign.levels[level]}"


def _hint(line: _Line) -> str:
    hint = f"Usually {_percent(line.sign.usual()[line.level])}."
    if len(line.sign.levels) > 2:
        hint += " The other levels make room, or type all: 10% / 20% / 70%."
    return hint


def _heading(line: _Line) -> str:
    """The level comes first, as the end is what gets cut."""
    sign, level = line
    return marked(sign) if sign.yes_no else f"{sign.levels[level]} · {marked(sign)}"


def _column(title: str, widest: int, hint: str) -> GridColumn:
    return GridColumn(title, max(_NARROWEST, min(widest, len(title))), True, hint, WORDS)


def _percent(chance: float) -> str:
    return f"{exact(float(f'{100 * chance:.4g}'))}%"


def _written(sign: Sign, level: int, fault: str | None, typed: str) -> str | list[float]:
    if not typed or len(sign.levels) == 2 or re.search("[/;]", typed):
        return typed
    try:
        chance = chance_of(typed)
    except ValueError as error:
        raise InputError(f"{error}.", where=sign.caption()) from None
    return _making_room(sign.chances(fault) if fault else sign.usual(), level, chance)


def _making_room(chances: Sequence[float], level: int, chance: float) -> list[float]:
    """Earlier levels stay while they can, so that a row can be typed or pasted from the left."""
    before, after = list(chances[:level]), list(chances[level + 1 :])
    left = 1 - chance - math.fsum(before)
    if after and left > -1e-9:
        shares = [*before, chance, *_scaled(after, max(0.0, left))]
    else:
        shares = _scaled([*before, *after], 1 - chance)
        shares.insert(level, chance)
    return [round(share, 12) for share in shares]


def _scaled(shares: Sequence[float], total: float) -> list[float]:
    had = math.fsum(shares)
    return [total * (share / had if had else 1 / len(shares)) for share in shares]
