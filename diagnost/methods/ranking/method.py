from diagnost.methods.contract import Method, deferred
from diagnost.methods.ranking import sheet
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


METHOD = Method(
    explanation=_EXPLANATION,
    summarize=deferred("ranking.summary", "summarize"),
    review=deferred("ranking.review", "review"),
    read=sheet.read,
    write=sheet.write,
    recognizes=sheet.recognizes,
    steps=steps,
    settings=sheet.SETTINGS,
)
