from diagnost.methods.contract import Method
from diagnost.methods.pareto import sheet
from diagnost.methods.pareto.review import review
from diagnost.methods.pareto.settings import HELP
from diagnost.methods.pareto.steps import steps
from diagnost.methods.pareto.summary import summarize

_EXPLANATION = """\
A few kinds of defect usually make most of the loss. List each kind with how often it happened, \
or read a log that has a row for each defect.

The bars fall from the largest to the smallest, with "other" last. Σ is the share of the total \
up to and including that bar. The vital few are those that together reach 80%: go after them first.

A rare defect may be the costly one, so rank by cost too. After a change, count again over an \
equal period: before and after are drawn on one scale.

^l counts the confirmed cases of a diagnosis study, or starts an Ishikawa diagram for a defect."""

METHOD = Method(
    explanation=_EXPLANATION,
    summarize=summarize,
    review=review,
    read=sheet.read,
    write=sheet.write,
    recognizes=sheet.recognizes,
    steps=steps,
    settings=HELP,
)
