"""What the screening is compared with. Each takes a plan and its results, and names factors."""

import warnings

import numpy as np
from scipy import stats
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LassoCV


def stepwise(plan, results):
    """Forward selection of main effects: the best remaining factor enters while its p < 0.05."""
    runs, factors = plan.shape
    chosen = []
    while (df := runs - len(chosen) - 2) > 0 and len(chosen) < factors:
        basis = np.linalg.qr(np.column_stack([np.ones(runs), plan[:, chosen]]))[0]
        left, columns = results - basis @ (basis.T @ results), plan - basis @ (basis.T @ plan)
        lengths = np.sum(columns**2, axis=0)
        gains = np.where(lengths > 1e-9, (left @ columns) ** 2 / np.maximum(lengths, 1e-9), 0)
        best = int(np.argmax(gains))
        if stats.f.sf(gains[best] / ((left @ left - gains[best]) / df), 1, df) >= 0.05:
            break
        chosen.append(best)
    return {(j,) for j in chosen}


def lasso(plan, results):
    """scikit-learn's LassoCV with five folds, on main effects."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        fitted = LassoCV(cv=5).fit(plan, results)
    return {(int(j),) for j in np.flatnonzero(fitted.coef_)}
