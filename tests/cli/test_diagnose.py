import json

import pytest


@pytest.fixture
def base(cli, tmp_path):
    cli("new", tmp_path / "t.json", "--example", "gas-turbine")
    return tmp_path / "t.json"


def test_json_holds_the_contract(cli, base):
    result = cli("diagnose", base, "--sign", "gas temperature over 50 °C high=YES", "--json").json
    assert (result["verdict"], result["action"]) == ("likely", "Turbine clearance grown")
    assert list(result["posterior"].values()) == pytest.approx([1 / 7, 6 / 7, 0])
    assert [(c["sign"], c["cost"]) for c in result["next"]] == [("Spool-up over 5 s slow", 1)]


def test_a_sheet_needs_no_import_and_its_text_stays_text(cli, tmp_path):
    sheet = tmp_path / "m.csv"
    sheet.write_text("Fault,Prior,Hot\n[red]Worn,1,90%\nSound,3,rarely\n")
    outcome = cli("diagnose", sheet, "--sign", "hot")
    assert "Likely: [red]Worn (75%)" in outcome.out
    assert "normalised" in outcome.err


def test_an_unknown_sign_is_bad_input(cli, base):
    outcome = cli("diagnose", base, "--sign", "Spool-up slow=yes")
    assert outcome.code == 2
    assert 'Did you mean "Spool-up over 5 s slow"' in outcome.err


def test_a_recorded_case_is_stored_and_counts(cli, base):
    outcome = cli("diagnose", base, "--sign=spool-up=y", "--record=normal", "--machine=GT-4")
    assert outcome.code == 0
    (case,) = json.loads(base.read_text(encoding="utf-8"))["studies"][0]["cases"]
    assert (case["diagnosis"], case["machine"], case["who"]) == ("normal", "GT-4", "Tester")
    assert cli("diagnose", base, "--json").json["posterior"]["Normal"] == pytest.approx(9 / 11)


def test_a_misspelt_finding_stores_nothing(cli, base):
    before = base.read_bytes()
    assert "--record-other" in cli("diagnose", base, "--record", "Bird").err
    assert base.read_bytes() == before


def test_the_quality_of_the_matrix(cli, base):
    assert "Fault-finding tree" in cli("diagnose", base, "--matrix", "--full").out
    quality = cli("diagnose", base, "--matrix", "--json").json["quality"]
    assert quality["accuracy"] == pytest.approx(0.865)
