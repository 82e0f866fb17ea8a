from dataclasses import replace
from typing import Annotated, Any

import typer

from diagnost.cli.app import Full, Json, file_command
from diagnost.cli.inputs import Input, day
from diagnost.cli.output import print_blocks, print_json


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


@file_command("life")
def life(
    source: Input,
    distribution: Annotated[
        str | None, _option("NAME", "weibull, exponential, normal, lognormal, weibull3 or best.")
    ] = None,
    age: Annotated[list[str] | None, _option("AGE", "Give the reliability at this age.")] = None,
    planned_cost: Annotated[str | None, _option("C", "The cost of replacing in good time.")] = None,
    failure_cost: Annotated[str | None, _option("C", "The whole cost of a failure.")] = None,
    group: Annotated[str | None, _option("NAME", "Analyse only this group.")] = None,
    mode: Annotated[str | None, _option("NAME", "Analyse only this failure mode.")] = None,
    estimator: Annotated[str | None, _option("NAME", "likelihood or rank-regression.")] = None,
    confidence: Annotated[str | None, _option("P", "Of the bounds; 90% if not given.")] = None,
    failed: Annotated[
        str | None, _option("MARK", "The sheet's marks that mean a failure, such as 1.")
    ] = None,
    as_json: Json = False,
    full: Full = False,
) -> None:
    """Say how long units last, or how often a repairable machine fails."""
    from diagnost.links.linked import result_blocks
    from diagnost.methods.life.figures import figures
    from diagnost.methods.life.model import Life
    from diagnost.methods.life.settings import SETTINGS
    from diagnost.methods.named_settings import with_settings

    if failed is not None:
        source = replace(source, settings={**source.settings, "failed": failed})
    base, study = source.study(Life)
    given = {
        "distribution": distribution,
        "age": ";".join(age) if age else None,
        "planned-cost": planned_cost,
        "failure-cost": failure_cost,
        "group": group,
        "mode": mode,
        "estimator": estimator,
        "confidence": confidence,
    }
    study = with_settings(with_settings(study, SETTINGS, source.settings), SETTINGS, given)
    with source.blamed():
        if as_json:
            print_json(figures(study))
        else:
            print_blocks(result_blocks(base, study, day(None)), full=full)
