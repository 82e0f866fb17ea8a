import csv

import numpy as np
import openpyxl
import pytest

from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.editor import Call
from diagnost.methods.experiment.model import Factor
from diagnost.methods.factorial.model import Factorial
from diagnost.methods.registry import KINDS
from diagnost.methods.screening.model import Screening
from diagnost.resources import examples
from diagnost.store.sources import load_source
from diagnost.tables.reading import read_workbook
from diagnost.tables.writing import write_workbook

FACTORS = "name,low,high,unit\nViscosity,28.8,2.8,cSt\nSteel,soft,annealed,\nGap,0.1,0.3,mm\n"
FACTORS += "Block,1,2,\n"
EXAMPLE = examples()["shock-absorber"]


def force(row, number):
    """Rises by 10 at the + level of viscosity, which is the smaller; falls by 6 when annealed."""
    viscosity = (float(row["Viscosity (cSt)"]) - 15.8) / -13
    return round(100 + 5 * viscosity - 6 * (row["Steel"] == "annealed") + 0.05 * (number % 3), 2)


def fill(path):
    if path.suffix == ".xlsx":
        book = openpyxl.load_workbook(path)
        head, *rows = book.worksheets[0].iter_rows()
        for number, row in enumerate(rows):
            assert row[-1].value is None
            row[-1].value = force(
                {h.value: c.value for h, c in zip(head, row, strict=True)}, number
            )
        book.save(path)
        return
    with path.open(encoding="utf-8-sig") as file:
        rows = [row | {"Result": force(row, n)} for n, row in enumerate(csv.DictReader(file))]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(sorted(rows, key=lambda row: row["Result"]))


@pytest.fixture
def factors(tmp_path):
    (tmp_path / "factors.csv").write_text(FACTORS)
    return tmp_path / "factors.csv"


@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
@pytest.mark.parametrize("extra", [(), ("--replicates", 2, "--centre-runs", 3)])
def test_filled_run_sheet_reads_back_with_the_right_signs(cli, factors, ending, extra):
    sheet = factors.with_name(f"runs{ending}")
    assert cli("plan", factors, "--kind", "screening", "--runs", 12, *extra, "-o", sheet).code == 0
    fill(sheet)
    effects = {e["term"]: e["effect"] for e in cli("screen", sheet, "--json").json["effects"]}
    assert effects == pytest.approx({"Viscosity (cSt)": 10, "Steel": -6}, abs=0.1)
    assert cli("plan", factors, "--kind", "factorial", *extra, "-o", sheet, "--force").code == 0
    fill(sheet)
    coefficients = cli("factorial", sheet, "--json").json["coefficients"]
    assert (coefficients["Viscosity (cSt)"], coefficients["Steel"]) == pytest.approx((5, -3), 0.02)
    assert len(coefficients) == 16


def test_the_seed_decides_the_plan(cli, factors):
    def drawn(seed):
        flags = "--seed", seed, "--json", "--force", "-o", factors.with_name("runs.csv")
        return cli("plan", factors, "--kind", "factorial", *flags).json["plan"]

    assert drawn(5) == drawn(5) != drawn(6)
    assert sorted(drawn(5)) == sorted(drawn(6))


def test_a_run_sheet_is_not_overwritten_unasked(cli, factors):
    sheet = factors.with_name("runs.csv")
    sheet.write_text("a week of results")
    assert cli("plan", factors, "-o", sheet).code == 2
    assert sheet.read_text() == "a week of results"


def test_printable_sheet_shows_real_levels(cli, tmp_path):
    assert cli("plan", EXAMPLE, "--runs", 12, "-o", tmp_path / "runs.html").code == 0
    assert (tmp_path / "runs.html").read_text(encoding="utf-8").count("28.8") == 6


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (("--runs", 7), "even number"),
        (("--runs", 4), "at least 6"),
        (("--kind", "factorial", "--runs", 12), "Allowed: 8, 16"),
        (("--replicates", 0), "count from 1"),
    ],
)
def test_impossible_plan_says_what_is_possible(cli, factors, flags, said):
    outcome = cli("plan", factors, *flags, "-o", factors.with_name("runs.csv"))
    assert (outcome.code, said in outcome.err) == (2, True)


@pytest.mark.parametrize("model", [Screening, Factorial])
def test_export_then_import_loses_nothing(model):
    study = load_source(EXAMPLE).base.all_of(model)[0]
    method = KINDS[study.kind].method
    workbook = read_workbook(write_workbook(method.write(study), ".xlsx"), "runs.xlsx")
    assert method.recognizes(workbook)
    assert method.read(workbook, Hints()).studies[0] == study.edited(
        id=study.kind, title="", note=""
    )


@pytest.fixture
def planned():
    factors = [
        Factor(id="v", name="Viscosity", unit="cSt", minus=28.8, plus=2.8),
        Factor(id="s", name="Steel", minus="soft", plus="annealed"),
    ]
    return plan_step(Factorial(id="f", factors=factors)).commands[2].run(Call()).changed


def plan_step(study):
    return KINDS[study.kind].method.steps(study)[1]


def test_imported_results_find_their_runs_in_a_sorted_sheet(planned, tmp_path):
    path = tmp_path / "runs.csv"
    path.write_bytes(write_workbook(plan_step(planned).commands[1].run(Call()).sheets, ".csv"))
    fill(path)
    workbook = read_workbook(path.read_bytes(), "runs.csv")
    runs = plan_step(planned).commands[0].run(Call(workbook=workbook)).changed.runs
    assert [run.id for run in runs] == [run.id for run in planned.runs]
    expected = [97 + 5 * run.levels["v"] - 3 * run.levels["s"] for run in runs]
    assert np.allclose([run.result for run in runs], expected, atol=0.11)


def test_a_new_plan_never_discards_results(planned):
    study = KINDS["factorial"].method.steps(planned)[2].grid.edit(0, 1, "12,5")
    assert study.runs[0].result == 12.5
    with pytest.raises(InputError, match="discard"):
        plan_step(study).commands[2].run(Call())


def test_a_typed_level_must_be_one_of_the_two(planned):
    grid = plan_step(planned).grid
    assert [grid.edit(0, 1, text).runs[0].levels["v"] for text in ("2.8", "-", "15.8")] == [
        1,
        -1,
        0,
    ]
    with pytest.raises(InputError, match="third level"):
        grid.edit(0, 1, "10")
