from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from diagnost.cli.app import Force, Full, Json, file_command
from diagnost.cli.inputs import Input
from diagnost.cli.output import notice, print_blocks, print_json, progress
from diagnost.errors import InputError

if TYPE_CHECKING:
    from diagnost.methods.diagnosis.learning.records import Records
    from diagnost.methods.diagnosis.learning.scoring import Score
    from diagnost.store.session import Session
    from diagnost.tables.table import Table

Label = Annotated[
    str, typer.Option("--label", metavar="COLUMN", help="The column that says what was found.")
]
_READING_SHARE = 0.15
_LEARNED = "learned"


@file_command("learn", metavar="CASES")
def learn(
    source: Input,
    label: Label,
    output: Annotated[
        Path, typer.Option("--output", "-o", help="The knowledge base to make, or to add to.")
    ],
    ignore: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN", help="Leave this column out.")
    ] = None,
    keep: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="Use it, though it looks like an id or a giveaway."),
    ] = None,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Build a diagnosis from a sheet of past cases: a row for each, a column for each sign."""
    from diagnost.methods.diagnosis.learning import learner
    from diagnost.methods.diagnosis.learning.describing import learned_blocks
    from diagnost.methods.diagnosis.model import DiagnosisStudy

    study_id = DiagnosisStudy.checked("--study", id=source.study_id or _LEARNED).id
    session = _session(source, output, study_id, force)
    with progress("Learning") as report:
        records, notices = _records(source, label, ignore or [], keep or [])
        report(_READING_SHARE)
        learned = learner.learn(
            records,
            source.file.name,
            lambda share: report(_READING_SHARE + (1 - _READING_SHARE) * share),
        )
    for line in notices:
        notice(line)
    study = learned.study.edited(id=study_id, title=f"Diagnosis from {source.file.stem}")
    session.apply(study, f"Learned from {source.file.name}")
    session.save()
    notice(f'Wrote study "{study.id}" to {output}.')
    if not as_json:
        print_blocks(learned_blocks(study, learned.fitted, learned.score))
        return
    print_json(
        {
            "file": str(output),
            "study": study.id,
            "cases": study.learned_from,
            "diagnoses": [diagnosis.name for diagnosis in study.diagnoses],
            "signs": [sign.name for sign in study.signs],
            "fitted": learned.fitted,
            "held_out": _figures(learned.score) if learned.score else None,
            "notices": notices,
        }
    )


def _session(source: Input, output: Path, study_id: str, force: bool) -> "Session":
    """Whatever would stop the saving is said before the learning."""
    from diagnost.store.model import KnowledgeBase
    from diagnost.store.session import Session
    from diagnost.store.sources import require_base_name

    require_base_name(output)
    if not output.exists():
        return Session(KnowledgeBase(product=source.file.stem), output)
    session = Session.open(output)
    if session.base.find(study_id) and not force:
        raise InputError(
            f'it has a study "{study_id}" already.',
            where=str(output),
            advice="Give the new one another id with --study, or replace the old one with --force.",
        )
    return session


def _table(source: Input, label: str) -> "tuple[Table, list[str]]":
    """The first table that has the label's column."""
    from diagnost.tables.table import find_table, first_table

    if source.file.suffix.lower() == ".json":
        raise InputError("the cases must be a spreadsheet.", where=source.file.name)
    workbook = source.workbook()
    for sheet in workbook.sheets if len(workbook.sheets) > 1 else ():
        try:
            if (table := find_table(sheet)).find([label]):
                break
        except InputError:
            continue
    else:
        table = first_table(workbook)
    return table, [*workbook.notices, *table.notices]


def _records(
    source: Input, label: str, ignore: list[str], keep: list[str]
) -> "tuple[Records, list[str]]":
    from diagnost.methods.diagnosis.learning.records import read_records

    with source.blamed():
        table, notices = _table(source, label)
        records, more = read_records(table, label, ignore, keep)
    return records, [*notices, *more]


@file_command("evaluate", metavar="KB")
def evaluate(
    source: Input,
    cases: Annotated[Path, typer.Argument(metavar="CASES", help="A sheet of labelled cases.")],
    label: Label,
    as_json: Json = False,
    full: Full = False,
) -> None:
    """Score a diagnosis on cases that it has not seen.

    The options for reading a sheet apply to CASES; --map SIGN=COLUMN says where a sign is.
    """
    from diagnost.methods.diagnosis.engine import Engine
    from diagnost.methods.diagnosis.learning.describing import confusion, score_blocks
    from diagnost.methods.diagnosis.learning.matching import matched_cases
    from diagnost.methods.diagnosis.learning.scoring import score
    from diagnost.methods.diagnosis.model import DiagnosisStudy

    _, study = Input(source.file, source.study_id).study(DiagnosisStudy)
    with source.blamed():
        engine = Engine(study)
    sheet = Input(cases, sheet=source.sheet, settings=source.settings)
    with sheet.blamed():
        table, notices = _table(sheet, label)
        matched, names, more = matched_cases(engine, table, label, source.columns)
    for line in (*notices, *more):
        notice(line)
    result = score([(engine, matched)])
    if as_json:
        print_json(_figures(result) | {"confusion": confusion(result, names)})
    else:
        print_blocks(score_blocks(result, names), full=full)


def _figures(score: "Score") -> dict[str, object]:
    return {key: value for key, value in vars(score).items() if key not in ("found", "named")}
