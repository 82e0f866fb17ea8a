import itertools
import math
import random

import pytest
from scipy import integrate, stats

from diagnost.resources import examples


@pytest.fixture
def run(cli, tmp_path):
    def call(text, *flags):
        (tmp_path / "d.csv").write_text(text, encoding="utf-8")
        return cli("system", tmp_path / "d.csv", "--json", *flags)

    return call


def group(sort, *figures, switch=""):
    rows = "".join(f"P{i},,G,{figure},\n" for i, figure in enumerate(figures))
    return f"Name,Type,Parent,Failure model,Switch\nG,{sort},,,{switch}\n{rows}"


@pytest.mark.parametrize(
    ("study", "reliability"),
    [("redundant-parts", 0.8624), ("redundant-chains", 0.8076), ("bridge", 0.835)],
)
def test_the_cases_of_davchev_1992_and_the_bridge(cli, study, reliability):
    result = cli("system", examples()["redundancy"], "--study", study, "--json").json
    assert result["reliability"] == pytest.approx(reliability, abs=1e-7)
    assert result["probability"] == pytest.approx(1 - reliability, abs=1e-7)


def test_a_bridge_written_as_its_paths_counts_each_part_once(run):
    paths = (
        'S,parallel,"1,2,3,4",\n1,series,A C,\n2,series,B D,\n3,series,A E D,\n4,series,B E C,\n'
    )
    parts = "A,,,0.9\nB,,,0.8\nC,,,0.7\nD,,,0.6\nE,,,0.5\n"
    result = run(f"Name,Type,Inputs,Reliability\n{paths}{parts}").json
    assert result["reliability"] == pytest.approx(0.835)
    assert sorted("".join(sorted(each["events"])) for each in result["cut_sets"]) == [
        "AB",
        "ADE",
        "BCE",
        "CD",
    ]


@pytest.mark.parametrize("seed", range(12))
def test_a_network_equals_enumeration(run, seed):
    chance = random.Random(seed)
    pairs = [("in", "a"), ("a", "out")]
    pairs += [chance.sample(["in", "a", "b", "c", "out"], 2) for _ in range(7)]
    links = [(*pair, chance.random() < 0.3, round(chance.random(), 2)) for pair in pairs]
    expected = 0
    for state in itertools.product((0, 1), repeat=len(links)):
        reached = {"in"}
        for _ in range(4):
            for start, end, one_way, _ in itertools.compress(links, state):
                if start in reached or (end in reached and not one_way):
                    reached |= {start, end}
        weights = (link[3] if up else 1 - link[3] for link, up in zip(links, state, strict=True))
        expected += math.prod(weights) * ("out" in reached)
    rows = "".join(f"P{i},{','.join(map(str, link))}\n" for i, link in enumerate(links))
    result = run(f"Part,From,To,One way,Reliability\n{rows}").json
    assert result["reliability"] == pytest.approx(expected)


def test_k_of_n_is_binomial_and_has_the_textbook_mttf(run):
    result = run(group("3 of 5", *["rate 1e-3"] * 5), "--time", 400).json
    assert result["reliability"] == pytest.approx(stats.binom.sf(2, 5, math.exp(-0.4)))
    assert result["mttf"] == pytest.approx(1000 * (1 / 3 + 1 / 4 + 1 / 5), rel=1e-8)
    for point in result["curve"]:
        works = math.exp(-point["time"] / 1000)
        assert point["reliability"] == pytest.approx(stats.binom.sf(2, 5, works))


def test_cold_standby_follows_its_formula(run):
    result = run(group("standby", *["rate 1e-3"] * 3, switch=0.9), "--time", 1500).json
    assert result["reliability"] == pytest.approx(math.exp(-1.5) * (1 + 1.35 + 1.35**2 / 2))
    assert result["mttf"] == pytest.approx(1000 * (1 + 0.9 + 0.81), rel=1e-8)
    assert result["single_points"] == []


def test_a_rare_standby_failure_keeps_its_digits(run):
    result = run(group("standby", *["rate 1e-9"] * 3), "--time", 10).json
    assert result["probability"] == pytest.approx(stats.gamma.cdf(1e-8, 3), abs=0, rel=1e-9)


def test_standby_parts_may_have_different_rates(run):
    result = run(group("standby", "rate 1e-3", "rate 4e-3", switch=0.9), "--time", 500).json
    taken_over = 0.9 * (math.exp(-0.5) - math.exp(-2)) / 3
    assert result["reliability"] == pytest.approx(math.exp(-0.5) + taken_over)
    assert result["mttf"] == pytest.approx(1000 + 0.9 * 250, rel=1e-7)


@pytest.mark.parametrize(
    ("figure", "life"),
    [
        ("weibull 0.3 1e6", stats.weibull_min(0.3, scale=1e6)),
        ("weibull scale 50 shape 25", stats.weibull_min(25, scale=50)),
        ("weibull 1.5 900 20", stats.weibull_min(1.5, 20, 900)),
        ("lognormal 700 1.2", stats.lognorm(1.2, scale=700)),
        ("normal 800 60", stats.norm(800, 60)),
    ],
)
def test_each_life_agrees_with_scipy(run, figure, life):
    result = run(group("series", figure), "--time", 48).json
    assert result["probability"] == pytest.approx(life.cdf(48), abs=0, rel=1e-9)
    assert result["mttf"] == pytest.approx(life.mean(), rel=1e-6)


def test_the_mttf_of_mixed_lives_is_the_integral_of_reliability(run):
    def works(t):
        return 1 - (1 - math.exp(-((t / 900) ** 2.5))) * (1 - math.exp(-t / 400))

    result = run(group("parallel", "weibull 2.5 900", "mtbf 400"), "--time", 1).json
    assert result["mttf"] == pytest.approx(integrate.quad(works, 0, math.inf)[0], rel=1e-7)


def test_repaired_parts_give_availability_and_outages(run):
    result = run(group("parallel", *["mtbf 990 mttr 10"] * 2)).json
    assert result["availability"] == pytest.approx(1 - 0.01**2)
    assert result["outages"] == pytest.approx({"mttr": 5, "mtbf": 49995})
    assert result["mttf"] is None


@pytest.mark.parametrize(
    ("header", "figure", "time"),
    [
        ("Failure rate", "2e-6", 1000),
        ("Failure rate (per million hours)", "2", 1000),
        ("Failures per million hours", "2", 1000),
        ("λ (10⁻⁶/h)", "2", 1000),
        ("Rate [1/10^6 h]", "2", 1000),
        ("Failure rate (%/1000 h)", "0.2", 1000),
        ("FIT", "2000", 1000),
        ("Failure rate (1/year)", "0.002", 1),
        ("MTBF (h)", "500000", 1000),
    ],
)
def test_a_parts_list_is_in_series_in_the_unit_of_its_header(run, header, figure, time):
    result = run(f"Part,Quantity,{header}\nA,1,{figure}\nB,3,{figure}\n", "--time", time).json
    assert result["reliability"] == pytest.approx(math.exp(-4 * 0.002))


def test_times_in_two_units_are_converted(run):
    result = run("Part,MTBF (years),MTTR (h)\nA,1,87.6\nB,2,0\n").json
    assert result["availability"] == pytest.approx(1 / 1.01)


def test_quantity_with_needed_is_k_of_n(run):
    result = run("Part,Reliability,Qty,Needed\nFan,0.9,3,2\nMotor,0.5,1,1\n").json
    assert result["reliability"] == pytest.approx(0.972 * 0.5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (group("standby", "rate 1", "rate 1") + "H,series,,,\nP0,,H,,\n", "nowhere else"),
        (group("standby", "rate 1", "0.9"), "constant failure rate"),
        (group("series", "rate 1"), "mission time"),
        (group("series", "rate -1"), "cell D3"),
        ("Part,Reliability\nSeal,0.9\nSeal,0.9\n", '"Seal" stands twice'),
        ("Part,Reliability\nSeal,0.9\nValve,95\n", "cell B3: the reliability is 95"),
        ("Part,Reliability,MTBF\nSeal,0.9,100\nB,0.9,\n", "not one failure model"),
        ("Part,From,To,Reliability\nA,in,a,0.9\nB,b,out,0.9\n", "no chain of links"),
    ],
)
def test_what_cannot_be_right_is_refused(run, text, message):
    outcome = run(text)
    assert outcome.code == 2
    assert message in outcome.err


def test_a_part_at_the_margin_stays_in_series_if_a_group_holds_it_too(run):
    text = "Name,Type,Parent,Reliability\nA,,,0.9\nG,parallel,,\nA,,G,\nB,,G,0.5\n"
    assert run(text).json["reliability"] == pytest.approx(0.9)
