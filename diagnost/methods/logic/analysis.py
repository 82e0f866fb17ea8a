"""The fault table of a logic model, and the cheapest tests (Zhuk & Malyshev 2007).

A set of blocks, or of the tests at their outputs, is the bits of an integer.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from diagnost.errors import Incomplete, InputError
from diagnost.methods.logic.cover import cheapest_cover, members
from diagnost.methods.logic.model import Block, LogicModel

MOST_BLOCKS = 2000


@dataclass(frozen=True)
class Fault:
    """Blocks whose faults look alike to every test."""

    blocks: Sequence[Block]
    fails: int
    """The tests that it fails; none if it cannot be detected."""
    loop: bool
    """Whether they all lie in one feedback loop."""


@dataclass(frozen=True)
class FaultTable:
    blocks: Sequence[Block]
    reach: Sequence[int]
    """For each block, the outputs that go wrong when it is faulty."""
    testable: int
    faults: Sequence[Fault]

    def among(self, bits: int) -> list[Block]:
        return [self.blocks[place] for place in members(bits)]

    def cost(self, tests: int) -> float:
        return sum(block.cost or 0.0 for block in self.among(tests))

    @property
    def undetected(self) -> list[Block]:
        return [block for fault in self.faults if not fault.fails for block in fault.blocks]

    @property
    def alike(self) -> list[Fault]:
        return [fault for fault in self.faults if fault.fails and len(fault.blocks) > 1]


def fault_table(study: LogicModel) -> FaultTable:
    """With one faulty block, the test at an output fails if that block can reach the output."""
    fed = {each for block in study.blocks for each in block.inputs}
    blocks = [block for block in study.blocks if block.name or block.inputs or block.id in fed]
    if not blocks:
        raise Incomplete(
            "the model has no blocks yet.", advice="List the blocks, and what feeds each of them."
        )
    if len(blocks) > MOST_BLOCKS:
        raise InputError(f"it has {len(blocks):,} blocks, and the limit is {MOST_BLOCKS:,}.")
    reach = _reach(blocks)
    testable = sum(1 << place for place, block in enumerate(blocks) if block.cost is not None)
    if not testable:
        raise Incomplete("no output can be tested.", advice="Give some block a test cost.")
    groups = defaultdict(list)
    for place, outputs in enumerate(reach):
        groups[outputs & testable].append(place)
    faults = [
        Fault(
            [blocks[p] for p in places], fails, len({reach[p] for p in places}) < 2 <= len(places)
        )
        for fails, places in groups.items()
    ]
    return FaultTable(blocks, reach, testable, faults)


def _reach(blocks: Sequence[Block]) -> list[int]:
    """The transitive closure (Warshall 1962)."""
    places = {block.id: place for place, block in enumerate(blocks)}
    reach = [1 << place for place in range(len(blocks))]
    for place, block in enumerate(blocks):
        for each in block.inputs:
            reach[places[each]] |= 1 << place
    for middle in range(len(blocks)):
        bit, onward = 1 << middle, reach[middle]
        reach = [outputs | onward if outputs & bit else outputs for outputs in reach]
    return reach


def detecting_tests(table: FaultTable) -> int:
    """The cheapest set in which every fault that can be detected fails some test."""
    return cheapest_cover({fault.fails for fault in table.faults} - {0}, _costs(table))


def locating_tests(table: FaultTable) -> int:
    """The cheapest set whose results differ between any two faults, and from the sound state.

    Most pairs part by themselves. So only those that a trial set confuses are demanded, until a
    set that is cheapest for these confuses none: it is then cheapest for all.
    """
    patterns = sorted({0, *(fault.fails for fault in table.faults)})
    demands = _neighbours(table) | set(patterns[1:])
    while True:
        tests = cheapest_cover(demands, _costs(table))
        confused = _confused(patterns, tests)
        if not confused:
            return tests
        demands |= confused


def _neighbours(table: FaultTable) -> set[int]:
    """What parts each block from those that feed it: the pairs that are most alike."""
    reach = dict(zip((block.id for block in table.blocks), table.reach, strict=True))
    pairs = ((block.id, each) for block in table.blocks for each in block.inputs)
    return {(reach[one] ^ reach[other]) & table.testable for one, other in pairs} - {0}


def _confused(patterns: Iterable[int], tests: int) -> set[int]:
    seen_as = defaultdict(list)
    for pattern in patterns:
        seen_as[pattern & tests].append(pattern)
    return {one ^ other for alike in seen_as.values() for one, other in pairwise(alike)}


def _costs(table: FaultTable) -> list[float]:
    return [block.cost or 0.0 for block in table.blocks]
