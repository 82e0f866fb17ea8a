"""Editing what stands around the rows: the header, limits, scales and added columns."""

import re
from collections.abc import Callable
from functools import partial

from diagnost.document.blocks import Block, Paragraph
from diagnost.document.phrases import counted, exact, sentence
from diagnost.errors import InputError
from diagnost.methods.editor import Call, Command, Done, FormField, GridColumn, GridSpec, Step
from diagnost.methods.fmea.analysis import limits_for
from diagnost.methods.fmea.model import ASPECTS, Aspect, Fmea, Row, Scales, starter_scales
from diagnost.methods.fmea.record import scale_tables
from diagnost.methods.fmea.standing import standings
from diagnost.methods.fmea.summary import verdict
from diagnost.methods.fmea.wording import rate_text
from diagnost.methods.stored import Stored, free_id, inserted, moved, removed, replaced
from diagnost.tables.values import parse_number

_ONE_IN = re.compile(r"\s*1\s*(?:in|/|:)\s*(.+)", re.IGNORECASE)
_THOUSANDS = re.compile(r"\d{1,3}(?:,\d{3})+")
_STEP_FIELDS = ("", "label", "criterion", "rate")


def setup_steps(study: Fmea) -> list[Step[Fmea]]:
    return [_header(study), _limits(study), *(_scale(study, a) for a in ASPECTS), _columns(study)]


def page_of(aspect: Aspect | None) -> int:
    """The place of a scale among the steps."""
    return 2 + ASPECTS.index(aspect or "severity")


def _number(text: str) -> float | None:
    # These are counts and hours, in which "15,000" can only be fifteen thousand.
    return (
        parse_number(text.replace(",", "") if _THOUSANDS.fullmatch(text) else text)
        if text
        else None
    )


def _whole(text: str) -> object:
    return int(text) if text.isdecimal() and len(text) < 10 else text


def _field(
    study: Fmea, part: str, name: str, label: str, parse: Callable[[str], object] = str
) -> FormField[Fmea]:
    model: Stored = getattr(study, part)
    value = getattr(model, name)
    return FormField(
        label,
        value if isinstance(value, str) else exact(value),
        lambda text: study.edited(**{part: model.edited(**{name: parse(text)})}),
        type(model).model_fields[name].description or "",
    )


def _verdict(study: Fmea) -> list[Block]:
    return [verdict(study, standings(study))] if study.rows else []


def _header(study: Fmea) -> Step[Fmea]:
    form = [
        FormField("Title", study.title, lambda text: study.edited(title=text)),
        FormField(
            "Studies a",
            study.subject,
            partial(_with_subject, study),
            "Scales that are still the starter ones change with it.",
            ("design", "process"),
        ),
        *(_field(study, "header", name, sentence(name)) for name in vars(study.header)),
        FormField("Note", study.note, lambda text: study.edited(note=text), "For the report."),
    ]
    return Step("Header", "The title block of the report.", form, result=partial(_verdict, study))


def _with_subject(study: Fmea, subject: str) -> Fmea:
    edited, top = study.edited(subject=subject), study.scales.top
    untouched = study.scales == starter_scales(study.subject, top)
    return edited.edited(scales=starter_scales(edited.subject, top)) if untouched else edited


def _limits(study: Fmea) -> Step[Fmea]:
    form = [
        FormField(
            "Ratings run from 1 to",
            str(study.scales.top),
            partial(with_top, study),
            "Another length brings the starter criteria and limits; ^z takes it back.",
        ),
        _field(study, "limits", "risk", "Risk: RPN above", _whole),
        _field(study, "limits", "unclear", "Unclear: RPN above", _whole),
        _field(study, "limits", "single", "Flag a rating above", _whole),
        _field(study, "service", "units", "Units in service", _number),
        _field(study, "service", "hours", "Hours run by all units", _number),
        _field(study, "service", "design_life", "Design life, hours", _number),
        _field(study, "scales", "origin", "Source of the scales"),
    ]
    guide = "Where risk begins, and the field experience that occurrence is checked against."
    return Step("Limits", guide, form, result=partial(_verdict, study))


def with_top(study: Fmea, text: str) -> Fmea:
    if text not in map(str, range(2, 11)):
        raise InputError(f'a scale ends at a number from 2 to 10, not at "{text}".')
    top = int(text)
    above = [row for row in study.rows if _highest(row) > top]
    if above:
        raise InputError(
            f"{counted(len(above), 'row is', 'rows are')} rated above {top}, first of them "
            f'"{above[0].caption()}".',
            advice="Rate them again first.",
        )
    return study.edited(scales=starter_scales(study.subject, top), limits=limits_for(top))


def _highest(row: Row) -> int:
    return max(rated.rating(aspect) or 0 for rated in (row, *row.actions) for aspect in ASPECTS)


def _rate(text: str) -> float | None:
    one_in = _ONE_IN.fullmatch(text)
    count = _number(one_in[1].strip()) if one_in else None
    return 1 / count if count else parse_number(text) if text else None


def _scale(study: Fmea, aspect: Aspect) -> Step[Fmea]:
    steps = study.scales.of(aspect)

    def text(at: int, column: int) -> str:
        step = steps[at]
        return (str(at + 1), step.label, step.criterion, rate_text(step.rate))[column]

    def edit(at: int, column: int, typed: str) -> Fmea:
        field = _STEP_FIELDS[column]
        step = steps[at].edited(**{field: _rate(typed) if field == "rate" else typed})
        scales = study.scales.edited(**{aspect: replaced(steps, at, step)})
        return study.edited(scales=_credited(scales, study))

    def restore(_: Call) -> Done[Fmea]:
        starter = starter_scales(study.subject, study.scales.top)
        scales = study.scales.edited(**{aspect: starter.of(aspect)})
        is_whole = all(scales.of(each) == starter.of(each) for each in ASPECTS)
        return Done(study.edited(scales=starter if is_whole else scales))

    columns = [
        GridColumn("", 2, numeric=True, editable=False),
        GridColumn("Step", 12, hint="A word or two."),
        GridColumn("Criterion", 36, hint="When this rating applies."),
        GridColumn("Failure rate", 14, True, "Within the design life: 1 in 2,000, or 0.05%."),
    ]
    return Step(
        sentence(aspect),
        f"Say in your team's words when each {aspect} rating applies.",
        grid=GridSpec(columns[: 4 if aspect == "occurrence" else 3], len(steps), text, edit),
        commands=[Command("Starter criteria", restore, hint="In place of these")],
        result=lambda: scale_tables(study, [aspect]),
    )


def _credited(scales: Scales, study: Fmea) -> Scales:
    """A report must not pass the team's criteria off as ours."""
    starter = starter_scales(study.subject, scales.top).origin
    is_ours = bool(starter) and scales.origin == starter
    return scales.edited(origin="The team's, adapted from diagnost's.") if is_ours else scales


def _columns(study: Fmea) -> Step[Fmea]:
    names = study.extra_columns

    def renamed(at: int, name: str | None) -> Fmea:
        if name == "" or (name != names[at] and name in names):
            raise InputError("each column needs a name of its own.")
        rows = tuple(_with_column_renamed(row, names[at], name) for row in study.rows)
        kept = removed(names, at) if name is None else replaced(names, at, name)
        return study.edited(extra_columns=kept, rows=rows)

    grid = GridSpec(
        [GridColumn("Name", 30, hint="Deleting a column deletes its cells too.")],
        len(names),
        text=lambda at, _: names[at],
        edit=lambda at, _, name: renamed(at, name),
        insert=lambda at: study.edited(extra_columns=inserted(names, at, free_id("Column", names))),
        remove=lambda at: renamed(at, None),
        move=lambda at, step: (study.edited(extra_columns=moved(names, at, at + step)), at + step),
    )
    told = Paragraph("They stand at the right of the worksheet, and are exported with it.")
    return Step("Columns", "Add columns of your own.", grid=grid, result=lambda: [told])


def _with_column_renamed(row: Row, old: str, new: str | None) -> Row:
    if old not in row.extra:
        return row
    cells = ((new if name == old else name, text) for name, text in row.extra.items())
    return row.edited(extra={name: text for name, text in cells if name is not None})
