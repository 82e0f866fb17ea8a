import pytest
from scipy import stats

from diagnost.errors import InputError
from diagnost.links.linked import followed, offers
from diagnost.methods.editor import Call
from diagnost.methods.fault_tree.analysis import analyse
from diagnost.methods.fault_tree.model import Event, FaultTree
from diagnost.methods.fmea.model import Fmea, Row
from diagnost.methods.life.model import Life, Record, Run
from diagnost.resources import examples
from diagnost.store.layout import dump_base
from diagnost.store.model import KnowledgeBase
from diagnost.store.sources import load_source

AGES = [310.0, 440.0, 520.0, 610.0, 680.0, 770.0, 1040.0]


def take(base, study, label, **answers):
    (offer,) = [each for each in offers(base, study) if each.label.startswith(label)]
    return offer.run(Call(answers))


def linked_probability(life, time=500):
    tree = FaultTree(id="t", time=time, items=[Event(id="e", name="Seal leaks")])
    base = KnowledgeBase(studies=(tree, life))
    base = take(base, tree, "Use life data", name="Seal leaks").changed
    return analyse(followed(base, base.find("t"))).probability


def life_study(**fields):
    return Life(id="l", records=[Record(id=f"r{age}", time=age) for age in AGES], **fields)


@pytest.mark.parametrize(
    ("family", "expected"),
    [
        ("weibull", stats.weibull_min(*stats.weibull_min.fit(AGES, floc=0))),
        ("exponential", stats.expon(scale=sum(AGES) / len(AGES))),
        ("normal", stats.norm(*stats.norm.fit(AGES))),
        ("lognormal", stats.lognorm(*stats.lognorm.fit(AGES, floc=0))),
    ],
)
def test_an_event_follows_its_life_study_in_the_trees_unit(family, expected):
    life = life_study(distribution=family, unit="days")
    assert linked_probability(life, 500 * 24) == pytest.approx(expected.cdf(500), rel=1e-4)


def test_ages_in_a_unit_that_cannot_be_converted_are_refused():
    with pytest.raises(InputError, match='"km"'):
        linked_probability(life_study(unit="km"))


def test_a_log_of_repairs_gives_an_unavailability():
    log = [Run(id="a", up=100, down=4), Run(id="b", up=92, down=4)]
    assert linked_probability(Life(id="l", repairable=True, log=log)) == pytest.approx(0.04)


def test_a_drafted_tree_counts_one_cause_of_one_item_once():
    cells = [
        ("Pump", "Seizes", "No flow", "Dry running", 5),
        ("Pump", "Leaks", "no flow", "Dry running", 3),
        ("Motor", "Stops", "No flow", "Dry running", 4),
        ("Motor", "Hums", "Noise", "Loose core", 9),
    ]
    keys = ("item", "mode", "effect", "cause", "occurrence")
    rows = [Row(id=f"r{i}", **dict(zip(keys, row, strict=True))) for i, row in enumerate(cells)]
    fmea = Fmea(id="f", rows=rows)
    done = take(KnowledgeBase(studies=(fmea,)), fmea, "Draft a fault tree", effect="No flow")
    result = analyse(done.changed.find(done.show))
    rates = [step.rate for step in fmea.scales.occurrence]
    assert [unit.name for unit in result.units] == ["Dry running (Pump)", "Dry running (Motor)"]
    assert result.probability == pytest.approx(1 - (1 - rates[4]) * (1 - rates[3]))


def test_the_diagnosis_of_a_logic_model_leads_to_every_fault(cli, tmp_path):
    example = examples()["pump-station"]
    base = load_source(example).base
    done = take(base, base.find("test-points"), "Make a diagnosis")
    (tmp_path / "kb.json").write_bytes(dump_base(done.changed))
    table = cli("logic", example, "--json").json["fault_table"]
    for faulty, failing in [*table.items(), ("No fault", [])]:
        signs = []
        while (result := cli("diagnose", tmp_path / "kb.json", "--json", *signs).json)["next"]:
            if max(result["posterior"].values()) > 0.99:
                break
            sign = result["next"][0]["sign"]
            bad = sign.removesuffix(" output bad") in failing
            signs += ["--sign", f"{sign}={'yes' if bad else 'no'}"]
        best = max(result["posterior"], key=result["posterior"].get)
        assert faulty in best
        assert result["posterior"][best] > 0.9
