from diagnost.methods.contract import Method, deferred
from diagnost.methods.experiment.reading import SETTINGS
from diagnost.methods.screening import sheet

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


METHOD = Method(
    explanation=_EXPLANATION,
    summarize=deferred("screening.summary", "summarize"),
    review=deferred("screening.review", "review"),
    read=sheet.read,
    write=sheet.write,
    recognizes=sheet.recognizes,
    steps=deferred("screening.steps", "steps"),
    settings=SETTINGS,
)
