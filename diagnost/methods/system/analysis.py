"""The exact results of a structure. Each is worked out when it is first asked for."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice

from diagnost.document.phrases import listed
from diagnost.errors import Incomplete, InputError
from diagnost.methods.system.failures import Pair, Repairable
from diagnost.methods.system.structure import Structure, Unit
from diagnost.stats.boolean.chances import Chances, chances
from diagnost.stats.boolean.family import Family
from diagnost.stats.boolean.formula import Formula, Gate
from diagnost.stats.boolean.limits import NODE_LIMIT, TooLarge
from diagnost.stats.boolean.solution import Solution

# Path sets are asked for less often than cut sets, and must not hold up the rest for long.
_PATH_SHARE = 8
_COST_OF_IMPOSSIBLE = 1e4


class PastNodeLimit(InputError):
    """A command may offer a higher limit; the screens have none to offer."""


@dataclass(frozen=True)
class MinimalSet:
    units: Sequence[Unit]
    probability: float | None
    """That all of a cut set have failed, or that all of a path set work."""


@dataclass(frozen=True)
class MinimalSets:
    count: int
    by_order: Mapping[int, int]
    likeliest: Sequence[MinimalSet]
    """Without probabilities, the smallest."""


@dataclass(frozen=True)
class Importance:
    unit: Unit
    probability: float
    birnbaum: float
    criticality: float | None
    achievement_worth: float | None


@dataclass(frozen=True)
class Outages:
    mtbf: float
    mttr: float


class _Solved:
    """All that depends on the structure alone, so that a changed figure costs one pass."""

    def __init__(self, solution: Solution, node_limit: int) -> None:
        self.solution, self._node_limit = solution, node_limit

    @cached_property
    def cuts(self) -> Family | None:
        return _within_limit(self.solution.cut_sets, self._node_limit)

    @cached_property
    def paths(self) -> Family | None:
        return _within_limit(self.solution.path_sets, self._node_limit // _PATH_SHARE)


def _within_limit(find: Callable[[int], Family], node_limit: int) -> Family | None:
    try:
        return find(node_limit)
    except TooLarge:
        return None


@lru_cache(maxsize=3)
def solved(events: int, gates: tuple[Gate, ...], top: int, node_limit: int) -> _Solved | None:
    formula = Formula(events)
    formula.gates = list(gates)
    try:
        return _Solved(Solution(formula, top, node_limit), node_limit)
    except TooLarge:
        return None


class Analysis:
    def __init__(
        self, structure: Structure, time: float | None, node_limit: int = NODE_LIMIT
    ) -> None:
        self.units, self.time = structure.units, time
        found = solved(len(self.units), tuple(structure.formula.gates), structure.top, node_limit)
        if found is None:
            raise PastNodeLimit(
                f"this system is too large to solve exactly within the limit of {node_limit:,} "
                "decision diagram nodes.",
                advice="Analyse one branch at a time.",
            )
        self._solved = found
        self.circuit = found.solution.circuit
        self.coherent = found.solution.monotone

    @cached_property
    def lacking(self) -> Incomplete | None:
        """Why there is no probability yet. The minimal sets do not need one."""
        if unknown := [f'"{unit.name}"' for unit in self.units if unit.law is None]:
            verb = "has" if len(unknown) == 1 else "have"
            return Incomplete(f"{listed(unknown, most=4)} {verb} no failure figure yet.")
        if self.time is None and self.ages:
            return Incomplete(
                "the probability depends on the mission time, which is not set.",
                advice="Set it in the Mission step.",
            )
        return None

    @cached_property
    def ages(self) -> bool:
        return any(unit.ages for unit in self.units)

    @cached_property
    def repaired(self) -> bool:
        """Whether some part is repaired, which makes the result an availability."""
        return any(isinstance(unit.law, Repairable) for unit in self.units)

    def pairs_at(self, time: float) -> list[Pair]:
        return [unit.law.chances(time) for unit in self.units if unit.law]

    @cached_property
    def pairs(self) -> list[Pair]:
        if self.lacking:
            raise self.lacking
        return self.pairs_at(self.time or 0.0)

    @cached_property
    def _chances(self) -> Chances:
        return chances(self.circuit, self.pairs)

    @property
    def probability(self) -> float:
        return self._chances.true

    @property
    def reliability(self) -> float:
        return self._chances.false

    @cached_property
    def importance(self) -> list[Importance]:
        """Most critical first."""
        top = self.probability
        rows = [
            Importance(
                unit,
                fails,
                slope,
                slope * fails / top if top else None,
                max(0.0, 1 + works * slope / top) if top else None,
            )
            for unit, (fails, works), slope in zip(
                self.units, self.pairs, self._chances.birnbaum, strict=True
            )
        ]
        # Rounded, so that equal parts keep the order of the outline.
        return sorted(rows, key=lambda row: -float(f"{row.criticality or 0:.10g}"))

    def cut_sets(self, most: int) -> MinimalSets | None:
        """None if they outgrow the node limit."""
        return self._sets(self._solved.cuts, 0, most)

    def path_sets(self, most: int) -> MinimalSets | None:
        return self._sets(self._solved.paths, 1, most)

    def _sets(self, family: Family | None, side: int, most: int) -> MinimalSets | None:
        if family is None:
            return None
        known = None if self.lacking else [pair[side] for pair in self.pairs]
        costs = [1.0] * len(self.units)
        if known is not None:
            costs = [-math.log(chance) if chance else _COST_OF_IMPOSSIBLE for chance in known]
        likeliest = [
            MinimalSet(
                [self.units[event] for event in events],
                None if known is None else math.prod((known[event] for event in events), start=1.0),
            )
            for events in islice(family.cheapest(costs), most)
        ]
        return MinimalSets(family.count, family.by_order, likeliest)

    @cached_property
    def single_points(self) -> list[Unit] | None:
        """What brings the system down alone, likeliest first. A standby group is several parts."""
        if self._solved.cuts is None:
            return None
        events = self._solved.cuts.singles()
        if not self.lacking:
            events.sort(key=lambda event: -self.pairs[event][0])
        return [self.units[event] for event in events if self.units[event].item.can_fail]

    @cached_property
    def outages(self) -> Outages | None:
        """If every part is repaired: each stops the system at its own frequency × its Birnbaum."""
        laws = [unit.law for unit in self.units if isinstance(unit.law, Repairable)]
        if len(laws) < len(self.units) or not self.coherent:
            return None
        slopes = zip(laws, self._chances.birnbaum, strict=True)
        frequency = sum(slope / (law.mtbf + law.mttr) for law, slope in slopes)
        if frequency <= 0:
            return None
        return Outages(self.reliability / frequency, self.probability / frequency)
