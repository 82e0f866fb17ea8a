import pytest

from diagnost.errors import Incomplete
from diagnost.links.experiments import LINK
from diagnost.methods.editor import Call
from diagnost.resources import examples
from diagnost.store.sources import load_source


@pytest.fixture(scope="module")
def base():
    return load_source(examples()["shock-absorber"]).base


def carried(base, study):
    (offer,) = LINK.offers(base, study)
    done = offer.run(Call())
    return done.changed.find(done.show)


def test_leading_factors_of_a_ranking_start_a_screening(base):
    new = carried(base, base.studies[0])
    assert new.kind == "screening"
    assert [factor.id for factor in new.factors] == ["f1", "f5", "f2", "f7", "f3", "f4"]


def test_survivors_of_both_rivals_start_a_factorial_with_their_levels(base):
    new = carried(base, base.studies[1])
    assert (new.kind, new.response) == ("factorial", "Rebound force (daN)")
    assert new.factors == base.studies[1].factors[1:4]


def test_nothing_is_carried_without_a_consensus(base):
    ranking = base.studies[0]
    first = ranking.experts[1]
    opposite = first.edited(id="x", answers={f: 10 - rank for f, rank in first.answers.items()})
    with pytest.raises(Incomplete, match="do not agree"):
        carried(base, ranking.edited(experts=[first, opposite]))
