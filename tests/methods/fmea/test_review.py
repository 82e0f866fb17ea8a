from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from diagnost.methods.fmea.model import Action, Fmea, Row, Written, starter_scales
from diagnost.methods.fmea.review import Review, review
from diagnost.resources import examples
from diagnost.store.sources import load_source

TODAY = date(2026, 6, 1)
SOUND = {"item": "Seal", "mode": "Leaks", "effect": "Drips", "cause": "Wear", "control": "Test"}
LOW = {"severity": 5, "occurrence": 4, "detection": 4}
HIGH = {"severity": 8, "occurrence": 6, "detection": 7}


def row(id="r", **fields):
    return Row(id=id, **SOUND | LOW | fields)


def action(**fields):
    usual = {"text": "Harden it", "owner": "Designer", "due": date(2026, 7, 1)}
    return (Action(id="a", **usual | fields),)


def found(*rows, **fields):
    return [(f.level, f.rule) for f in review(Fmea(id="f", rows=rows, **fields), TODAY)]


def written(field, text):
    return {"written": {field: Written(text=text, cell="G14")}}


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({}, None),
        (HIGH, "error high-risk-without-action"),
        (HIGH | {"reason": "Guarded"}, None),
        (HIGH | {"actions": action()}, None),
        (HIGH | {"actions": action(status="dropped")}, "error high-risk-without-action"),
        (HIGH | {"actions": action(text="None.")}, "error high-risk-without-action"),
        (
            HIGH | {"actions": action(status="done", occurrence=5)},
            "warning still-high-after-actions",
        ),
        (HIGH | {"actions": action(status="done", detection=1, occurrence=2)}, None),
        ({"severity": 9, "occurrence": 1}, "warning severe-without-action"),
        ({"actions": action(owner="")}, "warning action-without-owner"),
        ({"actions": action(due=None)}, "warning action-without-date"),
        ({"actions": action(due=TODAY)}, None),
        ({"actions": action(due=date(2026, 5, 31))}, "warning action-overdue"),
        ({"actions": action(status="done")}, "warning closed-without-rating"),
        ({"actions": action(occurrence=2)}, "note revised-is-target"),
        ({"actions": action(text="", occurrence=2)}, "warning revised-without-action"),
        ({"actions": action(status="done", severity=3)}, "warning severity-lowered"),
        ({"actions": action(status="done", severity=3, design_change=True)}, None),
        (
            {"actions": action(text="100% inspection", status="done", occurrence=2)},
            "warning inspection-lowers-occurrence",
        ),
        (
            {"detection": 7, "actions": action(status="done", detection=2)},
            "note detection-only",
        ),
        ({"control": "n/a"}, "warning detection-without-control"),
        ({"control": "", "detection": 6}, None),
        ({"effect": ""}, "warning mode-without-effect"),
        ({"cause": ""}, "warning mode-without-cause"),
        ({"mode": ""}, "warning cause-without-mode"),
        ({"occurrence": None}, "warning unrated"),
        (written("rpn", "81"), "error rpn-mismatch"),
        (written("rpn", "#REF!"), "error rpn-mismatch"),
        (written("rpn", "80,0"), None),
        (written("severity", "12") | {"severity": None}, "error rating-off-scale"),
        (written("severity", "High") | {"severity": None}, "error unreadable-cell"),
        (written("severity", "N/A") | {"severity": None}, "warning unrated"),
        (written("due", "soon") | {"actions": action(due=None)}, "error unreadable-cell"),
        (written("row", "the row has lost a field") | {"severity": None}, "error shifted-row"),
    ],
)
def test_each_fault_of_a_row_gets_its_own_finding_and_no_other(fields, expected):
    assert found(row(**fields)) == ([tuple(expected.split())] if expected else [])


def test_finding_names_the_cell_and_the_product():
    (finding,) = review(Fmea(id="f", rows=(row(**written("rpn", "81")),)), TODAY)
    assert "cell G14" in finding.where
    assert "81" in finding.message
    assert "5 · 4 · 4 = 80" in finding.message


def test_the_odd_severity_of_an_effect_is_the_one_named():
    rows = (row("a"), row("b", cause="Dirt", effect=" DRIPS", severity=4), row("c", cause="Heat"))
    (finding,) = review(Fmea(id="f", rows=rows), TODAY)
    assert (finding.rule, finding.item) == ("severity-differs", "b")


def test_duplicates_are_found_whatever_their_case():
    assert found(row("a"), row("b", cause="WEAR ")) == [("warning", "duplicate-row")] * 2


def test_a_column_that_is_missing_throughout_is_one_finding():
    rows = [row(f"r{n}", cause=f"Cause {n}", detection=None) for n in range(20)]
    assert found(*rows) == [("warning", "unrated")]


def test_a_sheet_that_never_names_an_owner_is_told_so_once():
    rows = [row(f"r{n}", cause=f"Cause {n}", actions=action(owner="")) for n in range(6)]
    assert found(*rows) == [("warning", "action-without-owner")]
    assert len(found(*rows, row(actions=action()))) == 6


def test_top_severity_of_a_short_scale_needs_an_answer():
    rated = row(severity=5, occurrence=1, detection=1)
    assert found(rated, scales=starter_scales("design", 5)) == [
        ("warning", "severe-without-action")
    ]


@pytest.mark.parametrize("year", [2000, 2027, 2100])
def test_pump_example_has_no_error_on_any_day(year):
    study = load_source(examples()["centrifugal-pump"]).base.find("fmea")
    assert len(study.rows) >= 30
    assert [f for f in review(study, date(year, 1, 1)) if f.level == "error"] == []


ROWS = [
    row(
        f"r{n}",
        cause=f"c{n % 3}",
        effect=f"e{n % 2}",
        severity=5 + n % 4,
        actions=action() * (n % 2),
    )
    for n in range(9)
]


@given(st.lists(st.lists(st.sampled_from(ROWS), unique_by=id), min_size=2, max_size=5))
def test_following_edits_agrees_with_reviewing_afresh(states):
    studies = [Fmea(id="f", rows=tuple(rows)) for rows in states]
    live = Review(studies[0], TODAY)
    for study in studies[1:]:
        live.follow(study)
        fresh = Review(study, TODAY)
        assert live.findings() == fresh.findings()
        assert (live.high, live.open_actions) == (fresh.high, fresh.open_actions)
