import json
import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def commands(page):
    lines = "".join(blocks(page, "console")).replace("\\\n", " ").splitlines()
    return [shlex.split(line[2:], comments=True) for line in lines if line.startswith("$ ")]


@pytest.mark.parametrize("page", [p for p in PAGES if commands(p)], ids=lambda page: page.stem)
def test_commands_of_the_manual_run(cli, page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for program, *arguments in commands(page):
        assert program == "diagnost"
        outcome = cli(*arguments)
        assert outcome.code == 0, f"{arguments}: {outcome.err}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_of_the_manual_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_example_of_the_file_format_opens(cli, tmp_path):
    (text,) = blocks(ROOT / "docs" / "file-format.md", "json")
    (tmp_path / "a.json").write_text(json.dumps(json.loads(text)))
    assert cli("fmea", tmp_path / "a.json", "--json").json["rows"][0]["rpn"] == 9 * 4 * 5


def test_example_of_the_python_api_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (code,) = blocks(ROOT / "docs" / "commands.md", "python")
    exec(code, {})
    assert "Oil pump valve" in (tmp_path / "valve.html").read_text(encoding="utf-8")
