"""The engine against the enumeration of every state, on seeded random formulas."""

import math
import random
import sys
from collections import Counter

import numpy as np
import pytest

from diagnost.stats.boolean import bdd, layers, minimal, race
from diagnost.stats.boolean.chances import chances
from diagnost.stats.boolean.formula import FALSE, TRUE, Formula
from diagnost.stats.boolean.limits import TooLarge
from diagnost.stats.boolean.modules import split
from diagnost.stats.boolean.ordering import orders
from diagnost.stats.boolean.solution import Solution
from diagnost.stats.boolean.sweep import Sweep


def random_formula(chance, coherent):
    """The formula, its top, and its truth in each state, worked out apart from it."""
    events = chance.randint(1, 9)
    formula, states = Formula(events), np.arange(2**events)
    pool = [(event, (states >> event & 1).astype(bool)) for event in range(events)]
    if chance.random() < 0.2:
        pool += [(TRUE, states >= 0), (FALSE, states < 0)]
    for _ in range(chance.randint(1, 12)):
        sort = chance.choice(["and", "or", "vote"] * 2 + ["not", "xor"] * (not coherent))
        picked = chance.sample(range(len(pool)), min(len(pool), chance.randint(2, 4)))
        inputs, true = [pool[i][0] for i in picked], sum(pool[i][1].astype(int) for i in picked)
        k = chance.randint(1, len(inputs))
        gate = {
            "and": (formula.all_of(inputs), true == len(inputs)),
            "or": (formula.any_of(inputs), true > 0),
            "vote": (formula.at_least(k, inputs), true >= k),
            "xor": (formula.odd_of(inputs), true % 2 == 1),
            "not": (formula.negation(inputs[0]), ~pool[picked[0]][1]),
        }[sort]
        # What is used only once makes modules.
        pool = [each for i, each in enumerate(pool) if i not in picked or chance.random() < 0.6]
        pool.append(gate)
    return formula, *pool[-1]


def probability(truth, p):
    weights = np.ones(1)
    for each in p:
        weights = np.concatenate([weights * (1 - each), weights * each])
    return weights[truth].sum()


def least(states, events):
    found = []
    for state in sorted(states, key=int.bit_count):
        if not any(other & state == other for other in found):
            found.append(state)
    return sorted([e for e in range(events) if state >> e & 1] for state in found)


def work_in_bulk(monkeypatch):
    """Small formulas take the way of the large ones."""
    monkeypatch.setattr(race, "_HEATS", (race.Heat(0, 3, newcomers=3),))
    monkeypatch.setattr(bdd, "AUDIT_EVERY", 2)
    monkeypatch.setattr(minimal, "_FEW_NODES", 0)
    monkeypatch.setattr(minimal, "_BULK_PAYS", 0)


@pytest.fixture(params=["node by node", "in bulk"])
def either_way(request, monkeypatch):
    if request.param == "in bulk":
        work_in_bulk(monkeypatch)
    else:
        monkeypatch.setattr(race, "_WORTH_NUMPY", math.inf)


@pytest.mark.parametrize("coherent", [True, False])
def test_every_result_equals_enumeration(coherent, either_way):
    for seed in range(300):
        chance = random.Random(seed)
        formula, top, truth = random_formula(chance, coherent)
        n = formula.events
        p = [chance.random() for _ in range(n)]
        solution = Solution(formula, top)
        result = chances(solution.circuit, [(each, 1 - each) for each in p])
        assert result.true == pytest.approx(probability(truth, p), abs=1e-12)
        assert result.false == pytest.approx(probability(~truth, p), abs=1e-12)
        swept = Sweep(solution.circuit)(np.array([p]).T, 1 - np.array([p]).T)
        assert swept[0][0] == pytest.approx(result.true, abs=1e-12)
        for i in range(n):
            given = [probability(truth, [*p[:i], state, *p[i + 1 :]]) for state in (0, 1)]
            assert result.birnbaum[i] == pytest.approx(given[1] - given[0], abs=1e-12)
        cuts = least(np.flatnonzero(truth).tolist(), n)
        paths = least((2**n - 1 - np.flatnonzero(~truth)).tolist(), n)
        for family, expected in ((solution.cut_sets(), cuts), (solution.path_sets(), paths)):
            listed = list(family.cheapest(p))
            assert sorted(listed) == expected
            costs = [round(sum(p[e] for e in each), 9) for each in listed]
            assert costs == sorted(costs)
            assert family.count == len(expected)
            assert family.by_order == Counter(map(len, expected))
            assert family.singles() == [each[0] for each in expected if len(each) == 1]


def test_a_builder_that_was_interrupted_carries_on_rightly(monkeypatch, either_way):
    chance, formula = random.Random(3), Formula(16)
    triples = [chance.sample(range(16), 4) for _ in range(120)]
    top = formula.at_least(9, [formula.all_of(each) for each in triples])
    states = np.arange(2**16)
    masks = [sum(1 << e for e in each) for each in triples]
    truth = sum((states & mask == mask).astype(int) for mask in masks) >= 9
    heats = race.Heat(1, 3, newcomers=9), race.Heat(5000, 2), race.Heat(9000, 1)
    monkeypatch.setattr(race, "_HEATS", heats)
    monkeypatch.setattr(race, "_BULK_HEATS", heats)
    monkeypatch.setattr(layers, "_BATCH", 100)
    result = chances(Solution(formula, top).circuit, [(0.5, 0.5)] * 16)
    assert result.true == pytest.approx(truth.mean())


def test_billions_of_sets_are_counted_without_being_listed():
    formula = Formula(200)
    cuts = Solution(formula, formula.at_least(20, range(200))).cut_sets()
    assert cuts.by_order == {20: math.comb(200, 20)}
    assert next(cuts.cheapest(range(200))) == list(range(20))


def test_thousands_of_levels_that_share_events_overflow_no_stack():
    depth, usual = 3000, sys.getrecursionlimit()
    formula, gate, expected = Formula(depth + 1), depth, 0.5
    for level in range(depth):
        gate = (formula.any_of if level % 2 else formula.all_of)([gate, level])
        expected = (1 + expected) / 2 if level % 2 else expected / 2
    # Every event stands twice, so that nothing is a module; the second half adds nothing.
    top = formula.negation(formula.any_of([gate, formula.all_of(range(depth + 1))]))
    solution = Solution(formula, top)
    assert chances(solution.circuit, [(0.5, 0.5)] * (depth + 1)).false == pytest.approx(expected)
    assert solution.cut_sets().by_order == {0: 1}
    assert sys.getrecursionlimit() == usual


def test_every_order_holds_each_variable_once():
    for seed in range(200):
        formula, top, _ = random_formula(random.Random(seed), coherent=False)
        for module in split(formula, top) if top >= formula.events else ():
            inputs = {each for gate in module.gates.values() for each in gate.inputs}
            for order in orders(module):
                assert sorted(order) == sorted(inputs - module.gates.keys())


@pytest.mark.parametrize("node_limit", [5000, 200_000])
def test_a_formula_past_the_node_limit_is_given_up(node_limit):
    chance, formula = random.Random(1), Formula(100)
    top = formula.any_of([formula.all_of(chance.sample(range(100), 3)) for _ in range(300)])
    with pytest.raises(TooLarge):
        Solution(formula, top, node_limit)


def test_a_tiny_reliability_keeps_its_digits():
    formula = Formula(100)
    circuit = Solution(formula, formula.any_of(range(100))).circuit
    result = chances(circuit, [(0.5, 0.5)] * 100)
    assert result.false == pytest.approx(0.5**100, abs=0, rel=1e-9)
    assert result.birnbaum[0] == pytest.approx(0.5**99, abs=0, rel=1e-9)


def test_nodes_that_are_no_longer_needed_do_not_count_against_the_limit(either_way, monkeypatch):
    monkeypatch.setattr(race, "_bulk_cost", lambda work: 0)
    monkeypatch.setattr(race, "_WORTH_NUMPY", race._WORTH_NUMPY / 10)
    chance, formula = random.Random(5), Formula(10)
    states = np.arange(2**10)
    top, truth = 0, states & 1 == 1
    for _ in range(300):
        picked = chance.sample(range(10), 3)
        mask = sum(1 << event for event in picked)
        top = formula.negation(formula.odd_of([top, formula.all_of(picked)]))
        truth = truth == (states & mask == mask)
    p = [chance.random() for _ in range(10)]
    result = chances(Solution(formula, top, 25_000).circuit, [(each, 1 - each) for each in p])
    assert result.true == pytest.approx(probability(truth, p))
