import csv
from itertools import combinations

import numpy as np
import pytest

from diagnost.stats.two_level_plans import factorial_plan, resolution

LEVELS = {"Temp": {"150", "160"}, "Time": {"30", "40"}}


@pytest.fixture
def sheet(tmp_path):
    def write(text):
        path = tmp_path / "in.csv"
        path.write_text(text.replace("|", "\n"), encoding="utf-8")
        return path

    return write


@pytest.mark.parametrize(
    "text",
    [
        "Temp,Time|150,30|160,40",
        "Level,Temp,Time|High,160,40|Low,150,30",
        "Faktor;Zentrum;Intervall|Temp;155;5|Time;35;5",
    ],
)
def test_factors_are_planned_however_they_are_listed(cli, sheet, tmp_path, text):
    out = tmp_path / "runs.csv"
    outcome = cli("plan", sheet(text), "--kind", "factorial", "-o", out)
    assert "Temp (150 / 160) and Time (30 / 40)" in outcome.err
    rows = list(csv.DictReader(out.read_text(encoding="utf-8-sig").splitlines()))[:4]
    assert {name: {row[name] for row in rows} for name in LEVELS} == LEVELS


def test_a_bare_list_of_names_keeps_its_first(cli, sheet, tmp_path):
    found = cli("plan", sheet("Temp|Time|Speed"), "-o", tmp_path / "r.csv", "--json").json
    assert found["factors"] == ["Temp", "Time", "Speed"]


def test_a_sheet_of_ranks_gives_its_leaders(cli, sheet, tmp_path):
    ranks = sheet("Expert,a,b,c,d|" + "|".join(f"{name},4,1,3,2" for name in "PQRS"))
    assert cli("plan", ranks, "-o", tmp_path / "r.csv", "--json").json["factors"] == ["b", "d"]


def test_runs_beyond_the_full_factorial_are_replicates(cli, sheet, tmp_path):
    flags = ("--kind", "factorial", "--runs", 16, "--json", "-o", tmp_path / "r.csv")
    plan = cli("plan", sheet("Factor|a|b|c"), *flags).json["plan"]
    assert np.unique(plan, axis=0, return_counts=True)[1].tolist() == [2] * 8


def test_a_fraction_says_that_it_is_one(cli, sheet, tmp_path):
    flags = ("--kind", "factorial", "--runs", 16, "-o", tmp_path / "r.csv")
    said = cli("plan", sheet("Factor|a|b|c|d|e"), *flags).out
    assert "A 1/2 fraction of the full factorial, of resolution 5" in said


@pytest.mark.parametrize(("factors", "runs"), [(7, 8), (8, 16), (6, 32), (9, 64), (11, 1024)])
def test_resolution_is_the_shortest_constant_product(factors, runs):
    plan = factorial_plan(factors, runs, np.random.default_rng(1))
    words = (word for size in range(1, 12) for word in combinations(range(factors), size))
    assert resolution(plan) == next(len(w) for w in words if not np.ptp(plan[:, w].prod(axis=1)))


def test_blank_replicates_of_one_run_are_one_run(cli, sheet):
    runs = sheet("a,b,y1,y2|-1,-1,3,4|1,-1,,|-1,1,7,8|1,1,5,9|-1,-1,2,5|1,1,6,7")
    assert "C3: this run has no result.\n" in cli("factorial", runs).err


def test_a_small_cross_table_is_no_experiment(cli, sheet, tmp_path):
    table = sheet("Fault,Sign,Probability|Reg,Hot,0.2|Reg,Slow,0.3|Turb,Hot,0.4|Turb,Slow,0.5")
    assert "factorial." not in cli("import", table, "-o", tmp_path / "k.json").err


def test_noise_among_many_terms_stays_out_of_the_verdict(cli, sheet):
    rng = np.random.default_rng(3)
    plan = factorial_plan(8, 256, rng)
    y = 5 * plan[:, 0] + 3 * plan[:, 1] * plan[:, 2] + rng.normal(size=256)
    rows = (",".join(f"{cell:g}" for cell in row) for row in np.column_stack([plan, y]))
    said = " ".join(cli("factorial", sheet("A,B,C,D,E,F,G,H,y|" + "|".join(rows))).out.split())
    assert said.startswith("A matters most") and "Acting together: B × C. " in said
