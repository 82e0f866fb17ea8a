"""Learning beside scikit-learn, on the same five stratified folds.

The fault records need DIAGNOST_CORPUS; the other sets come with scikit-learn. Name sets as
arguments to run only those. Every figure is over the pooled held-out cases.
"""

import json
import os
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from sklearn import datasets
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import StratifiedKFold
from sklearn.naive_bayes import GaussianNB
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.guided import follow
from diagnost.methods.diagnosis.learning.learner import learn
from diagnost.methods.diagnosis.learning.matching import matched_cases
from diagnost.methods.diagnosis.learning.records import read_records
from diagnost.methods.diagnosis.learning.scoring import calibration_bands, calibration_error
from diagnost.store.sources import open_workbook
from diagnost.tables.cells import Sheet
from diagnost.tables.table import Table, find_table, first_table

OURS = ("diagnost", "diagnost, guided", "diagnost, half hidden")
RIVALS = {
    "naive Bayes": GaussianNB(),
    "logistic regression": make_pipeline(StandardScaler(), LogisticRegression(max_iter=2000)),
    "random forest": RandomForestClassifier(random_state=0),
}


def sets() -> Iterator[tuple[str, Table, str]]:
    if folder := os.environ.get("DIAGNOST_CORPUS"):
        truth = json.loads((Path(folder) / "truth.json").read_text(encoding="utf-8"))
        for name, facts in truth.items():
            if name.startswith("diagnosis/"):
                path = Path(folder) / name
                yield path.stem, first_table(open_workbook(path)), facts["label"]
    else:
        print("DIAGNOST_CORPUS is not set: the fault records are left out.")
    for name in ("iris", "wine", "breast_cancer", "digits"):
        bunch = getattr(datasets, f"load_{name}")()
        rows = [[*r, f"class {y}"] for r, y in zip(bunch.data.tolist(), bunch.target, strict=True)]
        head = [*map(str, bunch.feature_names), "found"]
        yield name, find_table(Sheet(name, "", [head, *rows])), "found"


def part_of(table: Table, places: np.ndarray) -> Table:
    rows = [table.rows[place] for place in places]
    return replace(table, rows=rows, columns=[replace(c, rows=rows) for c in table.columns])


def line(name: str, posterior: np.ndarray, found: np.ndarray, checks: float) -> None:
    right = (posterior.argmax(axis=1) == found).mean()
    loss = -np.log(np.maximum(posterior[np.arange(len(found)), found], 1e-15)).mean()
    error = calibration_error(calibration_bands(posterior, found))
    print(f"  {name:22}{right:9.1%}{loss:10.3f}{error:13.3f}{checks:8.1f}", flush=True)


def compare(name: str, table: Table, label: str) -> None:
    whole, _ = read_records(table, label)
    count, signs = whole.values.shape
    shape = (count, len(whole.diagnoses))
    posteriors = {method: np.zeros(shape) for method in (*OURS, *RIVALS)}
    checks = np.zeros(count)
    for train, test in StratifiedKFold(shuffle=True, random_state=0).split(
        whole.values, whole.found
    ):
        engine = Engine(learn(read_records(part_of(table, train), label)[0], name).study)
        cases, names, _ = matched_cases(engine, part_of(table, test), label, {})
        order = [names.index(diagnosis) for diagnosis in whole.diagnoses]
        guided = follow(engine, cases)
        posteriors["diagnost"][test] = engine.posterior(cases.levels)[:, order]
        posteriors["diagnost, guided"][test], checks[test] = (
            guided.posterior[:, order],
            guided.checks,
        )
        half = engine.known(cases.levels, np.random.default_rng(0).random(cases.levels.shape) < 0.5)
        posteriors["diagnost, half hidden"][test] = engine.posterior(half)[:, order]
        for method, rival in RIVALS.items():
            rival.fit(whole.values[train], whole.found[train])
            posteriors[method][test] = rival.predict_proba(whole.values[test])
    print(f"{name}: {count:,} cases, {signs} signs, {shape[1]} diagnoses")
    for method, posterior in posteriors.items():
        made = dict(zip(OURS, (signs, checks.mean(), signs / 2), strict=True))
        line(method, posterior, whole.found, made.get(method, signs))


def main() -> None:
    print(f"{'':24}{'accuracy':>9}{'log loss':>10}{'calibration':>13}{'checks':>8}")
    for name, table, label in sets():
        if name in sys.argv[1:] or not sys.argv[1:]:
            compare(name, table, label)


if __name__ == "__main__":
    main()
