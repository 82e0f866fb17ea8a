from diagnost.methods.contract import Method, deferred
from diagnost.methods.threshold import sheet

_EXPLANATION = """\
At what reading do we take the machine out of service? Sound and faulty machines give readings \
that overlap, so any limit stops some sound machines (false alarms) and lets some faulty ones run \
(misses). This study finds the limit at which the two together cost least.

Say how the reading is spread on each kind of machine, or give readings labelled sound and faulty. \
Then give the share that is faulty, and what a miss and a false alarm cost. Their ratio decides.

Minimum risk needs all of these. Minimum errors does without the costs, minimax without the share, \
and maximum likelihood without either. Neyman–Pearson caps the false alarms on sound machines.

Costs are guesses. If halving or doubling one hardly changes the risk at your limit, the guess is \
good enough. A measured sign of a diagnosis can take its cut point from here, by the link key."""


METHOD = Method(
    explanation=_EXPLANATION,
    summarize=deferred("threshold.summary", "summarize"),
    review=deferred("threshold.review", "review"),
    read=sheet.read,
    write=sheet.write,
    recognizes=sheet.recognizes,
    steps=deferred("threshold.steps", "steps"),
    settings={
        "sound_label": "The label of sound machines; several are parted by commas.",
        "faulty_label": "The label of faulty machines. Given alone, all others are sound.",
    },
)
