"""A life study in plain words: the verdict, the plot, the tables, and the working."""

from collections.abc import Sequence
from datetime import date

from diagnost.document.blocks import Block, Details, Heading, Paragraph, Table, Verdict
from diagnost.document.phrases import MISSING, exact, figure, percent, sentence
from diagnost.methods.life import wording
from diagnost.methods.life.analysis import Fitted, Lives, analyse
from diagnost.methods.life.log_summary import log_blocks, log_working
from diagnost.methods.life.model import Life
from diagnost.methods.life.parts import Part
from diagnost.methods.life.pictures import parts_plot, probability_plot
from diagnost.methods.life.wording import age, age_label, bounds_label, span
from diagnost.methods.life.working import working


def summarize(study: Life, today: date) -> list[Block]:
    result = analyse(study)
    lives = result.lives
    if result.upkeep is None:
        assert lives is not None
        return [_verdict(study, lives), *_body(study, lives), Details(working(study, lives))]
    blocks, details = log_blocks(study, result.upkeep), log_working(study)
    if lives and lives.fitted:
        blocks += [Heading("The times between failures, as a life sample")]
        blocks += _curve_blocks(study, lives, lives.fitted)
        details += working(study, lives)
    return [*blocks, Details(details)]


def answers(study: Life) -> list[Block]:
    """Only the replacement age and the reliabilities; without a curve, the whole summary."""
    lives = analyse(study).lives
    if lives is None or lives.fitted is None:
        return summarize(study, date.min)
    blocks: list[Block] = [_reliabilities(study, lives, lives.fitted)]
    if not study.repairable:
        blocks.insert(0 if study.failure_cost else 1, _replacement(study, lives.fitted))
    return blocks


def _verdict(study: Life, lives: Lives) -> Verdict:
    only = {"group": study.group, "mode": study.mode}
    scope = [f'{what} "{name}"' for what, name in only.items() if name]
    left_out = sum(record.count for record in study.records if record.excluded)
    census = wording.census(lives.sample) + (f", {left_out:,} left out" if left_out else "")
    census = sentence(": ".join(filter(None, (", ".join(scope), census))))
    fitted = lives.fitted
    if fitted is None:
        return Verdict(f"No curve is fitted: {lives.no_curve}. {census}.", "warn")
    figures = (
        f"10% fail by {age(study, fitted.b10.value)} (B10), and the mean life is "
        f"{age(study, fitted.mean.value)}. {census}."
    )
    if lives.groups_differ:
        return Verdict(f"{wording.comparison(study, lives)} Taken together, {figures}", "warn")
    if fitted.misfits:
        name = wording.NAMES[fitted.curve.family]
        return Verdict(f"The {name} curve does not fit well. By it, {figures}", "warn")
    return Verdict(f"{wording.HEADLINES[fitted.pattern]} {figures}")


def _body(study: Life, lives: Lives) -> list[Block]:
    blocks: list[Block] = []
    if lives.fitted:
        blocks += _curve_blocks(study, lives, lives.fitted)
    elif known := wording.without_curve(study, lives):
        blocks.append(Paragraph(known))
    if lives.groups:
        note = "" if lives.groups_differ else wording.comparison(study, lives)
        groups: list[Block] = [*parts_plot(study, "The groups", lives.groups)]
        groups.append(_parts_table(study, "Group", lives.groups, note))
        together = Heading("All groups together")
        blocks = [*groups, together, *blocks] if lives.groups_differ else blocks + groups
    if lives.modes:
        note = "Each mode is fitted with the failures of the others as suspensions."
        blocks += parts_plot(study, "The failure modes", lives.modes)
        blocks.append(_parts_table(study, "Mode", lives.modes, note))
    if lives.fitted and (study.failure_cost or not lives.groups_differ):
        blocks.append(_replacement(study, lives.fitted))
        if lives.groups_differ:
            pooled = "That is for the groups mixed as here. Analyse one group for its own age."
            blocks.append(Paragraph(pooled, "warn"))
    return blocks + ([_life_table(study, lives)] if lives.table else [])


def _curve_blocks(study: Life, lives: Lives, fitted: Fitted) -> list[Block]:
    sample = lives.sample
    about = f"{wording.choice(study, fitted, sample)} {wording.fit_verdict(fitted, sample)}"
    return [
        probability_plot(study, lives, fitted),
        Paragraph(wording.meaning(study, fitted)),
        Paragraph(about, "warn" if fitted.misfits else "plain"),
        *(Paragraph(text, "warn") for text in wording.cautions(study, lives).values()),
        _figures(study, fitted),
        _reliabilities(study, lives, fitted),
    ]


def _figures(study: Life, fitted: Fitted) -> Table:
    named = {
        age_label(study, "B10: 10% have failed"): fitted.b10,
        age_label(study, "Median life"): fitted.median,
        age_label(study, "Mean life"): fitted.mean,
    } | {sentence(wording.PARAMETERS[name]): each for name, each in fitted.parameters.items()}
    note = "By maximum likelihood."
    if study.estimator == "rank-regression":
        note = "By rank regression of time on rank. The bounds are those of the likelihood."
    elif fitted.rank_lines:
        line = wording.parameters_of(fitted.rank_lines.time_on_rank)
        note += f" On Weibull paper, regressing time on rank gives {line}."
    rows = [(name, figure(each.value), span(each)) for name, each in named.items()]
    return Table("Life", ("Figure", "Estimate", bounds_label(study)), rows, (1, 2), note)


def _reliabilities(study: Life, lives: Lives, fitted: Fitted) -> Table:
    usual = fitted.curve.life([0.01, 0.05, 0.2, 0.5, 0.8]).tolist()
    ages = study.ages or sorted({float(f"{each:.1e}") for each in usual if 0 < each < 1e300})
    rows = []
    for each in ages:
        share = fitted.reliability(each)
        beyond = "beyond the data" if each > lives.sample.oldest else ""
        bounds = f"{percent(share.low)} to {percent(share.high)}"
        rows.append((f"{each:,.10g}", percent(share.value), bounds, beyond))
    head = (age_label(study), "Still working", bounds_label(study), "")
    width = 4 if any(row[3] for row in rows) else 3
    return Table("Reliability", head[:width], [row[:width] for row in rows], (0, 1, 2))


def _parts_table(study: Life, what: str, parts: Sequence[Part], note: str) -> Table:
    names = next((list(part.parameters) for part in parts if part.parameters), [])
    rows = []
    for part in parts:
        values = [figure(part.parameters[n].value) if part.parameters else MISSING for n in names]
        b10 = (figure(part.b10.value), span(part.b10)) if part.b10 else (MISSING, MISSING)
        counts = (f"{part.sample.failures:,}", f"{part.sample.suspensions:,}")
        rows.append((part.name, *counts, *values, *b10))
    head = (what, "Failed", "Running", *map(sentence, names), "B10", bounds_label(study))
    return Table(f"By {what.lower()}", head, rows, range(1, len(head)), note)


def _replacement(study: Life, fitted: Fitted) -> Block:
    if all(each.age is None for each in fitted.replacements):
        why = "at these costs" if fitted.pattern == "wear-out" else "without marked wear"
        return Paragraph(f"There is no best replacement age: {why}, run each unit until it fails.")
    doubt = "" if fitted.pattern == "wear-out" else " This holds only if they do wear out."
    first = fitted.replacements[0]
    if len(fitted.replacements) == 1 and first.age is not None:
        return Paragraph(
            f"Replace at {age(study, first.age)}. With a planned replacement at "
            f"{exact(first.planned_cost)} and a failure at {exact(first.failure_cost)}, that costs "
            f"{figure(first.cost_rate)} per {study.unit or 'unit of age'}, {percent(first.saving)} "
            f"less than running to failure; {percent(first.failed_first)} fail sooner.{doubt}"
        )
    rows = [
        (
            f"{exact(each.failure_cost)} × planned",
            "never" if each.age is None else figure(each.age),
            percent(each.saving),
            percent(each.failed_first),
        )
        for each in fitted.replacements
    ]
    head = ("If a failure costs", age_label(study, "Replace at"), "Saving", "Fail sooner")
    note = f"Give the planned cost and the failure cost for your own case.{doubt}"
    return Table("Best replacement age", head, rows, (1, 2, 3), note)


def _life_table(study: Life, lives: Lives) -> Table:
    sample = lives.sample
    rows = [
        (
            f"{figure(each.start)}–{figure(each.end)}",
            f"{each.at_risk:,}",
            f"{each.failures:,}",
            percent(each.reliability),
            percent(each.unreliability),
            figure(each.density),
            figure(each.hazard),
        )
        for each in lives.table
    ]
    by = " (Turnbull)" if sample.grouped else " (Kaplan–Meier)" if sample.suspensions else ""
    note = f"R still work at the end of the interval{by}, and F have failed."
    head = (age_label(study), "At risk", "Failed", "R", "F", "Density", "Hazard")
    return Table("What was observed", head, rows, range(7), note)
