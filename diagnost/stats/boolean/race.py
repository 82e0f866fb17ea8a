"""No order of the variables is best for every formula, so several are raced."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import chain, islice
from typing import NamedTuple, Protocol, TypeVar

from diagnost.stats.boolean.bdd import Builder, Unfinished
from diagnost.stats.boolean.diagram import Diagram
from diagnost.stats.boolean.limits import BULK_STEPS_PER_NODE, STEPS_PER_NODE, TooLarge
from diagnost.stats.boolean.modules import Module
from diagnost.stats.boolean.ordering import orders


class Heat(NamedTuple):
    steps: int
    """What each runner may have taken by the end of it."""
    places: int
    """How many go on from it."""
    newcomers: int = 0


# The first order settles most modules, and one of the next two most of the others.
_HEATS = (
    Heat(2_000, 1, newcomers=1),
    Heat(25_000, 2, newcomers=2),
    Heat(75_000, 2),
    Heat(20_000, 5, newcomers=6),
    Heat(80_000, 3),
    Heat(250_000, 2),
    Heat(600_000, 1),
    Heat(2_000_000, 1),
)
_BULK_HEATS = (Heat(600_000, 2), Heat(1_500_000, 1))
# In a builder's steps: what working in bulk costs for each level of each round, and to plan.
_LEVEL_COST, _PLAN_COST = 30, 10
_WORTH_NUMPY = 100_000


class Runner(Protocol):
    @property
    def progress(self) -> tuple[int, ...]: ...

    @property
    def full(self) -> bool: ...

    def build(self, step_limit: int) -> Diagram: ...

    def release(self) -> None: ...


R = TypeVar("R", bound=Runner)


def diagram_of(module: Module, node_limit: int) -> Diagram:
    most_steps = STEPS_PER_NODE * node_limit
    with ExitStack() as cleanup:

        def entered(order: list[int]) -> Builder:
            builder = Builder(module, order, node_limit)
            cleanup.callback(builder.release)
            return builder

        entrants = map(entered, orders(module))
        field: list[Builder] = []
        for heat in (*_HEATS, Heat(most_steps, 0)):
            if (
                field
                and heat.steps > _WORTH_NUMPY
                and heat.steps > _bulk_cost(field[0].unfinished())
            ):
                return _finished_in_bulk(field, node_limit)
            result = _run(heat, chain(islice(entrants, heat.newcomers), field), most_steps)
            if isinstance(result, Diagram):
                return result
            field = result
        raise TooLarge


def _run(heat: Heat, field: Iterable[R], most_steps: int) -> Diagram | list[R]:
    """The first diagram to be finished, or else those who go on, the leader first."""
    running: list[R] = []
    for runner in field:
        try:
            return runner.build(min(heat.steps, most_steps))
        except TooLarge:
            pass
        if runner.full:
            runner.release()
        else:
            running.append(runner)
    running.sort(key=lambda runner: runner.progress, reverse=True)
    for runner in running[heat.places :]:
        runner.release()
    return running[: heat.places]


def _bulk_cost(work: Unfinished) -> int:
    """What it costs however few the nodes are. A deep and narrow diagram never repays it."""
    rounds: dict[int, int] = {}
    operations = 0
    for number, (operator, inputs, k) in work.gates:
        own = len(inputs) + k if operator == "atleast" else len(inputs).bit_length()
        rounds[number] = own + max(rounds.get(each, 0) for each in inputs)
        operations += len(inputs) * (2 * k or 1)
    return _LEVEL_COST * max(rounds.values()) * len(work.variables) + _PLAN_COST * operations


def _finished_in_bulk(builders: Sequence[Builder], node_limit: int) -> Diagram:
    from diagnost.stats.boolean.bulk import BulkBuilder  # Small trees are spared numpy.

    def entrants() -> Iterator[BulkBuilder]:
        for builder in builders:
            builder.release()
            yield BulkBuilder(builder.unfinished(), node_limit)

    most_steps = BULK_STEPS_PER_NODE * node_limit
    field: Iterable[BulkBuilder] = entrants()
    for heat in (*_BULK_HEATS, Heat(most_steps, 0)):
        result = _run(heat, field, most_steps)
        if isinstance(result, Diagram):
            return result
        field = result
    raise TooLarge
