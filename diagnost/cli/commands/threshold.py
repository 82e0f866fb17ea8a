from typing import TYPE_CHECKING, Annotated

from diagnost.cli.app import Full, Json, file_command, option
from diagnost.cli.inputs import Input
from diagnost.cli.output import notice, print_json, print_result
from diagnost.errors import InputError

if TYPE_CHECKING:
    from diagnost.methods.threshold.model import Threshold

_EXAMPLE = (
    "--sound normal:10,2 --faulty normal:20,3 --fault-share 0.1 --miss-cost 20 --alarm-cost 1"
)


@file_command("threshold", optional=True)
def threshold(
    source: Input,
    sound: Annotated[
        str | None,
        option("DIST", "Sound machines: normal:MEAN,SD, lognormal:MU,SIGMA, weibull:SHAPE,SCALE."),
    ] = None,
    faulty: Annotated[str | None, option("DIST", "Faulty machines, in the same form.")] = None,
    fault_share: Annotated[str | None, option("P", "The share that is faulty: 0.1, 10%.")] = None,
    miss_cost: Annotated[str | None, option("C", "Leaving a faulty machine running.")] = None,
    alarm_cost: Annotated[str | None, option("C", "Stopping a sound machine.")] = None,
    catch_cost: Annotated[str | None, option("C", "Stopping a faulty machine.")] = None,
    pass_cost: Annotated[str | None, option("C", "Leaving a sound machine running.")] = None,
    rule: Annotated[
        str | None,
        option(
            "NAME", "minimum-risk, minimum-errors, maximum-likelihood, minimax, neyman-pearson."
        ),
    ] = None,
    alpha: Annotated[str | None, option("P", "Neyman–Pearson: the cap on false alarms.")] = None,
    fit: Annotated[str | None, option("NAME", "For readings: normal, lognormal, weibull.")] = None,
    limit_in_use: Annotated[str | None, option("X", "Today's limit, to compare with.")] = None,
    unit: Annotated[str | None, option("TEXT", "The unit of the reading.")] = None,
    as_json: Json = False,
    full: Full = False,
) -> None:
    """Find the reading at which to stop a machine.

    From a study, a sheet of labelled readings, or the flags alone. Flags override a file's values.
    """
    from diagnost.methods.threshold.model import Threshold
    from diagnost.store.model import KnowledgeBase

    if source.path is None and not (sound and faulty):
        raise InputError(
            "give a file, or both --sound and --faulty.",
            advice=f"For example: diagnost threshold {_EXAMPLE}",
        )
    base, study = (
        source.study(Threshold) if source.path else (KnowledgeBase(), Threshold(id="threshold"))
    )
    study = _overridden(
        study,
        sound=sound,
        faulty=faulty,
        fault_share=fault_share,
        miss_cost=miss_cost,
        alarm_cost=alarm_cost,
        catch_cost=catch_cost,
        pass_cost=pass_cost,
        rule=rule,
        alpha=alpha,
        fit=fit,
        limit_in_use=limit_in_use,
        unit=unit,
    )
    with source.blamed():
        if as_json:
            _print_figures(study)
        else:
            print_result(base, study, full=full)


def _overridden(study: "Threshold", **flags: str | None) -> "Threshold":
    from diagnost.methods.forms.settings import with_settings
    from diagnost.methods.threshold.settings import SETTINGS, split_cap

    if flags["rule"]:
        flags["rule"], cap = split_cap(flags["rule"])
        flags["alpha"] = flags["alpha"] or cap
    given = {field.replace("_", "-"): text for field, text in flags.items()}
    return with_settings(study, SETTINGS, given)


def _print_figures(study: "Threshold") -> None:
    from diagnost.methods.threshold import analysis, evidence
    from diagnost.methods.threshold.review import doubts

    result = analysis.analyse(study)
    warnings = [finding.message for finding in doubts(study, result)]
    for line in (*warnings, *result.assumptions):
        notice(line)
    roc = evidence.roc_curve(result)
    has_readings = any(result.readings.values())
    print_json(
        vars(result.best)
        | {state: vars(each) for state, each in result.distributions.items()}
        | {
            "policy": result.best.policy,
            "rule": result.rule,
            "fault_share": result.problem.fault_share,
            "miss_cost": result.problem.miss_cost,
            "alarm_cost": result.problem.alarm_cost,
            "rules": analysis.by_every_rule(result),
            "sensitivity": analysis.sensitivity(result),
            "in_use": result.in_use,
            "counted": evidence.counted_errors(result, result.best) if has_readings else None,
            "roc_area": roc.area if roc else None,
            "interval": evidence.bootstrap_interval(result),
            "warnings": warnings,
            "assumptions": result.assumptions,
        }
    )
