import pytest

from diagnost.errors import InputError
from diagnost.methods.editor import Call
from diagnost.methods.ranking.model import Ranking
from diagnost.methods.ranking.steps import steps
from diagnost.tables.reading import read_workbook


def listed(study, step, names):
    for row, name in enumerate(names):
        study = steps(steps(study)[step].grid.insert(row))[step].grid.edit(row, 0, name)
    return study


@pytest.fixture
def study():
    return listed(listed(Ranking(id="r"), 0, ["Oil", "Seal", "Dust"]), 1, ["Design", "Service"])


def answers(study):
    return [[e.answers.get(factor.id) for factor in study.factors] for e in study.experts]


def test_each_expert_takes_a_turn_without_seeing_the_others(study):
    first = steps(study)[1].commands[1].run(Call()).then
    done = first.run(Call({"order": "3,1,1"}))
    assert done.then.ask.label.startswith("Service")
    assert done.then.ask.items == first.ask.items == ["Oil", "Seal", "Dust"]
    last = done.then.run(Call({"order": "1,2,3"}))
    assert last.then is None
    assert answers(last.changed) == [[3, 1, 1], [1, 2, 3]]


def test_a_turn_in_a_study_of_scores_keeps_its_sense(study):
    turn = steps(study.edited(scale="scores"))[1].commands[1].run(Call()).then
    assert answers(turn.run(Call({"order": "1,2,3"})).changed)[0] == [3, 2, 1]


def test_imported_answers_join_by_name(study):
    sheet = read_workbook(b"Expert,dust,Oil,Seal\nService,1,2,3\nBuying,3,1,2\n", "a.csv")
    changed = steps(study)[0].commands[0].run(Call(workbook=sheet)).changed
    assert answers(changed) == [[None, None, None], [2, 3, 1], [1, 2, 3]]


def test_deleting_a_factor_takes_its_answers_along(study):
    study = steps(study)[2].grid.edit(0, 1, "2")
    assert steps(study)[0].grid.remove(0).experts[0].answers == {}


def test_a_typed_rank_must_be_one(study):
    with pytest.raises(InputError, match="from 1 to 3"):
        steps(study)[2].grid.edit(0, 1, "7")
