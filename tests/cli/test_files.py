import os
import subprocess
import sys

import pytest

SHEET = "Item,Failure mode,Effect,Cause,S,O,D\nValve,Bent,Seizes,Worn die,9,4,5\nValve,Bent,Seizes,Bad stock,9,2,2\n"  # noqa: E501


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text(SHEET)
    (tmp_path / "b.csv").write_text(SHEET.replace("9,4,5", "9,2,5"))
    return tmp_path


def test_help_loads_nothing_heavy():
    script = (
        "import sys; from diagnost.cli.dispatch import run; assert run(['--help']) == 0;"
        "heavy = {'scipy', 'textual', 'numpy', 'pydantic', 'jinja2'} & set(sys.modules);"
        "sys.exit(str(heavy) if heavy else 0)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_new_never_replaces_a_file_unasked(cli, folder):
    assert cli("new", "p.json", "--example", "oil-pump-valve").code == 0
    before = (folder / "p.json").read_bytes()
    assert cli("new", "p.json").code == 2
    assert (folder / "p.json").read_bytes() == before
    assert 'Did you mean "oil-pump-valve"' in cli("new", "q.json", "--example", "oil-pump").err


def test_import_adds_to_a_knowledge_base(cli, folder):
    cli("import", "a.csv", "-o", "p.json")
    (second,) = cli("import", "b.csv", "-o", "p.json", "--json").json["studies"]
    first = cli("fmea", "p.json", "--json")
    assert first.json["rows"][0]["rpn"] == 180
    assert second in first.err
    assert cli("fmea", "p.json", "--study", second, "--json").json["rows"][0]["rpn"] == 90


@pytest.mark.parametrize("content", ["", "a,b\n1,2\n", "\0\1\2\3" * 50])
@pytest.mark.parametrize(
    ("command", "out"), [("import", "o.json"), ("report", "o.html"), ("export", "o.xlsx")]
)
def test_bad_input_exits_with_2_and_writes_nothing(cli, folder, command, out, content):
    (folder / "bad.csv").write_text(content)
    outcome = cli(command, "bad.csv", "-o", out)
    assert (outcome.code, outcome.out) == (2, "")
    assert outcome.err.startswith("bad.csv")
    assert not (folder / out).exists()


def test_check_gates_a_pipeline(cli, folder):
    outcome = cli("check", "a.csv", "--json")
    assert outcome.code == 1
    assert "Worn die" in outcome.json["findings"][0]["where"]
    cli("new", "p.json", "--example", "centrifugal-pump")
    assert cli("check", "p.json").code == 0


def test_diff_between_revisions_and_files(cli, folder):
    assert "Worn die: occurrence 4 → 2" in cli("diff", "a.csv", "b.csv").out
    cli("import", "a.csv", "-o", "p.json")
    assert cli("release", "p.json", "A", "--approver", "Quality manager").code == 0
    assert cli("diff", "p.json@A", "p.json", "--json").json["changes"] == []
    cli("draft", "p.json")
    (change,) = cli("diff", "p.json@A", "p.json", "--json").json["changes"]
    assert change["what"] == "added"
    assert "Allowed: A" in cli("diff", "p.json@B", "p.json").err
    assert len(cli("history", "p.json", "--json").json["history"]) == 3


def test_merge_exits_with_1_until_a_side_is_preferred(cli, folder):
    cli("import", "a.csv", "-o", "base.json")
    text = (folder / "base.json").read_text(encoding="utf-8")
    for name, rating in (("ours", 2), ("theirs", 7)):
        edited = text.replace('"occurrence": 4', f'"occurrence": {rating}')
        (folder / f"{name}.json").write_text(edited, encoding="utf-8")
    merge = ("merge", "base.json", "ours.json", "theirs.json", "-o", "out.json", "--json")
    outcome = cli(*merge)
    assert (outcome.code, outcome.json["conflicts"][0]["theirs"]) == (1, 7)
    assert cli(*merge, "--prefer", "theirs").code == 0
    assert cli("fmea", "out.json", "--json").json["rows"][0]["occurrence"] == 7


def test_ui_refuses_a_pipe_and_a_missing_file(cli, folder):
    assert "need a terminal" in cli().err
    assert (cli("nothing.json").code, cli("fmae").code) == (2, 2)


def test_bug_of_ours_names_a_log_and_shows_no_traceback(cli, folder, monkeypatch):
    monkeypatch.setattr("diagnost.store.sources.load_source", lambda *_: 1 / 0)
    outcome = cli("fmea", "a.csv")
    assert outcome.code == 70
    assert "Traceback" not in outcome.err
    assert "ZeroDivisionError" in (folder / outcome.err.rpartition(" in ")[2].strip()).read_text()


def test_diff_of_two_sheets_follows_rows_that_moved_down(cli, folder):
    head, worn, stock = SHEET.splitlines()
    rows = [
        head,
        "Valve,Bent,Seizes,Burr,9,1,1",
        worn.replace("9,4,5", "9,2,5"),
        stock.replace("Bad", "Soft"),
    ]
    (folder / "b.csv").write_text("\n".join(rows))
    assert [
        change["message"] for change in cli("diff", "a.csv", "b.csv", "--json").json["changes"]
    ] == [
        "Burr: added to the rows",
        "Worn die: occurrence 4 → 2",
        'Soft stock: cause "Bad stock" → "Soft stock"',
    ]


def test_diff_of_two_tallies_follows_their_categories(cli, folder):
    (folder / "a.csv").write_text("Defect,Count\nCrack,10\nStain,6\nDent,3\n")
    (folder / "b.csv").write_text("Defect,Count\nBurr,2\nCrack,11\nStain,6\nDent,3\n")
    changes = cli("diff", "a.csv", "b.csv", "--json").json["changes"]
    assert [(c["subject"], c["what"]) for c in changes] == [("Burr", "added"), ("Crack", "changed")]


def test_merge_does_not_replace_an_unrelated_file(cli, folder):
    cli("new", "other.json", "--example", "iron-in-oil")
    cli("import", "a.csv", "-o", "p.json")
    before = (folder / "other.json").read_bytes()
    assert cli("merge", "p.json", "p.json", "p.json", "-o", "other.json").code == 2
    assert (folder / "other.json").read_bytes() == before


def test_each_command_finds_its_own_sheet_of_a_workbook(cli, folder):
    from openpyxl import Workbook

    book = Workbook()
    book.active.title = "Tally"
    for row in [("Defect", "Count"), ("Crack", 10), ("Stain", 6)]:
        book.active.append(row)
    ages = book.create_sheet("Bearings")
    for row in [("Hours", "Status"), *((age, "failed") for age in (67, 120, 130, 220, 290))]:
        ages.append(row)
    book.save("both.xlsx")
    assert cli("life", "both.xlsx", "--json").json["failures"] == 5
    assert cli("pareto", "both.xlsx", "--json").json["categories"][0]["name"] == "Crack"
    assert "perhaps other studies" in cli("import", "both.xlsx", "-o", "p.json").err


def test_flag_that_a_reader_advises_works_on_import_too(cli, folder):
    (folder / "ages.csv").write_text("hours,status\n67,F\n120,F\n130,S\n220,F\n290,S\n")
    assert cli("import", "ages.csv", "--failed", "S", "-o", "p.json").code == 0
    assert cli("life", "p.json", "--json").json["failures"] == 2
    assert cli("import", "ages.csv", "--fialed", "S", "-o", "q.json").code == 2


def test_shell_completion_offers_the_commands():
    asked = {"_DIAGNOST_COMPLETE": "complete_bash", "COMP_WORDS": "diagnost di", "COMP_CWORD": "1"}
    command = [sys.executable, "-m", "diagnost"]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | asked)
    assert sorted(done.stdout.split()) == ["diagnose", "diff"]
