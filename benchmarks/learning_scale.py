"""100,000 cases of 50 signs: `diagnost learn` beside scikit-learn's random forest.

Each runs as a process of its own on one thread, from the same csv file, and is timed from start to
end in CPU seconds. Signs come in groups that depend on each other. Needs os.wait4, so not Windows.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

CASES, SIGNS, DIAGNOSES, GROUPS = 100_000, 50, 10, 20
FOREST = """
import sys, pandas, sklearn.ensemble
cases, test = pandas.read_csv(sys.argv[1]), pandas.read_csv(sys.argv[2])
forest = sklearn.ensemble.RandomForestClassifier(random_state=0)
forest.fit(cases.drop(columns="found"), cases["found"])
print(forest.score(test.drop(columns="found"), test["found"]))
"""


def write_cases(path: Path, count: int, measured: int, seed: int) -> None:
    centres = np.random.default_rng(0).normal(0, 0.6, (DIAGNOSES, GROUPS))
    random = np.random.default_rng(seed)
    found = random.integers(DIAGNOSES, size=count)
    hidden = centres[found] + random.normal(size=(count, GROUPS))
    readings = 10 + hidden[:, np.arange(SIGNS) % GROUPS] + random.normal(0, 0.5, (count, SIGNS))
    readings[:, measured:] = readings[:, measured:] > 10.5
    head = ",".join([*(f"sign {n}" for n in range(SIGNS)), "found"])
    spelling = ",".join(["%.3f"] * measured + ["%d"] * (SIGNS - measured) + ["fault %d"])
    np.savetxt(path, np.column_stack([readings, found]), spelling, header=head, comments="")


def run(*arguments: object) -> tuple[str, float, float]:
    """The output, CPU seconds and peak megabytes of a Python process."""
    threads = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=os.environ | threads
    ) as process:
        output = process.stdout.read().decode()
        usage = os.wait4(process.pid, 0)[2]
    peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return output, usage.ru_utime + usage.ru_stime, peak


def compare(folder: Path, name: str, measured: int) -> None:
    cases, test, base = folder / "cases.csv", folder / "test.csv", folder / f"{measured}.json"
    write_cases(cases, CASES, measured, seed=1)
    write_cases(test, 5000, measured, seed=2)
    _, ours, peak = run("-m", "diagnost", "learn", cases, "--label", "found", "-o", base)
    score = json.loads(run("-m", "diagnost", "evaluate", base, test, "--label=found", "--json")[0])
    print(
        f"{name}: diagnost {ours:.1f} s, {peak:.0f} MB (target 1,000), "
        f"right in {score['accuracy']:.1%}, calibration error {score['calibration_error']:.3f}, "
        f"guided {score['guided_accuracy']:.1%} with {score['mean_checks']:.1f} checks",
        flush=True,
    )
    accuracy, theirs, their_peak = run("-c", FOREST, cases, test)
    print(
        f"  forest {theirs:.1f} s, {their_peak:.0f} MB, right in {float(accuracy):.1%}; "
        f"our time is {ours / theirs:.2f} of its (target 1)",
        flush=True,
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        compare(Path(folder), "50 yes/no signs", measured=0)
        compare(Path(folder), "25 yes/no and 25 measured", measured=25)


if __name__ == "__main__":
    main()
