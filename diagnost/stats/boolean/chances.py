"""The probability of a circuit, and how it depends on each event."""

from collections.abc import Sequence
from dataclasses import dataclass

from diagnost.stats.boolean.circuit import FIRST_EVENT, Circuit


@dataclass(frozen=True)
class Chances:
    true: float
    false: float
    """Summed by itself: 1 - `true` would lose all its digits when it is tiny."""
    birnbaum: Sequence[float]
    """For each event, P(true | event) - P(true | no event)."""


def chances(circuit: Circuit, events: Sequence[tuple[float, float]]) -> Chances:
    """Shannon's decomposition, from each event's probabilities of happening and of not."""
    true = [0.0, 1.0, *(pair[0] for pair in events)]
    false = [1.0, 0.0, *(pair[1] for pair in events)]
    for asked, low, high in circuit.nodes():
        yes, no = true[asked], false[asked]
        true.append(yes * true[high] + no * true[low])
        false.append(yes * false[high] + no * false[low])
    root = circuit.root
    return Chances(min(true[root], 1.0), min(false[root], 1.0), _slopes(circuit, true, false))


def _slopes(circuit: Circuit, true: list[float], false: list[float]) -> list[float]:
    """The derivative of the root by every event, in one pass back (the chain rule)."""
    slope = [0.0] * len(true)
    slope[circuit.root] = 1.0
    place = len(true)
    backwards = reversed(circuit.asked), reversed(circuit.low), reversed(circuit.high)
    for asked, low, high in zip(*backwards, strict=True):
        place -= 1
        weight = slope[place]
        slope[high] += weight * true[asked]
        slope[low] += weight * false[asked]
        gain = true[high] - true[low] if true[low] < 0.5 else false[low] - false[high]
        slope[asked] += weight * gain
    return slope[FIRST_EVENT : circuit.first_node]
