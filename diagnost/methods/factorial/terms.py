"""Which terms a plan can estimate, and which of them it cannot tell apart."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import comb

from diagnost.errors import InputError
from diagnost.methods.experiment.recognition import is_regular
from diagnost.stats.two_level_fit import Points, Term, independent

_MOST_ENUMERATED = 6000
_LONGEST_ALIAS = 3


@dataclass(frozen=True)
class Terms:
    estimable: Sequence[Term]
    aliases: Mapping[Term, Sequence[tuple[int, Term]]]
    """For a term, or () for the mean: the terms whose column is its own, each with a sign."""
    dropped: Sequence[Term]
    """Those of a regular plan that its lost runs put out of reach."""
    regular: bool


def find_terms(points: Points) -> Terms:
    settings, factors = points.levels.shape
    mains: list[Term] = [(j,) for j in range(factors)]
    if len(independent(points, mains)) < factors:
        raise InputError(
            f"{settings} different runs cannot give the effects of all {factors} factors.",
            advice="Add runs, or analyse them as a screening experiment: diagnost screen.",
        )
    groups = _alias_groups(points)
    regular = is_regular(points.levels.tolist())
    wanted = [term for term in groups if term]
    if not regular:
        # Here an interaction blurs every factor a little, so all come in or none does.
        wanted = [term for term in wanted if len(term) <= 2]
        wanted = wanted if len(independent(points, wanted)) == len(wanted) else mains
    estimable = independent(points, wanted)
    kept = set(estimable)
    aliases = {
        term: group for term, group in groups.items() if group and (not term or term in kept)
    }
    return Terms(estimable, aliases, [term for term in wanted if term not in kept], regular)


def _alias_groups(points: Points) -> dict[Term, list[tuple[int, Term]]]:
    """Each distinct column, under the shortest term that has it."""
    factors = points.levels.shape[1]
    first: dict[bytes, tuple[Term, float]] = {}
    groups: dict[Term, list[tuple[int, Term]]] = {}
    for order in range(factors + 1):
        if order > 2 and comb(factors, order) > _MOST_ENUMERATED:
            break
        terms = list(combinations(range(factors), order))
        for term, column in zip(terms, points.columns(terms).T, strict=True):
            leader, sign = first.setdefault((column == column[0]).tobytes(), (term, column[0]))
            if leader == term:
                groups[term] = []
            elif order <= _LONGEST_ALIAS or len(groups[leader]) < 3:
                groups[leader].append((int(sign * column[0]), term))
    return groups
