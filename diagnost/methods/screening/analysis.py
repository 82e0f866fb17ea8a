"""A screening's result: the terms that dominate, those that might, and the rival models."""

from collections.abc import Sequence
from dataclasses import dataclass

from diagnost.errors import InputError
from diagnost.methods.experiment.measured import measured
from diagnost.methods.screening import selection
from diagnost.methods.screening.follow_up import ExtraRun, telling_runs
from diagnost.methods.screening.model import Screening
from diagnost.methods.screening.rounds import (
    RoundResult,
    Scatter,
    candidates,
    play,
    removed_terms,
    scatter,
)
from diagnost.methods.screening.search import Model
from diagnost.methods.screening.selection import Effect
from diagnost.stats.two_level_fit import FTest, Observations, Term, f_test, least_squares


@dataclass(frozen=True)
class Explanation:
    """One model of the runs."""

    effects: Sequence[Effect]
    mean: float
    rss: float
    """Of the settings' mean results."""
    explained: float
    """The share of the differences between settings."""
    lack_of_fit: FTest | None

    @property
    def terms(self) -> list[Term]:
        return [each.term for each in self.effects]


@dataclass(frozen=True)
class Screened:
    data: Observations
    model: Explanation
    possible: Sequence[Effect]
    rivals: Sequence[Explanation]
    extra_runs: Sequence[ExtraRun]
    """Their predictions are the model's, then the rivals'."""
    rounds: Sequence[RoundResult]
    scatter: Sequence[Scatter]
    """Of the response as the last round left it."""
    further: Sequence[Term]
    """The next terms that stand out, and that no round has taken."""

    @property
    def stopped(self) -> bool:
        """Whether the rounds have left no more variance, by F-test, than the pure error."""
        test = self.rounds[-1].remaining if self.rounds else None
        return test is not None and test.passed

    @property
    def proposal(self) -> Sequence[Term]:
        """For the next round; none if it is time to stop."""
        return [] if self.stopped else self.further

    @property
    def survivors(self) -> list[int]:
        """The factors that go on to a factorial: the model's, then its rivals'."""
        terms = [term for each in (self.model, *self.rivals) for term in each.terms]
        return list(dict.fromkeys(j for term in terms for j in term))


def analyse(study: Screening) -> Screened:
    data = measured(study)
    found = selection.search(data)
    picks = picked_terms(study)
    rounds = play(data, picks)
    taken = [term for terms in picks for term in terms]
    # A term that larger ones masked in its own round gets a second hearing in the joint fit.
    model = selection.significant_part(data, taken) if picks else found.chosen
    automatic = [found.chosen, *selection.rivals(found, found.chosen)]
    rivals = _rivals(found, model, automatic)
    response = rounds[-1].corrected if rounds else data.corners.means
    return Screened(
        data=data,
        model=_explanation(data, model),
        possible=selection.possible(data, found, model, taken),
        rivals=[_explanation(data, rival) for rival in rivals],
        extra_runs=telling_runs(data, [model, *rivals]),
        rounds=rounds,
        scatter=scatter(data, response, candidates(len(study.factors), rounds)),
        further=_further(data, automatic, picks, removed_terms(rounds)),
    )


def picked_terms(study: Screening) -> list[list[Term]]:
    """Less any that hold a factor which has been deleted since."""
    column = {factor.id: j for j, factor in enumerate(study.factors)}
    picks = [
        [tuple(sorted({column[i] for i in ids})) for ids in each.terms if column.keys() >= set(ids)]
        for each in study.rounds
    ]
    return [terms for terms in picks if terms]


def _rivals(found: selection.Search, model: Model, automatic: Sequence[Model]) -> list[Model]:
    """Where the user's rounds and the search end apart, the search's models are rivals."""
    if model.terms == found.chosen.terms:
        return list(automatic[1:])
    peers = selection.rivals(found, model) if len(model.terms) >= len(found.chosen.terms) else []
    others = {each.terms: each for each in (*automatic, *peers) if each.terms}
    return [each for terms, each in others.items() if terms != model.terms]


def _explanation(data: Observations, model: Model) -> Explanation:
    fit = least_squares(data.corners, model.terms)
    total = least_squares(data.corners, ()).lack_of_fit.squares
    return Explanation(
        effects=selection.effects(data, model.terms),
        mean=float(fit.coefficients[0]),
        rss=fit.rss_of_means,
        explained=1 - fit.lack_of_fit.squares / total if total else 0.0,
        lack_of_fit=f_test(fit.lack_of_fit, data.pure_error),
    )


def _further(
    data: Observations, models: Sequence[Model], picks: Sequence[Sequence[Term]], gone: list[Term]
) -> list[Term]:
    """The next terms of whichever good model is nearest to the user's picks: factors first."""
    nearest = max(models, key=lambda model: len(set(model.terms) & set(gone)))
    taken = {term for terms in picks for term in terms}
    left = [e.term for e in selection.effects(data, nearest.terms) if e.term not in taken]
    terms: list[Term] = [term for term in left if not term[1:]] or left
    for count in (3, 2, 1):
        try:
            if terms and (count < 3 or len(data.corners.means) >= 12):
                play(data, [terms[:count]])
                return terms[:count]
        except InputError:
            continue
    return []
