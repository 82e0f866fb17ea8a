"""Splitting a formula into modules: parts that share no event with the rest, solved apart."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from diagnost.stats.boolean.formula import Formula, Gate


@dataclass(frozen=True)
class Module:
    """An input that is not among `gates` is a variable: an event, or an earlier module's top."""

    top: int
    gates: dict[int, Gate]
    """Inputs first, and the top last."""

    @property
    def monotone(self) -> bool:
        return all(gate.operator not in ("not", "xor") for gate in self.gates.values())

    @property
    def plain(self) -> Gate | None:
        """Its gate, if it is a single AND or OR, as most modules are."""
        gate = self.gates[self.top]
        return gate if len(self.gates) == 1 and gate.operator in ("and", "or") else None


def split(formula: Formula, top: int) -> Iterator[Module]:
    """The modules under the gate `top`, each before those that use it."""
    tops = _module_tops(formula, top)
    inside = set(tops)
    fresh = count(len(formula.gates))
    for each in tops:
        gates = _gates_under(formula, each, inside)
        if len(gates) > 1:
            gates = _flattened(gates)
        if len(gates) > 1:
            yield from _extract_companions(gates, fresh)
        yield Module(each, gates)


def _module_tops(formula: Formula, top: int) -> list[int]:
    """A gate is a module if all below it is visited only during its own visit (Dutuit & Rauzy).

    Only monotone ones count: with NOT inside, their minimal sets would not compose.
    """
    gates, size = formula.gates, len(formula.gates)
    first, last, left = [0] * size, [0] * size, [0] * size
    finished: list[int] = []
    clock, stack = 0, [top]
    while stack:
        node = stack.pop()
        clock += 1
        if node < 0:
            left[~node] = last[~node] = clock
            finished.append(~node)
            continue
        last[node] = clock
        if not first[node]:
            first[node] = clock
            if node >= formula.events:
                stack.append(~node)
                stack += gates[node].inputs
    negated: set[int] = set()
    tops = []
    for node in finished:
        operator, inputs, _ = gates[node]
        earliest = min(map(first.__getitem__, inputs))
        latest = max(map(last.__getitem__, inputs))
        if operator in ("not", "xor") or not negated.isdisjoint(inputs):
            negated.add(node)
        alone = first[node] < earliest and latest < left[node]
        if node == top or (alone and node not in negated):
            tops.append(node)
        first[node], last[node] = min(first[node], earliest), max(last[node], latest)
    return tops


def _gates_under(formula: Formula, top: int, tops: set[int]) -> dict[int, Gate]:
    found, stack = {top}, [top]
    while stack:
        for each in formula.gates[stack.pop()].inputs:
            if each >= formula.events and each not in tops and each not in found:
                found.add(each)
                stack.append(each)
    return {number: formula.gates[number] for number in sorted(found)}


def _flattened(gates: dict[int, Gate]) -> dict[int, Gate]:
    """An OR that feeds nothing but one OR becomes part of it, and likewise for AND."""
    uses = Counter(each for gate in gates.values() for each in gate.inputs)
    absorbed = {
        each
        for gate in gates.values()
        if gate.operator in ("and", "or")
        for each in gate.inputs
        if uses[each] == 1 and each in gates and gates[each].operator == gate.operator
    }
    flat = {number: gate for number, gate in gates.items() if number not in absorbed}
    for number, gate in flat.items():
        if absorbed.isdisjoint(gate.inputs):
            continue
        inputs: dict[int, None] = {}
        stack = list(reversed(gate.inputs))
        while stack:
            each = stack.pop()
            if each in absorbed:
                stack += reversed(gates[each].inputs)
            else:
                inputs[each] = None
        flat[number] = Gate(gate.operator, tuple(inputs))
    return flat


def _extract_companions(gates: dict[int, Gate], fresh: Iterator[int]) -> Iterator[Module]:
    """Variables that feed the very same ORs (or ANDs) act as one: put a module in their place."""
    parents = defaultdict(list)
    for number, gate in gates.items():
        for each in gate.inputs:
            if each not in gates:
                parents[each].append(number)
    companions = defaultdict(list)
    for variable, users in parents.items():
        companions[tuple(users)].append(variable)
    stand_in: dict[int, int] = {}
    for shared, variables in companions.items():
        if len(variables) > 1 and {gates[user].operator for user in shared} in ({"and"}, {"or"}):
            top = next(fresh)
            stand_in |= dict.fromkeys(variables, top)
            yield Module(top, {top: Gate(gates[shared[0]].operator, tuple(variables))})
    for number in {user for variable in stand_in for user in parents[variable]}:
        operator, inputs, _ = gates[number]
        gates[number] = Gate(operator, tuple({stand_in.get(each, each): 0 for each in inputs}))
