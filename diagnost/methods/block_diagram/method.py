from diagnost.methods.block_diagram import sheet
from diagnost.methods.block_diagram.review import review
from diagnost.methods.block_diagram.steps import steps
from diagnost.methods.block_diagram.summary import summarize
from diagnost.methods.contract import Method

_EXPLANATION = """\
A block diagram shows what must work for the system to work. Lines at the margin are in series: \
all are needed. To add spares, type a name for the group, set its Type, and list its parts under \
it. ⇧← takes a line out of a group, and ⇧→ puts it under the line above.

In a parallel group one part is enough, and in "2 of 3" any two. In a standby group the first \
part runs, and the others wait without ageing until a switch brings them in. In a network, such \
as a bridge, each part joins two junctions ("in - a"), and a chain of working parts must lead \
from "in" to "out". A name that is typed again is the very same part, and it is counted once.

Give each part a reliability such as 0.99; or "rate 2e-5"; or "weibull 1.8 12000" (shape and \
scale); or "mtbf 5000 mttr 8" if it is repaired, which makes the result an availability. Rates \
and lives need the mission time, in the next step. ^l takes a part's figure from a life study. \
Parts are taken to fail independently.

A minimal cut set is a smallest group of parts whose failure stops the system, and a minimal \
path set a smallest group that keeps it working. Criticality is the share of the risk that goes \
if a part never fails: improve the highest first. MTTF is the mean time to the system's failure."""

METHOD = Method(
    explanation=_EXPLANATION,
    summarize=summarize,
    review=review,
    read=sheet.read,
    write=sheet.write,
    recognizes=sheet.recognizes,
    steps=steps,
)
