"""Orders of the variables, which decide whether a diagram has thousands of nodes or billions."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

from diagnost.stats.boolean.modules import Module

_WIDEST_RANKED_AGAIN = 64
_MOST_SUPPORT_BITS = 1_000_000_000
_MOST_CLOSING_WORK = 2_000_000
_NEARLY_CLOSED = 12
Rank = tuple[float, int]


def orders(module: Module) -> Iterator[list[int]]:
    """Different orders, each worked out only when it is asked for; the most promising first."""
    seen: list[list[int]] = []
    for order in _candidates(module):
        if order not in seen:
            seen.append(order)
            yield order


def _candidates(module: Module) -> Iterator[list[int]]:
    yield _shared_last(module)
    gates = module.gates
    uses = Counter(each for gate in gates.values() for each in gate.inputs)
    variables = sorted(each for each in uses if each not in gates)
    if len(gates) * len(variables) <= _MOST_SUPPORT_BITS:
        support = {variable: 1 << place for place, variable in enumerate(variables)}
        for number, gate in gates.items():
            support[number] = 0
            for each in gate.inputs:
                support[number] |= support[each]
        yield _greedy(module, support, lambda new, old: (-old, new))
        if (len(gates) + len(variables)) * len(variables) <= _MOST_CLOSING_WORK:
            yield _closing(module)
        yield _greedy(module, support, lambda new, old: (new, -old))
        yield _greedy(module, support, lambda new, old: (new / (new + old), -new))
    yield _depth_first(module, lambda each: each in gates)
    yield _depth_first(module, lambda each: -uses[each])
    yield _depth_first(module, lambda each: 0)
    yield variables


def _shared_last(module: Module) -> list[int]:
    """A walk that enters a shared gate only from its last user.

    Its variables then lie below those of all its users, who point to its diagram, not copy it.
    """
    gates = module.gates
    users = Counter(each for gate in gates.values() for each in gate.inputs)
    order: dict[int, None] = {}
    stack = [module.top]
    while stack:
        for each in gates[stack.pop()].inputs:
            users[each] -= 1
            if each not in gates:
                order[each] = None
            elif not users[each]:
                stack.append(each)
    return list(order)


def _greedy(module: Module, support: dict[int, int], rank: Callable[[int, int], Rank]) -> list[int]:
    """A walk that picks each next input by how many of its variables are new, and how many old.

    Finishing what is begun keeps few gates undecided at any level, and so the diagram narrow.
    """
    order, placed = [], 0

    def ranked(each: int) -> Rank:
        old = (support[each] & placed).bit_count()
        return rank(support[each].bit_count() - old, old)

    stack = [[module.top]]
    while stack:
        waiting = stack[-1]
        if not waiting:
            stack.pop()
            continue
        if 1 < len(waiting) <= _WIDEST_RANKED_AGAIN:
            waiting.sort(key=ranked, reverse=True)
        each = waiting.pop()
        if support[each] & placed == support[each]:
            continue
        if each not in module.gates:
            order.append(each)
            placed |= support[each]
            continue
        stack.append(list(reversed(module.gates[each].inputs)))
        if len(stack[-1]) > _WIDEST_RANKED_AGAIN:
            stack[-1].sort(key=ranked, reverse=True)
    return order


def _closing(module: Module) -> list[int]:
    """Next comes the variable that the gates which are begun, and nearly finished, wait for.

    Unlike a walk, it crosses between branches, which suits trains that share most of their events.
    """
    waiting: dict[int, set[int]] = {}
    above = defaultdict(list)
    for number, gate in module.gates.items():
        waiting[number] = set().union(*(waiting.get(each, (each,)) for each in gate.inputs))
        for variable in waiting[number]:
            above[variable].append(number)
    weights = _weights(module)
    pull = dict.fromkeys(sorted(above, key=lambda each: -weights[each]), 0.0)
    exerted = dict.fromkeys(waiting, 0.0)
    order = []
    while pull:
        order.append(chosen := max(pull, key=pull.__getitem__))
        del pull[chosen]
        for number in above[chosen]:
            rest = waiting[number]
            rest.remove(chosen)
            if 0 < len(rest) <= _NEARLY_CLOSED:
                more = len(rest) ** -2 - exerted[number]
                exerted[number] += more
                for variable in rest:
                    pull[variable] += more
    return order


def _weights(module: Module) -> dict[int, float]:
    """Each gate shares its weight out among its inputs."""
    weights = defaultdict(float, {module.top: 1.0})
    for number, gate in reversed(module.gates.items()):
        for each in gate.inputs:
            weights[each] += weights[number] / len(gate.inputs)
    return weights


def _depth_first(module: Module, key: Callable[[int], int]) -> list[int]:
    """The variables as a walk meets them, which takes each gate's inputs in the order of `key`."""
    order, seen, stack = [], set(), [module.top]
    while stack:
        each = stack.pop()
        if each not in seen:
            seen.add(each)
            if each in module.gates:
                stack += sorted(module.gates[each].inputs, key=key)[::-1]
            else:
                order.append(each)
    return order
