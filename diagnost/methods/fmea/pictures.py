"""The two pictures of an FMEA: the S × O matrix and the RPN Pareto chart."""

from collections import Counter
from collections.abc import Iterable, Sequence
from heapq import nlargest
from itertools import accumulate

from diagnost.document.charts import Bar, BarChart, Matrix, Tone
from diagnost.methods.fmea.analysis import Risk
from diagnost.methods.fmea.model import Fmea
from diagnost.methods.fmea.standing import Standing
from diagnost.methods.fmea.wording import tone_of

_WORST_LAST: tuple[Tone, ...] = ("muted", "plain", "warn", "bad")
_LEGEND: tuple[tuple[Tone, str], ...] = (("bad", "holds a high risk"), ("warn", "worth a look"))


def risk_matrix(title: str, risks: Iterable[Risk], top: int) -> Matrix:
    """Each cell counts its causes, and takes its tone from the worst of them."""
    counts: Counter[tuple[int, int]] = Counter()
    tones: dict[tuple[int, int], Tone] = {}
    for risk, number in Counter(risks).items():
        if risk.severity and risk.occurrence:
            cell = risk.severity, risk.occurrence
            counts[cell] += number
            tones[cell] = max(tones.get(cell, "plain"), tone_of(risk), key=_WORST_LAST.index)
    up, down = range(1, top + 1), range(top, 0, -1)
    cells = [[(str(counts[s, o] or ""), tones.get((s, o), "plain")) for o in up] for s in down]
    rows, columns = [str(s) for s in down], [str(o) for o in up]
    return Matrix(title, "Severity", "Occurrence", rows, columns, cells, _LEGEND)


def risk_matrices(study: Fmea, rows: Sequence[Standing]) -> list[Matrix]:
    top = study.scales.top
    if not any(s.before.severity and s.before.occurrence for s in rows):
        return []
    if not any(s.revised for s in rows):
        return [risk_matrix("Causes by severity and occurrence", (s.before for s in rows), top)]
    return [
        risk_matrix("Causes before actions", (s.before for s in rows), top),
        risk_matrix(f"Causes {_after(rows)}", (s.after for s in rows), top),
    ]


def _after(rows: Sequence[Standing]) -> str:
    return "after actions, with targets" if any(s.is_target for s in rows) else "after actions"


def rpn_pareto(study: Fmea, rows: Sequence[Standing], most: int = 12) -> list[BarChart]:
    """The cumulative shares are of all rated rows, whether or not they have a bar."""
    rated = [(s.before.rpn, s) for s in rows if s.before.rpn]
    if not rated:
        return []
    total = sum(rpn for rpn, _ in rated)
    shown = nlargest(most, rated, key=lambda pair: pair[0])
    revised = any(s.revised for _, s in shown)
    bars = [
        Bar(
            f"{s.number}. {s.row.caption()}",
            rpn,
            tone="bad" if s.before.high else "plain",
            second=s.after.rpn if revised else None,
        )
        for rpn, s in shown
    ]
    chart = BarChart(
        "RPN by cause" if len(rated) <= most else f"The {most} largest of {len(rated):,} RPNs",
        bars,
        axis="RPN",
        legend=("before", _after([s for _, s in shown])) if revised else None,
        marks=[(study.limits.risk, f"risk above {study.limits.risk}")],
        cumulative=[part / total for part in accumulate(rpn for rpn, _ in shown)],
    )
    return [chart]
