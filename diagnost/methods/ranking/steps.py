"""The steps of a ranking on the shared screen."""

from collections.abc import Mapping, Sequence
from typing import TypeVar, get_args

from diagnost.document.blocks import Block, Paragraph
from diagnost.document.phrases import counted, exact, listed
from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.editor import Done, GridColumn, GridSpec, Step
from diagnost.methods.forms.grids import (
    Cell,
    entity_grid,
    name_cell,
    number_cell,
    optional_number,
    shown_cell,
)
from diagnost.methods.forms.importing import import_command
from diagnost.methods.forms.settings import Setting, form_of, one_of
from diagnost.methods.ranking import meeting
from diagnost.methods.ranking.model import Assessor, Blanks, Expert, RankedFactor, Ranking, Scale
from diagnost.methods.ranking.sheet import QUESTION, read
from diagnost.methods.stored import Entity, new_id
from diagnost.tables.cells import Workbook

P = TypeVar("P", Expert, Assessor)

_ANSWERS_WIDTH = 60
_READING = (
    Setting(
        "scale",
        "scale",
        "Answers are",
        "ranks: 1 is the most important. scores: high is important.",
        one_of("scale", get_args(Scale)),
    ),
    Setting(
        "blanks",
        "blanks",
        "Blanks",
        "refuse them, drop that expert, or tie them for last place.",
        one_of("way with blanks", get_args(Blanks)),
    ),
)


def steps(study: Ranking) -> list[Step[Ranking]]:
    load = import_command(
        lambda workbook, _: _imported(study, workbook),
        "Add the experts of a sheet, with their answers.",
    )
    return [
        Step(
            "Factors",
            "Type the question, then each factor that might matter, one in a row.",
            form=[QUESTION.field(study)],
            grid=_factors(study),
            commands=[load],
            result=lambda: _progress(study),
        ),
        Step(
            "Experts",
            "Name the experts, then press F5: each orders the factors, unseen by the rest.",
            grid=_experts(study),
            commands=[load, meeting.start(study), meeting.again(study)],
            result=lambda: _progress(study),
        ),
        Step(
            "Answers",
            "Check, type or paste the answers. Ties are allowed, written any way.",
            form=form_of(study, _READING, "scale", "blanks"),
            grid=_answers(study, "experts", Expert, study.factors),
            commands=[load],
        ),
        Step(
            "Competence",
            "Optional. Assessors rank the experts (1 is best), which gives them weights.",
            grid=_answers(study, "assessors", Assessor, study.experts),
        ),
        Step("Result", "Press ^l to carry the leading factors into a screening experiment."),
    ]


def _progress(study: Ranking) -> list[Block]:
    """No result here: it would show the next expert what the others think."""
    waiting = [expert.caption() for expert in study.experts if not meeting.is_done(study, expert)]
    text = f"{counted(len(study.factors), 'factor')}, {counted(len(study.experts), 'expert')}. "
    if len(study.factors) < 2:
        text += "List at least two factors."
    elif len(study.experts) < 2:
        text += "Name at least two experts, under Experts."
    elif waiting:
        text += f"Still to answer: {listed(waiting, most=6)}."
    else:
        text += "All have answered: go on to Result."
    return [Paragraph(text)]


def _factors(study: Ranking) -> GridSpec[Ranking]:
    def blank(_: RankedFactor | None) -> RankedFactor:
        return RankedFactor(id=new_id("f"))

    cells = [name_cell(GridColumn("Factor", 40), study.factors)]
    return entity_grid(study, "factors", cells, blank, Ranking.without_orphans)


def _people(
    study: Ranking, listing: str, model: type[P], width: int, cells: Sequence[Cell[P]]
) -> GridSpec[Ranking]:
    people: Sequence[P] = getattr(study, listing)
    title = listing[:-1].capitalize()

    def blank(_: P | None) -> P:
        return model(id=new_id(listing[0]), name=f"{title} {len(people) + 1}")

    named = list(cells)
    named.insert(0, name_cell(GridColumn(title, width), people))
    return entity_grid(study, listing, named, blank, Ranking.without_orphans)


def _experts(study: Ranking) -> GridSpec[Ranking]:
    hint = "Optional: competence, such as 1 to 2. Give all or none."
    cells: list[Cell[Expert]] = [
        number_cell(GridColumn("Weight", 7, True, hint), "weight"),
        shown_cell(
            GridColumn("Answered", 9),
            lambda expert: "yes" if meeting.is_done(study, expert) else "not yet",
        ),
    ]
    return _people(study, "experts", Expert, 24, cells)


def _answers(
    study: Ranking, listing: str, model: type[P], about: Sequence[Entity]
) -> GridSpec[Ranking]:
    ranks = listing == "assessors" or study.scale == "ranks"

    def cell(subject: Entity) -> Cell[P]:
        def changes(person: P, typed: str) -> Mapping[str, object]:
            answer = optional_number(typed)
            if ranks and answer is not None and not 1 <= answer <= len(about):
                other = ' For scores, set "Answers are" above.' if listing == "experts" else ""
                raise InputError(f"a rank runs from 1 to {len(about)} here.{other}")
            answers = {e.id: answer if e is subject else person.answers.get(e.id) for e in about}
            return {"answers": {key: each for key, each in answers.items() if each is not None}}

        width = max(9, min(len(subject.caption()), _ANSWERS_WIDTH // len(about) - 2))
        column = GridColumn(subject.caption(), width, True, subject.caption())
        return Cell(column, lambda person: exact(person.answers.get(subject.id)), changes)

    return _people(study, listing, model, 12, [cell(subject) for subject in about])


def _imported(study: Ranking, workbook: Workbook) -> Done[Ranking]:
    """The sheet's experts join the panel; one of the same name is replaced."""
    # Blanks come in as they are: the study's own rule then says what to make of them.
    settings = {"blanks": "last"}
    settings |= {"scores": "yes"} if study.scale == "scores" else {}
    try:
        found = read(workbook, Hints(settings=settings))
    except InputError as error:
        if "--scores" in error.advice:
            error.advice = 'Correct the cell. For scores, first set "Answers are" under Answers.'
        error.advice = error.advice.partition(" Or add --")[0]
        raise
    new = found.studies[0]
    return Done(meeting.joined(study, new), " ".join(n for n in found.notices if " as " in n))
