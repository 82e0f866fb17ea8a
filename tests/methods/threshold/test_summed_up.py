"""Frequency tables, and tables of means and deviations."""

import pytest

from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.threshold.analysis import readings_of
from diagnost.methods.threshold.method import METHOD
from diagnost.methods.threshold.model import Normal
from diagnost.tables.reading import read_workbook


def read(text, **columns):
    workbook = read_workbook(text.replace("|", "\n").encode(), "oil.csv")
    return METHOD.read(workbook, Hints(columns=columns)).studies[0]


def test_a_frequency_table_gives_each_value_as_often_as_counted():
    study = read("Iron,Sound,Faulty|5,2,0|10,3,1|15,0,2")
    assert readings_of(study, "sound") == (5, 5, 10, 10, 10)
    assert readings_of(study, "faulty") == (10, 15, 15)


def test_whole_numbers_that_may_be_counts_or_readings_must_be_explained():
    sheet = "Iron,Sound,Faulty|5,2,1|10,3,4"
    with pytest.raises(InputError, match="--map reading=A"):
        read(sheet)
    assert readings_of(read(sheet, sound="B", faulty="C"), "sound") == (2, 3)
    assert readings_of(read(sheet, sound="B", faulty="C", reading="A"), "faulty")[:2] == (5, 10)
    with pytest.raises(InputError, match="middle of each class"):
        read("Iron,Sound,Faulty|0-5,2,0|5-10,3,4")


def test_means_and_deviations_are_normal_distributions():
    study = read("State,Mean,SD|Faulty,20,3|Sound,10,2")
    assert (study.sound, study.faulty) == (Normal(mean=10, sd=2), Normal(mean=20, sd=3))


def test_a_fault_that_leaves_the_mean_alone_is_not_said_to_raise_it(cli):
    outcome = cli("threshold", "--sound", "normal:10,1", "--faulty", "normal:10,5")
    assert "widens the spread" in " ".join(outcome.out.split())


def test_a_percentage_is_no_cost(cli):
    outcome = cli("threshold", "--sound", "10,1", "--faulty", "20,5", "--miss-cost", "10%")
    assert "a cost is no share" in outcome.err
