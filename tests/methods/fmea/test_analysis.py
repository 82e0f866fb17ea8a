"""Figures from Davchev 1992 §3.4, and the Action Priority bands of AIAG & VDA 2019."""

from collections import Counter
from itertools import product

import pytest

from diagnost.methods.fmea.analysis import action_priority, revised_risk_of, risk_of
from diagnost.methods.fmea.model import ASPECTS, Action, Fmea, Row, starter_scales
from diagnost.methods.fmea.wording import rate_text
from diagnost.resources import examples

SEVERITIES = [(9, 10), (7, 8), (4, 5, 6), (2, 3), (1,)]
OCCURRENCES = [(8, 9, 10), (6, 7), (4, 5), (2, 3), (1,)]
DETECTIONS = [(7, 8, 9, 10), (5, 6), (2, 3, 4), (1,)]
PRIORITIES = [
    ["HHHH", "HHHH", "HHHM", "HMLL", "LLLL"],
    ["HHHH", "HHHM", "HMMM", "MMLL", "LLLL"],
    ["HHMM", "MMML", "MLLL", "LLLL", "LLLL"],
    ["MMLL", "LLLL", "LLLL", "LLLL", "LLLL"],
    ["LLLL", "LLLL", "LLLL", "LLLL", "LLLL"],
]


def test_action_priority_follows_the_table_for_all_thousand_ratings():
    seen = Counter()
    for (i, ss), (j, os), (k, ds) in product(
        *map(enumerate, (SEVERITIES, OCCURRENCES, DETECTIONS))
    ):
        for ratings in product(ss, os, ds):
            assert action_priority(*ratings) == PRIORITIES[i][j][k], ratings
            seen[action_priority(*ratings)] += 1
    assert seen == {"H": 318, "M": 214, "L": 468}


def test_oil_pump_valve_gives_the_figures_of_the_book(cli):
    rows = cli("fmea", examples()["oil-pump-valve"], "--json").json["rows"]
    assert [row["rpn"] for row in rows] == [162, 162, 162, 162, 450, 36, 36, 126, 180]
    assert [row["band"] for row in rows] == ["risk"] * 5 + ["none"] * 2 + ["risk"] * 2
    assert all(row["flagged"] for row in rows)
    revised = [row["revised"] and row["revised"]["rpn"] for row in rows]
    assert revised == [None] * 4 + [9, 9] + [None] * 3
    assert rows[4]["revised"]["target"]


def test_unrated_row_has_no_rpn_and_no_priority():
    risk = risk_of(Row(id="a", severity=9, occurrence=3), Fmea(id="f"))
    assert (risk.rpn, risk.priority, risk.high) == (None, None, False)


def test_action_priority_is_defined_on_ten_steps_only():
    study = Fmea(id="f", scales=starter_scales("design", 5))
    risk = risk_of(Row(id="a", severity=5, occurrence=5, detection=5), study)
    assert (risk.rpn, risk.priority) == (125, None)


def test_actions_revise_in_order_and_dropped_ones_do_not_count():
    actions = (
        Action(id="a", occurrence=3, status="done"),
        Action(id="b", severity=1, status="dropped"),
        Action(id="c", detection=2),
    )
    row, study = Row(id="r", severity=8, occurrence=6, detection=7, actions=actions), Fmea(id="f")
    assert revised_risk_of(row, study).rpn == 8 * 3 * 2
    assert revised_risk_of(row, study, done_only=True).rpn == 8 * 3 * 7


@pytest.mark.parametrize(("subject", "top"), list(product(("design", "process"), (5, 10))))
def test_every_starter_step_has_its_own_criterion_and_rates_rise(subject, top):
    scales = starter_scales(subject, top)
    for aspect in ASPECTS:
        assert len({step.criterion for step in scales.of(aspect) if step.criterion}) == top
    rates = [step.rate for step in scales.occurrence]
    assert rates == sorted(set(rates))


def test_rates_read_as_one_in_so_many():
    rates = [rate_text(step.rate) for step in starter_scales().occurrence]
    assert rates[2:5] == ["1 in 15,000", "1 in 2,000", "1 in 400"]
