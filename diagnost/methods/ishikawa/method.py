from diagnost.methods.contract import Method
from diagnost.methods.ishikawa import sheet
from diagnost.methods.ishikawa.review import review
from diagnost.methods.ishikawa.steps import steps
from diagnost.methods.ishikawa.summary import summarize

_EXPLANATION = """\
Before chasing the first idea, collect them all. Name one effect. Then go through the branches \
and ask what in each could lead to it. Rename or remove branches as you like.

Ask why again and put the answer under the cause, up to three levels. ⇧→ and ⇧← change \
the level of a line; Alt+↑ and Alt+↓ move it, with all that is under it.

Mark the few causes that the team thinks dominant, and test those first. Then record each as \
confirmed or ruled out, with the evidence. The report draws the fishbone.

^l sends the causes to an expert ranking, or to the rows of an FMEA."""

METHOD = Method(
    explanation=_EXPLANATION,
    summarize=summarize,
    review=review,
    read=sheet.read,
    write=sheet.write,
    recognizes=sheet.recognizes,
    steps=steps,
    settings={sheet.EFFECT.name: sheet.EFFECT.hint},
)
