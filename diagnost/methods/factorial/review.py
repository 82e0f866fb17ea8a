"""What deserves a second look in a factorial."""

from datetime import date

from diagnost.document.phrases import figure, listed, p_value
from diagnost.methods.experiment.measured import lost_runs, term_name, term_names
from diagnost.methods.factorial.analysis import Analysis, analyse
from diagnost.methods.factorial.model import Factorial
from diagnost.methods.factorial.prediction import coded_settings, predict
from diagnost.methods.findings import Finding


def review(study: Factorial, today: date) -> list[Finding]:
    result = analyse(study)
    found = doubts(study, result)
    if outside := predict(result, coded_settings(study, study.predict_at)).outside:
        names = listed(study.factors[j].name for j in outside)
        found["extrapolation"] = f"The prediction is outside the levels tried of {names}."
    warnings = [Finding("warning", rule, study.caption(), text) for rule, text in found.items()]
    return warnings + lost_runs(study)


def doubts(study: Factorial, result: Analysis) -> dict[str, str]:
    """By the name of the rule."""
    found = {}
    if (spread := result.cochran) and not spread.alike:
        found["unequal-variances"] = (
            f"The results of {runs_at(study, result, spread.setting)} scatter more than the rest "
            f"(G = {figure(spread.g)}, above {figure(spread.critical)}). Check or repeat them."
        )
    if (fit := result.lack_of_fit) and not fit.passed:
        found["lack-of-fit"] = (
            f"The significant terms miss the runs by more than the pure error ({p_value(fit.p)})."
        )
    if (bend := result.curvature) and bend.significant:
        found["curvature"] = (
            f"The centre runs lie {figure(abs(bend.gap))} {'above' if bend.gap > 0 else 'below'} "
            f"the model ({p_value(bend.p)}): the response bends between the levels."
        )
    if result.terms.dropped:
        found["missing-corner"] = (
            f"Not every corner has a result, so {term_names(study, result.terms.dropped, 4)} "
            "cannot be estimated, and is taken as 0."
        )
    blurred = [
        f"{term_name(study, each.term)} may be {term_name(study, alias)}"
        for each in result.significant
        for _, alias in result.terms.aliases.get(each.term, ())[:1]
        if len(alias) <= max(2, len(each.term))
    ]
    if blurred:
        found["aliased"] = f"This fraction confuses some terms: {listed(blurred, most=4)}."
    return found


def runs_at(study: Factorial, result: Analysis, setting: int) -> str:
    """'runs 3 and 7 (Speed 10, Feed 2)'."""
    signs = result.data.corners.levels[setting].astype(int).tolist()
    pairs = list(zip(study.factors, signs, strict=True))
    levels = {factor.id: sign for factor, sign in pairs}
    numbers = [
        str(n) for n, run in enumerate(study.runs, 1) if run.levels.items() >= levels.items()
    ]
    where = ", ".join(f"{factor.name} {factor.setting(sign)}" for factor, sign in pairs)
    return f"runs {listed(numbers, most=6)} ({where})"
