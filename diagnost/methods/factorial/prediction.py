"""Using the model: its equation in real units, its best corner, and its predictions."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from diagnost.errors import InputError
from diagnost.methods.experiment.model import Factor, Level, level_text
from diagnost.methods.experiment.words import named_sign
from diagnost.methods.factorial.analysis import Analysis
from diagnost.methods.factorial.model import Factorial
from diagnost.stats.two_level_fit import Fit, Floats, Term, term_columns
from diagnost.text import folded

_MOST_ENUMERATED = 14


@dataclass(frozen=True)
class Prediction:
    coded: Floats
    value: float
    margin: float
    """95%, for the mean result at these settings."""
    single_margin: float
    """95%, for one run."""

    @property
    def outside(self) -> list[int]:
        """The factors that are set beyond the levels tried."""
        return [j for j, level in enumerate(self.coded) if abs(level) > 1 + 1e-9]


def coded_equation(model: Fit) -> dict[Term, float]:
    return dict(zip([(), *model.terms], model.coefficients.tolist(), strict=True))


def real_equation(factors: Sequence[Factor], model: Fit) -> dict[Term, float]:
    """With X = (x − centre) / half-range put in. A factor whose levels are words stays coded."""
    equation = coded_equation(model)
    for j, factor in enumerate(factors):
        centre, half_range = factor.scale or (0.0, 1.0)
        expanded: dict[Term, float] = defaultdict(float)
        for term, value in equation.items():
            expanded[term] += value / half_range if j in term else value
            if j in term and centre:
                expanded[tuple(i for i in term if i != j)] -= value * centre / half_range
        equation = expanded
    return {term: equation[term] for term in sorted(equation, key=lambda term: (len(term), term))}


def predict(result: Analysis, coded: Floats) -> Prediction:
    at = term_columns(coded[None, :], [(), *result.model.terms])[0]
    leverage, noise = float(at @ result.model.covariance @ at), result.noise
    margins = noise.critical_t * np.sqrt(noise.variance * np.array([leverage, 1 + leverage]))
    return Prediction(coded, float(at @ result.model.coefficients), *margins.tolist())


def best_corner(result: Analysis, aim: str | float) -> Prediction:
    """Factors that the model does not hold are left at 0: any level will do."""
    held = sorted({j for term in result.model.terms for j in term})
    tried = result.data.corners.levels
    every = len(held) <= _MOST_ENUMERATED
    corners = np.zeros((2 ** len(held) if every else len(tried), tried.shape[1]))
    corners[:, held] = list(product((-1, 1), repeat=len(held))) if every else tried[:, held]
    values = result.model.predict(corners)
    misses = (-values if aim == "max" else values) if isinstance(aim, str) else abs(values - aim)
    return predict(result, corners[np.argmin(misses)])


def coded_settings(study: Factorial, settings: Mapping[str, Level]) -> Floats:
    return np.array([coded(f, settings[f.id]) if f.id in settings else 0.0 for f in study.factors])


def coded(factor: Factor, level: Level) -> float:
    for sign in (-1, 1):
        if folded(level_text(level)) == folded(level_text(factor.real(sign))):
            return float(sign)
    if isinstance(level, float) and (factor.scale or factor.minus is None) and abs(level) < 1e30:
        centre, half_range = factor.scale or (0.0, 1.0)
        return (level - centre) / half_range
    if level in ("-", "−", "+"):
        return float(named_sign(level))
    raise InputError(
        f'"{level_text(level)}" is no setting of "{factor.caption()}".',
        advice=f"Its levels are {factor.setting(-1)} and {factor.setting(1)}.",
    )
