"""A family of minimal sets, which may hold billions: counted and searched, but never listed."""

import heapq
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count
from math import inf

from diagnost.stats.boolean.circuit import FIRST_EVENT, Circuit

_MOST_BITS = 2_000_000_000
# A list that shares its tail with others: (first, rest).
Chain = tuple[int, "Chain"] | None


class Family:
    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit

    @cached_property
    def count(self) -> int:
        sets = [0, 1, *[1] * self._circuit.events]
        for asked, low, high in self._circuit.nodes():
            sets.append(sets[low] + sets[asked] * sets[high])
        return sets[self._circuit.root]

    @cached_property
    def by_order(self) -> dict[int, int]:
        """How many sets there are of each size; empty if that table is itself too large.

        Each node's counts are the digits of one long integer, from its least order up, so that
        Python's own arithmetic adds and multiplies these polynomials.
        """
        bits, spent = self.count.bit_length() + 1, 0
        least, packed = self._least_order, [0, 1, *[1] * self._circuit.events]
        for asked, low, high in self._circuit.nodes():
            counts = packed[asked] * packed[high]
            if low:
                lead = (least[asked] + least[high] - least[low]) * bits
                counts = (
                    packed[low] + (counts << lead) if lead >= 0 else counts + (packed[low] << -lead)
                )
            packed.append(counts)
            spent += counts.bit_length()
            if spent > _MOST_BITS:
                return {}
        root, mask = self._circuit.root, (1 << bits) - 1
        shifts = range(0, packed[root].bit_length(), bits)
        digits = (packed[root] >> shift & mask for shift in shifts)
        return {order: sets for order, sets in enumerate(digits, least[root]) if sets}

    @cached_property
    def _least_order(self) -> list[int]:
        events = self._circuit.events
        least = [events + 1, 0, *[1] * events]
        for asked, low, high in self._circuit.nodes():
            order = least[asked] + least[high]
            least.append(order if order < least[low] else least[low])
        return least

    def singles(self) -> list[int]:
        """The events that are a set by themselves."""
        circuit, least = self._circuit, self._least_order
        found, stack = [], [circuit.root]
        while stack:
            place = stack.pop()
            if place >= circuit.first_node:
                asked, low, high = circuit.node(place)
                stack += (low, asked) if least[high] == 0 else (low,)
            elif place >= FIRST_EVENT:
                found.append(place - FIRST_EVENT)
        return sorted(found)

    def cheapest(self, costs: Sequence[float]) -> Iterator[list[int]]:
        """The sets in order of their events' summed costs.

        Each is found by taking the cheaper branch all the way down. The branches that were
        passed over wait in a heap, under the cost of the best set that they lead to.
        """
        circuit = self._circuit
        best = [inf, 0.0, *costs]
        for asked, low, high in circuit.nodes():
            cost = best[asked] + best[high]
            best.append(cost if cost < best[low] else best[low])
        turn = count()
        heap: list[tuple[float, int, Chain, Chain]] = []
        if circuit.root:
            heap.append((best[circuit.root], next(turn), None, (circuit.root, None)))
        while heap:
            cost, _, chosen, pending = heapq.heappop(heap)
            while pending:
                place, pending = pending
                if place >= circuit.first_node:
                    asked, low, high = circuit.node(place)
                    extra = best[low] - (best[asked] + best[high])
                    taken, skipped = (asked, (high, pending)), (low, pending)
                    pending, other = (taken, skipped) if extra >= 0 else (skipped, taken)
                    if low:
                        heapq.heappush(heap, (cost + abs(extra), next(turn), chosen, other))
                elif place >= FIRST_EVENT:
                    chosen = (place - FIRST_EVENT, chosen)
            yield sorted(_members(chosen))


def _members(chain: Chain) -> Iterator[int]:
    while chain:
        first, chain = chain
        yield first
