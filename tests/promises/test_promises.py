"""What a release promised stays true. Add to the files beside this one; never change them."""

import inspect
import json
import shutil
from pathlib import Path

import pytest

import diagnost
from diagnost.cli.tree import command_tree

HERE = Path(__file__).parent
FROZEN = HERE / "format-1.json"
FLAGS = json.loads((HERE / "flags.json").read_bytes())
OUTPUTS = json.loads((HERE / "outputs.json").read_bytes())
FUNCTIONS = {
    "load": ["path", "kind", "sheet"],
    "save": ["base", "path", "overwrite"],
    "check": ["base", "today"],
    "report_html": ["base", "today"],
    "run": ["command", "arguments"],
}


def leaves(value, path=()):
    if isinstance(value, dict | list) and value:
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(item, (*path, key))
    else:
        yield path, json.dumps(value)


def keys_of(result):
    """The keys of a result, and those of the objects in its lists: "rows", "rows.rpn"."""
    nested = {
        f"{key}.{inner}"
        for key, value in result.items()
        if isinstance(value, list) and value and isinstance(value[0], dict)
        for inner in value[0]
    }
    return set(result) | nested


def test_format_1_opens_whole(tmp_path):
    base = diagnost.load(FROZEN)
    assert len({study.kind for study in base.studies}) == 13
    assert base.history and base.revisions
    diagnost.save(base, tmp_path / "again.json")
    saved = json.loads((tmp_path / "again.json").read_bytes())
    assert set(leaves(json.loads(FROZEN.read_bytes()))) <= set(leaves(saved))
    assert "cannot-compute" not in {finding.rule for finding in diagnost.check(base)}


@pytest.mark.parametrize("name", FLAGS)
def test_command_keeps_its_arguments_and_flags(name):
    parameters = command_tree().commands[name].params
    options = {flag for each in parameters for flag in each.opts if flag.startswith("-")}
    arguments = [each.metavar for each in parameters if each.param_type_name == "argument"]
    assert set(FLAGS[name]["flags"]) <= options
    assert arguments[: len(FLAGS[name]["arguments"])] == FLAGS[name]["arguments"]


@pytest.mark.parametrize("promise", OUTPUTS, ids=lambda promise: " ".join(promise["command"]))
def test_command_keeps_its_exit_code_and_json_keys(cli, promise, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(FROZEN, "kb.json")
    shutil.copy(HERE / "cases.csv", "cases.csv")
    for command in promise.get("after", ()):
        assert cli(*command).code == 0
    outcome = cli(*promise["command"], "--json")
    assert outcome.code == promise["code"], outcome.err
    assert set(promise["keys"]) <= keys_of(outcome.json)


def test_python_api_keeps_its_names_and_arguments():
    for name, parameters in FUNCTIONS.items():
        signature = inspect.signature(getattr(diagnost, name))
        assert list(signature.parameters)[: len(parameters)] == parameters
    assert {*FUNCTIONS, "Finding", "InputError", "KnowledgeBase", "__version__"} <= {
        *diagnost.__all__
    }
    finding = diagnost.check(diagnost.load(FROZEN))[0]
    assert all(
        isinstance(getattr(finding, name), str) for name in ("level", "rule", "where", "message")
    )


def test_python_api_raises_input_error_and_prints_nothing(capsys):
    assert diagnost.run("threshold", FROZEN)["limit"] == pytest.approx(13.761811)
    for arguments in (["fmea", "no-such-file.csv"], ["fmea", FROZEN, "--no-such-flag"]):
        with pytest.raises(diagnost.InputError, match="no-such"):
            diagnost.run(*arguments)
    assert tuple(capsys.readouterr()) == ("", "")
