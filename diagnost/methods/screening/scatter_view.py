"""The scatter diagram and the rounds, as blocks."""

from collections.abc import Iterator, Sequence

import numpy as np

from diagnost.document.blocks import Block, Span, Table, Verdict
from diagnost.document.charts import Axis, Plot, Series
from diagnost.document.phrases import counted, figure, p_value
from diagnost.methods.experiment.measured import term_name, term_names
from diagnost.methods.screening.analysis import Screened, analyse
from diagnost.methods.screening.model import Screening
from diagnost.methods.screening.rounds import RoundResult, Scatter
from diagnost.stats.two_level_fit import Term

_MOST_SHOWN = 10
_MOST_DRAWN = 6
_SHIFT = 0.18


def term_number(term: Term) -> str:
    return "*".join(str(j + 1) for j in term)


def next_round(study: Screening) -> list[Block]:
    """What the user sees while choosing a round's terms."""
    result = analyse(study)
    title = f"Scatter diagram for round {len(result.rounds) + 1}"
    return [
        _advice(study, result),
        *scatter_blocks(study, result.scatter, title, corrected=bool(result.rounds)),
        *rounds_table(study, result.rounds),
    ]


def _advice(study: Screening, result: Screened) -> Verdict:
    last, done = result.rounds[-1] if result.rounds else None, ""
    if last:
        gone = [each.term for each in last.effects if each.significant]
        done = f"Found {term_names(study, gone)}. " if gone else "Nothing was significant. "
    if result.proposal:
        return Verdict(f"{done}Proposed next: {term_names(study, result.proposal)}.")
    if result.stopped:
        doubt = weak_stop(study, result)
        text = f"{done}Stop: what is left is no more than the pure error. {doubt}"
        return Verdict(text.strip(), "warn" if doubt else "good")
    return Verdict(f"{done}Stop: no further term stands out from the noise.", "good")


def weak_stop(study: Screening, result: Screened) -> str:
    """'' unless the F-test has stopped the rounds short of a term that clears the bar."""
    if not (result.stopped and result.further):
        return ""
    return (
        f"But the pure error rests on only {counted(result.data.pure_error.df, 'degree')} of "
        f"freedom, and the search also finds {term_names(study, result.further)}."
    )


def scatter_blocks(
    study: Screening, terms: Sequence[Scatter], title: str, *, corrected: bool = False
) -> list[Block]:
    shown = terms[:_MOST_SHOWN]
    if not shown:
        return []
    rows = [
        (term_number(s.term), term_name(study, s.term), figure(s.contribution), str(s.outstanding))
        for s in shown
    ]
    note = (
        "Contribution: the median at + less the median at −. Outstanding: the points at one "
        "level that lie beyond all those of the other."
    )
    note += f" The largest {len(shown)} of {len(terms)}." if len(terms) > len(shown) else ""
    response = study.response_name + (", corrected" if corrected else "")
    head = ("No.", "Term", "Contribution", "Outstanding")
    return [
        _plot(study, shown[:_MOST_DRAWN], title, response),
        Table("Contributions", head, rows, (2, 3), note),
    ]


def _tick(study: Screening, term: Term) -> str:
    """The number comes first, so that a label which a narrow screen cuts still tells the term."""
    name = term_name(study, term)
    if len(name) <= 3:
        return name
    return term_number(term) if len(term) > 1 else f"{term_number(term)} {name}"


def _plot(study: Screening, terms: Sequence[Scatter], title: str, response: str) -> Plot:
    series = []
    for name, shift in (("at −", -_SHIFT), ("at +", _SHIFT)):
        sides = [each.at_minus if shift < 0 else each.at_plus for each in terms]
        x = [place + shift for place, side in enumerate(sides) for _ in side]
        series.append(Series(name, x, np.concatenate(sides).tolist(), "points"))
    # One series, broken between the terms.
    x = [place + shift for place in range(len(terms)) for shift in (-_SHIFT, _SHIFT, 0.5)]
    y = [float(v) for s in terms for v in (np.median(s.at_minus), np.median(s.at_plus), np.nan)]
    series.append(Series("medians", x, y))
    ticks = [(float(place), _tick(study, each.term)) for place, each in enumerate(terms)]
    across = Axis("Term", ticks=ticks, limits=(-0.5, len(terms) - 0.5))
    return Plot(title, across, Axis(response), series)


def rounds_table(study: Screening, rounds: Sequence[RoundResult]) -> Iterator[Table]:
    rows = [
        (
            str(number),
            term_name(study, each.term),
            figure(each.effect, 4),
            figure(each.t),
            str(result.df),
            Span("found") if each.significant else Span("not significant", "muted"),
        )
        for number, result in enumerate(rounds, 1)
        for each in result.effects
    ]
    notes = [
        f"After round {number}, what is left against the pure error: "
        f"F = {figure(result.remaining.f)}, {p_value(result.remaining.p)}."
        for number, result in enumerate(rounds, 1)
        if result.remaining
    ]
    notes.insert(0, "An effect that is found is subtracted before the next round.")
    if any(result.pooled for result in rounds):
        notes.append("Where a cell holds a single run, the cells' variances are pooled.")
    if rows:
        head = ("Round", "Term", "Effect", "t", "df", "At 5%")
        yield Table("Rounds", head, rows, (0, 2, 3, 4), " ".join(notes))
