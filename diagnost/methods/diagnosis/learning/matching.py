"""A sheet of cases, matched to the signs and diagnoses of an existing study."""

from collections.abc import Mapping, Sequence

import numpy as np

from diagnost.document.phrases import counted, listed
from diagnost.errors import InputError
from diagnost.methods.diagnosis.answers import UNCHECKED, parse_answer, sign_named
from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.figures import Floats, Ints
from diagnost.methods.diagnosis.guided import Cases
from diagnost.methods.diagnosis.learning import cells
from diagnost.methods.diagnosis.learning.cells import spelling_key
from diagnost.methods.diagnosis.learning.design import readings_in
from diagnost.methods.diagnosis.learning.features import title_of
from diagnost.methods.diagnosis.model import DiagnosisStudy, Sign
from diagnost.methods.diagnosis.naming import distinct
from diagnost.tables.table import Column, Table
from diagnost.tables.values import is_number
from diagnost.text import did_you_mean, folded

_MOST_NAMED = 6


def matched_cases(
    engine: Engine, table: Table, label: str, mapped: Mapping[str, str]
) -> tuple[Cases, list[str], list[str]]:
    """The cases; the names of the diagnoses, then of the labels that are none; and notices."""
    study, label_column = engine.study, table.column(label)
    labels, codes, rows, notices = cells.labels_of(label_column)
    names, places = _diagnoses(study, labels, label_column, notices)
    columns = _columns(study, table, label_column, mapped, notices)
    levels = np.full((len(study.signs), len(rows)), UNCHECKED, dtype=np.intp)
    readings = np.full(levels.shape, np.nan)
    for place, column in columns.items():
        told, read = _answers(study.signs[place], column, notices)
        levels[place], readings[place] = told[rows], read[rows]
    for ratio, top, bottom in engine.ratios:
        if ratio not in columns:
            levels[ratio] = _levels(study.signs[ratio], readings_in(readings.T, (top, bottom)))
    recorded = (levels != UNCHECKED) | ~np.isnan(readings)
    return Cases(places[codes], levels.T, recorded.T), names, notices


def _diagnoses(
    study: DiagnosisStudy, labels: list[str], column: Column, notices: list[str]
) -> tuple[list[str], Ints]:
    names = distinct(diagnosis.caption() for diagnosis in study.diagnoses)
    places = {spelling_key(d.id): at for at, d in enumerate(study.diagnoses)}
    places |= {spelling_key(name): at for at, name in enumerate(names)}
    unknown = [label for label in labels if spelling_key(label) not in places]
    if len(unknown) == len(labels):
        raise InputError(
            f'none of its labels, such as "{labels[0]}", is a diagnosis of the study.',
            where=column.place(),
            advice=f"{did_you_mean(labels[0], names)}Allowed: {listed(names, most=20)}.",
        )
    if unknown:
        notices.append(
            f"The study has no diagnosis {listed(unknown, 'or', _MOST_NAMED)}. "
            f"{did_you_mean(unknown[0], names)}Those cases count as wrong."
        )
    places |= {spelling_key(label): at for at, label in enumerate(unknown, len(names))}
    return [*names, *unknown], np.array(
        [places[spelling_key(label)] for label in labels], dtype=np.intp
    )


def _columns(
    study: DiagnosisStudy,
    table: Table,
    label: Column,
    mapped: Mapping[str, str],
    notices: list[str],
) -> dict[int, Column]:
    """By the sign's place."""
    others = [column for column in reversed(table.columns) if column is not label]
    headed = {folded(column.name): column for column in others}
    headed |= {folded(title_of(c)): c for c in others}
    told = {sign_named(study, name).id: table.column(column) for name, column in mapped.items()}
    columns = {}
    for place, sign in enumerate(study.signs):
        spellings = [folded(text) for text in (sign.name, sign.id, sign.question) if text]
        column = told.get(sign.id) or next((headed[s] for s in spellings if s in headed), None)
        column = column or table.find([sign.name] if sign.name and not sign.parts else [])
        if column and column is not label and not sign.joins:
            columns[place] = column
    lacking = [s.caption() for at, s in enumerate(study.signs) if at not in columns and not s.parts]
    if not columns:
        raise InputError(
            "no column is named like a sign of the study.",
            where=table.sheet.place(),
            advice=f"Head them {listed(lacking, most=_MOST_NAMED)}, or use --map SIGN=COLUMN.",
        )
    used = {column.index for column in (label, *columns.values())}
    if lacking:
        spare = [title_of(column) for column in table.columns if column.index not in used]
        notices += [f"No sign is named like {listed(spare, 'or', _MOST_NAMED)}."] * bool(spare)
        notices.append(f"No column for {listed(lacking, most=_MOST_NAMED)}: taken as not checked.")
    return columns


def _answers(sign: Sign, column: Column, notices: list[str]) -> tuple[Ints, Floats]:
    """Each row's level, and its reading where it has one."""
    written = cells.texts_of(column)
    sample = cells.filled_sample(written)
    unit = cells.unit_of(column, sample)
    if sign.measured and sign.unit and unit and folded(unit) != folded(sign.unit):
        notices.append(
            f"Warning: {sign.caption()} is in {sign.unit} in the study, but in {unit} in "
            f"{column.place()}. The readings are not converted."
        )
    unit = unit or sign.unit
    if sign.measured and cells.holds_readings(sample, unit) and not _names_levels(sign, written):
        readings = cells.readings_of(column, unit, notices)
        return _levels(sign, readings), readings
    texts, codes = cells.categories_of(written)
    answers = [_answer(sign, text) for text in texts]
    if unknown := [at for at, answer in enumerate(answers) if answer == ""]:
        notices.append(
            f"{sign.caption()} has no level {listed((texts[at] for at in unknown), 'or', 3)} "
            f"({column.place(int(np.isin(codes, unknown).argmax()))}): taken as not checked in "
            f"{counted(int(np.isin(codes, unknown).sum()), 'case')}."
        )
    levels = [UNCHECKED if (at := sign.level_of(answer)) is None else at for answer in answers]
    numbers = [np.nan if isinstance(answer, str) else answer for answer in answers]
    return np.array([*levels, UNCHECKED])[codes], np.array([*numbers, np.nan])[codes]


def _answer(sign: Sign, text: str) -> str | float:
    """'' if the text is no answer to the sign."""
    key = spelling_key(text)
    spelt = {spelling_key(level): level for level in sign.levels}
    if sign.yes_no:
        spelt |= {"1": "yes", "0": "no", "-": "no"}
    try:
        return parse_answer(sign, text if text in sign.levels else spelt.get(key, text))
    except InputError:
        return ""


def _names_levels(sign: Sign, texts: Sequence[str]) -> bool:
    named = {folded(level) for level in sign.levels if not is_number(level)}
    return any(folded(text) in named for text in set(texts))


def _levels(sign: Sign, readings: Floats) -> Ints:
    levels = np.searchsorted(sign.cuts, readings)
    for cut in sign.cuts:
        levels[readings == cut] = sign.level_of(cut) or 0
    return np.where(np.isnan(readings) | (not sign.cuts), UNCHECKED, levels)
