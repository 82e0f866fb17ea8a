"""A threshold study's result, in plain words."""

from datetime import date

from diagnost.document.blocks import Block, Details, Facts, Formula, Paragraph, Table, Text, Verdict
from diagnost.document.phrases import counted, exact, figure, percent, sentence
from diagnost.methods.threshold import evidence, pictures
from diagnost.methods.threshold.analysis import Result, analyse, by_every_rule, sensitivity
from diagnost.methods.threshold.model import RULES, STATES, Rule, Threshold
from diagnost.methods.threshold.review import doubts
from diagnost.methods.threshold.rules import Decision
from diagnost.methods.threshold.wording import (
    described,
    digits_for,
    effect_of_fault,
    in_thousand,
    when_to_act,
)

_MOST_READINGS_LISTED = 1000
_FORMULA = Formula(
    "Decision rules",
    (
        "f₁, F₁: sound machines.  f₂, F₂: faulty ones.  P₂: fault share, P₁ = 1 − P₂",
        "false alarm = P₁ · (1 − F₁(x₀));  miss = P₂ · F₂(x₀)",
        "(F and 1 − F change places when the fault lowers the reading)",
        "risk = Ca · false alarm + Cm · miss, each cost net of the right decision's",
        "minimum risk:  f₂/f₁ = Ca·P₁ / (Cm·P₂)",
        "minimum errors:  f₂/f₁ = P₁ / P₂",
        "maximum likelihood:  f₂ = f₁",
        "minimax:  Ca · (1 − F₁) = Cm · F₂",
        "Neyman–Pearson:  1 − F₁ = α",
    ),
    "Birger, Technical Diagnostics (1978); Zhuk & Malyshev 2007",
)


def summarize(study: Threshold, today: date) -> list[Block]:
    result = analyse(study)
    return [
        *_verdict(study, result),
        pictures.densities_plot(study, result),
        *pictures.close_up(study, result),
        _errors(result.best),
        _rules(study, result),
        pictures.risk_plot(study, result),
        _sensitivity(result),
        *_readings(study, result),
        Details([_inputs(study, result), *_listed_readings(result), _FORMULA]),
    ]


def limit_blocks(study: Threshold) -> list[Block]:
    """The limit and its picture. Like the next, it is quick enough to follow every keystroke."""
    result = analyse(study)
    return [*_verdict(study, result), pictures.densities_plot(study, result), _errors(result.best)]


def rule_blocks(study: Threshold) -> list[Block]:
    result = analyse(study)
    return [
        *_verdict(study, result),
        _rules(study, result),
        pictures.risk_plot(study, result),
        _sensitivity(result),
    ]


def reading_blocks(study: Threshold) -> list[Block]:
    result = analyse(study)
    return [*_verdict(study, result), *_readings(study, result)]


def _verdict(study: Threshold, result: Result) -> list[Block]:
    best, rule = result.best, RULES[result.rule]
    warnings = [Paragraph(finding.message, "warn") for finding in doubts(study, result)]
    if best.limit is None:
        text = (
            f"There is no limit: by {rule}, it is best {best.policy} to act, whatever the reading. "
            f"The risk is then {figure(best.risk)} per machine."
        )
    else:
        of = f'the reading of "{study.quantity}"' if study.quantity else "the reading"
        text = (
            f"Act when {of} is {when_to_act(best, result.problem, study.unit)} ({rule}). "
            f"{effect_of_fault(result.problem)} "
            f"Of 1,000 machines, {in_thousand(best.false_alarm)} are stopped for nothing and "
            f"{in_thousand(best.miss)} run on with the fault; the risk is {figure(best.risk)} "
            "per machine, in the unit of the costs."
        )
    blocks: list[Block] = [Verdict(text, "warn" if warnings or best.limit is None else "plain")]
    if best.other_limits:
        main = figure(best.limit, digits_for(result.problem))
        said = (
            f"One limit is not enough, because the spreads differ: {main} separates the two "
            "populations, but the wider one takes over again further out."
        )
        blocks.append(Paragraph(said))
    if result.in_use:
        blocks.append(Paragraph(_beside_the_best(study, result.in_use, best)))
    return [*blocks, *warnings, *(Paragraph(said, "muted") for said in result.assumptions)]


def _beside_the_best(study: Threshold, in_use: Decision, best: Decision) -> str:
    limit = f"{exact(in_use.limit)} {study.unit}".strip()
    text = f"The limit in use, {limit}, has a risk of {figure(in_use.risk)}"
    return f"{text}: {figure(in_use.risk / best.risk)} times as much." if best.risk else f"{text}."


def _errors(best: Decision) -> Table:
    def share(value: float, of: str = "") -> str:
        return f"{in_thousand(value)} in 1,000 {of}".strip()

    rows = [
        (name, figure(joint), share(joint), figure(rate), share(rate, state))
        for name, joint, rate, state in (
            ("False alarm", best.false_alarm, best.false_alarm_rate, "sound"),
            ("Miss", best.miss, best.miss_rate, "faulty"),
        )
    ]
    return Table("Errors", ("Error", "Of all", "That is", "Rate", "That is"), rows, (1, 3))


def _rule_name(rule: Rule, study: Threshold) -> str:
    name = sentence(RULES[rule])
    return f"{name}, {percent(study.alpha)}" if rule == "neyman_pearson" else name


def _rules(study: Threshold, result: Result) -> Table:
    named = {
        _rule_name(rule, study) + (" (used)" if rule == result.rule else ""): decision
        for rule, decision in by_every_rule(result).items()
    }
    if result.in_use:
        named["Limit in use"] = result.in_use
    rows = [
        (name, when_to_act(d, result.problem), *map(figure, (d.false_alarm, d.miss, d.risk)))
        for name, d in named.items()
    ]
    note = (
        "False alarms and misses are shares of all machines; Neyman–Pearson's "
        f"{percent(study.alpha)} is a share of the sound ones. Risk is mean cost per machine."
    )
    head = ("Rule", "Act", "False alarm", "Miss", "Risk")
    return Table("The five rules", head, rows, (2, 3, 4), note)


def _sensitivity(result: Result) -> Table:
    rows = [
        (v.change, when_to_act(v.best, result.problem), figure(v.best.risk), figure(v.risk_if_kept))
        for v in sensitivity(result)
    ]
    head = ("If", "Best to act", "Least risk", "Risk at our limit")
    note = "Only the ratio of the costs moves the limit. Where the two risks are close, the guess "
    return Table("If the guesses are wrong", head, rows, (2, 3), note + "matters little.")


def _readings(study: Threshold, result: Result) -> list[Block]:
    if not any(result.readings.values()):
        return []
    errors = evidence.counted_errors(result, result.best)
    pairs: list[tuple[str, Text]] = [
        (
            f"{sentence(state)} fit",
            f"{described(fit.distribution)}; {'accepted' if fit.fits else 'does not fit'} "
            f"(A² = {figure(fit.anderson_darling)}, 1% point {figure(fit.critical)})",
        )
        for state, fit in result.fits.items()
    ]
    pairs += [
        ("False alarms", f"{errors.false_alarms:,} of {counted(errors.sound, 'sound reading')}"),
        ("Misses", f"{errors.misses:,} of {counted(errors.faulty, 'faulty reading')}"),
    ]
    if interval := evidence.bootstrap_interval(result):
        digits = digits_for(result.problem)
        span = f"{figure(interval.low, digits)} to {figure(interval.high, digits)} {study.unit}"
        lacking = f", {interval.without_limit} with no limit" if interval.without_limit else ""
        how = f"95%, {evidence.RESAMPLES} bootstrap resamples{lacking}"
        pairs.append(("Interval of the limit", f"{span.strip()} ({how})"))
    blocks: list[Block] = [Facts(pairs, "On the readings"), pictures.fit_plot(study, result)]
    roc = evidence.roc_curve(result)
    return [*blocks, pictures.roc_plot(roc, errors)] if roc else blocks


def _inputs(study: Threshold, result: Result) -> Facts:
    def cost(net: float, gross: float | None, correct: float) -> str:
        if gross is None:
            return f"{exact(net)} (assumed)"
        return f"{exact(gross)} − {exact(correct)} = {exact(net)}" if correct else exact(net)

    problem = result.problem
    origin = " (of the readings)" if result.share_counted else " (assumed)"
    pairs: list[tuple[str, Text]] = [
        ("Reading", ", ".join(filter(None, (study.quantity, study.unit))) or "not named"),
        *(
            (
                f"{sentence(state)} machines",
                described(distribution) + (" (fitted)" if state in result.fits else ""),
            )
            for state, distribution in result.distributions.items()
        ),
        ("Fault share P₂", f"{problem.fault_share:.6g}{'' if study.fault_share else origin}"),
        ("Miss cost Cm", cost(problem.miss_cost, study.miss_cost, study.catch_cost)),
        ("Alarm cost Ca", cost(problem.alarm_cost, study.alarm_cost, study.pass_cost)),
        ("Rule", _rule_name(result.rule, study)),
    ]
    if result.best.limit is not None:
        pairs.append(("Limit x₀, unrounded", f"{result.best.limit:.8g}"))
    return Facts(pairs, "Inputs")


def _listed_readings(result: Result) -> list[Block]:
    pairs: list[tuple[str, Text]] = [
        (
            f"{sentence(state)} ({len(values):,})",
            "; ".join(map(exact, sorted(values)))
            if len(values) <= _MOST_READINGS_LISTED
            else f"from {exact(min(values))} to {exact(max(values))}; export the study for all",
        )
        for state in STATES
        if (values := result.readings[state])
    ]
    return [Facts(pairs, "Readings")] if pairs else []
