import pytest

from diagnost.errors import InputError
from diagnost.places import state_folder
from diagnost.store.unfinished import keep_unfinished, unfinished


def test_answers_come_back_in_order_for_their_own_file_and_study(tmp_path):
    given = {"b": "10", "a": 10.5, "c": None}
    keep_unfinished(tmp_path / "a.json", "d", given)
    assert list(unfinished(tmp_path / "a.json", "d").given.items()) == list(given.items())
    assert unfinished(tmp_path / "a.json", "other") is None
    assert unfinished(tmp_path / "b.json", "d") is None


def test_a_damaged_record_is_no_obstacle(tmp_path):
    keep_unfinished(tmp_path / "a.json", "d", {"a": "yes"})
    next(state_folder().glob("unfinished/*")).write_bytes(b'{"given": \xff')
    assert unfinished(tmp_path / "a.json", "d") is None


def test_a_folder_that_cannot_be_made_is_a_message(tmp_path):
    (state_folder() / "unfinished").write_text("in the way")
    with pytest.raises(InputError, match="cannot write"):
        keep_unfinished(tmp_path / "a.json", "d", {"a": "yes"})
