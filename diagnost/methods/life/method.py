from diagnost.methods.contract import Method, deferred
from diagnost.methods.life import sheet
from diagnost.methods.life.settings import READING, SETTINGS
from diagnost.methods.life.steps import steps

_EXPLANATION = """\
How long do these last, and is it early failure, chance or wear?

Enter the age of every unit: those that failed, and those that still run or were removed for \
another reason. Leaving out the second sort makes life look far too short.

A curve is fitted to the ages. On its probability plot a good fit is a straight row of points, \
and the band shows how far the line could be off. B10 is the age by which 10% have failed.

The Weibull shape tells how they fail. Below 1, new units fail most: look at manufacture and \
assembly. Near 1, age does not matter. Above 1 they wear out, and replacing them in good time \
can pay.

A machine that is repaired and runs on has an up/down log instead. That gives the mean time \
between failures (MTBF), the mean time to repair (MTTR), the availability, and whether failures \
come ever more often."""


METHOD = Method(
    explanation=_EXPLANATION,
    summarize=deferred("life.summary", "summarize"),
    review=deferred("life.review", "review"),
    read=sheet.read,
    write=sheet.write,
    recognizes=sheet.recognizes,
    steps=steps,
    # Only names that are this kind's alone: a setting also tells which kind a sheet is.
    settings=READING
    | {s.name: s.hint for s in SETTINGS if s.name in ("unit", "distribution", "estimator")},
)
