"""A factorial's result for programs: the keys of `factorial --json`."""

from collections.abc import Mapping

from diagnost.methods.experiment.measured import term_key
from diagnost.methods.factorial.analysis import analyse
from diagnost.methods.factorial.model import Factorial
from diagnost.methods.factorial.prediction import (
    best_corner,
    coded_equation,
    coded_settings,
    predict,
    real_equation,
)
from diagnost.stats.two_level_fit import Term


def facts(study: Factorial) -> Mapping[str, object]:
    result = analyse(study)
    spread = result.cochran

    def named(values: Mapping[Term, object]) -> dict[str, object]:
        return {term_key(study, term): value for term, value in values.items()}

    def best(aim: str | float) -> dict[str, object]:
        corner = best_corner(result, aim)
        levels = zip(study.factors, corner.coded, strict=True)
        return {"value": corner.value, "levels": {f.label: f.real(int(s)) for f, s in levels if s}}

    at = predict(result, coded_settings(study, study.predict_at))
    outside = [study.factors[j].label for j in at.outside]
    return {
        "response": study.response,
        "coefficients": named({(): result.mean} | {c.term: c.value for c in result.coefficients}),
        "significant": [term_key(study, term) for term in result.model.terms],
        "adequate": result.adequate,
        "standard_errors": named({c.term: c.standard_error for c in result.coefficients}),
        "p_values": named({c.term: c.p for c in result.coefficients}),
        "noise": result.noise,
        "cochran": spread and {"g": spread.g, "critical": spread.critical, "alike": spread.alike},
        "lack_of_fit": result.lack_of_fit,
        "curvature": result.curvature,
        "aliases": named(
            {
                term: ["-" * (sign < 0) + term_key(study, alias) for sign, alias in group]
                for term, group in result.terms.aliases.items()
            }
        ),
        "equation": named(coded_equation(result.model)),
        "real_equation": named(real_equation(study.factors, result.model)),
        "best": None if study.aim is None else best(study.aim),
        "prediction": vars(at) | {"outside": outside} if study.predict_at else None,
    }
