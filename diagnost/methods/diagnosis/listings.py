"""A study's figures and cases as tables, from which an auditor can redo every result."""

from collections.abc import Iterator, Sequence

import numpy as np

from diagnost.document.blocks import Block, Details, Span, Table, Text, anchor_of
from diagnost.document.phrases import MISSING, counted, exact, figure, listed, percent
from diagnost.methods.diagnosis.answers import answer_text, level_text
from diagnost.methods.diagnosis.chances import told_level
from diagnost.methods.diagnosis.engine import Engine, information
from diagnost.methods.diagnosis.model import Case, Diagnosis, DiagnosisStudy, Sign

_COLUMNS = 7
_ROWS_ON_SCREEN = 30
_MOST_GRID_CELLS = 6000
_MOST_ROWS = 3000


def stored_name(study: DiagnosisStudy) -> str:
    return "from past cases" if study.learned_from else "expert"


def _link(study: DiagnosisStudy, item: Diagnosis | Sign) -> Span:
    return Span(item.caption(), link=anchor_of(study.id, item.id))


def _anchored(study: DiagnosisStudy, item: Diagnosis | Sign) -> Text:
    name = Span(item.caption(), anchor=anchor_of(study.id, item.id))
    return (name, " ", Span("(drafted)", "warn")) if item.drafted else name


def _shown_levels(sign: Sign) -> Sequence[int]:
    return [told_level(sign.levels)] if sign.yes_no else range(len(sign.levels))


def _level_name(sign: Sign, level: int) -> str:
    return sign.caption() if sign.yes_no else f"{sign.caption()}: {level_text(sign, level)}"


def matrix_tables(engine: Engine) -> list[Block]:
    """The stored figures. A wide matrix comes in parts, and a huge one as a list of its cells."""
    study = engine.study
    lines = [(f.sign, at) for f in engine.factors for at in _shown_levels(study.signs[f.sign])]
    count = len(study.diagnoses)
    if len(lines) * count > _MOST_GRID_CELLS:
        return [Details([_cell_list(engine)])]
    parts = np.array_split(np.arange(count), -(-count // _COLUMNS))
    tables: list[Block] = [_grid(engine, lines, part.tolist(), len(parts) > 1) for part in parts]
    return tables if len(lines) * len(parts) <= _ROWS_ON_SCREEN else [Details(tables)]


def _grid(
    engine: Engine, lines: Sequence[tuple[int, int]], columns: Sequence[int], partial: bool
) -> Table:
    study = engine.study
    diagnoses = [study.diagnoses[column] for column in columns]
    sparse = any(d.id not in study.signs[at].cells for at, _ in lines for d in study.diagnoses)
    rows = []
    for place, level in lines:
        sign = study.signs[place]
        cells = [
            figure(100 * sign.chances(d.id)[level]) if d.id in sign.cells else "·"
            for d in diagnoses
        ]
        if partial and set(cells) == {"·"} and sign.cells:
            continue
        usual = [figure(100 * sign.usual()[level])] if sparse else []
        rows.append((_level_name(sign, level), *usual, *cells))
    head = ["Sign", *(["Background"] if sparse else []), *(d.caption() for d in diagnoses)]
    part = f" (diagnoses {columns[0] + 1} to {columns[-1] + 1})" if partial else ""
    note = "A dot stands for the background: this diagnosis does not change the sign."
    note += " Signs that none of these change are left out." if partial else ""
    title = f"Matrix: how often each sign shows, in %{part}"
    return Table(title, head, rows, range(1, len(head)), note if sparse else "")


def _cell_list(engine: Engine) -> Table:
    study = engine.study

    def chances(sign: Sign, diagnosis: str) -> str:
        return " / ".join(figure(100 * sign.chances(diagnosis)[at]) for at in _shown_levels(sign))

    rows = [
        (
            sign.caption(),
            " / ".join(level_text(sign, at) for at in _shown_levels(sign)),
            chances(sign, ""),
            "; ".join(
                f"{d.caption()}: {chances(sign, d.id)}"
                for d in study.diagnoses
                if d.id in sign.cells
            ),
        )
        for sign in (study.signs[factor.sign] for factor in engine.factors)
    ]
    head = ("Sign", "Levels", "Background", "Diagnoses that change it")
    return Table("Matrix: how often each sign shows, in %", head, rows)


def learned_table(engine: Engine) -> list[Block]:
    rows = list(_learned_rows(engine))
    if not rows:
        return []
    study = engine.study
    note = f"An expert's figure counts as {exact(study.expert_weight)} cases."
    if study.learned_from:
        note = (
            "A figure from past cases counts as the cases that it rests on; a cell, as 10 or more."
        )
    if len(rows) > _MOST_ROWS:
        note += f" The first {_MOST_ROWS:,} of {len(rows):,} are shown."
    head = ("Diagnosis", "Sign", stored_name(study).capitalize(), "Seen", "Learned")
    table = Table("What the cases have changed", head, rows[:_MOST_ROWS], (2, 3, 4), note)
    return [table if len(rows) <= _ROWS_ON_SCREEN else Details([table])]


def _learned_rows(engine: Engine) -> Iterator[Sequence[Text]]:
    study, priors = engine.study, engine.figures.priors
    for row in np.flatnonzero(priors.seen).tolist():
        name = _link(study, study.diagnoses[row])
        seen = f"{priors.seen[row]:.0f} of {priors.seen.sum():.0f}"
        yield name, "(how common)", percent(priors.stored[row]), seen, percent(priors.learned[row])
        for factor in engine.factors:
            sign, cells = study.signs[factor.sign], engine.figures.signs[factor.sign]
            checked = cells.seen[row].sum()
            for level in _shown_levels(sign) if checked else ():
                yield (
                    name,
                    _level_name(sign, level),
                    percent(cells.stored[row, level]),
                    f"{cells.seen[row, level]:.0f} of {checked:.0f}",
                    percent(cells.learned[row, level]),
                )


def _without_empty(
    title: str, head: Sequence[str], rows: Sequence[Sequence[Text]], numeric: Sequence[int]
) -> Table:
    kept = [at for at in range(len(head)) if any(row[at] for row in rows)]
    return Table(
        title,
        [head[at] for at in kept],
        [[row[at] for at in kept] for row in rows],
        [place for place, at in enumerate(kept) if at in numeric],
    )


def diagnosis_table(engine: Engine) -> Table:
    study = engine.study
    rows = [
        (
            _anchored(study, diagnosis),
            exact(diagnosis.prior),
            percent(share),
            diagnosis.remedy,
            exact(diagnosis.repair_cost),
            exact(diagnosis.miss_cost),
        )
        for diagnosis, share in zip(study.diagnoses, engine.figures.priors.stored, strict=True)
    ]
    head = ("Diagnosis", "Prior", "Share", "Remedy", "Repair cost", "Miss cost")
    return _without_empty("Diagnoses", head, rows, (1, 2, 4, 5))


def sign_table(engine: Engine) -> Table:
    study = engine.study
    weighted = any(sign.weight != 1 for sign in study.signs)
    within = {part for factor in engine.joined for part in factor.parts}
    rows = [
        (
            _anchored(study, sign),
            _instructions(study, sign),
            _levels(sign),
            "" if sign.parts else exact(sign.cost),
            exact(sign.weight) if weighted else "",
            MISSING if at in within else f"{information(engine.priors, cells.learned).total:.3f}",
        )
        for at, (sign, cells) in enumerate(zip(study.signs, engine.figures.signs, strict=True))
    ]
    head = ("Sign", "How to check", "Answers", "Minutes", "Weight", "Bits")
    return _without_empty("Signs", head, rows, (3, 4, 5))


def _instructions(study: DiagnosisStudy, sign: Sign) -> Text:
    parts = [part.caption() if (part := study.sign(key)) else key for key in sign.parts]
    if parts:
        return f"Divide {parts[0]} by {parts[1]}." if sign.ratio else f"Joins {listed(parts)}."
    text = f"{sign.question} {sign.how}".strip()
    return (f"{text} ", Span(f"Warning: {sign.warning}", "warn")) if sign.warning else text


def _levels(sign: Sign) -> str:
    if sign.joins:
        return counted(len(sign.levels), "combination")
    levels = ", ".join(sign.levels)
    if sign.cuts and exact(sign.cuts[0]) not in levels:
        return f"{levels}; parted at {listed(map(exact, sign.cuts))} {sign.unit}".strip()
    return f"{levels} ({sign.unit})" if sign.unit else levels


def case_table(study: DiagnosisStudy) -> list[Table]:
    if not study.cases:
        return []
    signs = {sign.id: sign for sign in study.signs}
    found = {diagnosis.id: _link(study, diagnosis) for diagnosis in study.diagnoses}
    rows = [
        (
            Span(str(case.when or case.id), anchor=anchor_of(study.id, case.id)),
            case.machine,
            case.who,
            found.get(case.diagnosis or "") or f"Something else: {case.other or case.diagnosis}",
            _answers(case, signs),
            (Span(f"Withdrawn: {case.withdrawn}", "warn"), f" {case.note}")
            if case.withdrawn
            else case.note,
        )
        for case in study.cases
    ]
    return [_without_empty("Cases", ("When", "Machine", "Who", "Found", "Seen", "Note"), rows, ())]


def _answers(case: Case, signs: dict[str, Sign]) -> str:
    said = [
        f"{signs[key].caption()}: {answer_text(signs[key], answer)}"
        if key in signs
        else f"{key}: {answer}"
        for key, answer in case.answers.items()
    ]
    return "; ".join([*said, *(f"{name}: {text} (retired)" for name, text in case.retired.items())])
