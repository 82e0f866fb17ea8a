"""A matrix for the desk and the report: how well it works, its tree, its figures and its cases."""

import math
from datetime import date

from diagnost.document.blocks import Block, Bullets, Details, Facts, Formula, Paragraph, Verdict
from diagnost.document.charts import Bar, BarChart
from diagnost.document.phrases import counted, exact, figure, listed, percent
from diagnost.methods.diagnosis import listings
from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.model import DiagnosisStudy
from diagnost.methods.diagnosis.quality import SEED, Gaps, gaps_of, prospects_of
from diagnost.methods.diagnosis.review import ready
from diagnost.methods.diagnosis.tree import drawn, printable_tree

_MOST_BARS = 25
_MOST_NAMED = 6
_GOOD_ACCURACY = 0.8

FORMULA = Formula(
    "Bayesian diagnosis",
    (
        "P(D | answers) ∝ P(D) · Π P(level seen | D)^w, over the signs that were checked",
        "w is a sign's weight: 1 unless the table of signs says otherwise",
        "If the settings give an overlap ρ, then with k answers each w is divided by 1 + ρ(k − 1)",
        "Value of a check = H(D) − Σ P(level) · H(D | level) bits; the most bits a minute go first",
        "Loss of treating it as D = repair cost of D + Σ P(d) · miss cost of d, over every other d",
        "Learned figure = (m · stored figure + cases that showed it) / (m + cases checked)",
        "m is the stored figure's worth in cases; once there are cases, a stored 0 counts as 0.001",
    ),
    "Zhuk & Malyshev 2007, after I. A. Birger, Technical Diagnostics (1978)",
)


def summarize(study: DiagnosisStudy, today: date) -> list[Block]:
    engine = ready(study)
    return [
        *quality_blocks(engine),
        *_priors(engine),
        *listings.matrix_tables(engine),
        *_tree(engine),
        *listings.learned_table(engine),
        Details(
            [
                listings.diagnosis_table(engine),
                listings.sign_table(engine),
                *listings.case_table(study),
                _settings(study),
                FORMULA,
            ]
        ),
    ]


def quality_blocks(engine: Engine) -> list[Block]:
    """The verdict on the matrix, and its gaps: what the desk shows live."""
    study, prospects, gaps = engine.study, prospects_of(engine), _gap_lines(gaps_of(engine))
    checks = "1 check" if (mean := figure(prospects.checks, 2)) == "1" else f"{mean} checks"
    outcome = (
        f"the right one of {len(engine.priors)} diagnoses in {percent(prospects.accuracy, 2)} of "
        f"cases, with {checks} and {figure(prospects.minutes, 2)} min on average."
    )
    good = prospects.accuracy >= _GOOD_ACCURACY and not gaps
    verdict = Verdict(f"Following the advice finds {outcome}", "good" if good else "warn")
    how = "exact"
    if prospects.simulated:
        how = (
            f"from {prospects.simulated:,} simulated cases (seed {SEED}; the share found is good "
            f"to ±{figure(100 * prospects.margin, 2)} points, at 95% confidence)"
        )
    basis = (
        f"{percent(prospects.decided, 2)} of cases end as decided, with one diagnosis at "
        f"{percent(study.limits.decided, 6)} or more. "
        f"These figures are {how}, and hold if the matrix is right."
    )
    if study.learned_from and prospects.simulated:
        # Real signs go together, and a learned matrix is fitted to that; simulated ones do not.
        verdict = Verdict(f"This matrix was learned from {counted(study.learned_from, 'case')}.")
        basis = (
            "Judge it on real cases: see the study's note, or run diagnost evaluate. "
            f"On cases simulated with independent signs, the advice finds {outcome} "
            f"These figures are {how}."
        )
    gap_list = [Bullets(gaps, "Gaps in the matrix")] if gaps else []
    return [verdict, *gap_list, Paragraph(basis, "muted")]


def _gap_lines(gaps: Gaps) -> list[str]:
    pairs = [f"{first.caption()} from {second.caption()}" for first, second in gaps.lookalikes]
    lists = (
        ("No sign tells", pairs),
        ("No sign shows", [diagnosis.caption() for diagnosis in gaps.signless]),
        ("Nothing is learned from checking", [sign.caption() for sign in gaps.useless]),
    )
    return [f"{words} {listed(names, 'or', _MOST_NAMED)}." for words, names in lists if names]


def _priors(engine: Engine) -> list[Block]:
    study, priors = engine.study, engine.figures.priors
    learning = bool(priors.seen.any())
    order = sorted(range(len(study.diagnoses)), key=lambda place: -priors.learned[place])
    bars = [
        Bar(
            study.diagnoses[at].caption(),
            100 * float(priors.stored[at]),
            percent(priors.stored[at]),
            second=100 * float(priors.learned[at]) if learning else None,
        )
        for at in order[:_MOST_BARS]
    ]
    title = "How common each diagnosis is" + (
        f": the first {_MOST_BARS}" if len(order) > _MOST_BARS else ""
    )
    legend = (listings.stored_name(study), f"after {counted(int(priors.seen.sum()), 'case')}")
    chart = BarChart(title, bars, "% of cases", legend if learning else None)
    return [chart, *(Paragraph(line, "muted") for line in study.scaling_notice())]


def _tree(engine: Engine) -> list[Block]:
    root, whole = printable_tree(engine)
    if not root.answers:
        return []
    ends = list(root.ends())
    note = "How to make each check, and each remedy, are in the tables of signs and diagnoses."
    if any(diagnosis.miss_cost for diagnosis in engine.study.diagnoses):
        note += (
            ' Where the tree says "least loss", a less likely diagnosis is cheaper to act on. '
            "Its loss is the cost of its repair, plus the average cost of the faults left unmended."
        )
    caveat: list[Block] = []
    if not whole:
        right = math.fsum(end.right for end in ends)
        minutes = math.fsum(end.reach * engine.costs[list(end.made)].sum() for end in ends)
        text = (
            "To fit on paper, the tree below asks fewer and weightier questions than the program "
            f"does. It ends at the right diagnosis in {percent(right, 2)} of cases, "
            f"after {figure(minutes, 2)} min on average."
        )
        caveat.append(Paragraph(text))
    return [Details([*caveat, Paragraph(note, "muted"), drawn(engine, root)])]


def _settings(study: DiagnosisStudy) -> Facts:
    limits = study.limits
    pairs = [
        ("Decided from", percent(limits.decided, 6)),
        ("Likely from", percent(limits.likely, 6)),
        ("Least worthwhile check", f"{exact(limits.worthwhile)} bits"),
        ("Poor fit", f"under {percent(limits.poor_fit)} of a diagnosis's cases look so odd"),
        ("An expert's figure is worth", f"{exact(study.expert_weight)} cases"),
    ]
    if study.overlap:
        pairs.append(("Overlap of the signs, ρ", exact(study.overlap)))
    if study.learned_from:
        pairs.append(("Learned from", counted(study.learned_from, "past case")))
    return Facts(pairs, "Settings")
