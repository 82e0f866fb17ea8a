import numpy as np
import pytest

from diagnost.methods.diagnosis import edits
from diagnost.methods.diagnosis.model import DiagnosisStudy
from diagnost.resources import examples
from diagnost.store.sources import load_source


@pytest.fixture
def turbine():
    return load_source(examples()["gas-turbine"]).base.find("gas-turbine")


@pytest.fixture
def valves():
    return load_source(examples()["gas-turbine"]).base.find("hydraulic-valves")


@pytest.fixture
def matrix():
    """matrix({"a": 0.7, "b": 0.3}, noise={"a": 0.1, "b": 0.8}): names serve as ids."""

    def build(priors, **signs):
        return DiagnosisStudy(
            id="study",
            diagnoses=[{"id": key, "name": key, "prior": prior} for key, prior in priors.items()],
            signs=[
                {"id": key, "name": key} | (told if "cells" in told else {"cells": told})
                for key, told in signs.items()
            ],
        )

    return build


@pytest.fixture
def random_study(matrix):
    """Four diagnoses and four signs of two or three levels; s0 and s1 depend on each other."""

    def build(seed, weight=1.0):
        random = np.random.default_rng(seed)
        priors = {f"d{n}": round(random.uniform(0.1, 1), 9) for n in range(4)}

        def cells(size):
            return {key: random.dirichlet(np.ones(size)).round(9).tolist() for key in priors}

        signs = {
            f"s{n}": {"levels": list("abc"[:size]), "cells": cells(size), "weight": weight}
            for n, size in enumerate((2, 3, 3, 2))
        }
        study = edits.join_signs(matrix(priors, **signs), ["s0", "s1"])
        return edits.edit_sign(study, study.signs[-1].id, cells=cells(6), weight=weight)

    return build
