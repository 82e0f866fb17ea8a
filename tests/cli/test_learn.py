import pytest

CASES = "Case,Noise,Found\n" + "".join(
    f"{n},{noise},{found}\n"
    for n, (noise, found) in enumerate(
        [("yes", "Worn")] * 5 + [("no", "Sound")] * 4 + [("no", "Worn")]
    )
)


@pytest.fixture
def sheet(tmp_path):
    (tmp_path / "cases.csv").write_text(CASES)
    return tmp_path / "cases.csv"


def test_what_is_learned_is_an_ordinary_study(cli, sheet, tmp_path):
    base = tmp_path / "kb.json"
    assert "Left out Case: ids." in cli("learn", sheet, "--label", "found", "-o", base).err
    assert cli("diagnose", base, "--sign", "noise=yes", "--json").json["diagnosis"] == "Worn"
    assert cli("check", base).code == 0
    result = cli("evaluate", base, sheet, "--label", "Found", "--json").json
    figures = [result[key] for key in ("cases", "accuracy", "guided_accuracy", "mean_checks")]
    assert figures == [10, 0.9, 0.9, 1]
    assert result["confusion"] == {
        "Worn": {"Worn": 5, "Sound": 1},
        "Sound": {"Worn": 0, "Sound": 4},
    }


def test_learning_again_replaces_nothing_unasked(cli, sheet, tmp_path):
    command = ("learn", sheet, "--label", "found", "-o", tmp_path / "kb.json")
    assert [cli(*command, *more).code for more in ([], [], ["--force"], ["--study=b"])] == [
        0,
        2,
        0,
        0,
    ]


def test_a_misspelt_label_is_bad_input(cli, sheet, tmp_path):
    outcome = cli("learn", sheet, "--label", "fuond", "-o", tmp_path / "kb.json")
    assert (outcome.code, (tmp_path / "kb.json").exists()) == (2, False)
    assert 'Did you mean "Found"' in outcome.err


@pytest.mark.parametrize(
    ("name", "least"), [("transformer-gases.xlsx", 0.75), ("steel-plates.csv", 0.72)]
)
def test_real_records_are_learned_and_calibrated(cli, corpus, truth, tmp_path, name, least):
    facts, path = truth[f"diagnosis/{name}"], corpus / "diagnosis" / name
    result = cli("learn", path, "--label", facts["label"], "-o", tmp_path / "k.json", "--json").json
    assert result["cases"] == facts["cases"]
    assert "target" not in result["signs"]
    assert result["held_out"]["accuracy"] > least
    assert result["held_out"]["calibration_error"] <= 0.05
