"""A screening's result for programs: the keys of `screen --json`."""

from collections.abc import Mapping

from diagnost.methods.experiment.measured import term_key
from diagnost.methods.screening.analysis import Explanation, analyse
from diagnost.methods.screening.model import Screening
from diagnost.methods.screening.rounds import CellEffect, candidates, scatter
from diagnost.methods.screening.selection import Effect


def facts(study: Screening) -> Mapping[str, object]:
    result = analyse(study)
    data = result.data

    def effect(each: Effect | CellEffect) -> dict[str, object]:
        figures = {key: value for key, value in vars(each).items() if key != "working"}
        return figures | {"term": term_key(study, each.term)}

    def tested(each: Effect) -> dict[str, object]:
        return effect(each) | {"p_adjusted": each.p_adjusted}

    def model(each: Explanation) -> dict[str, object]:
        terms = [term_key(study, term) for term in each.terms]
        return {"terms": terms} | vars(each) | {"effects": list(map(tested, each.effects))}

    return model(result.model) | {
        "response": study.response,
        "possible": list(map(tested, result.possible)),
        "rivals": list(map(model, result.rivals)),
        "extra_runs": [
            {
                "levels": {
                    f.label: f.real(int(s)) for f, s in zip(study.factors, run.levels, strict=True)
                },
                "predictions": run.predictions,
            }
            for run in result.extra_runs
        ],
        "survivors": [study.factors[j].label for j in result.survivors],
        "contributions": [
            {"term": term_key(study, s.term), "median_difference": s.contribution}
            | {"outstanding": s.outstanding}
            for s in scatter(data, data.corners.means, candidates(len(study.factors), ()))
        ],
        "rounds": [vars(r) | {"effects": list(map(effect, r.effects))} for r in result.rounds],
        "pure_error": data.pure_error.value,
    }
