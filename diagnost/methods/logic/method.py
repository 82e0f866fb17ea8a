from diagnost.methods.contract import Method
from diagnost.methods.logic import sheet
from diagnost.methods.logic.review import review
from diagnost.methods.logic.steps import steps
from diagnost.methods.logic.summary import summarize

_EXPLANATION = """\
A logic model needs no statistics: only which block feeds which. A block's output is good if the \
block is sound and all its inputs are good. So a fault shows at its own output and at every \
output downstream. That is the fault table.

From it come two sets of test points, each the cheapest there is. The first detects any fault: \
if all its tests pass, the machine is sound. The second also locates the fault: each faulty \
block fails a different combination of its tests. Give each test its minutes, or "no" if the \
output cannot be reached.

Blocks in one feedback loop fail the same tests, and cannot be told apart until the loop is \
opened. One block is taken to be faulty at a time.

^l turns the model into a diagnosis study, which leads a technician from test to test."""

METHOD = Method(
    explanation=_EXPLANATION,
    summarize=summarize,
    review=review,
    read=sheet.read,
    write=sheet.write,
    recognizes=sheet.recognizes,
    steps=steps,
)
