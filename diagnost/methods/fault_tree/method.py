from diagnost.methods.contract import Imported, Method
from diagnost.methods.fault_tree import sheet
from diagnost.methods.fault_tree.model import FaultTree
from diagnost.methods.fault_tree.review import review
from diagnost.methods.fault_tree.steps import steps
from diagnost.methods.fault_tree.summary import summarize

_EXPLANATION = """\
A fault tree starts from one failure that you fear, the top event, and asks again and again \
what could cause it. An OR gate needs any one of its inputs, an AND gate all of them, and \
"2 of 3" at least two. NOT turns its input round, and XOR needs an odd number of them.

Type the top event on the first line and its causes under it. ⇧→ makes a line a cause of the \
one above, and ⇧← takes it back out. A name that is typed again is the very same event, such \
as a power supply that two pumps share, and it is counted once.

Give each basic event a probability such as 0.01; or "rate 2e-5"; or "weibull 1.8 12000" (shape \
and scale); or "mtbf 5000 mttr 8" if it is repaired. Rates and lives need the mission time, in \
the next step. ^l takes an event's figure from a life study. Events are taken to be independent: \
make a cause that they share an event of its own.

A minimal cut set is a smallest group of events that is enough for the top event. A cut set of \
one is a single point of failure. A minimal path set is a smallest group whose absence is enough \
to prevent it. Criticality is the share of the risk that goes if an event never happens: improve \
the highest first."""


def _parse(content: bytes, name: str) -> Imported[FaultTree]:
    from diagnost.methods.fault_tree.open_psa.reading import parse

    return parse(content, name)


def _write_xml(study: FaultTree) -> bytes:
    from diagnost.methods.fault_tree.open_psa.writing import write_xml

    return write_xml(study)


METHOD = Method(
    explanation=_EXPLANATION,
    summarize=summarize,
    review=review,
    read=sheet.read,
    write=sheet.write,
    recognizes=sheet.recognizes,
    steps=steps,
    parse=_parse,
    formats={".xml": _write_xml, ".opsa": _write_xml},
)
