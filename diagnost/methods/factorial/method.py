from diagnost.methods.contract import Method, deferred
from diagnost.methods.experiment.reading import SETTINGS
from diagnost.methods.factorial import sheet

_EXPLANATION = """\
A few factors matter: by how much, alone and together? The plan tries every combination of \
their two levels, best twice or more, in random order.

A coefficient is the change in the result from the centre to the + level; the effect, from − to +, \
is twice that. An interaction, a × b, means that the effect of a depends on b: its lines are not \
parallel.

Three checks follow. Do all runs scatter alike (Cochran)? Which terms stand out from that scatter \
(t)? Does the equation of those terms fit the runs (adequacy)? Centre runs show whether the \
response bends between the levels. Without replicates, the small effects stand in for the noise \
(Lenth).

Under Predict, state an aim to get the best corner, and type settings to get a prediction. Outside \
the levels that were tried, it is a guess."""


METHOD = Method(
    explanation=_EXPLANATION,
    summarize=deferred("factorial.summary", "summarize"),
    review=deferred("factorial.review", "review"),
    read=sheet.read,
    write=sheet.write,
    recognizes=sheet.recognizes,
    steps=deferred("factorial.steps", "steps"),
    settings=SETTINGS,
)
