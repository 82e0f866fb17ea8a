"""A factorial's result, in plain words."""

from collections.abc import Iterator
from datetime import date

from diagnost.document.blocks import (
    Block,
    Details,
    Facts,
    Formula,
    Paragraph,
    Span,
    Table,
    Verdict,
)
from diagnost.document.phrases import MISSING, counted, figure, listed, p_value
from diagnost.methods.experiment.measured import term_name, term_names
from diagnost.methods.experiment.model import SIGNS
from diagnost.methods.experiment.run_sheet import input_tables
from diagnost.methods.factorial import plots
from diagnost.methods.factorial.analysis import Analysis, analyse
from diagnost.methods.factorial.equation_view import best_blocks, equations, prediction_blocks
from diagnost.methods.factorial.model import Factorial
from diagnost.methods.factorial.review import doubts

_MOST_ROWS = 63
_FORMULA = Formula(
    "Two-level factorial",
    (
        "X = (x − centre) / half-range, for N settings made n times each",
        "G = largest s² / Σ s²; critical 1 / (1 + (N − 1)/F), F at 0.05/N on n − 1, (N − 1)(n − 1)",
        "Pure error s² = mean of the settings' s², pooled with that of any centre runs",
        "b = Σ X · mean / N; standard error √(s² / (N n)); effect = 2 b; significant at 5%",
        "With unequal replicates or a lost run, b and its error come from least squares",
        "Lack of fit F = n Σ (mean − fitted)² / (N − terms) / s², the mean counted as a term",
        "Curvature t = (centre runs' mean − fitted) / its standard error",
        "No replicates: error = 1.5 median |b| over the |b| < 3.75 median |b|, on terms/3 df",
        "  the verdict then names only terms with p ≤ 1 − 0.95^(1/terms), the simultaneous margin",
    ),
    "Davchev 1992 §3.5; Cochran 1941; Lenth 1989",
)
_SOURCES = {
    "pure error": "from repeated runs",
    "residual": "from the residuals, for want of repeated runs",
    "Lenth": "from the small effects (Lenth), as no run was repeated",
}


def summarize(study: Factorial, today: date) -> list[Block]:
    result = analyse(study)
    warnings = doubts(study, result)
    return [
        _verdict(study, result, doubtful=bool(warnings)),
        *(Paragraph(text, "warn") for text in warnings.values()),
        plots.effects_chart(study, result),
        _coefficients(study, result),
        *_aliases(study, result),
        _checks(result),
        equations(study, result),
        *best_blocks(study, result),
        *(prediction_blocks(study, result) if study.predict_at else ()),
        *([plots.half_normal_plot(study, result)] if not result.data.corners.within_df else ()),
        plots.main_effects_plot(study, result),
        *plots.interaction_plots(study, result),
        Details([*input_tables(study), _settings(result), _FORMULA]),
    ]


def _verdict(study: Factorial, result: Analysis, *, doubtful: bool) -> Verdict:
    response = study.response or "the result"
    if not result.significant:
        return Verdict(
            f"No factor changes {response} by more than the noise. More replicates, or levels "
            "further apart, may show one.",
            "warn",
        )
    first, *rest = result.beyond_doubt or result.significant[:1]
    text = (
        f"{term_name(study, first.term)} {'matters' if result.beyond_doubt else 'may matter'} most"
    )
    text += f" to {response}"
    text += f" (effect {figure(2 * first.value)})"
    factors = [each.term for each in rest if len(each.term) == 1]
    text += f"; then {term_names(study, factors, 4)}." if factors else "."
    if joint := [term_name(study, each.term) for each in rest if len(each.term) > 1]:
        more = f"; and {len(joint) - 3} more" if joint[3:] else ""
        text += f" Acting together: {'; '.join(joint[:3])}{more}."
    if weak := len(result.significant) - 1 - len(rest):
        terms = counted(weak, "more term passes", "more terms pass")
        text += f" {terms} at 5%, but among {len(result.coefficients)} that may be chance."
    if result.adequate is None:
        text += " These runs leave no way to test the model's adequacy."
    else:
        text += f" The model is {'' if result.adequate else 'not '}adequate."
    return Verdict(text, "warn" if doubtful else "good" if result.adequate else "plain")


def _coefficients(study: Factorial, result: Analysis) -> Table:
    largest = sorted(result.coefficients, key=lambda each: each.p)[:_MOST_ROWS]
    rows = [
        (
            term_name(study, each.term),
            figure(each.value, 4),
            figure(each.standard_error),
            figure(each.t),
            "<0.001" if each.p < 0.001 else figure(each.p, 2),
            Span("yes") if each.significant else Span("no", "muted"),
        )
        for each in result.coefficients
        if each in largest
    ]
    note = (
        f"In coded units; an effect is twice its coefficient. The mean is {figure(result.mean, 4)}."
    )
    if len(rows) < len(result.coefficients):
        note += f" The {len(rows)} clearest of {len(result.coefficients)} terms."
    if not result.terms.regular:
        note += " The plan is no regular fraction: any interaction not listed is taken as 0."
    head = ("Term", "Coefficient", "Std error", "t", "p", "Significant")
    return Table("Coefficients", head, rows, range(1, 5), note)


def _aliases(study: Factorial, result: Analysis) -> Iterator[Table]:
    rows = [
        (
            term_name(study, term),
            listed((f"{'−' * (s < 0)}{term_name(study, alias)}" for s, alias in group), most=4),
        )
        for term, group in list(result.terms.aliases.items())[:_MOST_ROWS]
    ]
    if rows:
        note = "Each coefficient is the sum of its term and its aliases; the shortest are shown."
        yield Table("Aliases", ("Term", "Cannot be told from"), rows, note=note)


def _checks(result: Analysis) -> Facts:
    noise, pairs = result.noise, []
    if spread := result.cochran:
        verdict = "alike" if spread.alike else "not alike"
        figures = f"Cochran's G = {figure(spread.g)}, critical {figure(spread.critical)}"
        pairs.append(("Variances", f"{verdict}: {figures}"))
    size = f"s² = {figure(noise.variance)} on {figure(noise.df)} df"
    pairs.append(("Noise", f"{size}, {_SOURCES[noise.source]}"))
    if fit := result.lack_of_fit:
        figures = f"F = {figure(fit.f)} on {fit.df[0]} and {fit.df[1]} df, {p_value(fit.p)}"
        pairs.append(("Lack of fit", f"{'none' if fit.passed else 'significant'}: {figures}"))
    else:
        why = "every term is kept" if noise.source == "pure error" else "it takes repeated runs"
        pairs.append(("Lack of fit", f"not tested: {why}"))
    if bend := result.curvature:
        figures = f"centre − model = {figure(bend.gap)}, t = {figure(bend.t)}, {p_value(bend.p)}"
        pairs.append(("Curvature", f"{'significant' if bend.significant else 'none'}: {figures}"))
    return Facts(pairs, "Checks")


def _settings(result: Analysis) -> Table:
    points = result.data.corners
    rows = [
        (
            " ".join(SIGNS[int(sign)] for sign in levels),
            str(len(results)),
            figure(float(results.mean()), 5),
            figure(float(results.var(ddof=1)), 4) if len(results) > 1 else MISSING,
            figure(float(fitted), 5),
        )
        for levels, results, fitted in zip(
            points.levels, points.results, result.model.predict(points.levels), strict=True
        )
    ]
    return Table("Settings", ("Levels", "n", "Mean", "s²", "Fitted"), rows, range(1, 5))
