import pytest

from diagnost.methods.diagnosis import edits
from diagnost.methods.diagnosis.engine import Engine
from diagnost.store.exports import export_study

gum = pytest.importorskip("pyagrum")
ENDINGS = [".bif", ".bifxml", ".net"]


def their_posterior(study, path, answers):
    path.write_bytes(export_study(study, path.suffix))
    network = gum.loadBN(str(path))
    inference = gum.LazyPropagation(network)
    inference.setEvidence(answers)
    return inference.posterior("Diagnosis").tolist()


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize(
    ("weight", "answers"),
    [
        (1, {"s1": "c"}),
        (1, {"s0": "a", "s1": "b", "s2": "c", "s3": "b"}),
        (0.6, {"s0": "b", "s2": "a"}),
        (1.4, {"s0": "a", "s1": "b", "s3": "a"}),
    ],
)
def test_pyagrum_gives_our_posteriors(random_study, tmp_path, ending, weight, answers):
    study = edits.add_case(random_study(0, weight), diagnosis="d1", answers={"s2": "a"})
    engine = Engine(study)
    ours = engine.posterior(engine.levels(answers))[0]
    # pyAgrum reads these formats in single precision.
    assert their_posterior(study, tmp_path / f"n{ending}", answers) == pytest.approx(ours, abs=1e-6)


@pytest.mark.parametrize("ending", ENDINGS)
def test_any_name_can_be_exported(turbine, tmp_path, ending):
    study = edits.edit_sign(turbine, "temperature", name='<Температура> & "table"; {x}')
    study = edits.edit_sign(study, "spool-up", name="Diagnosis")
    for key in ("regulator", "clearance"):
        study = edits.edit_diagnosis(study, key, name="5 % \x1b")
    theirs = their_posterior(study, tmp_path / f"n{ending}", {"Diagnosis_2": "yes"})
    assert theirs == pytest.approx([0.11538462, 0.57692308, 0.30769231], abs=1e-6)
