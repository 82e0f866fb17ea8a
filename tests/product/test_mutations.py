"""Whatever is done to a file, the answer is a result or a clear error, and never a traceback."""

import io
import json
import os
import re
import zipfile
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from diagnost.methods.registry import KINDS
from diagnost.resources import examples
from diagnost.store.exports import export_study
from diagnost.store.layout import dump_base
from diagnost.store.model import KnowledgeBase
from diagnost.store.sources import load_source

mutated = settings(max_examples=int(os.environ.get("DIAGNOST_MUTATIONS", "20")))
TEXTS = ["", " ", "0", "-1", "1", "1e308", "1e-320", "nan", "inf", "1,5", "50%", "x", "²", "=1+1"]
TEXTS += ["[red]", '"', "\n", ",", "\0", "2026-02-30", "9" * 400, "泵" * 300, "<", "&a;"]
VALUES = [None, True, 0, -1, 1, 2, 0.5, 1e308, 1e-320, 10**30, [], {}, "", "x", "\ud800", "[/]"]


@cache
def smallest(kind):
    studies = [
        s for path in examples().values() for s in load_source(path).base.all_of(KINDS[kind].model)
    ]
    return min(studies, key=lambda study: len(study.model_dump_json()))


def with_tokens_changed(data, text, separators):
    tokens = re.split(f"([{separators}])", text)
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, len(tokens) - 1))
        length = data.draw(st.sampled_from([1, 1, 1, 2, 20, len(tokens)]))
        tokens[start : start + length] = [data.draw(st.sampled_from([*TEXTS, *tokens[::2][:60]]))]
    return "".join(tokens).encode()


def places(value):
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        yield value, key
        if isinstance(item, dict | list):
            yield from places(item)


def assert_answered(cli, path, content, *flags):
    path.write_bytes(content)
    outcome = cli("report", path, "-o", path.with_suffix(".html"), *flags)
    assert outcome.code in (0, 2), outcome.err
    assert outcome.code == 0 or path.name in outcome.err


@pytest.mark.parametrize("kind", KINDS)
@mutated
@given(data=st.data())
def test_mutated_sheet(cli, tmp_path, kind, data):
    text = export_study(smallest(kind), ".csv").decode()
    assert_answered(cli, tmp_path / "a.csv", with_tokens_changed(data, text, ",\n"), "--kind", kind)


@pytest.mark.parametrize("kind", KINDS)
@mutated
@given(data=st.data())
def test_mutated_knowledge_base(cli, tmp_path, kind, data):
    document = json.loads(dump_base(KnowledgeBase(studies=[smallest(kind)])))
    for _ in range(data.draw(st.integers(1, 2))):
        found = list(places(document["studies"][0]))
        holder, key = found[data.draw(st.integers(0, len(found) - 1))]
        if data.draw(st.integers(0, 3)):
            holder[key] = json.loads(json.dumps(data.draw(st.sampled_from(VALUES))))
        else:
            del holder[key]
    assert_answered(cli, tmp_path / "a.json", json.dumps(document).encode())


@mutated
@given(data=st.data())
def test_mutated_fault_tree(cli, tmp_path, data):
    text = export_study(smallest("fault_tree"), ".xml").decode()
    assert_answered(cli, tmp_path / "a.xml", with_tokens_changed(data, text, '"\n'))


@mutated
@given(data=st.data())
def test_mutated_workbook(cli, tmp_path, data):
    content = io.BytesIO()
    original = zipfile.ZipFile(io.BytesIO(export_study(smallest("fmea"), ".xlsx")))
    victim = data.draw(
        st.sampled_from([name for name in original.namelist() if name.startswith("xl/")])
    )
    with zipfile.ZipFile(content, "w") as archive:
        for name in original.namelist():
            part = original.read(name)
            archive.writestr(
                name, with_tokens_changed(data, part.decode(), '"<>') if name == victim else part
            )
    assert_answered(cli, tmp_path / "a.xlsx", content.getvalue())
