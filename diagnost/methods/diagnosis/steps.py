"""The desk: where an engineer builds a matrix, and keeps its cases."""

from collections.abc import Callable, Sequence
from functools import partial

from diagnost.document.blocks import Block
from diagnost.document.phrases import exact
from diagnost.errors import InputError
from diagnost.methods.diagnosis import steps_cases, steps_lists, steps_matrix
from diagnost.methods.diagnosis.chances import chance_of
from diagnost.methods.diagnosis.model import DiagnosisStudy, Limits
from diagnost.methods.diagnosis.review import ready
from diagnost.methods.diagnosis.summary import quality_blocks
from diagnost.methods.editor import FormField, Step
from diagnost.tables.values import parse_number


def steps(study: DiagnosisStudy) -> list[Step[DiagnosisStudy]]:
    def quality() -> Sequence[Block]:
        return quality_blocks(ready(study))

    return [
        Step(
            "Faults",
            "List what can be wrong, one fault a row, and how common each is. Then ^t."
            if study.diagnoses
            else "Start here: type each thing that can be wrong, one a row. ^t then goes on to the "
            "signs. Or import a spreadsheet from the ^k menu.",
            grid=steps_lists.faults_grid(study),
            commands=steps_lists.confirmations(study, study.diagnoses),
            result=quality,
        ),
        Step(
            "Signs",
            "List what can be seen or measured. It is yes/no, unless given levels or cuts.",
            grid=steps_lists.signs_grid(study),
            commands=steps_lists.sign_commands(study),
            result=quality,
        ),
        Step(
            "Matrix",
            "How often does each sign show with each fault? Type 0.3, 30% or a word; blank is "
            "as usual. Esc goes to the machine."
            if study.diagnoses and study.signs
            else "The matrix needs faults and signs first: ^b goes back.",
            grid=steps_matrix.matrix_grid(study),
            commands=steps_matrix.matrix_commands(study),
            result=quality,
        ),
        steps_cases.learned_step(study),
        steps_cases.cases_step(study),
        Step("Settings", "Where the verdicts begin. Below is the whole study.", _settings(study)),
    ]


def _settings(study: DiagnosisStudy) -> list[FormField[DiagnosisStudy]]:
    def limit(label: str, name: str, parse: Callable[[str], float]) -> FormField[DiagnosisStudy]:
        field = Limits.model_fields[name]

        def apply(text: str) -> DiagnosisStudy:
            value = parse(text) if text else field.default
            return study.edited(limits=study.limits.edited(**{name: value}))

        value = getattr(study.limits, name)
        shown = f"{exact(round(100 * value, 12))}%" if parse is _chance else exact(value)
        return FormField(label, shown, apply, field.description or "")

    def own(
        label: str, name: str, text: str, parse: Callable[[str], object]
    ) -> FormField[DiagnosisStudy]:
        field = DiagnosisStudy.model_fields[name]
        apply = partial(_with_field, study, name, parse)
        return FormField(label, text, apply, field.description or "")

    return [
        own("Title", "title", study.title, str),
        limit("Decided from", "decided", _chance),
        limit("Likely from", "likely", _chance),
        limit("Least worthwhile check (bits)", "worthwhile", parse_number),
        limit("Poor fit under", "poor_fit", _chance),
        own("Expert's figure, in cases", "expert_weight", exact(study.expert_weight), parse_number),
        own("Note", "note", study.note, str),
    ]


def _with_field(
    study: DiagnosisStudy, name: str, parse: Callable[[str], object], text: str
) -> DiagnosisStudy:
    return study.edited(
        **{name: parse(text) if text else DiagnosisStudy.model_fields[name].default}
    )


def _chance(text: str) -> float:
    try:
        return chance_of(text)
    except ValueError as fault:
        raise InputError(f"{fault}.") from None
