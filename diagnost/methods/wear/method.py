from diagnost.methods.contract import Method, deferred
from diagnost.methods.wear import sheet
from diagnost.methods.wear.settings import READING, SETTINGS
from diagnost.methods.wear.steps import steps

_EXPLANATION = """\
This parameter is drifting. When does it reach its limit?

Enter readings of one parameter, such as a clearance or a thickness, each with the machine's age. \
Give the limit as the gauge would show it. The parameter may rise or fall.

The change from the new value is fitted as a · ageᵐ. With m above 1 wear speeds up, and below 1 \
it slows down. The straight line is shown beside it: if the two lives differ much, be careful.

The further the forecast reaches beyond the last reading, the less it is worth. Go by the \
interval, and take the next reading when the forecast says.

One reading is enough if you take m from experience. If you name several machines, each gets its \
own life, and their spread gives the age that 90% of them reach."""


METHOD = Method(
    explanation=_EXPLANATION,
    summarize=deferred("wear.summary", "summarize"),
    review=deferred("wear.review", "review"),
    read=sheet.read,
    write=sheet.write,
    recognizes=sheet.recognizes,
    steps=steps,
    # Only names that are this kind's alone: a setting also tells which kind a sheet is.
    settings=READING
    | {s.name: s.hint for s in SETTINGS if s.name not in ("title", "note", "confidence")},
)
