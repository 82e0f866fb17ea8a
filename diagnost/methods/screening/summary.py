"""A screening's result, in plain words."""

from collections.abc import Iterator, Sequence
from datetime import date

from diagnost.document.blocks import Block, Details, Facts, Formula, Paragraph, Table, Verdict
from diagnost.document.charts import Bar, BarChart
from diagnost.document.phrases import counted, figure, p_value, percent, sentence
from diagnost.document.spans import words_of
from diagnost.methods.experiment.measured import term_name, term_names
from diagnost.methods.experiment.model import level_text
from diagnost.methods.experiment.planning import describe_plan
from diagnost.methods.experiment.run_sheet import input_tables
from diagnost.methods.screening.analysis import Explanation, Screened, analyse
from diagnost.methods.screening.model import Screening
from diagnost.methods.screening.rounds import candidates, scatter
from diagnost.methods.screening.scatter_view import rounds_table, scatter_blocks, weak_stop
from diagnost.methods.screening.selection import FOR_ALL_SIZES, RIVAL_ODDS, TRY_WEIGHTS, Effect

_SORTS = ("factor", "pair, both in", "pair, one in", "pair, none in")
_FORMULA = Formula(
    "Random balance",
    (
        "In a round: effect = mean of the + cells' means − mean of the − cells' means",
        "  standard error = (2/c) · √(Σ s²/n) over c cells; t on N − c df",
        "Stop if variance left / pure error passes an F-test, or no term is found",
        "Refitted: effect = 2 b, by least squares; the error is the fit's residual",
        "Adjusted p = p of t × tries. A term is found if that is at most 0.05",
        "Tries = 1.3 × open × weight; open = 1 + the terms of its sort not in the model",
        "With k factors, m of them in the model, the sorts are:",
        "  factor: k terms, weight 1.6;  pair, both in: m (m − 1)/2 terms, weight 4",
        "  pair, one in: m (k − m), weight 12;  none in: (k − m)(k − m − 1)/2, weight 30",
        f"A rival has as many terms, and odds better than 1 to {RIVAL_ODDS}:",
        "  (RSS ratio)^(df/2), divided by 1.35, 33 or 403 for each pair, by its sort",
    ),
    "Satterthwaite 1959; Davchev 1992 §3.5.3; the allowance for tries is Bonferroni's, with "
    "diagnost's own weights, tuned by simulating experiments of pure noise",
)


def summarize(study: Screening, today: date) -> list[Block]:
    result = analyse(study)
    first = scatter(result.data, result.data.corners.means, candidates(len(study.factors), ()))
    return [
        _verdict(study, result),
        *_effects(study, result),
        *_rivals(study, result),
        *_remarks(study, result),
        *scatter_blocks(study, first, "Scatter diagram"),
        *rounds_table(study, result.rounds),
        Details(
            [_figures(study, result), *_allowance(study, result), *input_tables(study), _FORMULA]
        ),
    ]


def _verdict(study: Screening, result: Screened) -> Verdict:
    model = result.model
    if not model.effects:
        text = f"None of the {len(study.factors)} factors stands out from the noise"
        text += " in the rounds taken." if result.rounds else "."
        if result.possible:
            text += f" Possible: {term_names(study, [e.term for e in result.possible], 3)}."
        return Verdict(f"{text} More runs, or levels further apart, may show one.", "warn")
    verb = "explains" if len(model.terms) == 1 else "explain"
    text = (
        f"{term_names(study, model.terms, 5)} {verb} {percent(model.explained)} of the "
        f"differences in {study.response or 'the result'}."
    )
    if doubt := weak_stop(study, result):
        return Verdict(f"{text} The rounds have stopped. {doubt}", "warn")
    if not result.rivals:
        return Verdict(text, "good")
    if result.rounds and result.proposal:
        return Verdict(f"{text} The rounds are not finished: more can be found.", "warn")
    return Verdict(
        f"{text} But {counted(len(result.rivals), 'rival model fits', 'rival models fit')} too: "
        f"{counted(len(result.extra_runs), 'more run')} would tell them apart.",
        "warn",
    )


def _effects(study: Screening, result: Screened) -> Iterator[Block]:
    found, possible = result.model.effects, result.possible
    if not found and not possible:
        return
    bars = [Bar(term_name(study, each.term), each.effect, figure(each.effect, 4)) for each in found]
    bars += [
        Bar(term_name(study, each.term), each.effect, f"{figure(each.effect, 4)} possible", "muted")
        for each in possible
    ]
    yield BarChart("Effects diagram", bars, f"Change in {study.response_name}, from − to +")
    rows = [_row(study, each, "") for each in found]
    rows += [_row(study, each, " (possible)") for each in possible]
    note = "The adjusted p allows for how many terms were tried."
    note += " A possible term passes at 5% only without that allowance." if possible else ""
    head = ("Term", "Effect", "Std error", "p", "Adjusted p")
    yield Table("Effects", head, rows, range(1, 5), note)


def _row(study: Screening, each: Effect, mark: str) -> Sequence[str]:
    return (
        term_name(study, each.term) + mark,
        figure(each.effect, 4),
        figure(each.standard_error),
        figure(each.p, 2),
        figure(each.p_adjusted, 2),
    )


def _allowance(study: Screening, result: Screened) -> Iterator[Table]:
    effects = [*result.model.effects, *result.possible]
    rows = [
        (
            term_name(study, each.term),
            _SORTS[each.working.sort],
            f"{figure(each.effect / each.standard_error)} ({each.working.df})",
            figure(each.p),
            f"{FOR_ALL_SIZES} × {each.working.open_terms} × {TRY_WEIGHTS[each.working.sort]:g} "
            f"= {figure(each.tries, 4)}",
            figure(each.p_adjusted) + "*" * (each.working.p_together > each.p * each.tries),
        )
        for each in effects
    ]
    note = "Adjusted p = p × tries, at most 1. A possible term is tested as if added to the model."
    if any(each.working.p_together for each in effects):
        note += " Those that mask each other are added together; * is the adjusted p of that gain."
    head = ("Term", "Sort", "t (df)", "p", "Tries: 1.3 × open × weight", "Adjusted p")
    if rows:
        yield Table("The allowance for tries", head, rows, range(2, 6), note)


def _rivals(study: Screening, result: Screened) -> Iterator[Block]:
    if not result.rivals:
        return
    models = [result.model, *result.rivals]
    names = ["Chosen", *(f"Rival {number}" for number in range(1, len(models)))]
    rows = [
        (name, _in_words(study, model), figure(model.rss), percent(model.explained))
        for name, model in zip(names, models, strict=True)
    ]
    head = ("Model", "Terms, with their effects", "RSS", "Explains")
    note = "RSS is the sum of the squared misses of the settings' mean results."
    yield Table("Rival models", head, rows, (2, 3), note)
    runs = result.extra_runs
    settings = [
        [factor.label, *(level_text(factor.real(int(run.levels[j]))) for run in runs)]
        for j, factor in enumerate(study.factors)
    ]
    predictions = [
        [f"{name} predicts", *(figure(run.predictions[place]) for run in runs)]
        for place, name in enumerate(names)
    ]
    numbers = [f"Run {len(study.runs) + n}" for n in range(1, len(runs) + 1)]
    title = "Runs that would tell them apart"
    yield Table(title, ["Setting", *numbers], settings + predictions, range(1, len(runs) + 1))


def _in_words(study: Screening, model: Explanation) -> str:
    parts = (f"{term_name(study, each.term)} ({figure(each.effect, 4)})" for each in model.effects)
    return "; ".join(parts) or "none"


def _remarks(study: Screening, result: Screened) -> Iterator[Block]:
    if test := result.model.lack_of_fit:
        evidence = f"(F = {figure(test.f)}, {p_value(test.p)})"
        if test.passed:
            yield Paragraph(f"What is left is no more than the pure error {evidence}.")
        else:
            yield Paragraph(
                f"What is left is more than the pure error {evidence}: other effects remain, "
                "which these runs cannot name."
            )
    if result.survivors:
        names = term_names(study, [(j,) for j in result.survivors])
        yield Paragraph(
            f"Take {names} on to a factorial experiment. Screening does not prove that the "
            "others have no effect."
        )


def _figures(study: Screening, result: Screened) -> Facts:
    data = result.data
    pairs = [
        ("Plan", " ".join(words_of(part.text) for part in describe_plan(study))),
        ("Analysis", "by the user's rounds" if result.rounds else "automatic: best subsets"),
        ("Fitted mean", figure(result.model.mean, 5)),
    ]
    for name, points in (("replicates", data.corners), ("centre runs", data.centres)):
        if df := points.within_df:
            text = f"{figure(points.within / df, 4)} on {counted(df, 'degree')} of freedom"
            pairs.append((sentence(f"variance of {name}"), text))
    return Facts(pairs, "Figures")
