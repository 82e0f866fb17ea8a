"""A circuit evaluated for many sets of probabilities at once, as a curve over time needs."""

import numpy as np
from numpy.typing import NDArray

from diagnost.stats.boolean.circuit import FIRST_EVENT, Circuit

Values = NDArray[np.float64]
_MOST_CELLS = 8_000_000


class Sweep:
    """Nodes are taken in layers, each of which needs only the layers before it."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        depth = [0] * circuit.first_node
        for asked, low, high in circuit.nodes():
            depth.append(1 + max(depth[asked], depth[low], depth[high]))
        self._size = len(depth)
        depths = np.array(depth[circuit.first_node :], dtype=np.intp)
        order = np.argsort(depths, kind="stable")
        table = np.array([circuit.asked, circuit.low, circuit.high], dtype=np.intp)
        layers = np.split(order, np.flatnonzero(np.diff(depths[order])) + 1)
        self._layers = [(layer + circuit.first_node, *table[:, layer]) for layer in layers]

    def __call__(self, happens: Values, does_not: Values) -> tuple[Values, Values]:
        """From a row for each event and a column for each case: P(true) and P(false) by case."""
        width = max(1, _MOST_CELLS // self._size)
        parts = [
            self._cases(happens[:, start : start + width], does_not[:, start : start + width])
            for start in range(0, happens.shape[1], width)
        ]
        true, false = np.concatenate(parts, axis=1)
        return true, false

    def _cases(self, happens: Values, does_not: Values) -> Values:
        true, false = np.zeros((2, self._size, happens.shape[1]))
        true[1] = false[0] = 1
        events = slice(FIRST_EVENT, self._circuit.first_node)
        true[events], false[events] = happens, does_not
        for places, asked, low, high in self._layers:
            yes, no = true[asked], false[asked]
            true[places] = yes * true[high] + no * true[low]
            false[places] = yes * false[high] + no * false[low]
        return np.array([true[self._circuit.root], false[self._circuit.root]])
