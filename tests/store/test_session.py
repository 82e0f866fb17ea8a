import errno
import os
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from diagnost.errors import InputError
from diagnost.methods.fmea.model import Fmea, Row
from diagnost.methods.stored import removed, replaced
from diagnost.store.audit import audit_sections, revision_label
from diagnost.store.diff import in_words
from diagnost.store.history import released
from diagnost.store.layout import dump_base
from diagnost.store.model import KnowledgeBase
from diagnost.store.session import Session

ROWS = [Row(id="a", cause="Worn die", occurrence=4), Row(id="b", cause="Bad stock")]
BASE = KnowledgeBase(product="Pump", studies=[Fmea(id="f", title="PFMEA", rows=ROWS)])


@pytest.fixture
def path(tmp_path):
    (tmp_path / "pump.json").write_bytes(dump_base(BASE))
    return tmp_path / "pump.json"


def edit(session, place=0, reason="", **changes):
    study = session.base.studies[0]
    row = study.rows[place].edited(**changes)
    session.apply(study.edited(rows=replaced(study.rows, place, row)), reason)


def rows_in(path):
    return Session.open(path).base.studies[0].rows


def test_history_says_who_changed_what_and_why(path):
    session = Session.open(path)
    edit(session, reason="New tooling", occurrence=2)
    session.save()
    assert [file.name for file in path.parent.iterdir()] == ["pump.json"]
    (entry,) = Session.open(path).base.history
    assert (entry.who, entry.reason) == ("Tester", "New tooling")
    assert [in_words(change) for change in entry.changes] == ["Worn die: occurrence 4 → 2"]


def test_opening_and_closing_writes_nothing(path):
    path.write_bytes(path.read_bytes() + b"\n\n")
    before = path.read_bytes()
    session = Session.open(path)
    edit(session, occurrence=4)
    assert session.close() == ""
    assert path.read_bytes() == before


@given(st.lists(st.tuples(st.integers(0, 9), st.none() | st.integers(1, 10)), max_size=12))
def test_undo_and_redo_restore_the_studies_exactly(tmp_path_factory, edits):
    session = Session(BASE, tmp_path_factory.mktemp("undo") / "x.json")
    states = [BASE.studies]
    for number, (place, rating) in enumerate(edits):
        study = session.base.studies[0]
        if place >= len(study.rows):
            session.apply(study.edited(rows=(*study.rows, Row(id=f"n{number}"))))
        elif rating is None:
            session.apply(study.edited(rows=removed(study.rows, place)))
        else:
            edit(session, place, severity=rating)
        if session.base.studies != states[-1]:
            states.append(session.base.studies)
    for state in states[-2::-1]:
        assert session.undo()
        assert session.base.studies == state
    assert session.undo() is None
    for state in states[1:]:
        assert session.redo()
        assert session.base.studies == state
    session.close()


def test_undo_is_on_record_and_takes_no_release_back(path):
    session = Session.open(path)
    edit(session, occurrence=2)
    session.record(released(session.base, "A", "Quality manager", date(2026, 1, 5)))
    assert revision_label(session.base) == "A"
    session.undo()
    assert revision_label(session.base) == "A, with unreleased changes"
    assert session.base.history[-1].reason == "Undo"
    sections = dict(audit_sections(session.base))
    assert sections["Changes"][1].rows == [("PFMEA", "Worn die: occurrence 2 → 4")]
    with pytest.raises(InputError, match="released already"):
        released(session.base, "a", "Quality manager", date(2026, 1, 6))
    session.close()


def test_file_changed_by_someone_else_is_never_overwritten(path):
    mine, theirs = Session.open(path), Session.open(path)
    edit(theirs, 1, severity=7)
    theirs.save()
    before = path.read_bytes()
    edit(mine, occurrence=2)
    assert "someone else has changed" in mine.close()
    assert path.read_bytes() == before
    rescue = mine.autosave.rescue
    assert rows_in(rescue)[0].occurrence == 2

    assert not mine.merge_with_disk().conflicts
    assert (rows_in(path)[0].occurrence, rows_in(path)[1].severity) == (2, 7)
    assert not mine.trouble and not rescue.exists()


def test_conflict_waits_for_a_choice(path):
    mine, theirs = Session.open(path), Session.open(path)
    edit(theirs, occurrence=7)
    theirs.save()
    edit(mine, occurrence=2)
    mine.close()
    assert len(mine.merge_with_disk().conflicts) == 1
    assert rows_in(path)[0].occurrence == 7
    mine.merge_with_disk("ours")
    assert rows_in(path)[0].occurrence == 2


def test_file_made_by_someone_else_meanwhile_is_not_overwritten(tmp_path):
    session = Session(BASE, tmp_path / "new.json")
    (tmp_path / "new.json").write_text("theirs")
    edit(session, occurrence=2)
    assert session.close()
    assert (tmp_path / "new.json").read_text() == "theirs"


def test_full_disk_leaves_the_file_whole_and_saving_resumes(path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    session = Session.open(path)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        edit(session, occurrence=2)
        assert "no space left" in session.close()
        assert not session.autosave.safe
    assert rows_in(path)[0].occurrence == 4
    assert not list(path.parent.glob(".*.tmp"))
    session.save()
    assert rows_in(path)[0].occurrence == 2


def test_read_only_file_is_respected_and_the_work_kept_beside_it(path):
    path.chmod(0o444)
    session = Session.open(path)
    edit(session, occurrence=2)
    assert "read-only" in session.close()
    assert rows_in(path)[0].occurrence == 4
    assert rows_in(session.autosave.rescue)[0].occurrence == 2
