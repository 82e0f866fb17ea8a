"""Worked examples (Zhuk & Malyshev 2007, recomputed), and brute force on scipy's distributions."""

import numpy as np
import pytest
from scipy import stats

from diagnost.errors import Incomplete, InputError
from diagnost.methods.threshold.analysis import analyse, sensitivity
from diagnost.methods.threshold.model import Lognormal, Normal, Threshold, Weibull

IRON = ((10, 2), (20, 3), 0.1, 20, 1)
PRESSURE = ((4.2, 0.3), (3.1, 0.5), 0.05, 50, 2)
WORKED = [
    (IRON, "above", "minimum_risk", (13.761811, 0.026993163, 0.0018790461, 0.064574086)),
    (IRON, "above", "minimum_errors", (15.471404, 0.0028011307, 0.0065581451, 0.13396403)),
    (IRON, "above", "maximum_likelihood", (14.240862, 0.015286375, 0.0027447097, 0.07018057)),
    (IRON, "above", "minimax", (12.410191, 0.1026749, 0.00057041611, 0.11408322)),
    (IRON, "above", "neyman_pearson", (13.289707, 0.045, 0.0012650876, 0.070301752)),
    (PRESSURE, "below", "minimum_risk", (3.7557538, 0.065860828, 0.0047421581, 0.36882956)),
    (PRESSURE, "below", "minimum_errors", (3.3921212, 0.0033642958, 0.013976431, 0.70555014)),
    (PRESSURE, "below", "maximum_likelihood", (3.7200479, 0.05207616, 0.0053734988, 0.37282726)),
    (PRESSURE, "below", "minimax", (4.1536606, 0.41669065, 0.00087724348, 0.87724348)),
    (PRESSURE, "below", "neyman_pearson", (3.7065439, 0.0475, 0.0056274061, 0.37637031)),
]


def study_of(sound, faulty, share, miss, alarm, **more):
    sound, faulty = (Normal(mean=d[0], sd=d[1]) if type(d) is tuple else d for d in (sound, faulty))
    costs = {"fault_share": share, "miss_cost": miss, "alarm_cost": alarm}
    return Threshold(id="t", sound=sound, faulty=faulty, **costs, **more)


@pytest.mark.parametrize(("figures", "side", "rule", "expected"), WORKED)
def test_worked_examples(figures, side, rule, expected):
    best = analyse(study_of(*figures, rule=rule)).best
    assert (best.limit, best.false_alarm, best.miss, best.risk) == pytest.approx(expected, 1e-6)
    assert (best.side, best.other_limits) == (side, ())


def random_population(random):
    centre, spread = random.uniform(5, 20), random.uniform(0.05, 0.5)
    return [
        (Normal(mean=centre, sd=centre * spread), stats.norm(centre, centre * spread)),
        (Lognormal(mu=np.log(centre), sigma=spread), stats.lognorm(spread, scale=centre)),
        (Weibull(shape=1 / spread, scale=centre), stats.weibull_min(1 / spread, scale=centre)),
    ][random.integers(3)]


def test_no_way_of_deciding_is_cheaper_on_random_problems():
    random, seen = np.random.default_rng(3), set()
    edges = np.concatenate([[-np.inf], np.linspace(-40, 120, 16001), [np.inf]])
    for _ in range(200):
        (sound, f1), (faulty, f2) = random_population(random), random_population(random)
        share, miss = random.uniform(0.01, 0.6), 10 ** random.uniform(-1, 2)
        alarms, misses = (1 - share) * np.diff(f1.cdf(edges)), miss * share * np.diff(f2.cdf(edges))
        best = analyse(study_of(sound, faulty, share, miss, 1)).best
        slack = 1.1e-3 * min(1 - share, miss * share)
        assert best.risk == pytest.approx(np.minimum(alarms, misses).sum(), abs=slack)
        if best.limit is not None and not best.other_limits:
            single = np.cumsum(misses - alarms) * (1 if best.side == "above" else -1)
            assert single[np.searchsorted(edges, best.limit) - 1] <= single.min() + slack
        seen.add("two" if best.other_limits else best.side if best.limit else best.policy)
    assert seen == {"above", "below", "two", "always", "never"}


def test_minimax_and_neyman_pearson_meet_their_equations_on_random_problems():
    random = np.random.default_rng(4)
    for _ in range(40):
        (sound, f1), (faulty, f2) = random_population(random), random_population(random)
        rising = f2.median() >= f1.median()
        alarm, miss = (f1.sf, f2.cdf) if rising else (f1.cdf, f2.sf)
        limit = analyse(study_of(sound, faulty, 0.2, 7, 2, rule="minimax")).best.limit
        assert 2 * alarm(limit) == pytest.approx(7 * miss(limit), rel=1e-7)
        capped = study_of(sound, faulty, 0.2, 7, 2, rule="neyman_pearson", alpha=0.02)
        assert alarm(analyse(capped).best.limit) == pytest.approx(0.02)


def test_a_second_root_with_real_mass_is_reported():
    best = analyse(study_of((10, 1), (12, 3), 0.5, 1, 1)).best
    low, high = sorted(np.roots([8, -156, 756 - 18 * np.log(3)]))
    assert (best.limit, *best.other_limits) == pytest.approx((high, low))


@pytest.mark.parametrize(
    ("figures", "policy", "risk"),
    [
        (((10, 1), (11, 3), 0.5, 100, 1), "always", 0.5),
        (((10, 3), (11, 1), 0.01, 1, 1), "never", 0.01),
        (((10, 2), (20, 3), 0.1, 0, 1), "never", 0),
        (((10, 2), (10, 2), 0.1, 20, 1), "always", 0.9),
    ],
)
def test_without_a_root_always_or_never_acting_is_cheapest(figures, policy, risk):
    best = analyse(study_of(*figures)).best
    assert (best.limit, best.policy, best.risk) == (None, policy, pytest.approx(risk))


@pytest.mark.parametrize("rule", ["maximum_likelihood", "minimax"])
@pytest.mark.parametrize(("sound", "faulty"), [(0, 1000), (1e9, 1e9 + 4), (-3, -9)])
def test_equal_spreads_meet_halfway_however_far_apart(rule, sound, faulty):
    best = analyse(study_of((sound, 1), (faulty, 1), 0.5, 1, 1, rule=rule)).best
    assert best.limit == pytest.approx((sound + faulty) / 2, abs=1e-5)


def test_costs_of_correct_decisions_are_taken_off():
    study = study_of((10, 2), (20, 3), 0.1, 25, 3, catch_cost=5, pass_cost=2)
    assert analyse(study).best.limit == pytest.approx(13.761811)
    with pytest.raises(InputError, match="miss cost"):
        analyse(study.edited(catch_cost=30))


@pytest.mark.parametrize(
    ("known", "rule"),
    [
        ((0.1, None, None), "minimum_errors"),
        ((None, None, None), "maximum_likelihood"),
        ((None, 20, 1), "minimax"),
    ],
)
def test_the_rule_suits_what_is_known_and_the_rest_is_said(known, rule):
    result = analyse(study_of((10, 2), (20, 3), *known))
    assert result.rule == rule
    assert result.assumptions


def test_sensitivity_is_the_study_with_that_guess_changed():
    variations = sensitivity(analyse(study_of(*IRON)))
    changed = [(0.1, 10), (0.1, 40), (0.05, 20), (0.2, 20)]
    x = np.linspace(10, 20, 100_001)
    for variation, (share, miss) in zip(variations, changed, strict=True):
        risk = (1 - share) * stats.norm.sf(x, 10, 2) + miss * share * stats.norm.cdf(x, 20, 3)
        assert variation.best.limit == pytest.approx(x[risk.argmin()], abs=1e-4)
        assert variation.risk_if_kept == pytest.approx(np.interp(13.761811, x, risk), 1e-5)


def test_an_empty_study_says_what_it_needs():
    with pytest.raises(Incomplete, match="sound machines"):
        analyse(Threshold(id="t"))
