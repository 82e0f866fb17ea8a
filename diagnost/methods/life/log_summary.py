"""An up/down log in plain words."""

from diagnost.document.blocks import Block, Facts, Formula, Paragraph, Table, Verdict
from diagnost.document.inputs import input_table
from diagnost.document.phrases import MISSING, counted, exact, figure, p_value, percent
from diagnost.methods.life.model import Life
from diagnost.methods.life.pictures import history_plot
from diagnost.methods.life.repairable import LEVEL, Upkeep
from diagnost.methods.life.wording import age, age_label, bounds_label, span

_MOST_MACHINES = 50
_MOST_RUNS = 300


def trend_sentence(study: Life, log: Upkeep) -> str:
    trend = log.trend
    if trend is None:
        return "The failures are too few to test for a trend."
    if trend.p >= LEVEL:
        return f"The failures show no trend ({p_value(trend.p)})."
    way = "come ever more often" if trend.u > 0 else "grow rarer"
    now = f": the MTBF is now {age(study, log.power_law.mtbf_now)}" if log.power_law else ""
    return f"Failures {way} ({p_value(trend.p)}){now}."


def log_blocks(study: Life, log: Upkeep) -> list[Block]:
    ran = f"{counted(log.failures, 'failure')} in a running time of {age(study, log.up_time)}"
    if not log.failures:
        least = (
            f"There were {ran}. At a constant rate the MTBF is at least "
            f"{age(study, log.mtbf.low)}, with {percent((1 + study.confidence) / 2)} confidence."
        )
        return [Verdict(least)]
    available = f", and availability {percent(log.availability)}" if log.availability else ""
    trending = log.trend is not None and log.trend.p < LEVEL
    worsening = trending and log.trend is not None and log.trend.u > 0
    verdict = (
        f"The mean time between failures (MTBF) is {age(study, log.mtbf.value)}{available}, from "
        f"{ran}. {trend_sentence(study, log)}"
    )
    blocks: list[Block] = [
        Verdict(verdict, "warn" if worsening else "plain"),
        history_plot(study, log),
        _facts(study, log),
    ]
    if trending:
        caution = (
            "With a trend, the times between failures are not a life sample, so no life curve is "
            "fitted. The MTBF and its bounds describe the past, not what is to come."
        )
        blocks.append(Paragraph(caution, "warn"))
    return blocks + ([_machines(study, log)] if len(log.histories) > 1 else [])


def _facts(study: Life, log: Upkeep) -> Facts:
    running = sum(not run.failed for run in study.log if run.up is not None)
    pairs = [
        ("Runs", f"{log.failures:,} failed, {running:,} still running or stopped by plan"),
        ("MTBF", f"{age(study, log.mtbf.value)} ({bounds_label(study)} {span(log.mtbf)})"),
    ]
    if log.mttr is None:
        pairs.append(("Mean time to repair", "unknown: the log has no down times"))
    else:
        repairs = f"{counted(log.repairs, 'repair')} took {age(study, log.down_time)}"
        pairs.append(("Mean time to repair", f"{age(study, log.mttr)} (MTTR; {repairs})"))
        pairs.append(("Availability", percent(log.availability, 4)))
    if log.trend:
        pairs.append(("Laplace test", f"U = {figure(log.trend.u)}, {p_value(log.trend.p)}"))
    if law := log.power_law:
        pairs.append(("Power law", f"β = {figure(law.shape)}, θ = {age(study, law.scale)}"))
    return Facts(pairs)


def _machines(study: Life, log: Upkeep) -> Table:
    worst = sorted(log.histories, key=lambda each: -len(each.failed_at) / (each.up_time or 1))
    rows = [
        (
            each.machine or MISSING,
            figure(each.up_time),
            str(len(each.failed_at)),
            figure(each.up_time / len(each.failed_at)) if each.failed_at else MISSING,
            figure(sum(each.repairs) / len(each.repairs)) if each.repairs else MISSING,
        )
        for each in worst[:_MOST_MACHINES]
    ]
    head = ("Machine", age_label(study, "Up"), "Failures", "MTBF", "MTTR")
    note = f"The worst {len(rows)} of {len(worst):,}." if len(worst) > len(rows) else ""
    return Table("By machine, worst first", head, rows, (1, 2, 3, 4), note)


def log_working(study: Life) -> list[Block]:
    rows = [
        (
            run.machine,
            exact(run.up),
            "failure" if run.failed else "no failure",
            exact(run.down),
            run.note,
        )
        for run in study.log[:_MOST_RUNS]
    ]
    head = ("Machine", age_label(study, "Up"), "Ended in", age_label(study, "Down"), "Note")
    lines = [
        "MTBF = up time / failures;  MTTR = down time / repairs",
        "availability = MTBF / (MTBF + MTTR); planned stops count in neither",
        "Bounds: 2 · up time / χ², with 2r degrees of freedom for r failures; 2r + 2 for the "
        "lower one unless the log ends at a failure",
        "Laplace: U = Σ(tᵢ − T/2) / √(Σ T²/12), for failures at running times tᵢ of a machine "
        "watched until T; a failure at T itself is left out",
        "Power law: failures by t = (t/θ)^β; for one machine β = r / Σ ln(T/tᵢ), and "
        "MTBF now = T/(rβ)",
    ]
    source = "Ascher & Feingold, Repairable Systems Reliability (1984); Crow 1974"
    return [
        input_table("The log", head, rows, _MOST_RUNS, len(study.log)),
        Formula("Repairable machines", lines, source),
    ]
