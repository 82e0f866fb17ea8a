from dataclasses import replace
from typing import Annotated

from diagnost.cli.app import Full, Json, file_command, option
from diagnost.cli.inputs import Input
from diagnost.cli.output import print_json, print_result


@file_command("life")
def life(
    source: Input,
    distribution: Annotated[
        str | None, option("NAME", "weibull, exponential, normal, lognormal, weibull3 or best.")
    ] = None,
    age: Annotated[list[str] | None, option("AGE", "Give the reliability at this age.")] = None,
    planned_cost: Annotated[str | None, option("C", "The cost of replacing in good time.")] = None,
    failure_cost: Annotated[str | None, option("C", "The whole cost of a failure.")] = None,
    group: Annotated[str | None, option("NAME", "Analyse only this group.")] = None,
    mode: Annotated[str | None, option("NAME", "Analyse only this failure mode.")] = None,
    estimator: Annotated[str | None, option("NAME", "likelihood or rank-regression.")] = None,
    confidence: Annotated[str | None, option("P", "Of the bounds; 90% if not given.")] = None,
    failed: Annotated[
        str | None, option("MARK", "The sheet's marks that mean a failure, such as 1.")
    ] = None,
    as_json: Json = False,
    full: Full = False,
) -> None:
    """Say how long units last, or how often a repairable machine fails."""
    from diagnost.methods.forms.settings import with_settings
    from diagnost.methods.life.figures import figures
    from diagnost.methods.life.model import Life
    from diagnost.methods.life.settings import SETTINGS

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
            print_result(base, study, full=full)
