"""The steps of a ranking on the shared screen."""

from collections.abc import Callable, Sequence
from typing import Literal, get_args

from diagnost.document.blocks import Block, Paragraph
from diagnost.document.phrases import counted, exact, listed
from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.editor import Call, Command, Done, FormField, GridColumn, GridSpec, Step
from diagnost.methods.ranking import meeting
from diagnost.methods.ranking.model import Assessor, Blanks, Expert, RankedFactor, Ranking, Scale
from diagnost.methods.ranking.sheet import read
from diagnost.methods.stored import Entity, inserted, moved, new_id, removed, replaced
from diagnost.tables.values import parse_number
from diagnost.text import folded

Listing = Literal["factors", "experts", "assessors"]
_NEW: dict[Listing, Callable[[int], Entity]] = {
    "factors": lambda _: RankedFactor(id=new_id("f")),
    "experts": lambda number: Expert(id=new_id("e"), name=f"Expert {number}"),
    "assessors": lambda number: Assessor(id=new_id("a"), name=f"Assessor {number}"),
}


def steps(study: Ranking) -> list[Step[Ranking]]:
    load = Command("Import answers", lambda call: _imported(study, call), opens_sheet=True)
    return [
        Step(
            "Factors",
            "Type the question, then each factor that might matter, one in a row.",
            form=[FormField("Question", study.question, lambda text: study.edited(question=text))],
            grid=_grid(study, "factors", GridColumn("Factor", 40)),
            commands=[load],
            result=lambda: _progress(study),
        ),
        Step(
            "Experts",
            "Name the experts, then press F4: each orders the factors, unseen by the rest.",
            grid=_experts(study),
            commands=[meeting.start(study), meeting.again(study), load],
            result=lambda: _progress(study),
        ),
        Step(
            "Answers",
            "Check, type or paste the answers. Ties are allowed, written any way.",
            form=_reading(study),
            grid=_answers(study, "experts", study.factors),
            commands=[load],
        ),
        Step(
            "Competence",
            "Optional. Assessors rank the experts (1 is best), which gives them weights.",
            grid=_answers(study, "assessors", study.experts),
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


def _reading(study: Ranking) -> list[FormField[Ranking]]:
    return [
        FormField(
            "Answers are",
            study.scale,
            lambda text: study.edited(scale=text),
            "ranks: 1 is the most important. scores: high is important.",
            get_args(Scale),
        ),
        FormField(
            "Blanks",
            study.blanks,
            lambda text: study.edited(blanks=text),
            "refuse them, drop that expert, or tie them for last place.",
            get_args(Blanks),
        ),
    ]


def _grid(
    study: Ranking,
    listing: Listing,
    first: GridColumn,
    more: Sequence[GridColumn] = (),
    text: Callable[[int, int], str] = lambda row, column: "",
    edit: Callable[[int, int, str], Entity] | None = None,
) -> GridSpec[Ranking]:
    """A list of named things, and any further columns, which count from 0."""
    items: Sequence[RankedFactor | Expert | Assessor] = getattr(study, listing)

    def changed(new: Sequence[Entity]) -> Ranking:
        return study.edited(**{listing: new})

    def edited(row: int, column: int, typed: str) -> Ranking:
        if column and edit:
            return changed(replaced(items, row, edit(row, column - 1, typed.strip())))
        others = {folded(item.name) for item in removed(items, row) if item.name}
        if folded(typed) in others:
            raise InputError(f'"{typed}" is on the list already.', advice="Give another name.")
        return changed(replaced(items, row, items[row].edited(name=typed.strip())))

    def move(row: int, by: int) -> tuple[Ranking, int]:
        to = min(max(row + by, 0), len(items) - 1)
        return changed(moved(items, row, to)), to

    return GridSpec(
        columns=[first, *more],
        row_count=len(items),
        text=lambda row, column: text(row, column - 1) if column else items[row].name,
        edit=edited,
        insert=lambda row: changed(inserted(items, row, _NEW[listing](len(items) + 1))),
        remove=lambda row: changed(removed(items, row)).without_orphans(),
        move=move,
    )


def _experts(study: Ranking) -> GridSpec[Ranking]:
    def text(row: int, column: int) -> str:
        expert = study.experts[row]
        if column:
            return "yes" if meeting.is_done(study, expert) else "not yet"
        return exact(expert.weight)

    def edit(row: int, column: int, typed: str) -> Entity:
        return study.experts[row].edited(weight=parse_number(typed) if typed else None)

    more = [
        GridColumn("Weight", 7, True, "Optional: competence, such as 1 to 2. Give all or none."),
        GridColumn("Answered", 9, editable=False),
    ]
    return _grid(study, "experts", GridColumn("Expert", 24), more, text, edit)


def _answers(study: Ranking, listing: Listing, about: Sequence[Entity]) -> GridSpec[Ranking]:
    people: Sequence[Expert | Assessor] = getattr(study, listing)
    ranks = listing == "assessors" or study.scale == "ranks"

    def edit(row: int, column: int, typed: str) -> Entity:
        answers = dict(people[row].answers)
        answers.pop(about[column].id, None)
        if typed:
            answer = answers[about[column].id] = parse_number(typed)
            if ranks and not 1 <= answer <= len(about):
                other = ' For scores, set "Answers are" above.' if listing == "experts" else ""
                raise InputError(f"a rank runs from 1 to {len(about)} here.{other}")
        in_order = {each.id: answers[each.id] for each in about if each.id in answers}
        return people[row].edited(answers=in_order)

    return _grid(
        study,
        listing,
        GridColumn(listing[:-1].capitalize(), 12),
        [GridColumn(each.caption(), 9, True, each.caption()) for each in about],
        lambda row, column: exact(people[row].answers.get(about[column].id)),
        edit,
    )


def _imported(study: Ranking, call: Call) -> Done[Ranking]:
    """The sheet's experts join the panel; one of the same name is replaced."""
    assert call.workbook is not None
    # Blanks come in as they are: the study's own rule then says what to make of them.
    settings = {"blanks": "last"}
    settings |= {"scores": "yes"} if study.scale == "scores" else {}
    found = read(call.workbook, Hints(settings=settings))
    new = found.studies[0]
    return Done(meeting.joined(study, new), " ".join(n for n in found.notices if " as " in n))
