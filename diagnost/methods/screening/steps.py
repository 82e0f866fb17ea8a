"""The steps of a screening on the shared screen."""

from collections.abc import Sequence

import numpy as np

from diagnost.document.phrases import counted
from diagnost.errors import InputError
from diagnost.methods.editor import Command, Done, Question, Step
from diagnost.methods.experiment.measured import measured
from diagnost.methods.experiment.planning import as_runs
from diagnost.methods.experiment.steps import save_command, shared_steps
from diagnost.methods.screening.analysis import analyse, picked_terms
from diagnost.methods.screening.model import Screening
from diagnost.methods.screening.picking import typed_terms, with_round
from diagnost.methods.screening.rounds import play
from diagnost.methods.screening.scatter_view import next_round
from diagnost.stats.two_level_fit import Term

_TERMS = Question("terms", "Terms", hint="One to three, by number or name: 2, 3 or 2*3.")


def steps(study: Screening) -> list[Step[Screening]]:
    automatic = Command(
        "Go automatic",
        lambda call: Done(study.edited(rounds=()), "The analysis is automatic."),
        hint="Forget the rounds, and accept the automatic analysis.",
    )
    rounds = [
        Command("Take proposal", lambda call: _taken(study, _proposal(study))),
        Command(
            "Pick terms",
            lambda call: _taken(study, typed_terms(study, call.answers["terms"])),
            [_TERMS],
        ),
        automatic,
        Command("Take back", lambda call: Done(study.edited(rounds=study.rounds[:-1]))),
    ]
    add = Command("Add runs", lambda call: _with_extra_runs(study), hint="To tell rivals apart.")
    return [
        *shared_steps(study),
        Step(
            "Rounds",
            "Take the leading terms round by round, or skip this for the automatic result.",
            commands=rounds,
            result=lambda: next_round(study),
        ),
        Step(
            "Result",
            "F4 adds runs to tell rivals apart. ^l carries the factors to a factorial.",
            commands=[add, save_command(study), *([automatic] if study.rounds else [])],
        ),
    ]


def _proposal(study: Screening) -> Sequence[Term]:
    result = analyse(study)
    if result.proposal:
        return result.proposal
    why = "what is left is only pure error." if result.stopped else "no further term stands out."
    raise InputError(why, advice="Go on to Result, or pick terms.")


def _taken(study: Screening, terms: Sequence[Term]) -> Done[Screening]:
    changed = with_round(study, terms)
    # A round that cannot be worked out is refused here, and so never stored.
    play(measured(changed), picked_terms(changed))
    return Done(changed)


def _with_extra_runs(study: Screening) -> Done[Screening]:
    extra = analyse(study).extra_runs
    if not extra:
        raise InputError("there is no rival model, so no further run is needed.")
    runs = as_runs(study, np.array([run.levels for run in extra]))
    # The rounds chose between the rivals without these runs, so the choice is open again.
    changed = study.edited(runs=(*study.runs, *runs), rounds=())
    return Done(changed, f"Added {counted(len(runs), 'run')}. Type their results under Runs.")
