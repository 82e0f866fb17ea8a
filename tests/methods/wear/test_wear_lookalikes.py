"""Ages that are the calendar, and readings of a part that was replaced."""

from datetime import date

import numpy as np
import pytest

from diagnost.links.linked import summary
from diagnost.methods.wear.analysis import forecast
from diagnost.methods.wear.model import Reading, Wear
from diagnost.store.model import KnowledgeBase


def study_of(values, **more):
    readings = [Reading(id=f"r{n}", age=1000 * n, value=v) for n, v in enumerate(values, 1)]
    return Wear(id="w", readings=readings, **more)


@pytest.mark.parametrize(
    "sheet",
    [
        "Year,Thickness / 2018,12 / 2019,11.5 / 2020,11",
        "Jahr,Dicke / 2018,12 / 2019,11.5 / 2020,11",
        "Machine,2018,2019,2020 / Pipe,12,11.5,11",
        "Date,Thickness / 45306,12 / 45307,11.5 / 45308,11",
        "Details,Values / Date,Thickness / 2024-01-15,12 / 2024-01-16,11.5 / 2024-01-17,11",
    ],
)
def test_the_calendar_counts_from_the_first_reading(wear, sheet):
    assert wear(sheet, "--limit", "8").json["life"] == pytest.approx(8)


def test_hours_near_two_thousand_are_no_years(wear):
    sheet = "Hours,Wear / 2000,20 / 2005,20.05 / 2010,20.1"
    assert wear(sheet, "--limit", "40").json["life"] == pytest.approx(4000)


def test_a_replaced_part_is_pointed_out_in_the_verdict(wear):
    sheet = "Hours,Wear / 1000,20 / 2000,41 / 3000,60 / 4000,2 / 5000,21 / 6000,40"
    out = " ".join(wear(sheet, "--limit", "100", as_json=False).out.split())
    assert "falls back at 4,000 h" in out
    assert "never reaches" not in out


def test_scatter_and_one_high_reading_are_no_replacement():
    assert not forecast(study_of([10, 20, 90, 40, 50, 60], limit=200)).setbacks
    random = np.random.default_rng(1)
    noisy = (np.arange(10, 110, 10) + random.normal(0, 6, 10) for _ in range(100))
    assert sum(bool(forecast(study_of(v.tolist(), limit=200)).setbacks) for v in noisy) <= 2


@pytest.mark.parametrize(
    "study", [study_of([1, 2]), study_of([1], limit=5), study_of([9, 8], limit=5)]
)
def test_the_screen_advises_no_flag(study):
    blocks = summary(KnowledgeBase(studies=(study,)), study, date(2026, 3, 31))
    assert "--" not in repr(blocks)


def test_the_command_does(wear):
    assert "--limit" in wear("Hours,Wear / 1,2 / 2,4").err
