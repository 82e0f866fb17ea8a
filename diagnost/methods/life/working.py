"""What an auditor needs to redo a life study: the inputs, the rival curves and the formulas."""

from collections import Counter

from diagnost.document.blocks import Block, Formula, Table
from diagnost.document.inputs import input_table
from diagnost.document.phrases import MISSING, exact, figure, p_value, percent, sentence
from diagnost.methods.life.analysis import Fitted, Lives
from diagnost.methods.life.fitting import CLEARLY_BETTER
from diagnost.methods.life.model import Life
from diagnost.methods.life.wording import NAMES, age_label, parameters_of
from diagnost.stats.lifetimes.curve import Family

_MOST_RECORDS = 1500
_MOST_POSITIONS = 40
_BOOK = "Meeker & Escobar, Statistical Methods for Reliability Data (1998)"
_CURVES: dict[Family, str] = {
    "weibull": "R(t) = exp(−(t/T)ᵇ);  mean = T · Γ(1 + 1/b)",
    "weibull3": "R(t) = exp(−((t − t₀)/T)ᵇ) from t₀ on;  mean = t₀ + T · Γ(1 + 1/b)",
    "exponential": "R(t) = exp(−λt);  mean = 1/λ",
    "normal": "R(t) = 1 − Φ((t − μ)/σ)",
    "lognormal": "R(t) = 1 − Φ((ln t − μ)/σ);  mean = exp(μ + σ²/2)",
}


def working(study: Life, lives: Lives) -> list[Block]:
    blocks: list[Block] = [] if study.repairable else [_records(study)]
    fitted = lives.fitted
    if fitted is None:
        line = "mean life ≥ 2 · running time / χ²(confidence; 2 · failures + 2)"
        return [*blocks, Formula("Without a curve", [line], _BOOK)]
    if 0 < len(lives.points.ranks) <= _MOST_POSITIONS:
        blocks.append(_positions(study, lives))
    blocks += [_rivals(lives, fitted), _likelihood(lives, fitted), _paper(lives, fitted)]
    if found := lives.comparison:
        lines = [
            f"χ² = 2 · (Σ ln L of each group − ln L of all) = {figure(found.chi2, 4)}, with "
            f"{found.degrees_of_freedom} degrees of freedom: {p_value(found.p)}",
            "The ratio's bounds join the two B10's own, in squares of their logarithms.",
        ]
        blocks.append(Formula("Groups", lines, f"{_BOOK}; Zou & Donner 2008"))
    if not study.repairable:
        line = "t minimises (planned cost · R(t) + failure cost · F(t)) / ∫₀ᵗ R"
        blocks.append(Formula("Replacement age", [line], "Barlow & Hunter 1960"))
    return blocks


def _records(study: Life) -> Table:
    """The ages that share a fate make one row, so that a hundred units take a few lines."""
    records = [record for record in study.records if record.time is not None]
    alike: dict[tuple[str, str, str], Counter[str]] = {}
    for record in sorted(records[:_MOST_RECORDS], key=lambda record: record.time or 0):
        fate = "failed" if record.failed else "still running"
        key = (record.group, f"{fate}, left out" if record.excluded else fate, record.mode)
        name = f" [{record.name}]" if record.name else ""
        alike.setdefault(key, Counter())[record.written_time() + name] += record.count
    rows = [
        (*key, "; ".join(age if count == 1 else f"{age} (×{count})" for age, count in ages.items()))
        for key, ages in sorted(alike.items())
    ]
    head = ("Group", "State", "Mode", age_label(study))
    return input_table("Inputs", head, rows, _MOST_RECORDS, len(records))


def _positions(study: Life, lives: Lives) -> Table:
    points = zip(lives.points.ages, lives.points.ranks, lives.points.shares, strict=True)
    rows = [(exact(age), figure(rank, 4), percent(share)) for age, rank, share in points]
    return Table("Points of the plot", (age_label(study), "Rank j", "F"), rows, (0, 1, 2))


def _rivals(lives: Lives, fitted: Fitted) -> Table:
    rows = []
    for family, name in NAMES.items():
        found = fitted.fits.get(family)
        if found is None:
            rows.append((sentence(name), "no maximum of the likelihood", MISSING, MISSING))
            continue
        scores = (f"{found.log_likelihood:.2f}", f"{found.aicc(lives.sample.units):.2f}")
        rows.append((sentence(name), parameters_of(found.curve, 5), *scores))
    note = (
        f"Lower AICc is better. Weibull yields only to a curve that leads by more than "
        f"{CLEARLY_BETTER} and has the higher likelihood."
    )
    return Table("The curves tried", ("Curve", "Parameters", "ln L", "AICc"), rows, (2, 3), note)


def _likelihood(lives: Lives, fitted: Fitted) -> Formula:
    factor = "1/(6r)" if fitted.curve.family == "exponential" else "3/(2r)"
    lines = [
        f"{_CURVES[fitted.curve.family]};  R(B10) = 0.9",
        "ln L = Σ ln f(failure) + Σ ln R(suspension) + Σ ln(R(start) − R(end))",
        f"AICc = 2k − 2 ln L + 2k(k + 1)/(n − k − 1), with n = {lives.sample.units} units",
        f"Bounds: all curves with 2 · (max ln L − ln L) ≤ χ²(confidence; 1) · (1 + {factor}), "
        f"with r = {lives.sample.failures} failures",
    ]
    if (test := fitted.test) and test.simulations:
        lines.append(
            f"Fit: Cramér–von Mises W² = {figure(test.statistic)}, against {test.simulations} "
            f"samples drawn from the curve, suspended alike and fitted anew: {p_value(test.p)}"
        )
    elif test:
        lines.append(
            f"Fit: G² = {figure(test.statistic)} against a free probability in each interval, "
            f"with {test.degrees_of_freedom} degrees of freedom: {p_value(test.p)}"
        )
    return Formula("Maximum likelihood", lines, _BOOK)


def _paper(lives: Lives, fitted: Fitted) -> Formula:
    lines = [
        "F is Turnbull's estimate at the end of each interval"
        if lives.sample.grouped
        else "F = (j − 0.3)/(n + 0.4);  j grows by "
        "(n + 1 − previous j)/(1 + units from this one on)"
    ]
    if found := fitted.rank_lines:
        lines += [
            f"ln t regressed on ln(−ln(1 − F)): {parameters_of(found.time_on_rank, 5)}",
            f"ln(−ln(1 − F)) regressed on ln t: {parameters_of(found.rank_on_time, 5)}",
            f"r² = {figure(found.r_squared)}",
        ]
    lines += [
        "Intervals: the data's own, or 1 + 3.322 · log₁₀(failures), rounded up",
        "density = fall of R / Δt;  hazard = failures / (mean number at risk · Δt)",
    ]
    return Formula("Weibull paper and the observed table", lines, "Johnson 1964; Davchev 1992")
