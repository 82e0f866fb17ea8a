"""A ranking's result, in plain words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from diagnost.document.blocks import (
    Block,
    Details,
    Facts,
    Formula,
    Paragraph,
    Span,
    Table,
    Text,
    Verdict,
)
from diagnost.document.charts import Bar, BarChart
from diagnost.document.phrases import MISSING, counted, exact, figure, listed, p_value
from diagnost.methods.ranking.agreement import SEED, SHUFFLES
from diagnost.methods.ranking.analysis import Consensus, Stance, analyse
from diagnost.methods.ranking.model import Assessor, Expert, Ranking
from diagnost.methods.ranking.orientation import lacks_first_place
from diagnost.methods.stored import Entity

_MOST_BARS = 30
_COLUMNS_ACROSS = 12
_TESTS = {
    "chi2": "by χ²",
    "exact": "exact, over every order that the experts might have given",
    "permutation": f"from {SHUFFLES:,} shuffles of the answers, seed {SEED}",
}
_FORMULA = Formula(
    "Kendall's coefficient of concordance",
    (
        "r = an expert's mid-rank for a factor;  T = Σ (t³ − t) over that expert's ties",
        "R = Σ r over the m experts;  S = Σ (R − mean R)² over the k factors",
        "W = 12 S / (m² (k³ − k) − m Σ T);  χ² = m (k − 1) W on k − 1 degrees of freedom",
        "With weights w:  R = Σ w r;  W = 12 S / (Σw · (Σw · (k³ − k) − Σ w T))",
        "From assessors, w runs linearly from 2 (best rank sum) to 1 (worst)",
        "Least difference of mean ranks = t · √(2 (Σ (r − mean r)² − S/m) / (m (m − 1)(k − 1)))",
        "A group is within that difference of its first factor; groups above average lead",
    ),
    "Kendall 1948; Davchev 1992 §3.5.2; Conover 1999 for the least difference",
)


def summarize(study: Ranking, today: date) -> list[Block]:
    result = analyse(study)
    verdict, doubts = _verdict(result), list(_scores_perhaps(study, result))
    return [
        replace(verdict, tone="warn") if doubts else verdict,
        *doubts,
        *([Paragraph(f"Asked: {study.question}")] if study.question else []),
        _diagram(result),
        *_remarks(study, result),
        _factors(result),
        _experts(result),
        Details([_figures(result), *_inputs(study, result), _FORMULA]),
    ]


def _verdict(result: Consensus) -> Verdict:
    evidence = f"(W = {figure(result.plain.w, 2)}, {p_value(result.test.p)})"
    if not result.test.agreed:
        if result.plain.w >= 0.7:
            return Verdict(
                f"The panel is too small to show agreement {evidence}, so there is no consensus "
                "ranking. Hold another round with more experts.",
                "warn",
            )
        return Verdict(
            f"The experts do not agree {evidence}, so there is no consensus ranking. "
            "Discuss the differences, then hold another round.",
            "warn",
        )
    strength = " strongly" if result.plain.w >= 0.7 else " weakly" if result.plain.w < 0.3 else ""
    first = [each.factor.caption() for each in result.factors if each.group == 1]
    rest = [each.factor.caption() for each in result.factors if each.leading and each.group > 1]
    lead = f"{listed(first, most=5)} {'leads' if len(first) == 1 else 'lead'}"
    then = f"; then {listed(rest, most=5)}" if rest else ""
    return Verdict(f"The experts agree{strength} {evidence}. {lead}{then}.", "good")


def _scores_perhaps(study: Ranking, result: Consensus) -> Iterator[Paragraph]:
    experts = (each.expert for each in result.experts)
    names = [each.caption() for each in experts if lacks_first_place(each.answers.values())]
    if names and study.scale == "ranks":
        yield Paragraph(
            f"{listed(names, most=3)} gave no rank 1. If these answers are scores, where high is "
            "important, this order is upside down: read them as scores.",
            "warn",
        )


def _diagram(result: Consensus) -> BarChart:
    count = len(result.factors)
    bars = [
        Bar(
            each.factor.caption(),
            count + 1 - each.mean_rank,
            f"rank {each.mean_rank:.2f}" + _standing(each.group, each.leading),
            "plain" if each.leading else "muted",
        )
        for each in result.factors[:_MOST_BARS]
    ]
    title = "A priori diagram" + ("" if result.test.agreed else ", without consensus")
    title += f", first {_MOST_BARS}" if count > _MOST_BARS else ""
    axis = f"Importance: {count + 1} − mean rank"
    return BarChart(title, bars, axis, maximum=count)


def _standing(group: int, leading: bool) -> str:
    return "" if not leading else ", leads" if group == 1 else ", follows"


def _remarks(study: Ranking, result: Consensus) -> Iterator[Paragraph]:
    reading = "scores, where high is" if study.scale == "scores" else "ranks, where 1 is most"
    yield Paragraph(
        f"{counted(len(result.experts), 'expert')} answered on "
        f"{counted(len(study.factors), 'factor')}, in {reading} important. "
        "W runs from 0 (no agreement) to 1 (all alike).",
        "muted",
    )
    if result.left_out:
        names = listed((expert.caption() for expert in result.left_out), most=5)
        yield Paragraph(f"Left out for want of answers: {names}.", "warn")
    if turned := [each.expert.caption() for each in result.experts if each.reversed]:
        yield Paragraph(f"{listed(turned, most=5)} probably ranked the wrong way round.", "warn")
    if others := [s.expert.caption() for s in result.experts if s.dissents and not s.reversed]:
        verb = "dissents" if len(others) == 1 else "dissent"
        yield Paragraph(f"{listed(others, most=5)} {verb}: ask why.")
    if result.competence.obstacle:
        yield Paragraph(f"No weights are used: {result.competence.obstacle}.", "warn")
    if result.weighted:
        moved = [f.factor.caption() for f in result.factors if f.place != f.unweighted_place]
        change = f"move {listed(moved, most=5)}" if moved else "change no place"
        yield Paragraph(
            f"The competence weights {change}; with them W is {figure(result.weighted.w)}, "
            f"against {figure(result.plain.w)}."
        )


def _factors(result: Consensus) -> Table:
    head = ["Place", "Factor", "Rank sum", "Mean rank", "Group"]
    rows = []
    for each in result.factors:
        row = [exact(each.place), each.factor.caption(), exact(each.rank_sum)]
        row += [f"{each.mean_rank:.2f}", str(each.group)]
        if each.weighted_rank_sum is not None:
            row += [f"{each.weighted_rank_sum:.1f}", exact(each.unweighted_place)]
        rows.append(row)
    note = "The answers cannot tell apart the factors of one group."
    if result.weighted:
        head[2:4] = ["Plain rank sum", "Weighted mean rank"]
        head += ["Weighted sum", "Unweighted place"]
        note += " Places and groups are weighted too."
    return Table("Factors", head, rows, [c for c in range(len(head)) if c != 1], note)


def _experts(result: Consensus) -> Table:
    rows: list[list[Text]] = [
        [
            each.expert.caption(),
            MISSING if each.rho is None else f"{each.rho:.2f}",
            *([figure(each.weight)] if result.weighted else []),
            _stance(each),
        ]
        for each in result.experts
    ]
    head = ["Expert", "ρ", *(["Weight"] if result.weighted else []), "Stance"]
    note = "ρ (Spearman) is 1 for the panel's own order, and −1 for its reverse."
    return Table("Experts", head, rows, range(1, len(head) - 1), note)


def _stance(stance: Stance) -> Span:
    if stance.rho is None:
        return Span("no information", "muted")
    if stance.reversed:
        return Span("wrong way round?", "bad")
    return Span("dissents", "warn") if stance.dissents else Span("with the panel")


def _figures(result: Consensus) -> Facts:
    test, able = result.test, result.competence
    pairs = [
        ("Spread of the rank sums, S", exact(result.plain.s)),
        ("Correction for ties, Σ T", exact(result.plain.tie_terms.sum())),
        ("W", figure(result.plain.w, 4)),
        (
            "χ²",
            f"{figure(test.chi2, 4)} on {test.df} degrees of freedom, p = {figure(test.p_chi2)}",
        ),
        ("p behind the verdict", f"{figure(test.p)}, {_TESTS[test.test]}"),
        ("ρ of raw sums and mid-rank sums", figure(result.raw_rho)),
        ("Least difference of mean ranks", figure(result.least_difference)),
    ]
    if able.assessors_p is not None:
        pairs.append(("Assessors' W", f"{figure(able.assessors_w)}, {p_value(able.assessors_p)}"))
    return Facts(pairs, "Agreement")


def _inputs(study: Ranking, result: Consensus) -> Iterator[Table]:
    panel = [each.expert for each in result.experts]
    yield from _given(f"Answers as given ({study.scale})", "Factor", study.factors, panel)
    if result.plain.tie_terms.any() or study.scale == "scores":
        columns = [
            [*map(exact, ranks), exact(ties)]
            for ranks, ties in zip(result.ranks, result.plain.tie_terms, strict=True)
        ]
        labels = [*(factor.caption() for factor in study.factors), "Tie term T"]
        yield from _across("Mid-ranks", "Factor", labels, panel, columns)
    yield from _given("Assessors' ranks of the experts", "Expert", panel, study.assessors)


def _given(
    title: str, corner: str, items: Sequence[Entity], people: Sequence[Expert | Assessor]
) -> Iterator[Table]:
    columns = [[exact(each.answers.get(item.id)) or MISSING for item in items] for each in people]
    return _across(title, corner, [item.caption() for item in items], people, columns)


def _across(
    title: str,
    corner: str,
    labels: Sequence[str],
    people: Sequence[Entity],
    columns: Sequence[Sequence[str]],
) -> Iterator[Table]:
    """A column for each person, in as many tables as it takes to fit a page."""
    for start in range(0, len(people), _COLUMNS_ACROSS):
        part = slice(start, start + _COLUMNS_ACROSS)
        head = [corner, *(each.caption() for each in people[part])]
        rows = list(zip(labels, *columns[part], strict=True))
        yield Table(f"{title}, continued" if start else title, head, rows, range(1, len(head)))
