"""Plans of −1 and +1: orthogonal where one exists, and else as nearly so as a search can find."""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np
from numpy.typing import NDArray

Plan = NDArray[np.float64]
"""Runs in rows and factors in columns."""

_DRAWS = 60
_SWAPS = 2500
_PATIENCE = 700


@dataclass(frozen=True)
class Balance:
    es2: float
    """E(s²): the mean squared product of two columns (Booth & Cox 1962). 0 is orthogonal."""
    bound: float
    largest_correlation: float
    balanced: bool


def balance(plan: Plan) -> Balance:
    runs, factors = plan.shape
    products = (plan.T @ plan)[np.triu_indices(factors, 1)]
    return Balance(
        es2=float(np.mean(products**2)) if factors > 1 else 0.0,
        bound=es2_bound(runs, factors),
        largest_correlation=float(np.abs(products).max(initial=0)) / runs,
        balanced=not plan.sum(axis=0).any(),
    )


def simple_es2_bound(runs: int, factors: int) -> float:
    """Nguyen 1996; Tang & Wu 1997. It can be reached only where runs − 1 divides factors."""
    return runs**2 * (factors - runs + 1) / ((runs - 1) * (factors - 1)) if factors >= runs else 0.0


def es2_bound(runs: int, factors: int) -> float:
    """No balanced plan has a smaller E(s²) (Das, Dey, Chan & Chatterjee 2008)."""
    # With 6, 10, 14 ... runs, two balanced columns have a product of at least 2.
    least = 4.0 if runs % 4 == 2 else 0.0
    if factors < runs or runs % 2:
        return least
    n, sets = runs, round(factors / (runs - 1))
    r = abs(factors - sets * (n - 1))
    excess: tuple[float, ...] = (4 * r, n + 2 * r - 3, 2 * n - 4, n + 2 * r + 1)
    if n % 4 and sets % 2:
        excess = (
            2 * n - 4,
            n + 2 * r + 9 - (8 * r + 16) / n,
            4 * r + 8 - (8 * r + 8) / n,
            n + 2 * r - 3 + 8 / n,
        )
    elif n % 4:
        excess = (excess[0], excess[1], excess[2] + 8 / n, excess[3])
    gap = n * (excess[r % 4] - r**2 / (n - 1)) / (factors * (factors - 1))
    return max(least, simple_es2_bound(runs, factors) + gap)


def most_factors(runs: int) -> int:
    """How many balanced columns there are, no two equal or opposite."""
    return math.comb(runs, runs // 2) // 2


def screening_plan(runs: int, factors: int, rng: np.random.Generator) -> Plan:
    """Plackett–Burman if it can be; else the least correlated balanced plan that is found."""
    orthogonal = _orthogonal_columns(runs)
    if orthogonal is not None and factors < runs:
        return _least_aliased(orthogonal, factors, rng)
    starts = [_random_columns(runs, factors, rng) for _ in range(3)]
    if orthogonal is not None:
        stacks = (_stacked(orthogonal, factors, rng) for _ in range(_DRAWS))
        stack = min(stacks, key=lambda plan: balance(plan).largest_correlation)
        if balance(stack).largest_correlation < 1:
            starts.append(stack)
    found = [(balance(plan), plan) for plan in (_improved(start, rng) for start in starts)]
    return min(found, key=lambda pair: (pair[0].es2, pair[0].largest_correlation))[1]


def factorial_plan(factors: int, runs: int, rng: np.random.Generator) -> Plan:
    """All 2ᵏ corners in standard order, or the regular fraction with the fewest short aliases."""
    basic = runs.bit_length() - 1
    full = np.array(list(product((-1.0, 1.0), repeat=basic)))[:, ::-1]
    words = [word for size in range(basic, 1, -1) for word in combinations(range(basic), size)]
    added = factors - basic
    if not added:
        return full
    odd = [word for word in words if len(word) % 2]
    # Words of odd length never alias a factor with a two-factor interaction.
    pools = [words, odd] if len(odd) >= added else [words]
    choices = [words[:added]]
    for pool in pools:
        choices += [[pool[i] for i in rng.permutation(len(pool))[:added]] for _ in range(_DRAWS)]
    plans = (
        np.column_stack([full, *(full[:, word].prod(axis=1) for word in choice)])
        for choice in choices
    )
    # In a regular fraction every run lies among the others as the first does.
    return min(plans, key=lambda plan: _moments(plan @ plan[0]))


def resolution(fraction: Plan) -> int:
    """The length of a regular fraction's shortest defining word, by MacWilliams' identity."""
    factors = fraction.shape[1]
    distances = Counter(np.sum(fraction != fraction[0], axis=1).tolist())

    def words(length: int) -> int:
        return sum(
            runs * (-1) ** i * math.comb(distance, i) * math.comb(factors - distance, length - i)
            for distance, runs in distances.items()
            for i in range(length + 1)
        )

    return next(length for length in range(1, factors + 1) if words(length))


def _aberration(plan: Plan) -> tuple[float, ...]:
    return _moments(plan @ plan.T)


def _moments(products: Plan) -> tuple[float, ...]:
    """The moments of the rows' products order plans as their word lengths do (Xu 2003)."""
    return tuple(float(np.sum(products**power)) for power in (3, 4, 5, 6))


def _least_aliased(columns: Plan, factors: int, rng: np.random.Generator) -> Plan:
    runs = len(columns)
    choices = [columns[:, rng.permutation(runs - 1)[:factors]] for _ in range(_DRAWS)]
    if factors <= runs // 2 and (half := _hadamard(runs // 2)) is not None:
        choices.append(np.vstack([half, -half])[:, :factors])
    return min(choices, key=_aberration)


def _orthogonal_columns(runs: int) -> Plan | None:
    matrix = _hadamard(runs)
    return None if matrix is None else (matrix * matrix[:, :1])[:, 1:]


def _hadamard(order: int) -> Plan | None:
    """By Paley's two constructions, and by doubling."""
    pair = np.array([[1.0, 1.0], [1.0, -1.0]])
    if order == 2:
        return pair
    if order % 4:
        return None
    if _is_prime(order - 1):
        return _conference(order - 1, -1) + np.eye(order)
    if order % 8 and _is_prime(order // 2 - 1):
        diagonal = np.kron(np.eye(order // 2), [[1, -1], [-1, -1]])
        return np.asarray(np.kron(_conference(order // 2 - 1, 1), pair) + diagonal, dtype=float)
    half = _hadamard(order // 2)
    return None if half is None else np.asarray(np.kron(pair, half), dtype=float)


def _is_prime(number: int) -> bool:
    return all(number % divisor for divisor in range(2, math.isqrt(number) + 1))


def _conference(prime: int, edge: int) -> Plan:
    places = np.arange(prime)
    character = np.where(np.isin(places, places**2 % prime), 1.0, -1.0)
    character[0] = 0
    matrix = np.zeros((prime + 1, prime + 1))
    matrix[0, 1:], matrix[1:, 0] = 1, edge
    matrix[1:, 1:] = character[(places[:, None] - places) % prime]
    return matrix


def _stacked(columns: Plan, factors: int, rng: np.random.Generator) -> Plan:
    copies = -(-factors // columns.shape[1])
    return np.hstack([rng.permutation(columns) for _ in range(copies)])[:, :factors]


def _random_columns(runs: int, factors: int, rng: np.random.Generator) -> Plan:
    signs = np.repeat([-1.0, 1.0], runs // 2)
    columns: dict[bytes, Plan] = {}
    while len(columns) < factors:
        column = rng.permutation(signs)
        columns.setdefault((column * column[0]).tobytes(), column)
    return np.column_stack(list(columns.values()))


def _improved(start: Plan, rng: np.random.Generator) -> Plan:
    """Tabu search on E(s²). A move swaps a + and a − within a column, and so keeps its balance."""
    plan, best = start.copy(), start.copy()
    runs, factors = plan.shape
    # E(s²) alone would trade many small correlations for one that hides a factor behind another.
    widest = min(runs - 1, 2.4 * math.sqrt(runs))
    excess = least = (balance(plan).es2 - es2_bound(runs, factors)) * factors * (factors - 1) / 2
    rests_until = np.zeros((factors, runs))
    improved_at = 0
    for step in range(min(_SWAPS, 200_000_000 // (factors * runs**2))):
        if least < 1e-6 or step - improved_at > _PATIENCE:
            break
        changes = _swap_changes(plan, rests_until > step)
        column, plus, minus = np.unravel_index(np.argmin(changes), changes.shape)
        rests_until[column, [plus, minus]] = step + rng.integers(3, 12)
        before = plan.T @ plan[:, column]
        after = before + 2 * (plan[minus] - plan[plus])
        before[column] = after[column] = 0
        change = changes[column, plus, minus]
        if math.isinf(change) or np.abs(after).max() > max(widest, np.abs(before).max()):
            continue
        plan[[plus, minus], column] *= -1
        excess += change
        if excess < least - 1e-6:
            least, best, improved_at = excess, plan.copy(), step
    return best


def _swap_changes(plan: Plan, resting: NDArray[np.bool_]) -> Plan:
    """[column, + row, − row] → the change in Σ s²; infinite for a swap that is not open."""
    runs, factors = plan.shape
    rows = plan @ plan.T
    pull = 4 * (plan.T @ rows)
    lowered = np.where((plan.T > 0) & ~resting, -pull, np.inf)
    raised = np.where((plan.T < 0) & ~resting, pull, np.inf)
    changes: Plan = lowered[:, :, None] + raised[:, None, :]
    changes += 8 * (runs + factors - 2 - rows)
    return changes
