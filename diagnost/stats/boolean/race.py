"""No order of the variables is best for every formula, so several are raced."""

from collections.abc import Iterator

from diagnost.stats.boolean.bdd import Builder, Diagram
from diagnost.stats.boolean.limits import STEPS_PER_NODE, TooLarge
from diagnost.stats.boolean.modules import Module
from diagnost.stats.boolean.ordering import orders

# The steps that each builder may have taken by the end of a heat, and how many go on from it.
_HEATS = ((25_000, 5), (100_000, 3), (250_000, 2), (600_000, 1))


def diagram_of(module: Module, node_limit: int) -> Diagram:
    if len(module.gates) == 1 and module.gates[module.top].operator in ("and", "or"):
        return _chain(module)
    most_steps = STEPS_PER_NODE * node_limit
    started: list[Builder] = []

    def entrants() -> Iterator[Builder]:
        for order in orders(module):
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
            running.sort(key=lambda builder: builder.progress, reverse=True)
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
