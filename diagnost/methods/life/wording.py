"""What the figures of a life study mean, in words."""

from diagnost.document.phrases import counted, exact, figure, listed, p_value, percent
from diagnost.methods.life.analysis import Fitted, Lives, Pattern
from diagnost.methods.life.fitting import CLEARLY_BETTER
from diagnost.methods.life.model import Life
from diagnost.stats.lifetimes.bounds import Estimate
from diagnost.stats.lifetimes.curve import Curve, Family
from diagnost.stats.lifetimes.goodness import FEWEST_TO_TEST
from diagnost.stats.lifetimes.sample import Sample

NAMES: dict[Family, str] = {
    "weibull": "Weibull",
    "exponential": "exponential",
    "normal": "normal",
    "lognormal": "lognormal",
    "weibull3": "Weibull with a failure-free time",
}
PARAMETERS = {
    "shape": "shape b (β)",
    "scale": "scale T (η)",
    "threshold": "failure-free time t₀",
    "rate": "failure rate λ",
    "mean": "mean μ",
    "sd": "standard deviation σ",
    "mu": "mean μ of ln t",
    "sigma": "deviation σ of ln t",
}
HEADLINES: dict[Pattern, str] = {
    "wear-out": "They wear out.",
    "early failure": "They fail early.",
    "chance": "They seem to fail by chance, whatever their age.",
    "undecided": "The data do not yet show whether they wear out.",
}
_MEANINGS: dict[Pattern, str] = {
    "wear-out": "is above 1: the older a unit, the likelier it is to fail. Replacing in good "
    "time can pay.",
    "early failure": "is below 1: new units are the likeliest to fail. Look at manufacture, "
    "assembly and running-in. Replacing by age makes it worse.",
    "chance": "is near 1: an old unit is as good as a new one. Look for causes outside it, such "
    "as overload. Replacing by age gains nothing.",
    "undecided": "could be 1, so early failure, chance and wear cannot be told apart yet.",
}
_AICC = "AICc, a score of fit"


def age(study: Life, value: float) -> str:
    return f"{figure(value)} {study.unit}".strip()


def age_label(study: Life, name: str = "Age") -> str:
    return f"{name}, {study.unit}" if study.unit else name


def span(estimate: Estimate) -> str:
    return f"{figure(estimate.low)} to {figure(estimate.high)}"


def bounds_label(study: Life) -> str:
    return f"{percent(study.confidence)} bounds"


def census(sample: Sample) -> str:
    return f"{sample.failures:,} failed, {sample.suspensions:,} still running"


def parameters_of(curve: Curve[float], digits: int = 3) -> str:
    values = curve.parameters().items()
    return ", ".join(f"{name} {figure(float(value), digits)}" for name, value in values)


def meaning(study: Life, fitted: Fitted) -> str:
    shape = fitted.weibull["shape"]
    return (
        f"The Weibull shape, {figure(shape.value)} ({bounds_label(study)} {span(shape)}), "
        + _MEANINGS[fitted.pattern]
    )


def choice(study: Life, fitted: Fitted, sample: Sample) -> str:
    family = fitted.curve.family
    scores = {name: found.aicc(sample.units) for name, found in fitted.fits.items()}
    lowest = min(scores, key=scores.__getitem__)
    lead = figure(scores[family if study.distribution else "weibull"] - scores[lowest], 2)
    if study.distribution:
        better = scores[family] - scores[lowest] > CLEARLY_BETTER and lowest != "exponential"
        rival = f", though {NAMES[lowest]} is better by {lead} in AICc" if better else ""
        return f"The curve is {NAMES[family]}, as asked{rival}."
    if family != "weibull":
        lead = figure(scores["weibull"] - scores[family], 2)
        return (
            f"The best curve is {NAMES[family]}: clearly better than Weibull, by {lead} in {_AICC}."
        )
    if scores["weibull"] == float("inf"):
        return "The curve is Weibull: the units are too few to choose another."
    if lowest == "weibull":
        return "The best curve by AICc, a score of fit, is Weibull."
    return (
        f"The curve is Weibull, which is kept unless another is clearly better: {NAMES[lowest]} "
        f"leads by just {lead} in {_AICC}."
    )


def fit_verdict(fitted: Fitted, sample: Sample) -> str:
    if fitted.test is None:
        few = sample.failures < FEWEST_TO_TEST
        why = "the failures are too few" if few else "the intervals are too few or irregular"
        return f"Its fit was not tested: {why}."
    if fitted.misfits:
        return f"It does not fit the data ({p_value(fitted.test.p)}), so its figures are rough."
    weak = ", though so few failures seldom reject a curve" if sample.failures < 15 else ""
    p = "p > 0.99" if fitted.test.p > 0.99 else p_value(fitted.test.p)
    return f"It fits ({p}, where under 0.05 would be a misfit){weak}."


def comparison(study: Life, lives: Lives) -> str:
    unfitted = [part.name for part in lives.groups if not part.fit]
    left_out = f" Too few failures to compare: {listed(unfitted, most=5)}." if unfitted else ""
    found = lives.comparison
    if found is None:
        return left_out.strip()
    head = "The groups differ" if lives.groups_differ else "The groups do not clearly differ"
    ratio = found.b10_ratio
    times = (
        f' B10 of "{found.longest}" is {figure(ratio.value)} times that of "{found.shortest}" '
        f"({bounds_label(study)} {span(ratio)})."
        if ratio
        else ""
    )
    if ratio and lives.groups_differ and ratio.low <= 1:
        times += " So the curves differ as a whole, though B10 alone does not show it."
    return f"{head} ({p_value(found.p)}).{times}{left_out}"


def without_curve(study: Life, lives: Lives) -> str:
    if not lives.running_time:
        return ""
    return (
        f"Together they are known to have run for {age(study, lives.running_time)}. If the "
        f"failure rate is constant, the mean life is at least {age(study, lives.least_mean)}, with "
        f"{percent(study.confidence)} confidence. Wear would show only at greater ages."
    )


def cautions(study: Life, lives: Lives) -> dict[str, str]:
    """What a reader of the figures should be wary of, by the name of the rule."""
    fitted, sample, said = lives.fitted, lives.sample, {}
    if fitted is None:
        return {}
    if bend := fitted.bend:
        said["two-modes"] = (
            f"The plot bends near {age(study, bend.age)}, from a slope of "
            f"{figure(bend.shape_before, 2)} to {figure(bend.shape_after, 2)}: there may be two "
            "failure modes or populations. Name each failure's mode, and each gets its own curve."
        )
    if fitted.outliers:
        ages = f"{listed(map(exact, fitted.outliers))} {study.unit}".strip()
        said["outlier"] = (
            f"Far from the other failures: {ages}. Check the record. It stays in the fit unless "
            "you leave it out."
        )
    if fitted.curve.family == "normal" and (below := float(fitted.curve.failed_by(0))) > 0.01:
        said["negative-life"] = f"This curve has {percent(below)} fail before age 0. Try Weibull."
    if fitted.mean.value > 2 * sample.oldest:
        said["extrapolation"] = (
            f"The mean life lies far beyond the oldest unit, at {age(study, sample.oldest)}: it "
            "rests on the curve alone."
        )
    if sample.failures < 10 and study.estimator == "likelihood" and "shape" in fitted.parameters:
        said["few-failures"] = (
            f"With only {counted(sample.failures, 'failure')}, maximum likelihood tends to "
            "overstate the shape. Go by the bounds."
        )
    return said
