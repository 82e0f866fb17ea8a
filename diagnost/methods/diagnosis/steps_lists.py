"""The desk's lists of faults and of signs."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from diagnost.document.phrases import exact, listed
from diagnost.errors import InputError
from diagnost.methods.diagnosis import edits
from diagnost.methods.diagnosis.answers import askable, sign_named
from diagnost.methods.diagnosis.chances import YES_NO
from diagnost.methods.diagnosis.model import Diagnosis, DiagnosisStudy, Sign
from diagnost.methods.editor import Call, Command, Done, GridColumn, GridSpec, Question
from diagnost.methods.stored import moved
from diagnost.tables.values import parse_number, yes_or_no
from diagnost.text import folded

Item = Diagnosis | Sign
Edit = Callable[..., DiagnosisStudy]
DRAFT_MARK = "? "
_NO_MORE = "(no third sign)"
_DRAFT_HINT = "A ? marks drafted figures: edit one, or confirm them with F4."


@dataclass(frozen=True)
class _Field:
    name: str
    column: GridColumn
    parse: Callable[[str], object] = str


def _amount(text: str) -> float:
    if (amount := parse_number(text)) < 0:
        raise InputError(f"it is {text}, but it cannot be negative.")
    return amount


def _flag(text: str) -> bool:
    if (flag := yes_or_no(text)) is None:
        raise InputError(f'"{text}" is neither yes nor no.')
    return flag


def _levels(text: str) -> list[str]:
    return [
        level.strip() for level in re.split(";" if ";" in text else "[,/]", text) if level.strip()
    ]


def _cuts(text: str) -> list[float]:
    if re.fullmatch(r"-?[1-9]\d*,\d+", text):
        raise InputError(
            f'"{text}" could be one cut or two.',
            advice=f"Write {text.replace(',', '.')} or {text.replace(',', '; ')}.",
        )
    parts = re.split(r"[;/]|,?\s+", text)
    if len(parts) == 1 and (text.count(",") > 1 or "." in text):
        parts = text.split(",")
    return [parse_number(part) for part in parts if part]


def _text_field(name: str, title: str, width: int, hint: str) -> _Field:
    return _Field(name, GridColumn(title, width, hint=hint))


def _number_field(name: str, title: str, hint: str) -> _Field:
    return _Field(name, GridColumn(title, max(6, len(title)), True, hint), _amount)


def _flag_field(name: str, title: str, hint: str) -> _Field:
    return _Field(name, GridColumn(title, len(title), hint=hint, choices=("yes", "no")), _flag)


_FAULT_FIELDS = (
    _text_field("name", "Fault", 24, 'What is wrong. One may be "No fault".'),
    _number_field("prior", "How common", "A share, count or rate: they are scaled to add up to 1."),
    _text_field("remedy", "Remedy", 18, "What to do about it."),
    _number_field("repair_cost", "Repair cost", "Optional: what the remedy costs."),
    _number_field("miss_cost", "Miss cost", "Optional: what it costs if it is left unrepaired."),
    _flag_field("no_fault", "No fault", "Yes for the row that stands for a machine with no fault."),
)
_SIGN_FIELDS = (
    _text_field("name", "Sign", 22, "A few words for what is seen."),
    _number_field("cost", "Minutes", "How long the check takes."),
    _Field("levels", GridColumn("Levels", 16, hint="Such as: low; normal; high"), _levels),
    _text_field("unit", "Unit", 5, "With a unit, the technician can type a reading."),
    _Field("cuts", GridColumn("Cuts", 8, hint="Readings that part the levels: 10; 20"), _cuts),
    _text_field("question", "Question", 24, "What the technician is asked."),
    _text_field("how", "How to check", 24, "Where, with what, and in which state."),
    _text_field("warning", "Safety warning", 20, "Shown before the check."),
    _flag_field("evident", "Complaint", "Yes if it is noticed without a check: offered first."),
    _number_field("weight", "Weight", "1, or less where it repeats what other signs tell."),
)
_FIGURES = ("prior", "repair_cost", "miss_cost", "cost", "weight")


def marked(item: Item) -> str:
    return DRAFT_MARK * item.drafted + item.caption()


def _cell(item: Item, field: _Field) -> str:
    value = getattr(item, field.name)
    if isinstance(value, bool):
        return "yes" * value
    if isinstance(value, tuple):
        return "; ".join(part if isinstance(part, str) else exact(part) for part in value)
    if isinstance(value, str):
        return DRAFT_MARK * (item.drafted and field.name == "name") + value
    return exact(value)


def _edit(
    study: DiagnosisStudy, items: Sequence[Item], row: int, field: _Field, text: str
) -> DiagnosisStudy:
    item = items[row]
    if field.name == "name":
        text = text.removeprefix(DRAFT_MARK * item.drafted)
        if text and any(folded(o.name) == folded(text) for o in items if o is not item):
            raise InputError(f'there is a "{text}" already.', advice="Give this one another name.")
    if field.name == "levels":
        return edits.set_levels(study, item.id, _levels(text) or YES_NO)
    if field.name == "cuts":
        return _with_cuts(study, item.id, _cuts(text))
    value = field.parse(text) if text else type(item).model_fields[field.name].default
    changes = {field.name: value} | ({"drafted": False} if field.name in _FIGURES else {})
    if isinstance(item, Diagnosis) and field.name == "name" and folded(text) == "no fault":
        changes["no_fault"] = True
    return _editor(item)(study, item.id, **changes)


def _with_cuts(study: DiagnosisStudy, sign_id: str, cuts: Sequence[float]) -> DiagnosisStudy:
    sign = study.sign(sign_id)
    if sign and sign.threshold:
        raise InputError(
            f'its cut point follows the study "{sign.threshold.study}".',
            advice="Change that study, or untie the sign with ^l.",
        )
    return edits.set_cuts(study, sign_id, cuts)


def _editor(item: Item) -> Edit:
    return edits.edit_diagnosis if isinstance(item, Diagnosis) else edits.edit_sign


def _grid(
    study: DiagnosisStudy, name: str, fields: Sequence[_Field], add: Edit, remove: Edit
) -> GridSpec[DiagnosisStudy]:
    items: Sequence[Item] = getattr(study, name)
    columns = [field.column for field in fields]
    if any(item.drafted for item in items):
        columns[0] = GridColumn(columns[0].title, columns[0].width, hint=_DRAFT_HINT)
    return GridSpec(
        columns,
        len(items),
        lambda row, column: _cell(items[row], fields[column]),
        lambda row, column, text: _edit(study, items, row, fields[column], text.strip()),
        partial(add, study),
        lambda row: remove(study, items[row].id),
        lambda row, by: (study.edited(**{name: moved(items, row, row + by)}), row + by),
    )


def faults_grid(study: DiagnosisStudy) -> GridSpec[DiagnosisStudy]:
    return _grid(study, "diagnoses", _FAULT_FIELDS, edits.add_diagnosis, edits.remove_diagnosis)


def signs_grid(study: DiagnosisStudy) -> GridSpec[DiagnosisStudy]:
    return _grid(study, "signs", _SIGN_FIELDS, edits.add_sign, edits.remove_sign)


def confirmations(
    study: DiagnosisStudy, items: Sequence[Item | None], *, by_column: bool = False
) -> list[Command[DiagnosisStudy]]:
    """`items` holds what each row, or each column, of the grid stands for."""
    everything: list[Item] = [*study.diagnoses, *study.signs]

    def one(call: Call) -> Done[DiagnosisStudy]:
        place = call.column if by_column else call.row
        item = items[place] if place < len(items) else None
        if item is None or not item.drafted:
            raise InputError("Move to something that is marked with a ? first.")
        return Done(_editor(item)(study, item.id, drafted=False))

    def every(call: Call) -> Done[DiagnosisStudy]:
        diagnoses = tuple(each.edited(drafted=False) for each in study.diagnoses)
        signs = tuple(each.edited(drafted=False) for each in study.signs)
        return Done(study.edited(diagnoses=diagnoses, signs=signs), "All drafts are confirmed.")

    if not any(item.drafted for item in everything):
        return []
    return [
        Command("Confirm", one, hint="Accept the drafted figures under the cursor"),
        Command("Confirm all", every, hint="Accept every drafted figure"),
    ]


def sign_commands(study: DiagnosisStudy) -> list[Command[DiagnosisStudy]]:
    commands = confirmations(study, study.signs)
    joined = {part for sign in study.signs for part in sign.joins}
    free = [sign.caption() for sign in askable(study) if sign.id not in joined]
    measured = [sign.caption() for sign in askable(study) if sign.measured]
    if len(free) > 1:
        questions = [
            Question("first", "Sign", free[0], choices=free),
            Question("second", "and sign", free[1], choices=free),
        ]
        if len(free) > 2:
            questions.append(Question("third", "and, if need be", choices=[_NO_MORE, *free]))
        hint = "Signs that depend on each other become one, whose levels are their combinations."
        commands.append(Command("Join signs", partial(_join, study), questions, hint))
    if len(measured) > 1:
        questions = [
            Question("first", "Reading", measured[0], choices=measured),
            Question("second", "divided by", measured[1], choices=measured),
            Question("cuts", "Cuts", hint="the ratios that part its levels: 0.1; 1"),
        ]
        hint = "A sign that is worked out from two readings."
        commands.append(Command("Add a ratio", partial(_ratio, study), questions, hint))
    return commands


def _parts(study: DiagnosisStudy, call: Call) -> list[Sign]:
    names = [call.answers.get(key, _NO_MORE) for key in ("first", "second", "third")]
    parts = [sign_named(study, name) for name in names if name != _NO_MORE]
    if len({part.id for part in parts}) < len(parts):
        raise InputError("Choose different signs.")
    return parts


def _join(study: DiagnosisStudy, call: Call) -> Done[DiagnosisStudy]:
    parts = _parts(study, call)
    return Done(
        edits.join_signs(study, [part.id for part in parts]),
        f"Joined {listed(part.caption() for part in parts)}. Correct the combinations in the "
        "last columns of the matrix. Deleting the joined sign parts them again.",
    )


def _ratio(study: DiagnosisStudy, call: Call) -> Done[DiagnosisStudy]:
    top, bottom = _parts(study, call)
    if not (cuts := _cuts(call.answers["cuts"])):
        raise InputError("Give at least one cut.")
    return Done(
        edits.add_ratio(study, top.id, bottom.id, cuts), "Fill in its column of the matrix."
    )
