"""A formula, solved: the engine's front door."""

from collections.abc import Iterator

from diagnost.stats.boolean.circuit import joined
from diagnost.stats.boolean.diagram import Diagram, chain
from diagnost.stats.boolean.family import Family
from diagnost.stats.boolean.formula import Formula
from diagnost.stats.boolean.limits import NODE_LIMIT, stack_room
from diagnost.stats.boolean.minimal import minimal_sets
from diagnost.stats.boolean.modules import Module, split
from diagnost.stats.boolean.race import diagram_of


class Solution:
    """Raises TooLarge if the diagrams need more than `node_limit` nodes."""

    def __init__(self, formula: Formula, top: int, node_limit: int = NODE_LIMIT) -> None:
        self._events, self._top = formula.events, top
        self._modules: list[tuple[Module, Diagram]] = []
        with stack_room(2 * self._events):
            for module in split(formula, top) if top >= formula.events else ():
                if gate := module.plain:
                    diagram = chain(gate.inputs, any_of=gate.operator == "or")
                else:
                    diagram = diagram_of(module, node_limit)
                node_limit -= len(diagram.level) - 2
                self._modules.append((module, diagram))
        self.monotone = all(module.monotone for module, _ in self._modules)
        self.circuit = joined(self._events, top, ((m.top, d) for m, d in self._modules))

    def cut_sets(self, node_limit: int = NODE_LIMIT) -> Family:
        """The least sets of events that make the formula true, if no other event happens."""
        return self._family(False, node_limit)

    def path_sets(self, node_limit: int = NODE_LIMIT) -> Family:
        """The least sets of events whose absence keeps it false, if every other one happens."""
        return self._family(True, node_limit)

    def _family(self, dual: bool, node_limit: int) -> Family:
        # A constant's path sets are the cut sets of the other constant.
        top = Formula(0).negation(self._top) if dual and self._top < 0 else self._top
        with stack_room(2 * self._events):
            return Family(joined(self._events, top, self._minimal(dual, node_limit)))

    def _minimal(self, dual: bool, node_limit: int) -> Iterator[tuple[int, Diagram]]:
        for module, diagram in self._modules:
            if gate := module.plain:
                sets = chain(gate.inputs, any_of=(gate.operator == "or") != dual)
            else:
                monotone = module.monotone
                sets = minimal_sets(diagram, monotone=monotone, dual=dual, node_limit=node_limit)
            node_limit -= len(sets.level) - 2
            yield module.top, sets
