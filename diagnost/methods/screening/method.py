from collections.abc import Sequence
from datetime import date

from diagnost.document.blocks import Block
from diagnost.methods.contract import Method
from diagnost.methods.editor import Step
from diagnost.methods.experiment.reading import SETTINGS
from diagnost.methods.findings import Finding
from diagnost.methods.screening import sheet
from diagnost.methods.screening.model import Screening

_EXPLANATION = """\
Many factors might matter, and each run is dear. Give each factor two levels; the plan then \
changes many at once, and may have fewer runs than factors.

An effect is how much the result changes when a factor goes from its − level to its + level. An \
interaction, a × b, means that the effect of a depends on b.

The scatter diagram shows the results at − and at + of each factor: the steeper the line between \
their medians, the more it matters. In each round you take the leading terms and remove their \
effects, which uncovers the smaller ones. With no rounds, the program searches by itself.

Among many factors, some look large by luck. A term is found only if it stands out after allowing \
for that; one that just misses is "possible". A rival is another model that fits as well: make the \
few runs that are proposed. Then carry the factors into a factorial with ^l."""


def _summarize(study: Screening, today: date) -> Sequence[Block]:
    from diagnost.methods.screening.summary import summarize

    return summarize(study, today)


def _review(study: Screening, today: date) -> Sequence[Finding]:
    from diagnost.methods.screening.review import review

    return review(study, today)


def _steps(study: Screening) -> Sequence[Step[Screening]]:
    from diagnost.methods.screening.steps import steps

    return steps(study)


METHOD = Method(
    explanation=_EXPLANATION,
    summarize=_summarize,
    review=_review,
    read=sheet.read,
    write=sheet.write,
    recognizes=sheet.recognizes,
    steps=_steps,
    settings=SETTINGS,
)
