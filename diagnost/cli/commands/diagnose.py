from typing import TYPE_CHECKING, Annotated, Any

import typer

from diagnost.cli.app import Day, Full, Json, file_command
from diagnost.cli.inputs import Input, day
from diagnost.cli.output import notice, print_blocks, print_json
from diagnost.errors import InputError

if TYPE_CHECKING:
    from diagnost.methods.diagnosis.analysis import Result
    from diagnost.methods.diagnosis.model import DiagnosisStudy

_RECORDING = "Recording a case"


def _option(flag: str, metavar: str, text: str, panel: str | None = None) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel=panel)


@file_command("diagnose")
def diagnose(
    source: Input,
    signs: Annotated[
        list[str] | None,
        _option("--sign", "NAME=VALUE", "What was seen: yes, no, a level or a reading."),
    ] = None,
    skips: Annotated[
        list[str] | None, _option("--skip", "NAME", "A sign that cannot be checked.")
    ] = None,
    matrix: Annotated[
        bool, typer.Option("--matrix", help="Show the matrix and its quality instead.")
    ] = False,
    record: Annotated[
        str | None, _option("--record", "NAME", "The diagnosis that was really found.", _RECORDING)
    ] = None,
    other: Annotated[
        str | None,
        _option("--record-other", "TEXT", "What was found, if it was something else.", _RECORDING),
    ] = None,
    machine: Annotated[str, _option("--machine", "ID", "The machine's id.", _RECORDING)] = "",
    note: Annotated[str, _option("--note", "TEXT", "A note on the case.", _RECORDING)] = "",
    as_json: Json = False,
    full: Full = False,
    date: Day = None,
) -> None:
    """Say what is wrong, given the signs, and what to check next."""
    from diagnost.methods.diagnosis import analysis
    from diagnost.methods.diagnosis.answers import parse_answers, sign_named
    from diagnost.methods.diagnosis.engine import Engine
    from diagnost.methods.diagnosis.model import DiagnosisStudy

    recording = record is not None or other is not None
    if (machine or note) and not recording:
        raise InputError("--machine and --note describe a case.", advice="Add --record NAME.")
    if matrix and (signs or skips or recording):
        raise InputError("--matrix shows the whole study, and takes no answers.")
    base, study = source.study(DiagnosisStudy)
    with source.blamed():
        engine = Engine(study)
        if matrix and not as_json:
            from diagnost.links.linked import result_blocks

            print_blocks(result_blocks(base, study, day(date)), full=full)
            return
        skipped = {sign_named(study, name).id for name in skips or ()}
        result = analysis.diagnose(engine, parse_answers(study, signs or ()), skipped)
        found = _found(study, record, other) if recording else {}
    if source.file.suffix.lower() == ".json" and not study.learned_from:
        for line in study.scaling_notice():
            notice(line)
    facts = {"when": day(date), "machine": machine, "note": note, "answers": result.answers}
    case = {"case": _record(source, study.id, found | facts)} if recording else {}
    if matrix:
        from diagnost.methods.diagnosis.quality import quality_json

        print_json(_as_json(study, result) | {"quality": quality_json(engine)})
    elif as_json:
        print_json(_as_json(study, result) | case)
    else:
        from diagnost.methods.diagnosis.advice import advice_blocks

        print_blocks(advice_blocks(result), full=full)


def _found(study: "DiagnosisStudy", record: str | None, other: str | None) -> dict[str, object]:
    from diagnost.text import choose

    if record is None:
        if not (other or "").strip():
            raise InputError("say what was found.", where="--record-other")
        return {"other": other}
    if other is not None:
        raise InputError("give --record or --record-other, not both.")
    names = [diagnosis.caption() for diagnosis in study.diagnoses]
    if record not in names and study.diagnosis(record):
        return {"diagnosis": record}
    try:
        return {"diagnosis": study.diagnoses[choose(record, names, "diagnosis")].id}
    except InputError as error:
        error.advice += " For something else, use --record-other TEXT."
        raise error.within("--record") from None


def _record(source: Input, study_id: str, fields: dict[str, object]) -> str:
    """Store the case in the study as it is on disk, without the figures that links fill in."""
    from diagnost.methods.diagnosis.edits import add_case
    from diagnost.methods.diagnosis.model import DiagnosisStudy
    from diagnost.store.history import author
    from diagnost.store.session import Session

    if source.file.suffix.lower() != ".json":
        raise InputError(
            "cases are kept in a knowledge base, not in a spreadsheet.",
            where=source.file.name,
            advice=f"Make one first: diagnost import {source.file.name} -o FILE.json",
        )
    session = Session.open(source.file)
    stored = next(study for study in session.base.all_of(DiagnosisStudy) if study.id == study_id)
    study = add_case(stored, who=author(), **fields)
    session.apply(study, "Recorded a case")
    session.save()
    notice(f"Recorded {study.cases[-1].caption()} in {source.file}.")
    return study.cases[-1].id


def _as_json(study: "DiagnosisStudy", result: "Result") -> dict[str, object]:
    from diagnost.methods.diagnosis import wording
    from diagnost.methods.diagnosis.naming import distinct

    names = distinct([diagnosis.caption() for diagnosis in study.diagnoses])
    name_of = {diagnosis.id: name for diagnosis, name in zip(study.diagnoses, names, strict=True)}
    chances = {diagnosis.id: chance for diagnosis, chance in result.ranking}
    chosen = result.action.diagnosis if result.action else result.leader
    return {
        "verdict": result.verdict,
        "diagnosis": name_of[result.leader.id] if result.leader else None,
        "posterior": {name: chances[key] for key, name in name_of.items()},
        "next": [
            {"sign": sign.caption(), "id": sign.id, "bits": bits, "cost": cost}
            for sign, bits, cost in result.next
        ],
        "stop": result.stop,
        "action": name_of[chosen.id] if chosen else None,
        "remedy": chosen.remedy if chosen else None,
        "losses": {name_of[action.diagnosis.id]: action.loss for action in result.actions},
        "why": wording.why(result),
        "conflict": [sign.caption() for sign in result.conflict],
        "poor_fit": result.poor_fit,
    }
