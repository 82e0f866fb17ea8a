import difflib
import json
import os

import pytest

from diagnost.errors import InputError
from diagnost.methods.fmea.model import Fmea, Row
from diagnost.methods.stored import replaced
from diagnost.resources import SCHEMA, examples
from diagnost.store.disk import write_file
from diagnost.store.layout import Layout, dump_base
from diagnost.store.model import KnowledgeBase
from diagnost.store.parsing import parse_base
from diagnost.store.schema import schema_text

STUDY = Fmea(id="f", rows=[Row(id="a", cause="Worn die", severity=9), Row(id="b", cause="Ёж 泵")])
BASE = KnowledgeBase(product="Pump", studies=[STUDY])


def refusal(content):
    with pytest.raises(InputError) as caught:
        parse_base(
            content if isinstance(content, bytes) else json.dumps(content).encode(), "p.json"
        )
    return str(caught.value)


@pytest.mark.parametrize("name", examples())
def test_example_is_saved_as_it_ships_and_follows_the_schema(name):
    import jsonschema

    content = examples()[name].read_bytes()
    assert dump_base(parse_base(content, name)) == content
    jsonschema.validate(json.loads(content), json.loads(SCHEMA.read_bytes()))


def test_shipped_schema_is_the_generated_one():
    assert SCHEMA.read_text(encoding="utf-8") == schema_text(), f"run: diagnost schema -o {SCHEMA}"


def test_schema_refuses_what_the_program_refuses():
    import jsonschema

    document = json.loads(dump_base(BASE))
    document["studies"][0]["rows"][0]["severity"] = 12
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(document, json.loads(schema_text()))


@pytest.mark.parametrize("change", [{"severity": 8}, {"detection": 3}, {"reason": "a\nb"}])
def test_one_cell_edit_is_a_one_line_diff(change):
    layout = Layout()
    before = layout.dump(BASE).decode().splitlines()
    edited = STUDY.edited(rows=replaced(STUDY.rows, 0, STUDY.rows[0].edited(**change)))
    after = layout.dump(BASE.with_study(edited)).decode().splitlines()
    assert [line[0] for line in difflib.ndiff(before, after) if line[0] in "+-"] == ["-", "+"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_file_saved_by_notepad_opens(encoding):
    content = dump_base(BASE).decode().replace("\n", "\r\n").encode(encoding)
    assert parse_base(content, "p.json") == BASE


def test_every_fault_is_reported_at_once_with_its_path():
    document = json.loads(dump_base(BASE))
    document["studies"][0]["rows"][0] |= {"severity": 12, "ocurrence": 3}
    document["studies"][0]["rows"][1]["detection"] = True
    document["studies"].append({"id": "x", "kind": "fema"})
    message = refusal(document)
    assert "studies[0].rows[0].severity is 12" in message
    assert 'rows[0].ocurrence is not a known key. Did you mean "occurrence"?' in message
    assert "studies[0].rows[1].detection is true, but it should be a whole number" in message
    assert 'studies[1].kind is "fema". Did you mean "fmea"?' in message


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (b"", "empty"),
        (b'{"format": 1,\n "product": }', "line 2, column 13"),
        (b'{"format": 2, "new": 1}', "format 2"),
        (b"[1]", "not a knowledge base"),
        (b'{"format": 1, "product": "a", "product": "b"}', '"product" appears twice'),
        (b'{"format": 1, "product": "\xe9"}', "not UTF-8"),
        (b"{\n<<<<<<< HEAD\n", "conflict marks"),
        (b"[" * 100_000, "nested too deeply"),
        (
            b'{"format": 1, "studies": [{"id": "a", "kind": "fmea"}, {"id": "a", "kind": "life"}]}',
            "used twice",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_file_is_refused_with_its_cause(content, told):
    assert told in refusal(content)


@pytest.mark.skipif(os.name == "nt", reason="POSIX modes and links")
def test_saving_keeps_permissions_and_follows_a_symlink(tmp_path):
    real, link = tmp_path / "real.json", tmp_path / "link.json"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_file(link, b"new")
    assert link.is_symlink()
    assert (real.read_bytes(), real.stat().st_mode & 0o777) == (b"new", 0o640)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["link.json", "real.json"]
