import pytest

from diagnost.resources import examples

IRON = "--sound normal:10,2 --faulty normal:20,3 --fault-share 0.1 --miss-cost 20 --alarm-cost 1"


@pytest.mark.parametrize(
    ("more", "limit"),
    [
        ("", 13.761811),
        ("--rule minimum_errors", 15.471404),
        ("--rule Maximum-Likelihood", 14.240862),
        ("--rule neyman-pearson --alpha 5%", 13.289707),
        ("--rule neyman_pearson_0.025", 10 + 2 * 1.959964),
    ],
)
def test_flags_alone_give_the_limit(cli, more, limit):
    result = cli("threshold", *f"{IRON} {more} --json".split()).json
    assert (result["limit"], result["side"]) == (pytest.approx(limit), "above")
    assert {"false_alarm", "miss", "risk"} <= set(result)


def test_flags_override_the_file(cli):
    path = examples()["iron-in-oil"]
    assert cli("threshold", path, "--json").json["risk"] == pytest.approx(0.064574086)
    cheap = cli("threshold", path, "--miss-cost", "1", "--json").json
    assert cheap["limit"] == pytest.approx(15.471404)
    assert "above 13.8 g/t" in cli("threshold", path, "--full").out


@pytest.mark.parametrize(
    ("flag", "value", "said"),
    [
        ("--sound", "normal:10,0", "sd is 0"),
        ("--sound", "normal:10", "two numbers"),
        ("--faulty", "weibul:2,20", 'Did you mean "weibull"'),
        ("--fault-share", "10", "between 0 and 1"),
        ("--miss-cost", "-1", "negative"),
        ("--alarm-cost", "nan", "not a number"),
        ("--rule", "minmax", 'Did you mean "minimax"'),
    ],
)
def test_bad_figures_are_refused_by_flag(cli, flag, value, said):
    outcome = cli("threshold", *IRON.split(), f"{flag}={value}")
    assert outcome.code == 2
    assert flag in outcome.err
    assert said in outcome.err


def test_no_root_is_said_in_words_and_as_null(cli):
    flags = [*IRON.split(), "--faulty", "normal:10.5,5", "--fault-share", "0.5"]
    assert "always to act" in " ".join(cli("threshold", *flags).out.split())
    assert cli("threshold", *flags, "--json").json["limit"] is None


def test_a_sheet_needs_no_flags(cli, tmp_path):
    (path := tmp_path / "oil.csv").write_text("sound,faulty\n9,19\n10,20\n11,21\n")
    outcome = cli("threshold", path, "--json")
    assert outcome.json["limit"] == pytest.approx(15)
    assert "fault share is that of the readings" in outcome.err
    assert "ROC" in cli("threshold", path).out
