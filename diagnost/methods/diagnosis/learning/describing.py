"""What was learned, and how a study scored, as documents."""

from collections import Counter
from collections.abc import Sequence

from diagnost.document.blocks import Block, Details, Facts, Formula, Paragraph, Table, Verdict
from diagnost.document.charts import Matrix, Tone
from diagnost.document.phrases import counted, exact, figure, listed, percent
from diagnost.methods.diagnosis.learning.scoring import Score
from diagnost.methods.diagnosis.model import DiagnosisStudy

CONFLICT = "(conflict)"
_WELL_CALIBRATED = 0.05
_WIDEST_MATRIX = 10
_FEW_CASES = 5
_FORMULA = Formula(
    "Scores",
    (
        "Accuracy = share of cases whose most probable diagnosis is the label",
        "Log loss = mean of −ln P(label), with P at least 1e-15",
        "Calibration error = Σ (cases in band / cases) · |mean said − share right|, over ten bands",
        "Guided: the advised checks are made, of those recorded, until the advice is to stop",
    ),
    "The usual definitions; the calibration error is that of the top label",
)


def confusion(score: Score, names: Sequence[str]) -> dict[str, dict[str, int]]:
    """By the true diagnosis, how often each was named."""
    pairs = Counter(zip(score.found.tolist(), score.named.tolist(), strict=True))
    named = dict(enumerate(names)) | ({-1: CONFLICT} if (score.named < 0).any() else {})
    return {
        truth: {name: pairs[row, column] for column, name in named.items()}
        for row, truth in enumerate(names)
    }


def score_blocks(score: Score, names: Sequence[str]) -> list[Block]:
    honest = score.calibration_error <= _WELL_CALIBRATED
    verdict = (
        f"Right in {percent(score.accuracy)} of {counted(score.cases, 'case')}. Its probabilities "
        f"are off by {figure(100 * score.calibration_error, 2)} points on average."
    )
    bands = [(percent(band.said), percent(band.right), f"{band.cases:,}") for band in score.bands]
    return [
        Verdict(verdict, "good" if honest else "warn"),
        _score_table(score, "Scores"),
        _confusion_block(confusion(score, names)),
        Table("Calibration", ("It said", "It was right", "Cases"), bands, (0, 1, 2)),
        Details([_FORMULA]),
    ]


def _score_table(score: Score, title: str) -> Table:
    rows = [
        ("Accuracy", percent(score.accuracy), percent(score.guided_accuracy)),
        ("Checks per case", figure(score.mean_recorded), figure(score.mean_checks)),
        (
            "Calibration error",
            f"{score.calibration_error:.3f}",
            f"{score.guided_calibration_error:.3f}",
        ),
        ("Log loss", figure(score.log_loss), ""),
    ]
    return Table(title, ("", "Every sign", "Guided"), rows, (1, 2))


def _confusion_block(counts: dict[str, dict[str, int]]) -> Block:
    if len(counts) > _WIDEST_MATRIX:
        rows = [
            (truth, f"{sum(named.values()):,}", f"{named[truth]:,}", _mistakes(truth, named))
            for truth, named in counts.items()
        ]
        return Table("Confusion", ("Really", "Cases", "Right", "Taken for"), rows, (1, 2))

    def tone(right: bool, count: int) -> Tone:
        return "muted" if not count else "good" if right else "warn"

    cells = [
        [(f"{count:,}", tone(name == truth, count)) for name, count in named.items()]
        for truth, named in counts.items()
    ]
    columns = list(next(iter(counts.values())))
    return Matrix("Confusion", "Really", "Diagnosed as", list(counts), columns, cells)


def _mistakes(truth: str, named: dict[str, int]) -> str:
    worst = Counter({name: n for name, n in named.items() if n and name != truth}).most_common()
    return listed((f"{name} ({count:,})" for name, count in worst), most=3)


def learned_blocks(study: DiagnosisStudy, is_fitted: bool, score: Score | None) -> list[Block]:
    checks = [sign for sign in study.signs if not sign.parts]
    verdict = (
        f"Learned {counted(len(study.diagnoses), 'diagnosis', 'diagnoses')} and "
        f"{counted(len(checks), 'sign')} from {counted(study.learned_from, 'case')}. "
    )
    if score:
        verdict += f"It is right in {percent(score.accuracy)} of the cases that were held out."
    else:
        verdict += "Those are too few to tell how often it is right."
    rare = [d.caption() for d in study.diagnoses if d.prior < _FEW_CASES]
    caution = f"Fewer than {_FEW_CASES} cases are known of {listed(rare, most=6)}."
    return [
        Verdict(verdict, "good" if score else "warn"),
        *([_score_table(score, "On held-out cases")] if score else []),
        Facts([pair for pair in _choices(study, is_fitted) if pair[1]], "What was chosen"),
        *([Paragraph(caution, "warn")] if rare else []),
    ]


def _choices(study: DiagnosisStudy, is_fitted: bool) -> list[tuple[str, str]]:
    used = {part for sign in study.signs if sign.cells for part in (sign.id, *sign.parts)}
    used |= {part for sign in study.signs if sign.id in used for part in sign.parts}
    weight = next((sign.weight for sign in study.signs if sign.cells), 1)
    limits = study.limits
    calibration = [f"each sign has the weight {exact(weight)}"] if weight != 1 else []
    calibration += [f"the signs overlap by {exact(study.overlap)}"] if study.overlap else []
    return [
        ("Cells", "fitted, as the signs repeat each other" if is_fitted else "frequencies"),
        ("Ratios", "; ".join(sign.caption() for sign in study.signs if sign.ratio)),
        ("Joined", "; ".join(sign.caption() for sign in study.signs if sign.joins)),
        ("Tell nothing", listed((s.caption() for s in study.signs if s.id not in used), most=8)),
        ("Calibration", listed(calibration)),
        (
            "Checking stops",
            f"at {percent(limits.decided)}, or when no check tells {exact(limits.worthwhile)} bits",
        ),
    ]
