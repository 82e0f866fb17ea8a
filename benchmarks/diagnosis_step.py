"""One step of a diagnosis beside pyAgrum: the posterior, and the value of every remaining check.

Both work on the same model of 200 diagnoses and 500 signs, already loaded. pyAgrum is given the
quickest way that we found: it infers the posterior alone, and each sign's information is then
worked out with its tensors. Inferring each sign's joint posterior instead takes it many seconds.
"""

import time
import timeit
from collections.abc import Callable

import numpy as np
import pyagrum as gum

from diagnost.methods.diagnosis.analysis import diagnose
from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.model import Diagnosis, DiagnosisStudy, Sign

DIAGNOSES, SIGNS, ANSWERED = 200, 500, 10


def random_study() -> DiagnosisStudy:
    random = np.random.default_rng(0)
    diagnoses = [Diagnosis(id=f"d{n}", prior=random.uniform(0.1, 1)) for n in range(DIAGNOSES)]
    signs = [
        Sign(id=f"s{n}", cells={d.id: random.uniform(0.02, 0.98) for d in diagnoses})
        for n in range(SIGNS)
    ]
    return DiagnosisStudy(id="random", diagnoses=diagnoses, signs=signs)


def network_of(study: DiagnosisStudy) -> gum.BayesNet:
    network = gum.BayesNet()
    network.add("D", len(study.diagnoses))
    network.cpt("D").fillWith([diagnosis.prior for diagnosis in study.diagnoses]).normalize()
    for sign in study.signs:
        network.add(gum.LabelizedVariable(sign.id, "", list(sign.levels)))
        network.addArc("D", sign.id)
        network.cpt(sign.id)[:] = [sign.chances(diagnosis.id) for diagnosis in study.diagnoses]
    return network


def their_step(network: gum.BayesNet, answers: dict[str, str], left: list[str]):
    inference = gum.LazyPropagation(network)
    inference.setEvidence(answers)
    inference.setTargets({"D"})
    posterior = inference.posterior("D")
    before = posterior.entropy()
    joints = (network.cpt(sign) * posterior for sign in left)
    bits = [before + joint.sumOut(["D"]).entropy() - joint.entropy() for joint in joints]
    return posterior.toarray(), dict(zip(left, bits, strict=True))


def quickest(work: Callable[[], object], number: int) -> float:
    """CPU seconds for one call. Many are timed at once: some clocks tick only every 16 ms."""
    return min(timeit.repeat(work, timer=time.process_time, number=number)) / number


def main() -> None:
    gum.setNumberOfThreads(1)
    study = random_study()
    engine, network = Engine(study), network_of(study)
    answers = {sign.id: ("no", "yes")[n % 2] for n, sign in enumerate(study.signs[:ANSWERED])}
    left = [sign.id for sign in study.signs[ANSWERED:]]
    result = diagnose(engine, answers)
    chances = {diagnosis.id: chance for diagnosis, chance in result.ranking}
    ours = quickest(lambda: diagnose(engine, answers), 200)
    print(f"diagnost: {ours * 1000:.2f} ms a step, with the verdict, reasons and test of fit")
    posterior, bits = their_step(network, answers, left)
    gap = max(
        np.abs(posterior - [chances[diagnosis.id] for diagnosis in study.diagnoses]).max(),
        *(abs(check.bits - bits[check.sign.id]) for check in result.next),
    )
    theirs = quickest(lambda: their_step(network, answers, left), 10)
    print(
        f"pyAgrum {gum.__version__}: {theirs * 1000:.1f} ms, {theirs / ours:.0f}× ours (target 20×)"
    )
    print(f"largest difference in a posterior or in bits: {gap:.1e} (target 1e-9)")


if __name__ == "__main__":
    main()
