"""The model's equations, best corner and prediction, as blocks."""

from collections.abc import Iterator, Mapping, Sequence

from diagnost.document.blocks import Block, Facts, Paragraph, Verdict
from diagnost.document.phrases import exact, figure, listed
from diagnost.document.spans import words_of
from diagnost.methods.experiment.model import Factor
from diagnost.methods.factorial.analysis import Analysis, analyse
from diagnost.methods.factorial.model import Factorial
from diagnost.methods.factorial.plots import symbols
from diagnost.methods.factorial.prediction import (
    Prediction,
    best_corner,
    coded_equation,
    coded_settings,
    predict,
    real_equation,
)
from diagnost.stats.two_level_fit import Term

_MOST_TERMS = 40
_GOALS = {"max": "Highest", "min": "Lowest"}


def outlook(study: Factorial) -> list[Block]:
    """What the user sees while typing settings."""
    result = analyse(study)
    said, *warnings = prediction_blocks(study, result)
    return [
        Verdict(words_of(said.text)),
        *warnings,
        *best_blocks(study, result),
        equations(study, result),
    ]


def equations(study: Factorial, result: Analysis) -> Facts:
    names = symbols(study)
    pairs = [("Coded", _equation(coded_equation(result.model), names, 4))]
    held = {j for term in result.model.terms for j in term}
    if any(study.factors[j].scale for j in held):
        real = [f"[{f.name}]" if f.scale else f"[{f.name}: ±1]" for f in study.factors]
        # Real terms nearly cancel each other, so they need more digits.
        pairs.append(("Real units", _equation(real_equation(study.factors, result.model), real, 7)))
    pairs += [(n, _coding(f)) for n, f in zip(names, study.factors, strict=True) if n != f.name]
    about = "y" if study.response in ("", "y") else f"y = {study.response}"
    return Facts(pairs, f"Equation for {about}")


def _equation(coefficients: Mapping[Term, float], names: Sequence[str], digits: int) -> str:
    parts = [
        f"{'−' if value < 0 else '+'} {abs(value):.{digits}g} {'·'.join(names[j] for j in term)}"
        for term, value in coefficients.items()
    ]
    text = " ".join(part.strip() for part in parts[:_MOST_TERMS]).removeprefix("+ ")
    text = f"−{text[2:]}" if text.startswith("−") else text
    more = f" … and {len(parts) - _MOST_TERMS} more terms" if len(parts) > _MOST_TERMS else ""
    return f"y = {text}{more}"


def _coding(factor: Factor) -> str:
    if factor.scale:
        centre, half_range = factor.scale
        shift = f"{'+' if centre < 0 else '−'} {exact(abs(centre))}"
        unit = f", in {factor.unit}" if factor.unit else ""
        return f"([{factor.name}] {shift}) / {exact(half_range)}{unit}"
    if factor.minus is None:
        return f"{factor.name}, from −1 to +1"
    return f"{factor.name}: −1 for {factor.setting(-1)}, +1 for {factor.setting(1)}"


def best_blocks(study: Factorial, result: Analysis) -> Iterator[Paragraph]:
    if not result.model.terms:
        return
    for aim in ("max", "min") if study.aim is None else (study.aim,):
        best = best_corner(result, aim)
        goal = _GOALS[aim] if isinstance(aim, str) else f"Nearest to {exact(aim)}"
        levels = list(zip(study.factors, best.coded.astype(int).tolist(), strict=True))
        settings = listed(f"{factor.name} at {factor.setting(s)}" for factor, s in levels if s)
        free = listed((factor.name for factor, sign in levels if not sign), most=4)
        yield Paragraph(
            f"{goal}: {_with_margin(best)}, with {settings}."
            + (f" {free} may be at either level." if free else "")
        )


def _with_margin(prediction: Prediction) -> str:
    return f"{figure(prediction.value, 4)} ± {figure(prediction.margin, 2)}"


def prediction_blocks(study: Factorial, result: Analysis) -> list[Paragraph]:
    found = predict(result, coded_settings(study, study.predict_at))
    given = [
        f"{f.name} {level if isinstance(level, str) else f'{exact(level)} {f.unit}'.strip()}"
        for f in study.factors
        if (level := study.predict_at.get(f.id)) is not None
    ]
    rest = ["the others midway"] if len(given) < len(study.factors) else []
    where = f"With {listed(given + rest)}" if given else "At the centre"
    blocks = [
        Paragraph(
            f"{where}, expect {_with_margin(found)} (95%). One run may differ by "
            f"± {figure(found.single_margin, 2)}."
        )
    ]
    if found.outside:
        names = listed(study.factors[j].name for j in found.outside)
        blocks.append(Paragraph(f"Outside the levels tried: {names}. This is a guess.", "warn"))
    if result.adequate is False:
        blocks.append(Paragraph("The model is not adequate: confirm this by a run.", "warn"))
    return blocks
