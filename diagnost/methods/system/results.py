"""The blocks of a result that a fault tree and a block diagram have alike."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from diagnost.document.blocks import Block, Facts, Paragraph, Table, Verdict
from diagnost.document.charts import Axis, Bar, BarChart, Plot, Series
from diagnost.document.phrases import MISSING, figure, listed, percent, sentence
from diagnost.methods.system.analysis import Analysis, MinimalSets
from diagnost.methods.system.dialect import Dialect
from diagnost.methods.system.model import Item, System
from diagnost.methods.system.structure import Unit

if TYPE_CHECKING:
    from diagnost.methods.system.lifetime import Lifetime

MOST_SETS = 10
_MOST_BARS = 10
_MOST_NAMES = 12
_MOST_ORDERS = 40


def big(count: int) -> str:
    return f"{count:,}" if count < 10**15 else f"{Decimal(count):.2e}".replace("e+", "e")


def chance(value: float | None) -> str:
    """Near 1, with enough nines to show three figures of what is missing."""
    if value is None or not 0.5 < value < 1:
        return figure(value)
    places = max(4, 2 - math.floor(math.log10(1 - value)))
    return f"{value:.{min(places, 15)}f}".rstrip("0")


def chance_of(item: Item, time: float | None, *, works: bool = False) -> str:
    """An event's or a part's own chance; '' while it lacks a figure, or the time that it needs."""
    if item.failure is None or (time is None and Unit(item, item.failure).ages):
        return ""
    return chance(item.failure.chances(time or 0.0)[works])


def span(time: float | None, unit: str) -> str:
    return f"{figure(time)} {unit}".strip()


def named(unit: Unit) -> str:
    return unit.name if unit.item.can_fail else f"{unit.name} (all in turn)"


class Results:
    def __init__(self, study: System, dialect: Dialect, analysis: Analysis, most: int) -> None:
        self.study, self.dialect, self.analysis, self.most = study, dialect, analysis, most
        self.cuts, self.paths = analysis.cut_sets(most), analysis.path_sets(most)
        self.lifetime = lifetime_of(analysis)

    def verdict(self, headline: str) -> Verdict:
        """`headline` states the probability, if there is one."""
        analysis, sentences = self.analysis, [headline]
        if analysis.lacking:
            sentences = [sentence(str(analysis.lacking).replace("\n", " "))]
        if self.lifetime and self.lifetime.mttf:
            sentences.append(f"The MTTF is {span(self.lifetime.mttf, self.study.unit)}.")
        singles = analysis.single_points
        if singles:
            names = listed((unit.name for unit in singles), most=3)
            sentences.append(f"Single point{'s' * (len(singles) > 1)} of failure: {names}.")
        elif singles is not None and not self._fails_unaided:
            sentences.append("There is no single point of failure.")
        return Verdict(" ".join(sentences), "warn" if analysis.lacking or singles else "plain")

    @property
    def _fails_unaided(self) -> bool:
        return self.cuts is not None and 0 in self.cuts.by_order

    def facts(self) -> Facts:
        analysis, unit = self.analysis, self.study.unit
        pairs = []
        if not analysis.lacking:
            words = ("Probability of failure", "Reliability")
            words = ("Unavailability", "Availability") if analysis.repaired else words
            pairs += [(words[0], chance(analysis.probability))]
            pairs += [(words[1], chance(analysis.reliability))]
            if analysis.ages:
                pairs.append(("Mission time", span(analysis.time, unit)))
            if outages := analysis.outages:
                pairs.append(("Mean time between failures", span(outages.mtbf, unit)))
                pairs.append(("Mean time down", span(outages.mttr, unit)))
        if self.lifetime:
            mttf = self.lifetime.mttf
            ageless = [each.name for each in analysis.units if not each.ages]
            why_not = f'none: "{ageless[0]}" does not depend on time' if ageless else "none"
            pairs.append(("Mean time to failure", why_not if mttf is None else span(mttf, unit)))
        pairs.append((f"{sentence(self.dialect.leaf)}s", big(len(analysis.units))))
        for name, sets in (("Minimal cut sets", self.cuts), ("Minimal path sets", self.paths)):
            pairs.append((name, big(sets.count) if sets else "not counted: past the node limit"))
        return Facts(pairs)

    def findings(self) -> Iterator[Block]:
        """The minimal sets, what matters most, and the curve."""
        leaf = self.dialect.leaf
        if not self.analysis.coherent:
            yield Paragraph(
                "With NOT or XOR, a further failure can clear the top event. So a cut set here is "
                "enough only while no other event happens, and a path set only while all others "
                "do. The probability and the importance are exact all the same."
            )
        if self.cuts and self.cuts.count:
            yield self._sets_table(
                self.cuts, "cut", f"A cut set: these {leaf}s together bring it down."
            )
        if (singles := self.analysis.single_points or []) and len(singles) > 3:
            names = listed((unit.name for unit in singles), most=100)
            yield Paragraph(f"Single points of failure: {names}.")
        if not self.analysis.lacking and self.analysis.probability and self.analysis.units:
            yield from self._criticality_chart()
            yield self.importance_table(self.most)
        if self.paths and self.paths.count:
            verb = "work" if self.dialect.counts_success else "do not happen"
            note = f"A path set: while these {leaf}s {verb}, the system works."
            yield self._sets_table(self.paths, "path", note)
        if any(sets and sets.by_order for sets in (self.cuts, self.paths)):
            yield self._orders_table()
        if self.lifetime:
            yield self._curve(self.lifetime)

    def _sets_table(self, sets: MinimalSets, sort: str, note: str) -> Table:
        title = f"Minimal {sort} sets"
        if len(sets.likeliest) < sets.count:
            which = "smallest" if self.analysis.lacking else "most probable"
            title += f": the {len(sets.likeliest):,} {which} of {big(sets.count)}"
        rows = [
            (_members(each.units), str(len(each.units)), chance(each.probability))
            for each in sets.likeliest
        ]
        head = (f"{sentence(self.dialect.leaf)}s", "Order", "Probability")
        return Table(title, head, rows, numeric=(1, 2), note=note)

    def _orders_table(self) -> Table:
        counts = [sets.by_order if sets else {} for sets in (self.cuts, self.paths)]
        orders = sorted({*counts[0], *counts[1]})
        bands = [[order] for order in orders[:_MOST_ORDERS]]
        bands += [orders[_MOST_ORDERS:]] if orders[_MOST_ORDERS:] else []
        rows = [
            (
                f"{band[0]}–{band[-1]}" if len(band) > 1 else str(band[0]),
                *(big(sum(c.get(order, 0) for order in band)) if c else MISSING for c in counts),
            )
            for band in bands
        ]
        head = ("Order", "Cut sets", "Path sets")
        note = f"The order of a set is the number of {self.dialect.leaf}s in it."
        return Table("Minimal sets by order", head, rows, numeric=(0, 1, 2), note=note)

    def _criticality_chart(self) -> Iterator[BarChart]:
        """Under a NOT, mending an event can add to the risk: that is nothing to improve."""
        bars = [
            Bar(row.unit.name, 100 * (row.criticality or 0), percent(row.criticality))
            for row in self.analysis.importance[:_MOST_BARS]
            if (row.criticality or 0) > 0
        ]
        axis = "Criticality, %: the share of the risk that goes if this never fails"
        if bars:
            yield BarChart("What to improve first", bars, axis)

    def importance_table(self, most: int) -> Table:
        everything = self.analysis.importance
        rows = [
            (
                row.unit.name,
                chance(row.probability),
                *map(figure, (row.birnbaum, row.criticality, row.achievement_worth)),
            )
            for row in everything[:most]
        ]
        title = "Importance"
        if len(rows) < len(everything):
            title += f": the {len(rows):,} most critical of {len(everything):,}"
        return Table(
            title,
            (sentence(self.dialect.leaf), "P(failed)", "Birnbaum", "Criticality", "RAW"),
            rows,
            numeric=(1, 2, 3, 4),
            note="Birnbaum: the chance that this one decides. "
            "RAW (risk achievement worth): how many times the risk grows once it has failed.",
        )

    def _curve(self, lifetime: "Lifetime") -> Plot:
        works = self.dialect.counts_success
        name = (
            ("Probability of the top event", "Unavailability"),
            ("Reliability", "Availability"),
        )[works][self.analysis.repaired]
        values = lifetime.working if works else lifetime.failed
        marks = ((self.analysis.time, "mission"), (lifetime.mttf, "MTTF"))
        return Plot(
            f"{name} over time",
            Axis(f"Time ({self.study.unit})" if self.study.unit else "Time"),
            Axis(name),
            [Series("", lifetime.times, values)],
            x_marks=[(time, text) for time, text in marks if time and time <= lifetime.times[-1]],
        )


def lifetime_of(analysis: Analysis) -> "Lifetime | None":
    if not analysis.ages or any(unit.law is None for unit in analysis.units):
        return None
    from diagnost.methods.system.lifetime import lifetime

    return lifetime(analysis)


def _members(units: Sequence[Unit]) -> str:
    names = [named(unit) for unit in units[:_MOST_NAMES]]
    more = f" & {len(units) - len(names):,} more" if len(units) > len(names) else ""
    return " & ".join(names) + more or "(none is needed)"
