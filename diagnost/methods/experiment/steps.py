"""The steps that screening and factorial studies share: factors, plan and results."""

import secrets
from collections.abc import Sequence
from typing import TypeVar

from diagnost.document.blocks import Block, Paragraph
from diagnost.document.phrases import counted
from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.editor import Call, Command, Done, Download, Question, Step
from diagnost.methods.experiment.grids import factor_grid, run_grid
from diagnost.methods.experiment.joining import joined
from diagnost.methods.experiment.measured import check_factors, planned_levels
from diagnost.methods.experiment.model import Experiment
from diagnost.methods.experiment.planning import Wishes, describe_plan, planned
from diagnost.methods.experiment.reading import read_experiments
from diagnost.methods.experiment.run_sheet import printable_sheet, run_sheets
from diagnost.methods.forms.importing import import_command
from diagnost.methods.forms.settings import TEXT, Setting
from diagnost.tables.cells import Workbook
from diagnost.text import folded

E = TypeVar("E", bound=Experiment)

_RESPONSE = Setting(
    "response",
    "response",
    "Response",
    "What is measured in each run, with its unit: Rebound force (daN).",
    TEXT,
)


def shared_steps(study: E) -> list[Step[E]]:
    load = import_command(
        lambda workbook, _: _imported(study, workbook),
        "A filled-in run sheet, one from elsewhere, or a list of factors.",
    )
    sheet = save_command(study)
    return [
        Step(
            "Factors",
            "Say what is measured, and list the factors with two levels each.",
            form=[_RESPONSE.field(study)],
            grid=factor_grid(study),
            commands=[load],
            result=lambda: _about_factors(study),
        ),
        Step(
            "Plan",
            "F5 saves the run sheet, to print or to fill in."
            if study.runs
            else "Press F6 to make a plan, or F4 if the runs are already in a sheet.",
            grid=run_grid(study, results_first=False),
            commands=[load, sheet, _plan(study)],
            result=lambda: describe_plan(study),
        ),
        Step(
            "Runs",
            'Type each run\'s result ("lost" if it has none), or import the sheet with F4.',
            grid=run_grid(study, results_first=True),
            commands=[load, sheet],
        ),
    ]


def save_command(study: E) -> Command[E]:
    hint = "The run sheet, as xlsx, csv or a page."
    return Command("Save sheet", lambda call: _download(study), hint=hint)


def _about_factors(study: Experiment) -> Sequence[Block]:
    check_factors(study)
    text = f"{counted(len(study.factors), 'factor')}. "
    if unset := sum(factor.minus is None for factor in study.factors):
        text += f"{counted(unset, 'has', 'have')} no levels yet, so the run sheet shows −1 and +1. "
    return [Paragraph(text + "Set the levels boldly apart, but safely. Then go on to Plan.")]


def _plan(study: E) -> Command[E]:
    factorial = study.kind == "factorial"
    size = (
        "Half or a quarter of it gives a fraction."
        if factorial
        else "May be fewer than the factors."
    )
    questions = [
        Question("runs", "Different runs", str(study.usual_runs), size),
        Question("replicates", "Times each", "2" if factorial else "1", "Repeats show the noise."),
        Question("centre_runs", "Centre runs", "0", "All factors midway: shows noise and bends."),
        Question("seed", "Seed", str(secrets.randbelow(9000) + 1000), "Same seed, same plan."),
    ]

    def run(call: Call) -> Done[E]:
        if study.has_results:
            raise InputError(
                "a new plan would discard the results that this study holds.",
                advice="Start a new study, or clear the results first.",
            )
        changed = planned(study, Wishes(**{q.name: _whole(q, call) for q in questions}))
        return Done(changed, f"Planned {counted(len(changed.runs), 'run')}, in random order.")

    return Command("Make plan", run, () if study.has_results else questions)


def _whole(question: Question, call: Call) -> int:
    text = call.answers.get(question.name, question.default).strip() or question.default
    if not text.isdecimal() or len(text) > 15:
        raise InputError(f'"{text}" is not a whole number.', where=question.label)
    return int(text)


def _download(study: Experiment) -> Download:
    planned_levels(study)
    title = f"Run sheet: {study.caption()}"
    return Download(f"{study.id}-runs", title, run_sheets(study), printable_sheet(study))


def _imported(study: E, workbook: Workbook) -> Done[E]:
    found = read_experiments(workbook, Hints(), type(study)).studies
    named = (each for each in found if folded(each.response) == folded(study.response))
    return joined(study, next(named, found[0]))
