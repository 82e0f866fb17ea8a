"""The order of the variables, which decides whether a diagram has thousands of nodes or billions.

No rule is best for every formula. So several are raced, and those that fall behind drop out.
"""

from collections import Counter
from collections.abc import Callable, Iterator

from diagnost.stats.boolean.bdd import Builder, Diagram
from diagnost.stats.boolean.limits import STEPS_PER_NODE, TooLarge
from diagnost.stats.boolean.modules import Module

# The steps that each builder may have taken by the end of a heat, and how many go on from it.
_HEATS = ((20_000, 5), (80_000, 3), (300_000, 2), (900_000, 1))


def diagram_of(module: Module, node_limit: int) -> Diagram:
    if len(module.gates) == 1 and module.gates[module.top].operator in ("and", "or"):
        return _chain(module)
    most_steps = STEPS_PER_NODE * node_limit
    started: list[Builder] = []

    def entrants() -> Iterator[Builder]:
        for order in _distinct(orders(module)):
            started.append(Builder(module, order, node_limit))
            yield started[-1]

    field: Iterator[Builder] = entrants()
    try:
        for steps, places in (*_HEATS, (most_steps, 0)):
            running = []
            for builder in field:
                try:
                    return builder.build(min(steps, most_steps)).pruned()
                except TooLarge:
                    running += [] if builder.full else [builder]
            running.sort(key=lambda builder: -builder.gates_done)
            for builder in running[places:]:
                builder.release()
            field = iter(running[:places])
        raise TooLarge
    finally:
        for builder in started:
            builder.release()


def _chain(module: Module) -> Diagram:
    """Most modules are a single AND or OR, whose diagram needs no search."""
    operator, inputs, _ = module.gates[module.top]
    size = len(inputs)
    settled = int(operator == "or")
    onward = [0, 1, 1 - settled, *range(2, size + 1)]
    decided = [0, 1, *[settled] * size]
    low, high = (onward, decided) if settled else (decided, onward)
    return Diagram(inputs, [size, size, *range(size - 1, -1, -1)], low, high, size + 1)


def _distinct(candidates: Iterator[list[int]]) -> Iterator[list[int]]:
    seen: list[list[int]] = []
    for order in candidates:
        if order not in seen:
            seen.append(order)
            yield order


def orders(module: Module) -> Iterator[list[int]]:
    gates = module.gates
    uses = Counter(each for gate in gates.values() for each in gate.inputs)
    weight: dict[int, int] = {}
    for number, gate in gates.items():
        weight[number] = sum(weight.get(each, 1) for each in gate.inputs)
    yield _depth_first(module, lambda each: 0)
    yield _depth_first(module, lambda each: weight.get(each, 1))
    yield _depth_first(module, lambda each: -weight.get(each, 1))
    yield _depth_first(module, lambda each: -uses[each])
    yield _depth_first(module, lambda each: (-uses[each], weight.get(each, 1)))
    yield _depth_first(module, lambda each: (-uses[each], -weight.get(each, 1)))
    yield _depth_first(module, lambda each: each not in gates)
    yield _depth_first(module, lambda each: (each in gates, -weight.get(each, 1)))
    yield _depth_first(module, lambda each: (each in gates, -uses[each]))
    yield _depth_first(
        module,
        lambda each: (0, 0) if each not in gates and uses[each] == 1 else (1, -weight.get(each, 1)),
    )
    yield sorted(each for each in uses if each not in gates)


def _depth_first(module: Module, key: Callable[[int], int | tuple[int, int]]) -> list[int]:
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
