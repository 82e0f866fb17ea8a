"""The cheapest choice that meets every demand (set cover). A set is the bits of an integer."""

from collections.abc import Collection, Iterator, Sequence

from diagnost.errors import InputError

_MOST_SECONDS = 20


def members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def cheapest_cover(demands: Collection[int], costs: Sequence[float]) -> int:
    """Each demand is a set of which at least one must be chosen. Of equal costs, the fewest."""
    forced = 0
    for demand in demands:
        forced |= demand if demand.bit_count() == 1 else 0
    unmet = sorted(demand for demand in demands if not demand & forced)
    return forced | _by_integer_program(unmet, costs) if unmet else forced


def _by_integer_program(demands: Sequence[int], costs: Sequence[float]) -> int:
    import numpy as np
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import coo_array

    cells = np.array([(row, each) for row, bits in enumerate(demands) for each in members(bits)])
    offered, columns = np.unique(cells[:, 1], return_inverse=True)
    matrix = coo_array((np.ones(len(cells)), (cells[:, 0], columns))).tocsr()
    prices = np.array(costs)[offered]
    # In units of the cheapest, with a trifle on each so that a free test is not taken in vain.
    prices = prices / prices[prices > 0].min(initial=np.inf) + 1e-5
    solved = milp(
        prices,
        constraints=LinearConstraint(matrix, lb=1),
        integrality=np.ones(len(offered), dtype=int),
        bounds=Bounds(0, 1),
        options={"time_limit": _MOST_SECONDS, "mip_rel_gap": 0},
    )
    if not solved.success or solved.x is None:
        raise InputError(
            f"the cheapest set of tests was not found within {_MOST_SECONDS} seconds.",
            advice="Split the model into smaller ones.",
        )
    return sum(1 << int(each) for each in offered[solved.x > 0.5])
