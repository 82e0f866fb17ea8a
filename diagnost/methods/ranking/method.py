from collections.abc import Sequence
from datetime import date

from diagnost.document.blocks import Block
from diagnost.methods.contract import Method
from diagnost.methods.findings import Finding
from diagnost.methods.ranking import sheet
from diagnost.methods.ranking.model import Ranking
from diagnost.methods.ranking.steps import steps

_EXPLANATION = """\
With no data yet, ask those who know. Each expert puts the factors in order, alone, so that \
nobody follows the loudest voice. Ties are allowed.

W tells how far they agree: 0 is not at all, and 1 is completely. If chance alone could give \
that much agreement (p above 0.05), there is no consensus: talk it over and ask again.

The diagram shows the factors, most important first. Those in one group are too close to tell \
apart. ρ shows how each expert stands to the rest; one near −1 probably ranked backwards.

Weights are optional: type them, or have assessors rank the experts. Opinion is no proof, so \
carry the leading factors into a screening experiment with ^l."""


def _summarize(study: Ranking, today: date) -> Sequence[Block]:
    from diagnost.methods.ranking.summary import summarize

    return summarize(study, today)


def _review(study: Ranking, today: date) -> Sequence[Finding]:
    from diagnost.methods.ranking.review import review

    return review(study, today)


METHOD = Method(
    explanation=_EXPLANATION,
    summarize=_summarize,
    review=_review,
    read=sheet.read,
    write=sheet.write,
    recognizes=sheet.recognizes,
    steps=steps,
    settings=sheet.SETTINGS,
)
