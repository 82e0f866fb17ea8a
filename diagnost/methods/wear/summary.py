"""A wear forecast in plain words: the verdict, the plot, the tables, and the working."""

import math
from datetime import date

from diagnost.document.blocks import Block, Details, Facts, Formula, Paragraph, Span, Table, Text
from diagnost.document.inputs import input_table
from diagnost.document.phrases import MISSING, counted, exact, figure, percent, sentence
from diagnost.methods.wear import wording
from diagnost.methods.wear.analysis import Forecast, forecast
from diagnost.methods.wear.fleet import Fleet, Machine
from diagnost.methods.wear.model import Wear
from diagnost.methods.wear.pictures import trend_plot
from diagnost.methods.wear.wording import TRENDS, age, labelled, span, with_span

_MOST_MACHINES = 100
_MOST_READINGS = 1500
_SOURCE = "Davchev 1992; Zhuk & Malyshev 2007"


def summarize(study: Wear, today: date) -> list[Block]:
    found = forecast(study)
    blocks: list[Block] = [
        wording.verdict(study, found),
        trend_plot(study, found),
        Paragraph(wording.basis(study, found)),
        *(Paragraph(text, "warn") for text in wording.cautions(study, found).values()),
    ]
    if not found.never:
        blocks.append(_trends(study, found))
    if found.fleet:
        blocks.append(_fleet(study, found, found.fleet))
    if len(found.machines) > 1:
        blocks.append(_machines(study, found))
    elif (alone := found.alone) and not alone.passed and not found.never:
        blocks.append(Paragraph(f"By the next inspection, {_risk(study)}."))
    return [*blocks, Details([_settings(study), _readings(study), *_formulas(study, found)])]


def _risk(study: Wear) -> str:
    return f"the limit is passed with a probability of {percent(study.risk)}"


def _trends(study: Wear, found: Forecast) -> Table:
    rows = []
    for each in filter(None, (found.fitted, found.other)):
        life = each.life(found.changes.allowed(), study.confidence)
        name = sentence(TRENDS[each.trend]) + (" (used)" if each is found.fitted else "")
        value = "never" if math.isinf(life.value) else figure(life.value)
        rows.append((name, figure(each.coefficient), figure(each.exponent), value, span(life)))
    head = (
        "Trend",
        "a",
        "m",
        labelled("Life", study.age_unit),
        f"{percent(study.confidence)} interval",
    )
    note = f"Go by the {TRENDS[found.fitted.trend]}; the other is a check on it." * (len(rows) > 1)
    if len(found.machines) > 1:
        note += " This is the typical machine. For one of yours, go by its own row below."
    return Table("Change = a · ageᵐ", head, rows, (1, 2, 3, 4), note.strip())


def _fleet(study: Wear, found: Forecast, fleet: Fleet) -> Facts:
    lives = f"{fleet.count:,}, each at its own rate, with m = {figure(fleet.exponent)}"
    if not found.machines:
        lives = f"{fleet.count:,} readings name no machine, so each is taken as another"
    elif unworn := len(found.machines) - fleet.count:
        lives += f"; {unworn:,} more show no wear"
    pairs = [
        ("Machines", lives),
        ("Mean life", f"{with_span(study, fleet.mean)}: for planning spares"),
        ("Life at the mean rate", f"{age(study, fleet.life_at_mean_rate)}: for comparison only"),
        ("One in ten is worn by (B10)", with_span(study, fleet.b10)),
        ("First inspection", f"by {age(study, fleet.first_inspection)}, when {_risk(study)}"),
    ]
    return Facts(pairs, "The fleet")


def _machines(study: Wear, found: Forecast) -> Table:
    urgent = sorted(found.machines, key=lambda m: (not m.passed, m.next_inspection - m.age))
    rows = [_machine_row(machine) for machine in urgent[:_MOST_MACHINES]]
    interval = f"{percent(study.confidence)} interval"
    head = ("Machine", "Age", "Reading", "Life", interval, "Remaining", "Inspect by")
    some = f"The first {len(rows)} of {len(urgent):,}. " if len(urgent) > len(rows) else ""
    seen = " One that is past it has the life that its readings show."
    note = f"{some}By the inspection, {_risk(study)}.{seen if urgent[0].passed else ''}"
    title = "Each machine, most urgent first" + (
        f" (ages in {study.age_unit})" * bool(study.age_unit)
    )
    return Table(title, head, rows, range(1, 7), note)


def _machine_row(machine: Machine) -> list[Text]:
    row: list[Text] = [machine.name or MISSING, figure(machine.age), figure(machine.reading, 4)]
    if math.isinf(machine.life.value):
        return [*row, "never", span(machine.life), MISSING, MISSING]
    row += [figure(machine.life.value), span(machine.life)]
    if machine.passed:
        return [*row, Span("past it", "bad"), MISSING]
    due = machine.next_inspection <= machine.age
    inspect = Span("now", "warn") if due else figure(machine.next_inspection)
    return [*row, figure(machine.remaining.value), inspect]


def _settings(study: Wear) -> Facts:
    given = {
        "Limit": (study.limit, study.unit),
        "When new": (study.new_value, study.unit),
        "Running-in until": (study.running_in, study.age_unit),
        "Exponent m, as given": (study.exponent, ""),
    }
    pairs = [
        (name, f"{exact(v)} {unit}".strip()) for name, (v, unit) in given.items() if v is not None
    ]
    return Facts(pairs, "Inputs")


def _readings(study: Wear) -> Table:
    """A row for each machine, or else for each age."""
    readings = [r for r in study.readings if r.age is not None and r.value is not None]
    named = len({reading.machine for reading in readings}) > 1
    lines: dict[str, list[str]] = {}
    for each in sorted(readings[:_MOST_READINGS], key=lambda reading: reading.age or 0):
        text = exact(each.value) + (" (left out)" if each.excluded else "")
        key = each.machine if named else exact(each.age)
        lines.setdefault(key, []).append(f"{text} at {exact(each.age)}" if named else text)
    at, read = labelled("Age", study.age_unit), labelled("Reading", study.unit)
    head = ("Machine", f"{read} at {at[0].lower()}{at[1:]}") if named else (at, read)
    rows = [(key, "; ".join(texts)) for key, texts in lines.items()]
    return input_table("Readings", head, rows, _MOST_READINGS, len(readings))


def _formulas(study: Wear, found: Forecast) -> list[Block]:
    fitted, changes = found.fitted, found.changes
    allowed = figure(changes.allowed() - fitted.start, 6)
    how = "least squares of ln I on ln t" if fitted.trend == "power" else "least squares of I on t"
    how += " with m given," if study.exponent and fitted.trend == "power" else ""
    lines = [
        f"I = a · tᵐ is the change from the new value; by {how} on "
        f"{counted(fitted.used, 'reading')}, "
        f"a = {figure(fitted.coefficient, 6)} and m = {figure(fitted.exponent, 6)}",
        f"life = ᵐ√(L / a), with L = {allowed}, the change that reaches the limit",
        "From one reading I at age t: remaining life = t · (ᵐ√(L / I) − 1)",
        "Interval: where the trend's confidence band meets the limit (Fieller 1954)",
        "Next inspection: where the one-sided band for a new reading meets it",
        "Outliers: Grubbs' two-sided test at 5%, among the readings of one age",
    ]
    if len(changes.names) > 1:
        lines.append("The band comes from leaving out each machine in turn (jackknife)")
    if fitted.line.widened > 1:
        lines.append(
            "Successive readings are correlated, so the variances are multiplied by "
            f"(1 + r)/(1 − r) = {figure(fitted.line.widened)}"
        )
    blocks: list[Block] = [Formula("Trend and life", lines, _SOURCE)]
    if found.fleet:
        last = found.bend and fitted.trend == "power"
        readings = "its last reading, as the trend bends" if last else "all its readings"
        lines = [
            f"Each machine has its own a, from {readings}; m is the slope within machines"
            if found.machines
            else "Each reading I at age t gives a life of t · ᵐ√(L / I)",
            "mean = Σ life / n;  B10 = exp(μ − 1.282 · s), with μ and s those of ln life",
            "first inspection = exp(μ − t(risk; n − 1) · √(s² · (1 + 1/n) + the error due to m))",
        ]
        blocks.append(Formula("The fleet", lines, _SOURCE))
    return blocks
