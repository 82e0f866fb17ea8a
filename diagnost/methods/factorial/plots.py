"""A factorial's pictures: effects, main effects, interactions and the half-normal plot."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import ndtri

from diagnost.document.charts import Axis, Bar, BarChart, Plot, Series
from diagnost.document.phrases import figure
from diagnost.methods.experiment.measured import term_name
from diagnost.methods.factorial.analysis import Analysis
from diagnost.methods.factorial.model import Factorial

_MOST_BARS = 15
_MOST_FACTORS = 8
_MOST_INTERACTIONS = 3


def effects_chart(study: Factorial, result: Analysis) -> BarChart:
    largest = sorted(result.coefficients, key=lambda each: -abs(each.value))[:_MOST_BARS]
    bars = [
        Bar(term_name(study, each.term), 2 * each.value)
        if each.significant
        else Bar(
            term_name(study, each.term), 2 * each.value, f"({figure(2 * each.value)})", "muted"
        )
        for each in largest
    ]
    title = (
        "Effects" if len(bars) == len(result.coefficients) else f"The {len(bars)} largest effects"
    )
    return BarChart(
        title, bars, f"Change in {study.response_name}, from − to +; (noise) in brackets"
    )


def main_effects_plot(study: Factorial, result: Analysis) -> Plot:
    mains = [each for each in result.coefficients if len(each.term) == 1]
    shown = sorted(mains, key=lambda each: -abs(each.value))[:_MOST_FACTORS]
    shown.sort(key=lambda each: each.term)
    x = [place + shift for place in range(len(shown)) for shift in (-0.3, 0.3, 0.5)]
    y = [result.mean + sign * each.value for each in shown for sign in (-1, 1, np.nan)]
    names = symbols(study)
    ticks = [(float(place), names[each.term[0]]) for place, each in enumerate(shown)]
    across = Axis("Each factor, from − to +", ticks=ticks, limits=(-0.5, len(shown) - 0.5))
    series = [Series("", x, y)]
    return Plot(
        "Main effects", across, Axis(study.response_name), series, (), [(result.mean, "mean")]
    )


def symbols(study: Factorial) -> Sequence[str]:
    """The factors' own names if they are short and coded; else X1, X2 ..."""
    if all(len(factor.name) <= 3 and factor.minus is None for factor in study.factors):
        return [factor.name for factor in study.factors]
    return [f"X{number}" for number in range(1, len(study.factors) + 1)]


def interaction_plots(study: Factorial, result: Analysis) -> Iterator[Plot]:
    """Of the significant interactions; or else of the largest, to show how parallel it is."""
    value = {each.term: each.value for each in result.coefficients}
    pairs = sorted((c for c in result.coefficients if len(c.term) == 2), key=lambda c: c.p)
    for pair in [each for each in pairs if each.significant][:_MOST_INTERACTIONS] or pairs[:1]:
        a, b = pair.term
        across, lines = study.factors[a], study.factors[b]
        series = [
            Series(
                f"{lines.name} at {lines.setting(level)}",
                (-1, 1),
                [
                    result.mean + value[a,] * x + (value[b,] + pair.value * x) * level
                    for x in (-1, 1)
                ],
                "line" if level > 0 else "dashed",
            )
            for level in (-1, 1)
        ]
        ticks = [(float(level), across.setting(level)) for level in (-1, 1)]
        title = "Interaction" if pair.significant else "Largest interaction, not significant"
        yield Plot(
            f"{title}: {term_name(study, pair.term)}",
            Axis(across.name, ticks=ticks, limits=(-1.3, 1.3)),
            Axis(study.response_name),
            series,
        )


def half_normal_plot(study: Factorial, result: Analysis) -> Plot:
    """Daniel 1959: effects that are only noise lie on the line."""
    ordered = sorted(result.coefficients, key=lambda each: abs(each.value))
    count, names = len(ordered), symbols(study)
    x = ndtri(0.5 + (np.arange(count) + 0.5) / count / 2).tolist()
    y = [2 * abs(each.value) for each in ordered]
    labels = ["·".join(names[j] for j in c.term) if c.significant else "" for c in ordered]
    slope = 2 * float(np.median([each.standard_error for each in ordered]))
    series = [
        Series("effects", x, y, "points", labels=labels),
        Series("noise", (0, x[-1]), (0, slope * x[-1]), "dashed", "muted"),
    ]
    return Plot("Half-normal plot", Axis("Half-normal quantile"), Axis("Size of effect"), series)
