from itertools import combinations

import numpy as np
import pytest

from diagnost.stats.two_level_plans import balance, es2_bound, factorial_plan, screening_plan


def rng():
    return np.random.default_rng(1)


@pytest.mark.parametrize("runs", [4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48])
def test_with_more_runs_than_factors_the_plan_is_orthogonal(runs):
    plan = np.column_stack([np.ones(runs), screening_plan(runs, runs - 1, rng())])
    assert np.array_equal(plan.T @ plan, runs * np.eye(runs))


@pytest.mark.parametrize(("runs", "factors"), [(6, 10), (8, 12), (10, 14), (12, 16), (16, 24)])
def test_supersaturated_plan_is_balanced_distinct_and_near_its_bound(runs, factors):
    plan = screening_plan(runs, factors, rng())
    products = np.array([a @ b for a, b in combinations(plan.T, 2)])
    assert not plan.sum(axis=0).any()
    assert np.abs(products).max() < runs
    assert balance(plan).es2 == pytest.approx(np.mean(products**2))
    assert 1 - 1e-9 <= np.mean(products**2) / es2_bound(runs, factors) <= 1.15


@pytest.mark.parametrize(("runs", "factors"), [(6, 6), (6, 7), (6, 8), (6, 9), (8, 32), (8, 33)])
def test_bound_is_the_best_of_every_possible_plan(runs, factors):
    pluses = [(0, *rest) for rest in combinations(range(1, runs), runs // 2 - 1)]
    columns = np.array([[1 if row in plus else -1 for row in range(runs)] for plus in pluses])
    squares = (columns @ columns.T) ** 2
    np.fill_diagonal(squares, 0)
    choices = combinations(range(len(columns)), factors)
    best = min(squares[np.ix_(each, each)].sum() for each in choices) / (factors * (factors - 1))
    assert es2_bound(runs, factors) == pytest.approx(best)


@pytest.mark.parametrize(
    ("factors", "runs", "resolution"), [(4, 8, 4), (5, 16, 5), (7, 8, 3), (8, 16, 4), (6, 32, 6)]
)
def test_fraction_has_the_highest_resolution(factors, runs, resolution):
    plan = factorial_plan(factors, runs, rng())
    words = (word for size in range(1, factors + 1) for word in combinations(range(factors), size))
    assert len(next(word for word in words if plan[:, word].prod(axis=1).sum())) == resolution
