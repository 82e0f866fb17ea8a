from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from diagnost.cli.app import Force, Full, Json, Output, file_command
from diagnost.cli.inputs import Input, day, named_values
from diagnost.cli.output import notice, print_blocks, print_json, print_result
from diagnost.errors import InputError

if TYPE_CHECKING:
    from diagnost.methods.experiment.model import Experiment
    from diagnost.store.model import KnowledgeBase

E = TypeVar("E", bound="Experiment")

Rounds = Annotated[
    list[str] | None,
    typer.Option(
        "--round", metavar="TERMS", help="A round's terms, by name or number: 2,3 or 2*3."
    ),
]
Automatic = Annotated[bool, typer.Option("--automatic", help="Pass over the stored rounds.")]
Aim = Annotated[str | None, typer.Option(metavar="max|min|VALUE", help="Find the best corner.")]
At = Annotated[
    list[str] | None, typer.Option(metavar="FACTOR=VALUE", help="Predict at these settings.")
]
PlanKind = Annotated[str, typer.Option(metavar="screening|factorial", help="The kind of plan.")]
Runs = Annotated[int | None, typer.Option(metavar="N", help="How many different runs.")]
Replicates = Annotated[int | None, typer.Option(metavar="N", help="How often each is made.")]
CentreRuns = Annotated[int | None, typer.Option(metavar="N", help="Runs with all factors midway.")]
Seed = Annotated[int | None, typer.Option(metavar="N", help="The same seed gives the same plan.")]


@file_command("screen", flags=["response"])
def screen(
    source: Input,
    rounds: Rounds = None,
    automatic: Automatic = False,
    as_json: Json = False,
    full: Full = False,
) -> None:
    """Find the few of many factors that dominate, from a short two-level experiment."""
    from diagnost.methods.screening.facts import facts
    from diagnost.methods.screening.model import Screening
    from diagnost.methods.screening.picking import typed_terms, with_round

    base, study = _finished(source, Screening)
    with source.blamed():
        study = study.edited(rounds=()) if rounds or automatic else study
        for text in rounds or ():
            study = with_round(study, typed_terms(study, text))
        if as_json:
            print_json(facts(study))
        else:
            print_result(base, study, full=full)


@file_command("factorial", flags=["response"])
def factorial(
    source: Input, aim: Aim = None, at: At = None, as_json: Json = False, full: Full = False
) -> None:
    """Model how a few factors act, alone and together, from a two-level factorial."""
    from diagnost.methods.factorial.facts import facts
    from diagnost.methods.factorial.model import Factorial
    from diagnost.methods.factorial.sheet import typed_aim
    from diagnost.methods.factorial.steps import with_setting

    base, study = _finished(source, Factorial)
    study = study.edited(aim=typed_aim(aim)) if aim else study
    study = study.edited(predict_at={}) if at else study
    for name, value in named_values(at, "--at", commas=True).items():
        study = with_setting(study, study.factor_named(name), value)
    with source.blamed():
        if as_json:
            print_json(facts(study))
        else:
            print_result(base, study, full=full)


def _finished(source: Input, model: type[E]) -> "tuple[KnowledgeBase, E]":
    """Here a sheet is meant to be complete, so a blank result is refused by its cell."""
    from diagnost.text import choose

    source = replace(source, settings={"missing": "refuse", **source.settings})
    kind = model.model_fields["kind"].default
    loaded = source.load(kind)
    base, wanted = loaded.base, source.settings.get("response")
    studies = base.all_of(model)
    if studies and not source.study_id:
        if loaded.imported:
            return base, studies[0]
        if wanted:
            responses = [study.response for study in studies]
            return base, studies[choose(wanted, responses, "response", where=source.file.name)]
    picked = source.pick(base, kind)
    return base, next(study for study in studies if study is picked)


@file_command("plan")
def plan(
    source: Input,
    output: Output,
    kind: PlanKind = "screening",
    runs: Runs = None,
    replicates: Replicates = None,
    centre_runs: CentreRuns = None,
    seed: Seed = None,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Plan an experiment, and write its run sheet: .xlsx, .csv, or .html to print.

    FILE is a knowledge base, or a sheet of factors with the columns name, low, high and unit.
    """
    from diagnost.methods.experiment.planning import Wishes, describe_plan, planned
    from diagnost.store.disk import write_file
    from diagnost.text import choose

    kinds = ("screening", "factorial")
    study = _to_plan(source, kinds[choose(kind, kinds, "kind of plan", where="--kind")])
    told = {"runs": runs, "replicates": replicates, "centre_runs": centre_runs, "seed": seed}
    given = {name: number for name, number in told.items() if number is not None}
    with source.blamed():
        if given or all(run.result is not None or run.lost for run in study.runs):
            fresh = type(study).checked(id=study.id, title=study.title, response=study.response)
            wishes = Wishes(**{"runs": study.usual_runs} | given)
            study = planned(fresh.edited(factors=study.factors), wishes)
        else:
            notice("This study has a plan with runs still to make: that is the one written.")
        about = describe_plan(study)
    if output.exists() and (not force or output.samefile(source.file)):
        advice = "It may hold results. Choose another name, or replace it with --force."
        raise InputError("that file is there already.", where=str(output), advice=advice)
    write_file(output, _run_sheet(study, output.suffix.lower()))
    notice(f"Wrote {output}" + ("." if study.seed is None else f", drawn with seed {study.seed}."))
    if as_json:
        factors = [factor.label for factor in study.factors]
        rows = [[run.levels[factor.id] for factor in study.factors] for run in study.runs]
        print_json({"kind": study.kind, "seed": study.seed, "factors": factors, "plan": rows})
    else:
        print_blocks(about)


def _to_plan(source: Input, kind: str) -> "Experiment":
    """A study of that kind; or else a new one, of the factors that lead in the study before it."""
    from diagnost.links.experiments import leading_factors
    from diagnost.methods.experiment.model import Experiment
    from diagnost.methods.factorial.model import Factorial
    from diagnost.methods.screening.model import Screening

    model = Screening if kind == "screening" else Factorial
    base = _with_factors(source, kind)
    road = [kind, "screening", "ranking", "factorial"]
    held = [each for each in road if any(study.kind == each for study in base.studies)]
    study = source.pick(base, *(road if source.study_id or not held else held[:1]))
    if isinstance(study, model):
        return study
    fresh = model(id=kind, title=study.title)
    if isinstance(study, Experiment):
        fresh = fresh.edited(response=study.response, factors=study.factors)
        if not (isinstance(study, Screening) and study.has_results):
            return fresh
    notice(f'The factors are those that lead in "{study.caption()}".')
    with source.blamed():
        return fresh.edited(factors=leading_factors(study))


def _with_factors(source: Input, kind: str) -> "KnowledgeBase":
    from diagnost.store.sources import UnknownKind

    try:
        return source.load(kind, "ranking").base
    except UnknownKind:
        pass
    try:
        return source.load(kind).base
    except InputError as error:
        error.advice += "\nTo plan, a row for each factor is enough, under Factor, Low and High."
        raise


def _run_sheet(study: "Experiment", ending: str) -> bytes:
    from diagnost.methods.experiment.run_sheet import printable_sheet, run_sheets
    from diagnost.tables.writing import write_workbook

    if ending not in (".html", ".htm"):
        return write_workbook(run_sheets(study), ending)
    from diagnost.report.page import render_page

    blocks = printable_sheet(study)
    return render_page("Run sheet", blocks, product=study.title, today=day(None)).encode()
