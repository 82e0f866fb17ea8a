"""Gathering the answers: each expert's blind turn, and answers that arrive on a sheet."""

from diagnost.errors import InputError
from diagnost.methods.editor import Call, Command, Done, Ordering
from diagnost.methods.ranking.model import Expert, Ranking
from diagnost.methods.stored import new_id, replaced
from diagnost.text import folded


def is_done(study: Ranking, expert: Expert) -> bool:
    return bool(study.factors) and all(factor.id in expert.answers for factor in study.factors)


def start(study: Ranking) -> Command[Ranking]:
    def run(call: Call) -> Done[Ranking]:
        _check_ready(study)
        if (turn := _next_turn(study)) is None:
            return Done(study, "All have answered. Add an expert, or have one answer again (F6).")
        return Done(study, then=turn)

    return Command("Start meeting", run, hint="Each expert who has not answered takes a turn.")


def again(study: Ranking) -> Command[Ranking]:
    def run(call: Call) -> Done[Ranking]:
        _check_ready(study)
        return Done(study, then=_turn(study, min(call.row, len(study.experts) - 1), go_on=False))

    return Command("Answer again", run, hint="The expert under the cursor takes a new turn.")


def _check_ready(study: Ranking) -> None:
    if len(study.factors) < 2:
        raise InputError("there is nothing to put in order yet.", advice="List the factors first.")
    if not study.experts:
        raise InputError("nobody is on the panel yet.", advice="Type the experts' names first.")


def _next_turn(study: Ranking) -> Command[Ranking] | None:
    waiting = [row for row, expert in enumerate(study.experts) if not is_done(study, expert)]
    return _turn(study, waiting[0], go_on=True) if waiting else None


def _turn(study: Ranking, row: int, *, go_on: bool) -> Command[Ranking]:
    expert, factors = study.experts[row], study.factors

    def run(call: Call) -> Done[Ranking]:
        ranks = [float(rank) for rank in call.answers["order"].split(",")]
        given = [len(ranks) + 1 - rank for rank in ranks] if study.scale == "scores" else ranks
        answers = {factor.id: answer for factor, answer in zip(factors, given, strict=True)}
        changed = study.edited(experts=replaced(study.experts, row, expert.edited(answers=answers)))
        then = _next_turn(changed) if go_on else None
        return Done(changed, "" if then else "The answers are in. See them under Result.", then)

    asked = study.question or "Which matter most?"
    names = [factor.caption() for factor in factors]
    ordering = Ordering("order", f"{expert.caption()}: {asked}", names)
    return Command(f"{expert.caption()}'s turn", run, ordering)


def joined(study: Ranking, new: Ranking) -> Ranking:
    """The study with the answers of `new`. Factors and experts are matched by name."""
    factors = {folded(factor.name): factor for factor in study.factors if factor.name}
    experts = {folded(expert.name): expert for expert in study.experts}
    if new.scale != study.scale and any(expert.answers for expert in study.experts):
        raise InputError(
            f"the sheet holds {new.scale}, but the answers so far are {study.scale}.",
            advice="Import it as a study of its own.",
        )
    ids = {}
    for factor in new.factors:
        ids[factor.id] = factors.setdefault(folded(factor.name), factor.edited(id=new_id("f"))).id
    people, seen = {}, set()
    for expert in new.experts:
        # Two rows of one sheet are two people, even under one name.
        key = expert.id if folded(expert.name) in seen else folded(expert.name)
        seen.add(key)
        known = experts.get(key) or expert.edited(id=new_id("e"))
        answers = {ids[factor]: answer for factor, answer in expert.answers.items()}
        experts[key] = known.edited(answers=answers, weight=expert.weight or known.weight)
        people[expert.id] = known.id
    assessors = [
        each.edited(id=new_id("a"), answers={people[e]: rank for e, rank in each.answers.items()})
        for each in new.assessors
    ]
    return study.edited(
        question=study.question or new.question,
        scale=new.scale,
        factors=list(factors.values()),
        experts=list(experts.values()),
        assessors=assessors or study.assessors,
    )
